// Light is a weight times its colour in linear light, and the weight, which is 1 at the exposure's reference density.

// What the densest light tends to: 1 for white on a dark backdrop, 0 for black on paper.
uniform float peak;
// The weight of the faintest line, and what every line gains so that this one can be seen.
uniform vec2 faintest;
// In a print, the stops that the faintest light gains. print-pen.ts has the twin of the tone curve.
uniform float push;

// The tone curve is a matter of taste. Opacity rises as a film's density does, and past a weight of 1 the colour turns
// to the peak. Neither quite gets there, so more curve always shows.
//
//     weight       ⅛     ½     1     2     4     16
//     opacity     .39   .73   .86   .93   .97   .99
//     to the peak  0    .01   .07   .29   .55   .80
const float SPEED = 4.0;
const float SHOULDER = 1.2;
const float BLEACH = 1.5;
const float BLEACH_KNEE = 8.0;
// This weight gains half of the push.
const float PUSH_KNEE = 2.0;

float opacityOf(float weight) {
  weight = clamp(weight, 0.0, 1e6);
  return 1.0 - pow(1.0 + SPEED * weight * exp2(push / (1.0 + weight / PUSH_KNEE)), -SHOULDER);
}

#if BY_DENSITY
uniform sampler2D palette;
// The curve's first and last entries in it.
uniform vec2 entries;
// log2 of the weight in the palette's middle, and a standard deviation round it.
uniform vec2 spread;

// Histogram equalisation, with the weights taken to be log-normal, so that every tile agrees and no frame flickers.
// The logistic curve of 1.7 x is within 0.01 of the normal distribution.
vec3 colorOf(vec4 light, float weight) {
  float rank = 1.0 / (1.0 + exp(-1.7 * (log2(clamp(weight, 1e-9, 1e9)) - spread.x) / spread.y));
  return texelFetch(palette, ivec2(mix(entries.x, entries.y, rank) + 0.5, 0), 0).rgb;
}
#else
vec3 colorOf(vec4 light, float weight) {
  weight = clamp(weight, 0.0, 1e6);
  vec3 color = sqrt(clamp(light.rgb / (light.a + 1e-30), 0.0, 1.0));
  return mix(color, vec3(peak), 1.0 - inversesqrt(1.0 + BLEACH * weight * weight * weight / (BLEACH_KNEE + weight * weight)));
}
#endif

// The gain for a line whose middle has this weight. It is the same across the line, which so keeps its smooth edges.
float liftGain(float middle) {
  return 1.0 + faintest.y / max(middle, faintest.x + 1e-20);
}

// One sample of a picture, the greatest weight round it, and its curvature.
// `sharpening` is half the variance to take back, for a pen that is thinner than the filter.
vec4 lightAt(highp sampler2D source, ivec2 at, float sharpening, out float middle, out float curvature) {
  vec4 light = texelFetch(source, at, 0);
#define BESIDE(x, y) texelFetch(source, at + ivec2(x, y), 0).a
  vec4 beside = vec4(BESIDE(-1, 0), BESIDE(1, 0), BESIDE(0, -1), BESIDE(0, 1));
  middle = max(light.a, max(max(beside.x, beside.y), max(beside.z, beside.w)));
  curvature = max(dot(beside, vec4(1.0)) / (abs(light.a) + 1e-30), 0.0) - 4.0;
  // Edges are sharpened by a ratio, which leaves no dark ring round a bright point. A line has a curvature of 1⅓ or
  // more. Under ½ it is the ripple of an even area, whose finest wave, of curvature 8 for each unit, an eighth cancels.
  return light / (1.0 + curvature * mix(-0.125, sharpening, smoothstep(0.5, 1.2, abs(curvature))));
}

// Turns summed light into a pixel.
uniform highp sampler2D source;
// Where the first sample's corner lies in the image, and how many samples lie along a pixel.
uniform vec2 origin;
uniform float supersampling;
uniform float sharpening;
// The same image in ink, on a clear backdrop, and how far it gives the lines their shape.
uniform sampler2D stencil;
uniform float crispness;
// In a print, a ridge gains this share of its opacity and a valley loses it.
uniform float relief;
uniform float width;
out vec4 pixel;

vec4 cubicSpline(float t) {
  vec2 ends = vec2(1.0 - t, t);
  vec2 outer = ends * ends * ends * (1.0 / 6.0);
  vec2 inner = 2.0 / 3.0 - ends.yx * ends.yx * (1.0 - 0.5 * ends.yx);
  return vec4(outer.x, inner, outer.y);
}

void main() {
  vec2 at = (gl_FragCoord.xy - origin) * supersampling;
#if ENLARGED
  ivec2 first = ivec2(at - 1.5);
  vec4 across = cubicSpline(at.x - 1.5 - float(first.x));
  vec4 up = cubicSpline(at.y - 1.5 - float(first.y));
  vec4 light = vec4(0.0);
#define TAP(x, y) light += across[x] * up[y] * texelFetch(source, first + ivec2(x, y), 0);
  EACH_TAP
  float middle = light.a;
  float curvature = 0.0;
#else
  float middle, curvature;
  vec4 light = lightAt(source, ivec2(at), sharpening, middle, curvature);
#endif
  float weight = light.a * liftGain(middle);
  // By density, a line's soft edge has the colour of its middle.
  vec3 color = colorOf(light, BY_DENSITY == 1 ? max(weight, 0.5 * middle) : weight);
  // Curvature goes as 1 over the pen's variance. grain.ts has the twin of this.
  float ridge = -sign(curvature) * smoothstep(0.04, 0.34, abs(curvature) * max(0.25, width * width / 16.0 + 1.0 / 12.0));
  float opacity = min(1.0, opacityOf(weight) * (1.0 + relief * ridge));

#if STENCILLED
  // Whatever ink covers is as bright as a line alone, and light tells where there is more.
  vec4 ink = texelFetch(stencil, ivec2(gl_FragCoord.xy), 0);
  light += vec4(ink.rgb * ink.rgb, 1.0) * max(faintest.x - light.a, 0.0);
  weight = light.a + faintest.y;
  float inked = crispness * ink.a * opacityOf(weight);
  // Light beside the ink would be a rim, so it goes first.
  opacity = mix(max(0.0, 1.0 - 2.0 * crispness), 1.0 - crispness, ink.a) * opacity + inked;
  color = mix(color, colorOf(light, weight), inked / max(opacity, 1e-6));
#endif
  pixel = dithered(color, opacity);
}

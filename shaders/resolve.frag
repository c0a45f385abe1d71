// Turns the keys round a pixel's centre into its colour.
uniform highp isampler2D hairlines;
uniform highp isampler2D strokes;
uniform sampler2D palette;
// Where the first sample's corner lies in the image, and how many samples lie along a pixel.
uniform vec2 origin;
uniform float supersampling;
out vec4 pixel;

ivec2 first;
vec2 past;
vec4 color = vec4(0.0);
// Of strokes, and what hairlines add to that.
vec2 coverage = vec2(0.0);

// A box filter over a pixel's samples, bilinear where it has one, and a cubic B-spline where they are larger than it.
float weight(int tap, float share) {
 #if TAPS < 4
  return supersampling > 1.0 ? 1.0 / supersampling : tap == 0 ? 1.0 - share : share;
#else
  if (supersampling > 1.0) return 1.0 / supersampling;
  float away = abs(float(tap - 1) - share);
  return away < 1.0 ? 2.0 / 3.0 - away * away * (1.0 - 0.5 * away) : (2.0 - away) * (2.0 - away) * (2.0 - away) / 6.0;
#endif
}

#if HAIRLINES
// `block` holds the hairlines' samples on the taps and two deep round them, so that each is fetched once.
#define AT(i, j) block[(TAPS + 4) * (j + 2) + i + 2]
#define FETCH(i, j) AT(i, j) = texelFetch(hairlines, first + ivec2(i, j), 0).x;
#define SIDES(i, away) FETCH(-away, i) FETCH(TAPS - 1 + away, i) FETCH(i, -away) FETCH(i, TAPS - 1 + away)
#define AROUND(i, j, away) ivec4(AT(i - away, j), AT(i, j - away), AT(i + away, j), AT(i, j + away))
#define WIDENED(i, j) widened(AT(i, j), AROUND(i, j, 1), AROUND(i, j, 2))

// How far the samples on the left, below, on the right and above reach this way.
vec4 offsetsOf(ivec4 keys) {
  const ivec4 PLACES = PALETTE_SIZE * ivec4(OFFSETS, OFFSETS, 1, 1);
  return vec4(keys & (OFFSETS - 1) * PLACES) * (1.0 / vec4(OFFSET_STEPS * PLACES));
}

int greatest(ivec4 keys) {
  return max(max(keys.x, keys.y), max(keys.z, keys.w));
}

// Offsets from opposite sides cover different parts of a sample, and so add up.
int widened(int own, ivec4 beside, ivec4 beyond) {
  vec4 offsets = max(offsetsOf(beside), offsetsOf(beyond) - 1.0);
  int key = max(own, greatest(beside));
  int farther = greatest(beyond);
  return faded(key > 0 ? key : farther, max(own > 0 ? 1.0 : 0.0, max(offsets.x + offsets.z, offsets.y + offsets.w)));
}
#else
#define WIDENED(i, j) 0
#endif

void tap(int x, int y, int hairline) {
  ivec2 keys = ivec2(0, hairline);
#if STROKES
  keys.x = texelFetch(strokes, first + ivec2(x, y), 0).x;
#endif
  int key = max(keys.x, keys.y);
  vec2 covered = vec2(coverageOf(keys.x), coverageOf(key)) * (weight(x, past.x) * weight(y, past.y));
  coverage += vec2(covered.x, covered.y - covered.x);
  color += vec4(texelFetch(palette, ivec2(entryOf(key), 0), 0).rgb, 1.0) * covered.y;
}

void main() {
  vec2 low = (gl_FragCoord.xy - origin) * supersampling - (supersampling < 1.0 ? 1.5 : 0.5 * max(supersampling, 1.0));
  first = ivec2(low + 1e-3);
  past = low - vec2(first);
#if HAIRLINES
  // As a global, it would be half as fast in software.
  int block[(TAPS + 4) * (TAPS + 4)];
#define TAP(i, j) FETCH(i, j)
  EACH_TAP
#undef TAP
#define TAP(i, j) SIDES(i, 1) SIDES(i, 2)
  EACH_ROW
#undef TAP
#endif
#define TAP(i, j) tap(i, j, WIDENED(i, j));
  EACH_TAP

  // Bilinear filtering smooths a hairline's stairs, but a stroke was smooth already, and is made a pixel sharp again.
  vec2 gain = supersampling == 1.0 ? vec2(2.0, 1.0) : vec2(supersampling < 1.0 ? 1.5 / supersampling : 1.0);
  vec2 sharp = clamp((vec2(coverage.x, coverage.x + coverage.y) - 0.5) * gain + 0.5, 0.0, 1.0);
  float alpha = coverage.y > 0.0 ? max(sharp.x, sharp.y) : sharp.x;
  pixel = overBackdrop(color.rgb / max(color.a, 1e-6), alpha);
}

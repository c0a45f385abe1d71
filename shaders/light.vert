// In light, a line is drawn along its longer axis, u, and its weight is shared across the other, v, by light.frag.
// These are the same at both ends. The line: its middle's u and v, half its length along u, and its slope.
out vec4 line;
// Its weight for each sample along u, the phase at its middle and how that grows with u, and 1 if u is upright.
out vec4 look;
// The line as it is rasterised: a point on it, and its slope.
out vec3 drawn;

// Every rasteriser places a vertex to this part of a sample or better.
const float SUBSAMPLES = 16.0;

void main() {
  bool atEnd = placeLine(1024.0);
  vec2 middle = 0.5 * (ends.xy + ends.zw);
  vec2 halfway = 0.5 * (ends.zw - ends.xy);
  bool isPoint = max(abs(halfway.x), abs(halfway.y)) < 0.375;
  bool isSteep = !isPoint && abs(halfway.y) > abs(halfway.x);
  vec2 size = isSteep ? targetSize.yx : targetSize;
  middle = isSteep ? middle.yx : middle;
  halfway = isPoint ? vec2(0.125, 0.0) : isSteep ? halfway.yx : halfway;
  float slope = halfway.y / halfway.x;
  line = vec4(middle, abs(halfway.x), slope);
  look = vec4(weight / (2.0 * line.z), 0.5 * (phases.x + phases.y), isPoint ? 0.0 : 0.5 * (phases.y - phases.x) / halfway.x, float(isSteep));

  // light.frag must know exactly where the line is rasterised, so it is clipped here, within the tile's margin.
  vec2 exits = middle.x + (vec2(4.0, size.y - 4.0) - middle.y) / (abs(slope) < 1e-9 ? 1e-9 : slope);
  float first = max(max(middle.x - line.z, 4.0), min(exits.x, exits.y));
  float last = min(min(middle.x + line.z, size.x - 4.0), max(exits.x, exits.y));
  // The filter reaches a sample past each end, and these ends light that one by any rule of rasterisation.
  vec2 u = floor(vec2(first, last)) + vec2(-1.25, 2.25);
  vec2 v = roundEven(SUBSAMPLES * (middle.y + slope * (u - middle.x)));
  // A rise that is odd meets no border between rows at a sample's centre. One under the run keeps u the longer axis.
  float most = SUBSAMPLES * (u.y - u.x) - 1.0;
  v.y = v.x + clamp(2.0 * floor(0.5 * (v.y - v.x)) + 1.0, -most, most);
  v = slope == 0.0 ? vec2(floor(middle.y) + 0.5) : v / SUBSAMPLES;
  drawn = vec3(u.x, v.x, (v.y - v.x) / (u.y - u.x));

  vec2 end = atEnd ? vec2(u.y, v.y) : vec2(u.x, v.x);
  gl_Position = first > last ? vec4(2.0, 2.0, 0.0, 1.0) : toClip(isSteep ? end.yx : end, 0.5);
}

// Places one segment of a buffer, in samples from the target's corner.
//
// A vertex is x, y, position along the piece, and radius. `before` and `after` read the same buffer one vertex away, so
// that each vertex sees both ends of its segment.
in vec4 before;
in vec4 here;
in vec4 after;

// The camera: from the draw list's pixels to the target.
uniform mat4 projectionMatrix;
uniform vec2 targetSize;
// Two for each instance: a, b, x, y, then flip, rank, phase, span. The rank is negative if the instance is reversed.
// In light it is the instance's weight instead.
uniform vec4 instances[2 * MAX_INSTANCES];
uniform float segments;
uniform float prioritiesPerInstance;

// No struct: some GPUs hold its members in 16 bits.
vec4 ends;
vec2 phases;
vec2 radii;
float priority;
float weight;

vec4 snapped(vec4 points, float steps) {
  return roundEven(points * steps) * (1.0 / steps);
}

vec2 toSamples(vec2 point) {
  return (vec2(projectionMatrix[0].x, projectionMatrix[1].y) * point + projectionMatrix[3].xy + 1.0) * (0.5 * targetSize);
}

vec4 toClip(vec2 point, float depth) {
  return vec4(2.0 * point / targetSize - 1.0, 2.0 * depth - 1.0, 1.0);
}

// Ends are snapped to `steps` in a pixel, so that sums are exact and a line lights the same samples in any tile.
// `first` is the number of the segment's first vertex.
void placeSegment(vec4 start, vec4 end, int first, float steps) {
  vec4 place = instances[2 * gl_InstanceID];
  vec4 look = instances[2 * gl_InstanceID + 1];
  mat2 turn = mat2(place.xy, vec2(-place.y, place.x) * look.x);
  ends = snapped(vec4(turn * start.xy, turn * end.xy), steps) + snapped(place.zwzw, steps);
  ends = vec4(toSamples(ends.xy), toSamples(ends.zw));
  phases = look.z + look.w * vec2(start.z, end.z);
  radii = vec2(start.w, end.w) * length(place.xy) * projectionMatrix[0][0] * 0.5 * targetSize.x;
  weight = end.w * look.y;
  float share = float(first + 1) / (2.0 * segments);
  priority = float(FIRST_ORDER) + abs(look.y) * prioritiesPerInstance + floor(prioritiesPerInstance * (look.y < 0.0 ? 1.0 - share : share));
}

// For a vertex of LineSegments. Returns whether it is its segment's end.
bool placeLine(float steps) {
  bool atEnd = (gl_VertexID & 1) != 0;
  placeSegment(atEnd ? before : here, atEnd ? here : after, gl_VertexID & -2, steps);
  return atEnd;
}

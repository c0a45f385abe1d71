// A line with radii of its own, or a trapezoid: see src/engine/lod/painted.ts. Its quad is made as in stroke.vert.
in vec4 back3;
in vec4 back2;
uniform int shift;
uniform float width;

out vec4 line;
// The paints at both ends, and the priority.
out vec3 look;
// The radii at both ends, and how far along the line its edge's nearest point moves for each sample from it.
out vec3 sizes;

void main() {
  int corner = (gl_VertexID + shift) & 3;
  bool atEnd = corner > 1;
  bool isLeft = (corner & 1) == 0;
  vec4 start = atEnd ? (isLeft ? back2 : back3) : isLeft ? here : before;
  vec4 end = atEnd ? (isLeft ? before : back2) : isLeft ? after : here;
  bool isTrapezoid = start.w < 0.0;
  if (isTrapezoid && !isLeft) {
    start.x = end.z;
    end.x = end.w;
  }
  placeSegment(start, end, gl_VertexID - corner, 1024.0);
  vec2 along = ends.zw - ends.xy;
  float size = length(along);
  along = size > 1e-4 ? along / size : vec2(1.0, 0.0);

  vec2 own = max(radii, 0.5 * width);
  float growth = own.y - own.x;
  // All of a trapezoid is within a line of this radius.
  sizes = isTrapezoid ? vec3(1e9, 1e9, 0.0) : vec3(own, growth / sqrt(max(size * size - growth * growth, 1e-8)));
  line = ends;
  look = vec3(phases.x, isTrapezoid ? phases.x : phases.y, priority + 0.5);

  vec2 across = vec2(-along.y, along.x) * (isLeft ? 1.0 : -1.0);
  float reach = isTrapezoid ? 0.0 : max(max(own.x, own.y), 0.5) + 0.5;
  gl_Position = toClip(atEnd ? ends.zw + reach * (along + across) : ends.xy - reach * (along - across), 0.5);
}

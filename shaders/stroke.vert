// A quad needs four vertices and a segment has two, so it borrows the next segment's. The even segments are drawn in one
// call, and the odd ones in another.
in vec4 back3;
in vec4 back2;
// 0 for the even segments, 2 for the odd.
uniform int shift;
uniform float width;
// 1 to mark the vertices, else 0.
uniform float dots;

// Each is the same at all four corners. They are not `flat`, which is slow on Metal and Direct3D.
out vec4 line;
// The phases at both ends, and the priority.
out vec3 look;
// The radii of the line, of the dot on its start, and of the dot on its end.
out vec3 sizes;

void main() {
  int corner = (gl_VertexID + shift) & 3;
  bool atEnd = corner > 1;
  bool isLeft = (corner & 1) == 0;
  vec4 start = atEnd ? (isLeft ? back2 : back3) : isLeft ? here : before;
  vec4 end = atEnd ? (isLeft ? before : back2) : isLeft ? after : here;
  placeSegment(start, end, gl_VertexID - corner, 1024.0);
  vec2 along = ends.zw - ends.xy;
  float size = length(along);
  along = size > 1e-4 ? along / size : vec2(1.0, 0.0);

  // The twin of dotRadius in src/engine/view/model.ts.
  float dotRadius = dots * 2.5 * width * clamp(2.0 * size / (float(DOT_SPACING) * width) - 1.0, 0.0, 1.0);
  sizes = vec3(0.5 * width + max(radii.x, 0.0), dotRadius * step(0.0, radii));
  line = ends;
  look = vec3(phases, priority + 0.5);

  vec2 across = vec2(-along.y, along.x) * (isLeft ? 1.0 : -1.0);
  float reach = max(max(sizes.x, dotRadius), 0.5) + 0.5;
  gl_Position = toClip(atEnd ? ends.zw + reach * (along + across) : ends.xy - reach * (along - across), 0.5);
}

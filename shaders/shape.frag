in vec4 line;
in vec3 look;
in vec3 sizes;
out int key;

// Coverage from the distance to the hull of two discs, which is that to one of the discs between them.
void main() {
  vec2 offset = gl_FragCoord.xy - line.xy;
  vec2 along = line.zw - line.xy;
  vec2 place = vec2(dot(offset, along), abs(offset.x * along.y - offset.y * along.x)) / max(dot(along, along), 1e-8);
  float share = clamp(place.x + place.y * sizes.z, 0.0, 1.0);
  float radius = mix(sizes.x, sizes.y, share);
  float coverage = clamp(max(radius, 0.5) + 0.5 - length(offset - share * along), 0.0, 1.0) * min(1.0, 2.0 * radius);
  // A gradient goes on through the caps, or they would show on the next line.
  float paint = look.x + (look.y - look.x) * place.x;
  paint = look.x < float(GRADIENT) - 0.5 ? clamp(paint, 0.0, float(GRADIENT - 1)) : look.x;
  key = faded(keyOf(int(look.z), int(paint + 0.5)), coverage);
  gl_FragDepth = depthOf(coverage * float(FULL) < float(FULL) - 0.5 ? coverage * float(FULL) : floor(look.z));
}

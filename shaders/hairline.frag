in vec2 look;
in vec4 axis;
out int key;

void main() {
  int orderAndOffsets = int(look.x);
  int both = orderAndOffsets & OFFSET_PAIRS - 1;
  // The way is snapped, and ties are broken, so that a line has the same offsets in any tile.
  vec2 way = floor(128.0 * (axis.xy - gl_FragCoord.xy) + 0.5) * (1.0 / 128.0);
  int far = int(0.5 * float(both) + dot(axis.zw, way) + 0.503);
  far = clamp(far, max(0, both - (OFFSETS - 1)), min(both, OFFSETS - 1));
  key = keyOf(orderAndOffsets + (OFFSETS - 1) * far, int(paletteAt(look.y)));
}

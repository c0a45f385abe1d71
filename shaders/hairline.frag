in vec2 look;
in vec4 axis;
out int key;

void main() {
  int orderAndArms = int(look.x);
  int both = orderAndArms & NIBS - 1;
  // The way is snapped, and ties are broken, so that a line has the same arms in any tile.
  vec2 way = floor(128.0 * (axis.xy - gl_FragCoord.xy) + 0.5) * (1.0 / 128.0);
  int far = int(0.5 * float(both) + dot(axis.zw, way) + 0.503);
  far = clamp(far, max(0, both - (ARMS - 1)), min(both, ARMS - 1));
  key = keyOf(orderAndArms + (ARMS - 1) * far, int(paletteAt(look.y)));
}

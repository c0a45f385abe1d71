// The radius that the dilations leave to the core, and how far they fall short of theirs along the axes.
uniform vec2 core;

// The priority with the sum of both offsets, and the phase.
out vec2 look;
// The line's middle, and how much longer the far offset is for each sample of the way to there.
out vec4 axis;

// The area of both ends, over the radius squared. They are square, so π would keep a capsule's area, which is what counts
// alone, and 2π − 4 its perimeter, which is what counts among others. Between the two, this is measured.
const float CAPS = 2.9;

void main() {
  bool atEnd = placeLine(32.0);
  ends = snapped(ends, 64.0);
  vec2 middle = 0.5 * (ends.xy + ends.zw);
  vec2 along = ends.zw - ends.xy + vec2(1.0 / 512.0, 0.0);
  float size = length(along);
  along /= size;
  float major = max(abs(along.x), abs(along.y));

  // The dilations' polygon strays from a circle as cos 4θ. The curve's edge runs this line's way if the curve is smooth,
  // and any way if it is rough, so half is made up.
  float radius = core.x + max(radii.x, 0.0) + core.y * 0.5 * (1.0 - 8.0 * along.x * along.x * along.y * along.y);
  // A column cuts a band of that radius over 2·radius/major samples: the lit one and two offsets.
  float both = min(floor((2.0 * radius / major - 1.0) * float(OFFSET_STEPS) + 0.5), float(2 * (OFFSETS - 1)));
  float offset = both * (0.5 / float(OFFSET_STEPS));
  // With an offset past each end too, this many columns have the capsule's area.
  float columns = (radius * (2.0 * size + CAPS * radius) - 2.0 * offset) / (1.0 + 2.0 * offset);
  // A line that spans a sample and a half lights one by any rule of rasterisation.
  vec2 reach = along * max(clamp(0.5 * columns / major, 0.5 * size, 0.5 * size + radius), 0.75 / major);
  gl_Position = toClip(snapped((middle + (atEnd ? reach : -reach)).xyxy, 16.0).xy, depthOf(priority));

  look = vec2(float(int(priority) & -OFFSET_PAIRS) + both + 0.5, atEnd ? phases.y : phases.x);
  // One pair of offsets serves both axes, so it leans by the sum of the two parts of the way to the line.
  vec2 lean = vec2(-along.y, along.x) * ((along.x - along.y) * float(OFFSET_STEPS));
  axis = vec4(middle, lean);
}

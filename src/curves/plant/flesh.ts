import { LEAF, paintAlong, paintOf, TILTS, type Polygon, type Shapes } from '../../engine/geometry/shapes';
import type { Skeleton } from './turtle';

/** Depths that are nearer than this share of the reach are equal, and the later in the word is then on top. */
const GRAIN = 2 ** -14;
/** A line is ordered in parts, each at most this share of the reach deep, unless that would make many more. */
const DEEPEST = 1 / 64;
const SPARE_PARTS = 100_000;

/** Where the rules set none, a line's cross-section goes as the length that it carries, as in Leonardo's rule. */
function widthsOf({ count, widths, lengths, parents }: Skeleton): Float64Array {
  if (widths) return widths.subarray(0, count);
  const carried = lengths.slice(0, count);
  for (let line = count - 1; line >= 0; line--) {
    if (parents[line] >= 0) carried[parents[line]] += carried[line];
    carried[line] = Math.sqrt(carried[line]);
  }
  return carried;
}

/** A line starts at its own width, and narrows to that of the widest line which goes on from its end. */
function radiiOf(skeleton: Skeleton, thickness: number): Float64Array {
  const { count, parents, touches, reach } = skeleton;
  const radii = new Float64Array(2 * count);
  const widths = widthsOf(skeleton);
  let widest = 0;
  for (let line = 0; line < count; line++) if (widths[line] > widest) widest = widths[line];
  if (!(widest > 0 && widest < Infinity)) return radii;
  radii.fill(-1);
  for (let line = count - 1; line >= 0; line--) {
    const radius = (radii[2 * line] = ((widths[line] / widest) * thickness * reach) / 2);
    const end = 2 * parents[line] + 1;
    if (radii[2 * line + 1] < 0 || radii[2 * line + 1] > radius) radii[2 * line + 1] = radius;
    if (touches[line] && radius > radii[end]) radii[end] = radius;
  }
  return radii;
}

/** Where the rules give no colour, the palette runs along the way from the root to the farthest tip. */
function paintsOf({ count, colors, lengths, parents }: Skeleton): Float32Array {
  const paints = new Float32Array(2 * count);
  const ways = new Float64Array(count);
  let longest = 0;
  for (let line = 0; line < count; line++) {
    ways[line] = (parents[line] < 0 ? 0 : ways[parents[line]]) + lengths[line];
    if (ways[line] > longest) longest = ways[line];
  }
  for (let at = 0; at < 2 * count; at++) {
    const line = at >> 1;
    paints[at] = colors
      ? paintOf(colors[line])
      : paintAlong((ways[line] - (at & 1 ? 0 : lengths[line])) / longest || 0);
  }
  return paints;
}

/** How squarely a polygon faces the eye, from 0 to 1, by Newell's normal. */
function facingOf(points: readonly number[], unit: number): number {
  let [x, y, z] = [0, 0, 0];
  const side = (at: number, axis: number): number => (points[at + axis] - points[axis]) / unit;
  for (let at = 3; at + 3 < points.length; at += 3) {
    x += side(at, 1) * side(at + 3, 2) - side(at, 2) * side(at + 3, 1);
    y += side(at, 2) * side(at + 3, 0) - side(at, 0) * side(at + 3, 2);
    z += side(at, 0) * side(at + 3, 1) - side(at, 1) * side(at + 3, 0);
  }
  return x || y ? Math.abs(z) / Math.hypot(x, y, z) : 1;
}

/** A stable counting sort, from far to near. What is drawn while a polygon is open lies on it, as a leaf's veins do. */
function* sorted(skeleton: Skeleton): Generator<number, Pick<Shapes, 'order' | 'parts' | 'cuts'>> {
  const { count, depths, owners, polygons, reach } = skeleton;
  const rankOf = (z: number): number => Math.round((z / reach + 1) / GRAIN) | 0;
  const ranks = polygons.map(({ points }) => {
    let total = 0;
    for (let at = 2; at < points.length; at += 3) total += points[at];
    return points.length < 9 ? -1 : rankOf((3 * total) / points.length);
  });
  const isOnPolygon = (line: number): boolean => owners[line] >= 0 && ranks[owners[line]] >= 0;
  const depthOf = (line: number): number => (isOnPolygon(line) ? 0 : depths[2 * line + 1] - depths[2 * line]);
  let all = 0;
  for (let line = 0; line < count; line++) all += Math.abs(depthOf(line));
  const deepest = Math.max(DEEPEST * reach, all / SPARE_PARTS);
  const cuts = new Uint8Array(count);
  for (let line = 0; line < count; line++)
    cuts[line] = 1 + (Math.floor(Math.abs(depthOf(line)) / deepest) || 0);

  function each(visit: (rank: number, shape: number, part: number) => void): void {
    for (let line = 0, polygon = 0; line <= count; line++) {
      for (; polygon < polygons.length && polygons[polygon].after === line; polygon++)
        if (ranks[polygon] >= 0) visit(ranks[polygon], ~polygon, 0);
      for (let part = 0; line < count && part < cuts[line]; part++) {
        const z = depths[2 * line] + (depthOf(line) * (part + 0.5)) / cuts[line];
        visit(isOnPolygon(line) ? ranks[owners[line]] : rankOf(z), line, part);
      }
    }
  }
  const starts = new Int32Array(2 / GRAIN + 2);
  yield 1;
  each((rank) => starts[rank + 1]++);
  for (let rank = 1; rank < starts.length; rank++) starts[rank] += starts[rank - 1];
  const order = new Int32Array(starts.at(-1)!);
  const parts = new Uint8Array(order.length);
  yield 1;
  each((rank, shape, part) => {
    parts[starts[rank]] = part;
    order[starts[rank]++] = shape;
  });
  return { order, parts, cuts };
}

/** Gives a skeleton its widths, its colours and its order. */
export function* fleshed(skeleton: Skeleton, thickness: number): Generator<number, Shapes> {
  const { count, ends, colors, reach } = skeleton;
  const radii = radiiOf(skeleton, thickness);
  yield 1;
  const paints = paintsOf(skeleton);
  yield 1;
  const polygons = skeleton.polygons.map(({ points, color, after }): Polygon => ({
    points: points.length < 9 ? [] : points.filter((_, at) => at % 3 < 2),
    paint: paintOf(colors ? color : LEAF, Math.round(TILTS * (1 - facingOf(points, reach)))),
    after,
  }));
  return { ends: ends.subarray(0, 4 * count), radii, paints, polygons, ...(yield* sorted(skeleton)) };
}

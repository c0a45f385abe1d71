import { entering } from '../../math/clip';
import { clamp } from '../../math/scalar';
import type { Task } from '../../math/task';
import { FLOATS_PER_SEGMENT, place, type Lines, type Placing } from '../geometry/lines';
import type { Circle } from '../geometry/piece';
import { compose, placement, type Placement } from '../geometry/placement';

/** Samples are counted in blocks with a side of 2 to this power, so that lines can skip what is solid. */
const BLOCK_BITS = 3;
const BLOCK = 2 ** BLOCK_BITS;
/** In samples. What lies this near a line's edge is hidden only by a few such lines, or slivers would be lost: 3% of the ink. */
const RIM = 0.25;
const RIMS_TO_HIDE = 6;
/** In samples. What a pen of this radius hides, a wider one hides too. */
const WIDEST = 4;
/** A square of this half side has the area of the unit disc. */
const SQUARE = Math.sqrt(Math.PI) / 2;
/** Lines that are tested between pauses. */
const SLICE = 4096;

/**
 * Occlusion culling for ink. It is shown lines from the curve's end backwards, records which samples they cover, and keeps
 * those that cover one first. However many it is shown, it keeps a few for each sample at most.
 */
export class Occluder {
  /** In lines: what it has tested, with more for long ones. */
  work = 0;
  private readonly columns: number;
  private readonly rows: number;
  private readonly toSamples: Placement;
  private readonly covered: Uint8Array;
  /** For each block, how many of its samples are not covered. */
  private readonly bare: Uint8Array;

  /** Its samples are `spacing` apart, in a rectangle round the origin. The pen's width is in spacings. */
  constructor(
    halfWidth: number,
    halfHeight: number,
    spacing: number,
    private readonly penWidth = 0,
  ) {
    this.columns = BLOCK * Math.ceil((2 * halfWidth) / spacing / BLOCK);
    this.rows = BLOCK * Math.ceil((2 * halfHeight) / spacing / BLOCK);
    this.toSamples = placement(1 / spacing, 0, (this.columns - 1) / 2, (this.rows - 1) / 2);
    this.covered = new Uint8Array(this.columns * this.rows);
    this.bare = new Uint8Array(this.covered.length / BLOCK ** 2).fill(BLOCK ** 2);
  }

  get isSolid(): boolean {
    return !this.bare.some(Boolean);
  }

  /** Whether the block that is nearest to a point is solid. */
  isSolidAt(x: number, y: number): boolean {
    const { toSamples, columns, rows } = this;
    const column = clamp(x * toSamples.a + toSamples.x, 0, columns - 1);
    const row = clamp(y * toSamples.a + toSamples.y, 0, rows - 1);
    return !this.bare[(row >> BLOCK_BITS) * (columns >> BLOCK_BITS) + (column >> BLOCK_BITS)];
  }

  /** Whether all but this share of a circle is solid, or outside the rectangle. */
  hides(circle: Circle, allowed = 0): boolean {
    const across = this.columns / BLOCK;
    const down = this.rows / BLOCK;
    const perUnit = this.toSamples.a / BLOCK;
    const x = circle.x * perUnit + across / 2;
    const y = circle.y * perUnit + down / 2;
    const radius = circle.radius * perUnit + 1 / BLOCK;
    let left = allowed * Math.PI * radius ** 2;
    for (let row = Math.max(0, Math.floor(y - radius)); row < Math.min(down, y + radius); row++) {
      const half = Math.sqrt(radius ** 2 - (clamp(y, row, row + 1) - y) ** 2);
      for (let at = Math.max(0, Math.floor(x - half)), end = Math.min(across, x + half); at < end; at++)
        if (this.bare[row * across + at] && --left < 0) return false;
    }
    return true;
  }

  /** The lines that show, in their place and in the curve's order. They must last until it ends. */
  *visible(lines: Lines, placing: Placing): Task<Lines> {
    const count = lines.length / FLOATS_PER_SEGMENT;
    const at = compose(this.toSamples, placing.at);
    const shown: number[] = [];
    for (let done = 0; done < count; done += SLICE) {
      if (done) yield;
      for (let i = done; i < Math.min(count, done + SLICE); i++) {
        const line = FLOATS_PER_SEGMENT * (placing.reversed ? i : count - 1 - i);
        if (this.cover(lines, line, at)) shown.push(line);
      }
    }
    this.work += count;
    const kept = new Float32Array(FLOATS_PER_SEGMENT * shown.length);
    for (let to = 0, i = shown.length - 1; i >= 0; i--)
      for (let float = 0; float < FLOATS_PER_SEGMENT; float++) kept[to++] = lines[shown[i] + float];
    place(kept, placing, kept, placing.at.scale, true);
    return kept;
  }

  /** Scans a line along its longer axis, u, with a span of samples across it, on v. Returns whether any was bare. */
  private cover(lines: Lines, line: number, toSamples: Placement, isShown = false): boolean {
    const { a, b, x, y, flip, scale } = toSamples;
    const { covered, bare, columns, rows } = this;
    const x0 = x + a * lines[line] - b * flip * lines[line + 1];
    const y0 = y + b * lines[line] + a * flip * lines[line + 1];
    const dx = x + a * lines[line + 4] - b * flip * lines[line + 5] - x0;
    const dy = y + b * lines[line + 4] + a * flip * lines[line + 5] - y0;
    const across = columns >> BLOCK_BITS;
    const isInside = x0 >= 0 && y0 >= 0 && x0 < columns && y0 < rows;
    if (isInside && dx * dx + dy * dy < BLOCK && !bare[(y0 >> BLOCK_BITS) * across + (x0 >> BLOCK_BITS)])
      return false;
    const isSteep = Math.abs(dy) > Math.abs(dx);
    const u = isSteep ? y0 : x0;
    const v = isSteep ? x0 : y0;
    const du = isSteep ? dy : dx;
    const dv = isSteep ? dx : dy;
    const lastU = (isSteep ? rows : columns) - 1;
    const lastV = (isSteep ? columns : rows) - 1;
    const slope = dv / du || 0;
    const radius = SQUARE * (this.penWidth / 2 + (lines[line + 3] > 0 ? lines[line + 3] * scale : 0));
    const cap = radius < 0.5 + RIM ? 0.5 + RIM : radius > WIDEST ? WIDEST : radius;
    const isLong = Math.abs(du) > BLOCK;
    const half = isLong ? cap * Math.sqrt(1 + slope * slope) : cap;
    // Only the part from `enter` to `leave` is between the sides.
    const enter = isLong ? entering(v + half, dv, lastV + 2 * half) : 0;
    const leave = isLong ? 1 - entering(v + dv + half, -dv, lastV + 2 * half) : 1;
    if (enter > leave) return false;
    const low = u + du * (du < 0 ? leave : enter);
    const high = u + du * (du < 0 ? enter : leave);
    if (!(high + cap >= 0 && low - cap <= lastU)) return false;

    const strideU = isSteep ? columns : 1;
    const strideV = isSteep ? 1 : columns;
    const blockU = isSteep ? across : 1;
    const blockV = isSteep ? 1 : across;
    const last = high + cap < lastU ? (high + cap) | 0 : lastU;
    let shows = isShown;
    let steps = 0;
    for (let at = low > cap ? (low - cap + 1) | 0 : 0; at <= last; at++, steps++) {
      const middle = v + slope * ((at < low ? low : at > high ? high : at) - u);
      if (!(middle + half >= 0 && middle - half < lastV)) continue;
      const first = middle > half ? (middle - half + 1) | 0 : 0;
      const top = middle + half < lastV ? (middle + half) | 0 : lastV;
      const block = (at >> BLOCK_BITS) * blockU;
      if (!bare[block + (first >> BLOCK_BITS) * blockV] && !bare[block + (top >> BLOCK_BITS) * blockV]) {
        // The rest of its way through these blocks is hidden too, if it leaves through solid ones.
        const end = (middle + slope * (BLOCK - 1 - (at & (BLOCK - 1))) + (slope < 0 ? -half : half)) | 0;
        if (!bare[block + (end >> BLOCK_BITS) * blockV]) at |= BLOCK - 1;
        continue;
      }
      const inner = at < low - cap + RIM || at > high + cap - RIM ? -1 : half - RIM;
      for (let row = first; row <= top; row++) {
        const sample = at * strideU + row * strideV;
        if (covered[sample] >= RIMS_TO_HIDE) continue;
        const isRim = Math.abs(row - middle) > inner;
        // Or every line of a slow sweep would show, at one sample or another.
        if (isLong && !shows) {
          if (isRim) continue;
          return this.cover(lines, line, toSamples, true);
        }
        shows = true;
        covered[sample] += isRim && !isLong ? 1 : RIMS_TO_HIDE;
        if (covered[sample] >= RIMS_TO_HIDE) bare[block + (row >> BLOCK_BITS) * blockV]--;
      }
    }
    this.work += steps / BLOCK;
    return shows;
  }
}

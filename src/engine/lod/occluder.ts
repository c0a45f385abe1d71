import { clamp } from '../../math/scalar';
import type { Task } from '../../math/task';
import { FLOATS_PER_SEGMENT, place, type Lines, type Placing } from '../geometry/lines';
import type { Circle } from '../geometry/piece';
import { compose, placement, type Placement } from '../geometry/placement';

/** In samples. A short line hides nothing this near its edge, or the slivers between samples would be lost: 3% of the ink. */
const RIM = 0.25;
/** One in so many does, or all the lines along an outline would show. */
const RIM_EVERY = 8;
/** In samples. What a pen of this radius hides, a wider one hides too. */
export const WIDEST = 4;
/** In samples. A longer line meets them at every phase. */
const LONG = 8;
/** A square of this half side has the area of the unit disc. */
const SQUARE = Math.sqrt(Math.PI) / 2;
/** The work between pauses. */
const SLICE = 20_000;
/** To scan this many rows takes as long as to place a line. */
const ROWS_PER_LINE = 6;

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
  /** A bit for each sample, in rows of `words`. */
  private readonly covered: Int32Array;
  private readonly words: number;
  private shown = 0;
  /** The line that is being scanned, in samples: its lower end, and the way to the other. */
  private readonly line = new Float64Array(4);

  /** Its samples are `spacing` apart, in a rectangle round the origin. The pen's width is in spacings. */
  constructor(
    halfWidth: number,
    halfHeight: number,
    spacing: number,
    private readonly penWidth = 0,
  ) {
    this.columns = Math.ceil((2 * halfWidth) / spacing);
    this.rows = Math.ceil((2 * halfHeight) / spacing);
    this.words = Math.ceil(this.columns / 32);
    this.toSamples = placement(1 / spacing, 0, (this.columns - 1) / 2, (this.rows - 1) / 2);
    this.covered = new Int32Array(this.words * this.rows);
  }

  /** Whether all of a circle is covered, or outside the rectangle. */
  hides(circle: Circle): boolean {
    const { a, x, y } = this.toSamples;
    const middleX = circle.x * a + x;
    const middleY = circle.y * a + y;
    const radius = circle.radius * a + clamp(this.penWidth / 2, 1, WIDEST);
    const last = Math.min(this.rows - 1, middleY + radius);
    for (let row = Math.max(0, Math.ceil(middleY - radius)); row <= last; row++) {
      this.work += 1 / ROWS_PER_LINE;
      const half = Math.sqrt(radius ** 2 - (row - middleY) ** 2);
      if (this.span(row, middleX - half, middleX + half, false)) return false;
    }
    return true;
  }

  /** Whether all the samples within two of a placed line are covered. */
  surrounds(lines: Lines, at: number): boolean {
    this.take(lines, at, this.toSamples);
    return !this.scan(2, false);
  }

  /** The lines that show, in their place and in the curve's order. They must last until it ends. */
  *visible(lines: Lines, placing: Placing): Task<Lines> {
    const at = compose(this.toSamples, placing.at);
    const shown: number[] = [];
    for (let done = 0; done < lines.length; yield)
      done = this.cover(lines, done, at, !!placing.reversed, shown);
    return placed(lines, shown.reverse(), placing);
  }

  /** Whether a line covers a sample first. Those samples are then covered. */
  shows(lines: Lines, from: number, at = this.toSamples, own = lines[from + 3]): boolean {
    const { line } = this;
    this.take(lines, from, at);
    const radius = this.penWidth / 2 + (own > 0 ? own * at.scale : 0);
    const steps = Math.abs(line[2]) + line[3];
    const isLong = steps > LONG;
    const square = isLong ? Math.sqrt(line[2] ** 2 + line[3] ** 2) / steps : SQUARE;
    const half = clamp(square * radius, isLong ? square * (0.5 + RIM) : 0.5 + RIM, WIDEST);
    // Without a rim on its test, every line of a slow sweep would show at one sample or another.
    if (!this.scan(isLong ? half - square * RIM : half, false)) return false;
    this.scan(isLong || ++this.shown % RIM_EVERY === 0 ? half : half - RIM, true);
    return true;
  }

  /** Goes on for a slice, from `done` floats short of the curve's end. Adds to `shown`, and returns how far it got. */
  private cover(lines: Lines, done: number, at: Placement, reversed: boolean, shown: number[]): number {
    for (
      const end = this.work + SLICE;
      done < lines.length && this.work++ < end;
      done += FLOATS_PER_SEGMENT
    ) {
      const from = reversed ? done : lines.length - FLOATS_PER_SEGMENT - done;
      if (this.shows(lines, from, at)) shown.push(from);
    }
    return done;
  }

  private take(lines: Lines, from: number, { a, b, x, y, flip }: Placement): void {
    const { line } = this;
    const u = lines[from];
    const v = flip * lines[from + 1];
    const du = lines[from + 4] - u;
    const dv = flip * lines[from + 5] - v;
    const dx = a * du - b * dv;
    const dy = b * du + a * dv;
    const falls = Number(dy < 0);
    line[0] = x + a * u - b * v + falls * dx;
    line[1] = y + b * u + a * v + falls * dy;
    line[2] = dx - 2 * falls * dx;
    line[3] = Math.abs(dy);
  }

  /** Sweeps a square of this half side along the line. It marks the samples, or else says whether any is bare. */
  private scan(half: number, marks: boolean): boolean {
    const { line } = this;
    const x = line[0];
    const y = line[1];
    const dx = line[2];
    const slope = dx / (line[3] + 1e-9);
    const reach = half * (1 + Math.abs(slope));
    const left = (dx < 0 ? x + dx : x) - half;
    const right = (dx < 0 ? x : x + dx) + half;
    if (right < 0 || left > this.columns) return false;
    const first = Math.max(0, Math.ceil(y - half));
    const last = Math.min(this.rows - 1, y + line[3] + half);
    let row = first;
    for (; row <= last; row++) {
      const middle = x + (row - y) * slope;
      const from = middle - reach > left ? middle - reach : left;
      if (this.span(row, from, middle + reach < right ? middle + reach : right, marks)) break;
    }
    this.work += (row - first) / ROWS_PER_LINE;
    return row <= last;
  }

  /** Marks the samples between two places in a row, or else says whether any is bare. */
  private span(row: number, from: number, to: number, marks: boolean): boolean {
    const { covered, columns } = this;
    if (!(to >= 0 && from < columns)) return false;
    const first = from > 0 ? (from + 0.999999) | 0 : 0;
    const last = to < columns ? to | 0 : columns - 1;
    let bits = -1 << first;
    for (let at = row * this.words + (first >> 5), end = row * this.words + (last >> 5); at <= end; at++) {
      if (at === end) bits &= ~(-2 << last);
      if (marks) covered[at] |= bits;
      else if (bits & ~covered[at]) return true;
      bits = -1;
    }
    return false;
  }
}

/** The lines that start at some floats, in their place. */
function placed(lines: Lines, starts: readonly number[], placing: Placing): Lines {
  const kept = new Float32Array(FLOATS_PER_SEGMENT * starts.length);
  for (let to = 0, i = 0; i < starts.length; i++)
    for (let float = 0; float < FLOATS_PER_SEGMENT; float++) kept[to++] = lines[starts[i] + float];
  place(kept, placing, kept, placing.at.scale, true);
  return kept;
}

import { weakMemo } from '../../math/memo';
import { clamp } from '../../math/scalar';
import type { Task } from '../../math/task';
import { clustersOf, FLOATS_PER_SEGMENT, place, type Lines, type Placing } from '../geometry/lines';
import type { Circle } from '../geometry/piece';
import { compose, placement, placeX, placeY, type Placement } from '../geometry/placement';

/** In samples. A short line hides nothing this near its edge, or the slivers between samples would be lost: 3% of the ink. */
const RIM = 0.25;
/** One in so many does, or all the lines along an outline would show. */
const RIM_EVERY = 8;
/** In samples. What a pen of this radius hides, a wider one hides too. */
const WIDEST = 4;
/** In samples. A longer line meets them at every phase. */
const LONG = 8;
/** A square of this half side has the area of the unit disc. */
const SQUARE = Math.sqrt(Math.PI) / 2;
/** Lines are first tested this many at a time, by their circle. */
const CLUSTER = 64;
/** The work between pauses. */
const SLICE = 20_000;
/** To scan this many rows takes as long as to place a line. */
const ROWS_PER_LINE = 6;

const clustersIn = weakMemo((lines: Lines) => clustersOf(lines, CLUSTER));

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

  /** Whether all but about this share of a circle is covered, or outside the rectangle. */
  hides(circle: Circle, share = 0): boolean {
    const { a, x, y } = this.toSamples;
    const middleX = circle.x * a + x;
    const middleY = circle.y * a + y;
    const radius = circle.radius * a + clamp(this.penWidth / 2, 1, WIDEST);
    let allowed = (share * Math.PI * radius ** 2) / 32;
    const last = Math.min(this.rows - 1, middleY + radius);
    for (let row = Math.max(0, Math.ceil(middleY - radius)); row <= last; row++) {
      this.work += 1 / ROWS_PER_LINE;
      const half = Math.sqrt(radius ** 2 - (row - middleY) ** 2);
      if ((allowed -= this.span(row, middleX - half, middleX + half, false)) < 0) return false;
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
    const { at, reversed = false } = placing;
    const toSamples = compose(this.toSamples, at);
    const circles = clustersIn(lines);
    const count = circles.length / 3;
    const shown: number[] = [];
    for (let done = 0, paused = this.work; done < count; done++) {
      if (this.work > paused + SLICE) yield void (paused = this.work);
      const i = reversed ? done : count - 1 - done;
      const x = placeX(at, circles[3 * i], circles[3 * i + 1]);
      const y = placeY(at, circles[3 * i], circles[3 * i + 1]);
      if (!this.hides({ x, y, radius: at.scale * circles[3 * i + 2] }))
        this.cover(lines, i, toSamples, reversed, shown);
    }
    return placed(lines, shown.reverse(), placing);
  }

  /** Takes a cluster's lines from the curve's end, and adds those that show to `shown`. */
  private cover(lines: Lines, cluster: number, at: Placement, reversed: boolean, shown: number[]): void {
    const { line } = this;
    const first = CLUSTER * cluster;
    const end = Math.min(lines.length / FLOATS_PER_SEGMENT, first + CLUSTER);
    for (let i = first; i < end; i++) {
      const from = FLOATS_PER_SEGMENT * (reversed ? i : first + end - 1 - i);
      this.take(lines, from, at);
      const radius = this.penWidth / 2 + (lines[from + 3] > 0 ? lines[from + 3] * at.scale : 0);
      const steps = Math.abs(line[2]) + line[3];
      const isLong = steps > LONG;
      const square = isLong ? Math.sqrt(line[2] ** 2 + line[3] ** 2) / steps : SQUARE;
      const half = clamp(square * radius, isLong ? square * (0.5 + RIM) : 0.5 + RIM, WIDEST);
      // Without a rim on its test, every line of a slow sweep would show at one sample or another.
      if (!this.scan(isLong ? half - square * RIM : half, false)) continue;
      this.scan(isLong || ++this.shown % RIM_EVERY === 0 ? half : half - RIM, true);
      shown.push(from);
    }
    this.work += end - first;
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
      if (this.span(row, from, middle + reach < right ? middle + reach : right, marks) && !marks) break;
    }
    this.work += (row - first) / ROWS_PER_LINE;
    return row <= last;
  }

  /** How many words have a bare sample between two places in a row. */
  private span(row: number, from: number, to: number, marks: boolean): number {
    const { covered, columns } = this;
    if (!(to >= 0 && from < columns)) return 0;
    const first = from > 0 ? (from + 0.999999) | 0 : 0;
    const last = to < columns ? to | 0 : columns - 1;
    let bare = 0;
    let bits = -1 << first;
    for (let at = row * this.words + (first >> 5), end = row * this.words + (last >> 5); at <= end; at++) {
      if (at === end) bits &= ~(-2 << last);
      if (bits & ~covered[at]) bare++;
      if (marks) covered[at] |= bits;
      bits = -1;
    }
    return bare;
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

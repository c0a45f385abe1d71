import { FLOATS_PER_SEGMENT, type Lines } from '../../engine/geometry/lines';
import type { Circle } from '../../engine/geometry/piece';
import { Scratch } from '../../math/scratch';
import type { Detail } from './detail';

const spare: Scratch[] = [];

/** Gathers a path as lines in the layout of a buffer, and simplifies it. With `clips`, only what lies in its circle. */
export abstract class Sink {
  private readonly scratch = spare.pop() ?? new Scratch();
  protected lines = new Float32Array(this.scratch.reserve(0));
  protected end = 0;
  /** To the unit circle. */
  protected readonly scale: number;

  constructor(
    readonly circle: Circle,
    protected readonly detail: Detail,
    readonly clips = false,
  ) {
    this.scale = 1 / circle.radius;
  }

  /** Whether nothing within `radius` of a point would be kept. */
  misses(x: number, y: number, radius: number): boolean {
    const { clips, circle } = this;
    return clips && (x - circle.x) ** 2 + (y - circle.y) ** 2 > (circle.radius + radius) ** 2;
  }

  abstract moveTo(x: number, y: number, along: number): void;

  /** `radius` is that of what the move stands for: 0 for a single step, `NO_VERTEX` for a smooth stretch of many. */
  abstract lineTo(x: number, y: number, along: number, radius: number): void;

  /** The same as `lineTo` for each of many steps of one length, given as dx, dy. */
  abstract follow(steps: Float64Array, length: number, from: number, to: number, radius: number): void;

  /** Lays another sink's lines along a step, in whose units they are. */
  abstract copy(lines: Lines, step: StepFrame): void;

  /** A line that has this share of the piece, and is one of many side by side, `gap` apart, that fill an area. */
  abstract fillTo(x: number, y: number, weight: number, gap: number): void;

  /** The lines are good until another sink is made. */
  finish(): Lines {
    spare.push(this.scratch);
    return this.lines.subarray(0, this.end);
  }

  /** Adds a line in the unit circle, with 0 for its ends' last floats. Returns the part of it that is kept. */
  protected write(
    x: number,
    y: number,
    dx: number,
    dy: number,
    along: number,
    further: number,
  ): Kept | undefined {
    const kept = this.clips ? withinUnitCircle(x, y, dx, dy) : WHOLE;
    if (!kept) return undefined;
    const { enter, leave } = kept;
    const at = this.end;
    const lines = this.reserve(1);
    lines[at] = x + dx * enter;
    lines[at + 1] = y + dy * enter;
    lines[at + 2] = along + further * enter;
    lines[at + 4] = x + dx * leave;
    lines[at + 5] = y + dy * leave;
    lines[at + 6] = along + further * leave;
    lines[at + 3] = lines[at + 7] = 0;
    this.end = at + FLOATS_PER_SEGMENT;
    return kept;
  }

  /** The lines, with room for this many more. */
  protected reserve(count: number): Lines {
    const floats = this.end + FLOATS_PER_SEGMENT * count;
    if (floats > this.lines.length) this.lines = new Float32Array(this.scratch.reserve(4 * floats));
    return this.lines;
  }
}

/** Shares of a line's length. */
interface Kept {
  readonly enter: number;
  readonly leave: number;
}
const WHOLE: Kept = { enter: 0, leave: 1 };

function withinUnitCircle(x: number, y: number, dx: number, dy: number): Kept | undefined {
  const squared = dx * dx + dy * dy;
  if (!squared) return x * x + y * y > 1 ? undefined : WHOLE;
  const middle = -(x * dx + y * dy) / squared;
  const half = Math.sqrt((1 - (x * dy - y * dx) ** 2 / squared) / squared);
  const kept = { enter: Math.max(0, middle - half), leave: Math.min(1, middle + half) };
  return kept.enter < kept.leave ? kept : undefined;
}

/** A step from (x, y), and where along the piece it starts and ends. */
export interface StepFrame {
  readonly x: number;
  readonly y: number;
  readonly dx: number;
  readonly dy: number;
  readonly length: number;
  readonly along: number;
  readonly next: number;
}

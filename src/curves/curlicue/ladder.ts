import { toNumber } from '../../math/fixed';
import type { Point } from '../../math/hull';
import { lazy } from '../../math/memo';
import { clamp } from '../../math/scalar';
import { smoothAdvance, smoothOffset, stepCorrection, TURN } from './spiral';

/*
 * Seen from afar, each spiral of a curlicue is one vertex of another, shorter curlicue. Repeating that gives a ladder
 * of levels, at most log₂ N of them. docs/ladder.md has the formulas.
 *
 *     parent      m ●─────────────────────● m + 1          a vertex is its parent's, plus an offset that
 *                 (@)╮                  ╭(@)               depends only on its heading and on u, the turn
 *     this level     ╰──────────────────╯                  from one step to the next
 *           u = −½  ...       0        ...  u = ½
 */

/** The phase of step 10¹⁵ takes 100 bits, and a level that hardly bends takes 200 more. */
export const BITS = 320;
const SHIFT = BigInt(BITS);
const HALF = 1n << (SHIFT - 1n);
/** A level with no more steps than this is summed. */
const FEW = 16;
/** Steps go by two rotations for this long, and then start again from their exact phase. */
export const BLOCK = 1024;

const nearestWhole = (value: bigint): bigint => (value + HALF) >> SHIFT;
const inTurns = (phase: bigint): number => Number(BigInt.asUintN(64, phase >> (SHIFT - 64n))) * 2 ** -64;

/** Step k heads along p + θk + xk²/2 turns; clockwise if `hand` is −1. */
export interface Phases {
  readonly x: bigint;
  readonly theta: bigint;
  readonly p: bigint;
  readonly hand: number;
}

/** The same steps, with 0 ≤ x ≤ ½ and |θ| ≤ ½. */
function normalised({ x, theta, p, hand }: Phases): Phases {
  const whole = nearestWhole(x);
  x -= whole << SHIFT;
  theta += whole * HALF;
  theta -= nearestWhole(theta) << SHIFT;
  p = BigInt.asIntN(BITS, p);
  return x < 0n ? { x: -x, theta: -theta, p: -p, hand: -hand } : { x, theta, p, hand };
}

/** Fills in steps by two rotations: the step's by `turn`, and the turn's by `bend`. */
function rotate(steps: Float64Array, length: number, heading: number, turn: number, bend: number): void {
  const bendCos = Math.cos(bend);
  const bendSin = Math.sin(bend);
  let dx = length * Math.cos(heading);
  let dy = length * Math.sin(heading);
  let cos = Math.cos(turn);
  let sin = Math.sin(turn);
  for (let at = 0; at < steps.length; at += 2) {
    steps[at] = dx;
    steps[at + 1] = dy;
    const nextX = dx * cos - dy * sin;
    dy = dx * sin + dy * cos;
    dx = nextX;
    const nextCos = cos * bendCos - sin * bendSin;
    sin = cos * bendSin + sin * bendCos;
    cos = nextCos;
  }
}

/** What a vertex's neighbours can be found from in doubles. */
interface Anchor {
  readonly n: number;
  readonly u: number;
  /** Halfway between the steps on either side, in turns. */
  readonly heading: number;
  readonly centre: Point;
}

export class Level {
  /** How much the turn between steps grows with each step. A spiral has 1/x of them. */
  readonly x: number;
  /** No vertex of level 0 is farther than this from its ancestor on this level. */
  readonly reach: number;
  readonly stepsPerVertex: number;
  readonly parent?: Level;
  /** At the top of the ladder: whether it makes a few turns at most, and so has no centre worth finding. */
  readonly isStraight: boolean;
  private readonly phases: Phases;
  private readonly correction = lazy(() => stepCorrection(this.x));
  private readonly theta: number;
  private anchor?: Anchor;

  /** It has the vertices `first` to `last`, and steps of `length`. */
  constructor(
    phases: Phases,
    readonly length: number,
    readonly first: number,
    readonly last: number,
    readonly child?: Level,
  ) {
    const { x, theta, p, hand } = (this.phases = normalised(phases));
    [this.x, this.theta] = [toNumber(x, BITS), toNumber(theta, BITS)];
    this.reach = child ? child.reach + length / 2 + child.length / 4 : 0;
    this.stepsPerVertex = child ? child.stepsPerVertex / child.x : 1;
    const steps = last - first;
    // Above a level that hardly bends, the next would be all cancellation.
    const isTop = steps <= FEW || this.x * steps ** 2 < 1;
    this.isStraight = isTop && (steps <= FEW || Math.abs(this.turnAt(first)) * steps <= 4);
    if (isTop) return;
    const above = {
      x: -(1n << (2n * SHIFT)) / x,
      theta: (theta << SHIFT) / x,
      p: p + HALF / 4n - (theta * theta) / (2n * x),
      hand,
    };
    this.parent = new Level(
      above,
      length / Math.sqrt(this.x),
      this.parentOf(first),
      this.parentOf(last),
      this,
    );
  }

  get top(): Level {
    return this.parent?.top ?? this;
  }

  /** u: the turn at vertex n, from −½ to ½. */
  turnAt(n: number): number {
    const v = this.slopeAt(n);
    return toNumber(v - (nearestWhole(v) << SHIFT), BITS);
  }

  /**
   * If the level begins near u = p/q, its steps go round a polygon of q sides that slowly spins. How many turns that has
   * made by step n, and how many it makes there in one step.
   */
  spinAt(n: number, sides: number): { turns: number; rate: number } {
    const q = BigInt(sides);
    const p = nearestWhole(q * this.slopeAt(this.first)) << SHIFT;
    const phase = this.phaseAt(2n * BigInt(n)) - this.phaseAt(2n * BigInt(this.first));
    const [turns, rate] = [q * phase - p * BigInt(n - this.first), q * this.slopeAt(n) - p].map(
      (value) => (this.phases.hand * toNumber(value, BITS)) / sides,
    );
    return { turns, rate };
  }

  /** The first vertex whose parent is vertex m or a later one. From m + ½, the first on its way out. */
  firstUnder(m: number): number {
    const { x, theta } = this.phases;
    // The least n whose slope is over m − 1, rounded just as `slopeAt` rounds.
    const least = 2n * (BigInt(2 * m - 2) * HALF - theta + 1n) + x;
    const n = (least + (least > 0n ? 2n * x - 1n : 0n)) / (2n * x);
    return clamp(Number(n), this.first, this.last + 1);
  }

  /** The first step of the curve that belongs to vertex n or a later one. */
  firstStep(n: number): number {
    return this.child ? this.child.firstStep(this.child.firstUnder(n)) : Math.min(n, this.last);
  }

  /** About which step of the curve vertex n stands for. */
  stepNear(n: number): number {
    const { child } = this;
    return child ? child.stepNear((n - 0.5 - child.theta) / child.x + 0.5) : n;
  }

  /** The centre of vertex n's spiral. Positions share one origin on all levels, which is not the curve's start. */
  centreOf(n: number): Point {
    return this.anchorNear(n).centre;
  }

  vertex(n: number): Point {
    if (this.last - this.first <= FEW) return this.summed(n);
    const { x } = this;
    const anchor = this.anchorNear(n);
    const steps = n - anchor.n;
    const u = anchor.u + x * steps;
    const heading = anchor.heading + (steps * (anchor.u + u)) / 2;
    const stepped = this.moved(anchor.centre, heading, this.correction()(u));
    return this.isStraight
      ? this.moved(stepped, anchor.heading, smoothAdvance(x, anchor.u, steps))
      : this.moved(stepped, heading, smoothOffset(x, u));
  }

  /** Calls `visit` with `count` steps, each as a vector. */
  eachStep(from: number, count: number, visit: (n: number, dx: number, dy: number) => void): void {
    let n = from;
    for (const block of this.blocks(from, count))
      for (let at = 0; at < block.length; at += 2) visit(n++, block[at], block[at + 1]);
  }

  /** The same steps as dx, dy, a block at a time. Each block overwrites the one before. */
  *blocks(from: number, count: number): Generator<Float64Array> {
    const { x, hand } = this.phases;
    const radians = (phase: bigint): number => hand * TURN * inTurns(phase);
    const block = new Float64Array(2 * clamp(count, 0, BLOCK));
    for (let done = 0; done < count; done += BLOCK) {
      const [phase, next] = [done, done + 1].map((i) => this.phaseAt(2n * BigInt(from + i)));
      const some = block.subarray(0, 2 * (count - done));
      rotate(some, this.length, radians(phase), radians(next - phase), radians(x));
      yield some;
    }
  }

  /** Takes twice the step's number, since a vertex lies halfway between two. */
  private phaseAt(halves: bigint): bigint {
    const { x, theta, p } = this.phases;
    return p + (((4n * theta + x * halves) * halves) >> 3n);
  }

  private slopeAt(n: number): bigint {
    return ((this.phases.x * BigInt(2 * n - 1)) >> 1n) + this.phases.theta;
  }

  private parentOf(n: number): number {
    return -Number(-this.slopeAt(n) >> SHIFT) + 0;
  }

  private anchorNear(n: number): Anchor {
    const { anchor } = this;
    // A straight level has no centre, and measures every vertex from its first.
    if (this.isStraight && anchor) return anchor;
    if (this.isStraight) n = this.first;
    if (anchor) {
      const u = anchor.u + this.x * (n - anchor.n);
      const sameArm = u > 0 === anchor.u > 0 && Math.abs(u) <= 0.5;
      // Doubles hold a heading well for some dozens of turns.
      if (sameArm && Math.abs((n - anchor.n) * (u + anchor.u)) < 64) return anchor;
    }
    const whole = nearestWhole(this.slopeAt(this.parent ? n : this.first));
    const u = toNumber(this.slopeAt(n) - (whole << SHIFT), BITS);
    const heading = inTurns(this.phaseAt(BigInt(2 * n - 1)) + whole * HALF);
    return (this.anchor = { n, u, heading, centre: this.parent?.vertex(this.parentOf(n)) ?? [0, 0] });
  }

  private moved([x, y]: Point, heading: number, [re, im]: Point): Point {
    const cos = this.length * Math.cos(TURN * heading);
    const sin = this.length * Math.sin(TURN * heading);
    return [x + cos * re - sin * im, y + this.phases.hand * (sin * re + cos * im)];
  }

  private summed(n: number): Point {
    let [x, y] = [0, 0];
    this.eachStep(this.first, n - this.first, (_, dx, dy) => ((x += dx), (y += dy)));
    return [x, y];
  }
}

/** Those of the curlicue whose S has this fraction, in fixed point. */
export const phasesOf = (fraction: bigint): Phases => ({
  x: fraction,
  theta: -fraction / 2n,
  p: 0n,
  hand: 1,
});

/** Level 0. */
export const ladderOf = (phases: Phases, steps: number): Level => new Level(phases, 1, 0, steps);

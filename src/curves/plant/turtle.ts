import { evaluate } from '../../math/expression';
import type { Kind, PlantCurve } from '../../scene/plant';
import { rotated } from '../../scene/view';
import { SLICE, type Word } from './derive';

/** What the turtle draws, turned as it is seen: x is to the right, y is up, and z is towards the eye. */
export interface Skeleton {
  readonly count: number;
  /** For each line: x0, y0, x1, y1, and apart from those, z0, z1. */
  readonly ends: Float64Array;
  readonly depths: Float64Array;
  readonly lengths: Float64Array;
  /** The line before it on the way to the root, or −1. */
  readonly parents: Int32Array;
  /** 1 if it starts where that line ends. */
  readonly touches: Uint8Array;
  /** Each of these two is there only if the word sets any. */
  readonly widths?: Float64Array;
  readonly colors?: Uint8Array;
  /** The polygon that was open as it was drawn, or −1. */
  readonly owners: Int32Array;
  /** In the order in which they were opened. One that is never closed has no points. */
  readonly polygons: Polygon[];
  /** The greatest distance of any point from the root. */
  readonly reach: number;
}

export interface Polygon {
  /** x, y, z for each vertex. */
  points: number[];
  color: number;
  /** How many lines were drawn before it was opened. */
  readonly after: number;
}

/** What ! multiplies the width by. */
const NARROWING = 0.7;
const LAST_COLOR = 63;
const KEPT_TURNS = 1024;

// The turtle's state is one array, so that a branch saves it with one copy. Its heading, left and up are unit vectors.
const [PLACE, HEADING, LEFT, UP, WIDTH, COLOR, PARENT, TOUCHES, STATE] = [0, 3, 6, 9, 12, 13, 14, 15, 16];

class Turtle implements Skeleton {
  count = 0;
  readonly ends: Float64Array;
  readonly depths: Float64Array;
  readonly lengths: Float64Array;
  readonly parents: Int32Array;
  readonly touches: Uint8Array;
  readonly owners: Int32Array;
  widths?: Float64Array;
  colors?: Uint8Array;
  readonly polygons: Polygon[] = [];
  reach = 0;

  /** The next module, and its first parameter. */
  at = 0;
  private start = 0;
  /** While a branch is cut off, how many brackets must close. */
  private cut = 0;
  private readonly state = new Float64Array(STATE);
  private saved = new Float64Array(16 * STATE);
  private branches = 0;
  private readonly open: { index: number; points: number[] }[] = [];
  private readonly angle: readonly [cos: number, sin: number];
  /** Degrees, cosine and sine, by a hash of the degrees. */
  private readonly turns = new Float64Array(3 * KEPT_TURNS).fill(NaN);
  /** The world's +y and the tropism's vector, as seen. */
  private readonly sky: Float64Array;
  private readonly pull: Float64Array;
  private readonly strength: number;

  constructor(
    curve: PlantCurve,
    private readonly kinds: readonly Kind[],
    private readonly word: Word,
  ) {
    const counts = new Int32Array(kinds.length);
    for (let at = 0; at < word.kinds.length; at++) counts[word.kinds[at]]++;
    const countOf = (...symbols: string[]): number =>
      kinds.reduce((total, { symbol }, kind) => total + (symbols.includes(symbol) ? counts[kind] : 0), 0);
    const lines = countOf('F', 'G');
    this.ends = new Float64Array(4 * lines);
    this.depths = new Float64Array(2 * lines);
    this.lengths = new Float64Array(lines);
    this.parents = new Int32Array(lines);
    this.touches = new Uint8Array(lines);
    this.owners = new Int32Array(lines);
    if (countOf('!', '#')) this.widths = new Float64Array(lines);
    if (kinds.some(({ symbol }) => symbol === "'")) this.colors = new Uint8Array(lines);

    // The turtle starts turned, so that nothing need be turned afterwards.
    const seen = ([x, y, z]: readonly number[]): Float64Array => {
      const [near, right] = rotated([z, x], curve.azimuth);
      return Float64Array.from([right, ...rotated([y, near], curve.elevation)]);
    };
    this.sky = seen([0, 1, 0]);
    this.state.set([0, 0, 0, ...this.sky, ...seen([-1, 0, 0]), ...seen([0, 0, 1]), 1, 0, -1, 0]);
    this.angle = rotated([1, 0], evaluate(curve.angle).mod(360).toNumber());
    this.pull = seen(curve.tropism?.toward ?? [0, 0, 0]);
    this.strength = curve.tropism?.strength ?? 0;
  }

  advance(): void {
    const { kinds, values } = this.word;
    for (const end = Math.min(kinds.length, this.at + SLICE); this.at < end; this.at++) {
      const { symbol, arity } = this.kinds[kinds[this.at]];
      if (this.cut) this.cut += Number(symbol === '[') - Number(symbol === ']');
      if (!this.cut) this.obey(symbol, arity ? values[this.start] : NaN);
      this.start += arity;
    }
  }

  /** `value` is NaN for a module with no parameter. */
  private obey(symbol: string, value: number): void {
    const { state } = this;
    const isGiven = value === value;
    switch (symbol) {
      case 'F':
        this.step(isGiven ? value : 1, true, true);
        return this.bend();
      case 'G':
      case 'f':
      case 'g':
        return this.step(isGiven ? value : 1, symbol === 'G', symbol === 'f');
      case '[':
        return this.save();
      case ']':
        return this.restore();
      case '+':
        return this.turn(HEADING, LEFT, value);
      case '-':
        return this.turn(LEFT, HEADING, value);
      case '&':
        return this.turn(UP, HEADING, value);
      case '^':
        return this.turn(HEADING, UP, value);
      case '/':
        return this.turn(LEFT, UP, value);
      case '\\':
        return this.turn(UP, LEFT, value);
      case '|':
        return this.turn(HEADING, LEFT, 180);
      case '$':
        return this.level();
      case '%':
        return void (this.cut = 1);
      case '!':
      case '#':
        return void (state[WIDTH] = isGiven
          ? Math.max(0, value)
          : symbol === '!'
            ? state[WIDTH] * NARROWING
            : state[WIDTH] / NARROWING);
      case "'":
        return void (state[COLOR] = Math.min(
          LAST_COLOR,
          isGiven ? Math.max(0, Math.round(value)) : state[COLOR] + 1,
        ));
      case '{':
        return void this.open.push({
          index: this.polygons.push({ points: [], color: 0, after: this.count }) - 1,
          points: [],
        });
      case '.':
        return this.record();
      case '}': {
        const { index = -1, points } = this.open.pop() ?? {};
        if (points) Object.assign(this.polygons[index], { points, color: state[COLOR] });
      }
    }
  }

  private save(): void {
    if (STATE * ++this.branches > this.saved.length) {
      const saved = new Float64Array(2 * this.saved.length);
      saved.set(this.saved);
      this.saved = saved;
    }
    const { saved, state } = this;
    for (let i = 0, at = STATE * (this.branches - 1); i < STATE; i++) saved[at + i] = state[i];
  }

  private restore(): void {
    const { saved, state } = this;
    for (let i = 0, at = STATE * --this.branches; i < STATE; i++) state[i] = saved[at + i];
  }

  private record(): void {
    const { state } = this;
    this.open.at(-1)?.points.push(state[0], state[1], state[2]);
    if (this.open.length) this.measure();
  }

  private measure(): void {
    const { state } = this;
    const square = state[0] ** 2 + state[1] ** 2 + state[2] ** 2;
    // Squares are quicker, while they fit a double.
    if (!(square <= this.reach ** 2 && square > 0 && square < Infinity))
      this.reach = Math.max(this.reach, Math.hypot(state[0], state[1], state[2]));
  }

  private step(length: number, draws: boolean, records: boolean): void {
    const { state, ends, depths, open, count: line } = this;
    if (records && open.length && !open[open.length - 1].points.length) this.record();
    if (draws) {
      if (!state[TOUCHES]) this.measure();
      ends[4 * line] = state[0];
      ends[4 * line + 1] = state[1];
      depths[2 * line] = state[2];
    }
    for (let axis = 0; axis < 3; axis++) state[PLACE + axis] += length * state[HEADING + axis];
    if (records && open.length) this.record();
    if (draws) {
      this.measure();
      ends[4 * line + 2] = state[0];
      ends[4 * line + 3] = state[1];
      depths[2 * line + 1] = state[2];
      this.lengths[line] = Math.abs(length);
      this.parents[line] = state[PARENT];
      this.touches[line] = state[TOUCHES];
      this.owners[line] = open.length ? open[open.length - 1].index : -1;
      if (this.widths) this.widths[line] = state[WIDTH];
      if (this.colors) this.colors[line] = state[COLOR];
      state[PARENT] = this.count++;
    }
    state[TOUCHES] = Number(draws);
  }

  /** Turns one of its vectors towards another, by some degrees or else by the angle. */
  private turn(from: number, towards: number, degrees: number): void {
    if (degrees !== degrees) return this.rotate(from, towards, this.angle[0], this.angle[1]);
    // A plant has few angles, and uses each over and over.
    const { turns } = this;
    const at = 3 * ((16 * degrees) & (KEPT_TURNS - 1));
    if (turns[at] !== degrees) turns.set([degrees, ...rotated([1, 0], degrees % 360)], at);
    this.rotate(from, towards, turns[at + 1], turns[at + 2]);
  }

  private rotate(from: number, towards: number, cos: number, sin: number): void {
    const { state } = this;
    for (let axis = 0; axis < 3; axis++) {
      const own = state[from + axis];
      state[from + axis] = own * cos + state[towards + axis] * sin;
      state[towards + axis] = state[towards + axis] * cos - own * sin;
    }
  }

  private along(vector: number, other: Float64Array): number {
    const { state } = this;
    return state[vector] * other[0] + state[vector + 1] * other[1] + state[vector + 2] * other[2];
  }

  /** Rolls until its up is as near to the sky as can be, which makes its left level. */
  private level(): void {
    const left = this.along(LEFT, this.sky);
    const up = this.along(UP, this.sky);
    const both = Math.sqrt(left * left + up * up);
    if (both > 1e-9) this.rotate(LEFT, UP, up / both, -left / both);
  }

  /** Rolls until the pull lies to its left, turns that way, and rolls back. */
  private bend(): void {
    if (!this.strength) return;
    const left = this.along(LEFT, this.pull);
    const up = this.along(UP, this.pull);
    const torque = Math.sqrt(left * left + up * up);
    if (torque < 1e-12) return;
    this.rotate(LEFT, UP, left / torque, up / torque);
    this.rotate(HEADING, LEFT, Math.cos(this.strength * torque), Math.sin(this.strength * torque));
    this.rotate(UP, LEFT, left / torque, up / torque);
  }
}

/** Yields the share that is done. */
export function* skeletonOf(
  curve: PlantCurve,
  kinds: readonly Kind[],
  word: Word,
): Generator<number, Skeleton> {
  const turtle = new Turtle(curve, kinds, word);
  for (; turtle.at < word.kinds.length; turtle.advance()) yield turtle.at / word.kinds.length;
  return turtle;
}

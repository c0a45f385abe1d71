import { tooFar } from '../../engine/geometry/tree';
import { evaluate, evaluateFixed } from '../../math/expression';
import { conjugate, fromNumber, one, plus, times, toPoint, type Complex } from '../../math/fixed';
import { memo } from '../../math/memo';
import { rotation } from '../../math/rotation';
import { modulo } from '../../math/scalar';
import type { Action } from '../../scene/actions';
import { LIMITS } from '../../scene/limits';
import { actionsOf, type Command, type LSystemCurve } from '../../scene/lsystem';

/** Colour indices wrap at this; the last is the one that the turtle starts with. */
export const COLORS = 16;

/** The turtle, relative to where a piece starts: at the origin, heading along +x, with a unit step. */
export interface Turtle {
  readonly position: Complex;
  /** The first heading, times the step. */
  readonly stride: Complex;
  readonly state: DrawingState;
}

/** The part of the turtle's state that changes what a word draws, and not just where. */
export interface DrawingState {
  /** −1 while left and right are swapped. */
  readonly hand: number;
  /** The second heading, relative to the first. */
  readonly second: Complex;
  readonly color: number;
}

/** The turtle after a command, and the stride along which it drew, if it did. */
export interface Move {
  readonly turtle: Turtle;
  readonly drew?: Complex;
}

/** What the commands of one L-system do, at one precision. */
export class Motions {
  private readonly actions: Map<string, Action>;
  private readonly heading: Complex;
  private readonly turn: Complex;
  private readonly aboutTurn: Complex;
  private readonly fractint: boolean;
  private readonly limit: bigint;
  private readonly negativeLimit: bigint;
  private readonly rotation = memo((degrees: string) => rotation(degrees, this.bits));
  private readonly factor = memo((amount: string) => evaluateFixed(amount, this.bits));

  /** `symbols` are all that the system's words hold. */
  constructor(
    curve: LSystemCurve,
    private readonly symbols: ReadonlySet<string>,
    readonly bits: number,
  ) {
    this.fractint = curve.dialect === 'fractint';
    this.limit = fromNumber(LIMITS.extent, bits);
    this.negativeLimit = -this.limit;
    this.actions = actionsOf(curve);
    this.heading = rotation(curve.heading ?? 0, bits);
    this.turn = rotation(curve.angle, bits);
    // With an odd number of turns to the circle, Fractint's | falls half a turn short.
    const turns = 360 / evaluate(curve.angle).toNumber();
    const odd = this.fractint && Math.abs(modulo(turns, 2) - 1) < 1e-9;
    this.aboutTurn = rotation(odd ? `-(${curve.angle})*${Math.trunc(Math.round(turns) / 2)}` : 180, bits);
  }

  /** The turtle at the start of a piece, or with no state given, at the start of the axiom. */
  start(state?: DrawingState): Turtle {
    if (state) return { position: [0n, 0n], stride: one(this.bits), state };
    return {
      position: [0n, 0n],
      stride: this.heading,
      state: { hand: 1, second: one(this.bits), color: COLORS - 1 },
    };
  }

  /** Equal for stances that draw alike. */
  keyOf({ hand, second, color }: DrawingState): string {
    const direction = this.usesSecond
      ? toPoint(second, this.bits).map((value) => Math.round(value * 2 ** 40))
      : '';
    return `${hand} ${color} ${direction}`;
  }

  /** The turtle after a word whose effect from `start` is `net`. */
  follow({ position, stride }: Turtle, net: Turtle): Turtle {
    return {
      position: plus(position, times(stride, net.position, this.bits)),
      stride: times(stride, net.stride, this.bits),
      state: net.state,
    };
  }

  /** Refuses a step or a distance that has run away, before its digits fill the memory. */
  checkRange({ position, stride }: Turtle): void {
    if ([...position, ...stride].some((value) => value > this.limit || value < this.negativeLimit))
      throw tooFar();
  }

  obey(turtle: Turtle, { symbol, amount }: Command): Move {
    const { stride, state } = turtle;
    if (amount !== undefined) return { turtle: this.obeyAmount(turtle, symbol, amount) };
    const { verb, amount: own } = this.actions.get(symbol) ?? {};
    if (verb === 'draw' || verb === 'move') {
      const alongSecond = this.fractint && 'DM'.includes(symbol) && this.usesSecond;
      const unit = alongSecond ? times(stride, state.second, this.bits) : stride;
      const step = own ? times(unit, [this.factor(own), 0n], this.bits) : unit;
      return {
        turtle: { ...turtle, position: plus(turtle.position, step) },
        drew: verb === 'draw' ? step : undefined,
      };
    }
    if (verb === 'scale' || verb === 'color')
      return { turtle: this.obeyAmount(turtle, verb === 'scale' ? '@' : 'C', own!) };
    if (verb === 'swap') return { turtle: { ...turtle, state: { ...state, hand: -state.hand } } };
    if (verb ? verb === 'nothing' : this.onlySecond || !'+-|'.includes(symbol)) return { turtle };
    const turn = own
      ? handed(this.rotation(own), true, state)
      : symbol === '|'
        ? this.aboutTurn
        : handed(this.turn, symbol === '+', state);
    const second = this.usesSecond ? times(state.second, conjugate(turn), this.bits) : state.second;
    return { turtle: { ...turtle, stride: times(stride, turn, this.bits), state: { ...state, second } } };
  }

  private obeyAmount(turtle: Turtle, symbol: string, amount: string): Turtle {
    const { stride, state } = turtle;
    if (symbol === '@') return { ...turtle, stride: times(stride, [this.factor(amount), 0n], this.bits) };
    if (symbol === '\\' || symbol === '/') {
      const turn = handed(this.rotation(amount), symbol === '\\', state);
      if (this.onlySecond) return { ...turtle, stride: times(stride, turn, this.bits) };
      return { ...turtle, state: { ...state, second: times(state.second, turn, this.bits) } };
    }
    const index = Number((this.factor(amount) >> BigInt(this.bits)) % BigInt(COLORS));
    const color = symbol === 'C' ? index : state.color + (symbol === '<' ? index : -index);
    return { ...turtle, state: { ...state, color: modulo(color, COLORS) } };
  }

  private uses(symbols: string): boolean {
    return this.fractint && (this.symbols.has(symbols[0]) || this.symbols.has(symbols[1]));
  }

  /** Where only the second heading moves the turtle, it serves as the first, and pieces are shared by all headings. */
  private get onlySecond(): boolean {
    return this.uses('DM') && !this.uses('FG');
  }

  private get usesSecond(): boolean {
    return this.uses('DM') && this.uses('FG');
  }
}

const handed = (turn: Complex, left: boolean, { hand }: DrawingState): Complex =>
  left === hand > 0 ? turn : conjugate(turn);

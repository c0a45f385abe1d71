import type { Decimal } from 'decimal.js';
import { measuresOf } from '../../engine/geometry/measure';
import type { Piece } from '../../engine/geometry/piece';
import { Real } from '../../math/closed-form';
import { memo } from '../../math/memo';
import { BASE_BITS, isReplaced } from '../../scene/generator';
import type { Grammar, Shape } from './grammar';

/** One level of a curve, before its corners are rounded. */
export interface Sizes {
  readonly count: bigint;
  readonly length: Decimal;
  /** Of its segments. */
  readonly shortest: Decimal;
  readonly longest: Decimal;
  /** If it is closed. It has the sign of the way round, and where the curve winds twice, that counts twice. */
  readonly area?: Decimal;
}

/** Measures a curve's levels. */
export interface Ruler {
  /** How many of a number's digits are right. */
  readonly digits: number;
  /** A law that holds for this many levels holds for all. With none, no law can be known. */
  readonly proof?: number;
  /** Undefined if that would take too long. */
  at(level: number): Sizes | undefined;
}

/** A level of several generators takes a millisecond or two. */
export const MOST_MIXED_LEVELS = 40;

const ONE = new Real(1);
const SEGMENT: Sizes = { count: 1n, length: ONE, shortest: ONE, longest: ONE, area: new Real(0) };

/** Gives a shape's sizes from those of what replaces its edges. An area is that between the curve and its chord. */
function sizerOf({ points, kinds, next }: Shape): (below: readonly Sizes[]) => Sizes {
  const unit = Real.pow(2, -BASE_BITS);
  const corners = points(BASE_BITS).map((point) => point.map((value) => unit.times(String(value))));
  let polygon = new Real(0);
  const edges = corners.slice(1).flatMap(([x1, y1], i) => {
    const [x0, y0] = corners[i];
    const kind = kinds?.[i] ?? 'plain';
    polygon = polygon.plus(x0.times(y1).minus(x1.times(y0)).div(2));
    const square = x1.minus(x0).pow(2).plus(y1.minus(y0).pow(2));
    const areaScale = kind === 'mirror' || kind === 'reverse' ? square.neg() : square;
    return kind === 'gap'
      ? []
      : { scale: square.sqrt(), areaScale, next: isReplaced(kind) ? (next?.[i] ?? 0) : -1 };
  });
  const nothing = { count: 0n, length: new Real(0), shortest: new Real(Infinity), longest: new Real(0) };
  return (below) =>
    edges.reduce<Sizes>(
      (all, { scale, areaScale, next }) => {
        const own = below[next] ?? SEGMENT;
        return {
          count: all.count + own.count,
          length: all.length.plus(scale.times(own.length)),
          shortest: Real.min(all.shortest, scale.times(own.shortest)),
          longest: Real.max(all.longest, scale.times(own.longest)),
          area: all.area!.plus(areaScale.times(own.area!)),
        };
      },
      { ...nothing, area: polygon },
    );
}

/** With one generator, each size is the one before times a number, plus another. So three levels give its law. */
export function grammarRuler({ initiator, generators }: Grammar): Ruler {
  const [first, last] = [0, -1].map((end) => initiator.points(BASE_BITS).at(end)!);
  const meets = first.every((value, axis) => Math.abs(Number(value - last[axis])) < 2 ** (BASE_BITS - 40));
  const isClosed = meets && [initiator, ...generators].every(({ kinds }) => !kinds?.includes('gap'));
  const whole = sizerOf(initiator);
  const sizers = generators.map(sizerOf);
  const levels: Sizes[][] = [[]];
  return {
    digits: 45,
    proof: 6,
    at: memo((level: number) => {
      if (level > MOST_MIXED_LEVELS && generators.length > 1) return undefined;
      while (levels.length <= level) levels.push(sizers.map((sizer) => sizer(levels.at(-1)!)));
      const sizes = whole(levels[level]);
      return isClosed ? sizes : { ...sizes, area: undefined };
    }),
  };
}

/** From a curve's own pieces, in doubles. */
export function sizesOf(root: Piece): Sizes {
  const { logLength, logShortest, logLongest, area } = measuresOf(root);
  const count = root.count()!;
  const [length, shortest, longest] = [logLength, logShortest, logLongest].map((log) =>
    Real.pow(2, log).toSignificantDigits(13),
  );
  return {
    count,
    length: count ? (shortest.eq(longest) ? longest.times(String(count)) : length) : new Real(0),
    shortest,
    longest,
    area: area === undefined ? undefined : new Real(area),
  };
}

import type { Decimal } from 'decimal.js';
import { lawOf, limitOf, Real, type Law } from '../../math/closed-form';
import { MOST_MIXED_LEVELS, type Ruler, type Sizes } from './sizes';

export const COLUMNS = ['Segments', 'Each', 'Length', 'Area'] as const;
export type Column = (typeof COLUMNS)[number];

/** A level has no Each if its segments differ, and no Area if it is open. */
export type Row = Partial<Record<Column, Decimal>>;

export interface Table {
  /** Level 0's area, which is the unit of the others. Undefined if it has none, and they are then in square units. */
  readonly unitArea?: Decimal;
  rowAt(level: number): Row | undefined;
  lawOf(column: Column): Law | undefined;
  /** Infinity if it grows without end. */
  limitOf(column: Column): Decimal | undefined;
}

/** Two levels this near, far down, have settled. */
const SETTLED = 1e-8;

export function tableOf(ruler: Ruler, converges: boolean): Table {
  const { digits, proof } = ruler;
  /** An area is a sum of terms that may cancel, each under the square of the length. */
  const areaOf = ({ area, length }: Sizes, scale = length): Decimal | undefined =>
    area?.abs().lte(scale.pow(2).times(10 ** -digits)) ? new Real(0) : area;
  const start = ruler.at(0)!;
  const unitArea = areaOf(start)?.isZero() ? undefined : start.area;

  function rowAt(level: number): Row | undefined {
    const sizes = ruler.at(level);
    if (!sizes) return undefined;
    const { count, length, shortest, longest } = sizes;
    const areEqual = count > 0n && longest.minus(shortest).lte(longest.times(1e-11));
    return {
      Segments: new Real(String(count)),
      Each: areEqual ? longest : undefined,
      Length: length,
      Area: areaOf(sizes, Real.min(length, start.length))?.div(unitArea ?? 1),
    };
  }

  function lawIn(column: Column): Law | undefined {
    const terms = Array.from({ length: proof ?? 0 }, (_, level) => rowAt(level)?.[column]);
    return proof && terms.every(Boolean) ? lawOf(terms as Decimal[], digits) : undefined;
  }

  return {
    unitArea: unitArea?.abs(),
    rowAt,
    lawOf: lawIn,
    limitOf(column) {
      const law = lawIn(column);
      if (law || !converges) return law && limitOf(law);
      const [before, last] = [1, 0].map((back) => rowAt(MOST_MIXED_LEVELS - back)?.[column]?.abs());
      if (!before || !last) return undefined;
      if (last.minus(before).abs().lte(last.times(SETTLED))) return last;
      return new Real(last.gt(before) ? Infinity : 0);
    },
  };
}

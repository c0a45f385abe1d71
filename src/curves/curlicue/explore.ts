import { evaluate, type Exact } from '../../math/expression';
import { continuedFraction, fractionOf } from './fraction';

interface Fraction {
  readonly p: bigint;
  readonly q: bigint;
}

/** What S's continued fraction says about its curlicue. */
export interface Structure {
  readonly whole: bigint;
  /** The terms that this many steps reach, each with the fraction that ends there. It shapes features up to `size` across. */
  readonly terms: readonly (Fraction & { readonly term: bigint; readonly size: number })[];
  readonly hasMore: boolean;
  /** If S is a fraction that is simple, or whose period is within the steps. */
  readonly fraction?: Fraction;
}

const SIMPLE = 100_000;

export function structureOf(s: Exact, steps: number): Structure {
  const { terms, denominators, denominator: q } = continuedFraction(fractionOf(s));
  const value = evaluate(s, 60);
  const isFraction = q !== undefined && q <= Math.max(steps, SIMPLE);
  const reached = isFraction
    ? terms
    : terms.filter((_, i) => (denominators[i - 1] ?? 1n) <= Math.max(steps, SIMPLE));
  const whole = BigInt((terms.length ? value.floor() : value.round()).toFixed());
  let [before, p] = [1n, whole];
  return {
    whole,
    terms: reached.map((term, i) => {
      [before, p] = [p, term * p + before];
      // q steps of a curlicue near p/q move it by √q.
      return { term, p, q: denominators[i], size: Math.sqrt(Number(denominators[i])) };
    }),
    hasMore: q === undefined || reached.length < terms.length,
    fraction: isFraction ? { p, q } : undefined,
  };
}

/** The index of the term that shapes a view most: the largest whose features are neither specks nor out of sight. */
export function termAt({ terms }: Structure, viewSize: number): number {
  let marked = terms.findIndex(({ size }) => size >= viewSize / 40);
  if (marked < 0) return terms.length - 1;
  for (let i = marked + 1; i < terms.length && terms[i - 1].size <= viewSize / 8; i++)
    if (terms[i].term > terms[marked].term) marked = i;
  return marked;
}

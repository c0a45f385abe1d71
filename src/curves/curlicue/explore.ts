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

/** Past this denominator, a term changes nothing in 10¹⁵ steps, even once an earlier one is made a thousand times smaller. */
const UNSEEN = 10n ** 19n;

/** S as a continued fraction. If it is written as one, that is kept, since [0; 3, 1] would otherwise become [0; 4]. */
function expansionOf(s: Exact): Pick<Structure, 'whole'> & { terms: bigint[]; isFinite: boolean } {
  const [, list] = /^\s*\[\s*(-?\d+(?:\s*[;,]\s*[1-9]\d*)*)\s*\]\s*$/.exec(String(s)) ?? [];
  if (list) {
    const [whole, ...terms] = list.split(/[;,]/).map(BigInt);
    return { whole, terms, isFinite: true };
  }
  const { terms, denominator } = continuedFraction(fractionOf(s));
  const value = evaluate(s, 60);
  const whole = BigInt((terms.length ? value.floor() : value.round()).toFixed());
  return { whole, terms, isFinite: denominator !== undefined };
}

function convergentsOf(whole: bigint, terms: readonly bigint[]): Structure['terms'] {
  let before: Fraction = { p: 1n, q: 0n };
  let last: Fraction = { p: whole, q: 1n };
  return terms.map((term) => {
    [before, last] = [last, { p: term * last.p + before.p, q: term * last.q + before.q }];
    // q steps of a curlicue near p/q move it by √q.
    return { ...last, term, size: Math.sqrt(Number(last.q)) };
  });
}

export function structureOf(s: Exact, steps: number): Structure {
  const { whole, terms, isFinite } = expansionOf(s);
  const all = convergentsOf(whole, terms);
  const reach = Math.max(steps, SIMPLE);
  const reached = all.filter((_, i) => !i || all[i - 1].q <= reach);
  const { p, q } = all.at(-1) ?? { p: whole, q: 1n };
  return {
    whole,
    terms: reached,
    hasMore: !isFinite || reached.length < all.length,
    fraction: isFinite && q <= reach ? { p, q } : undefined,
  };
}

/** S with another term at an index, or with none there. The later ones stay, as far as any curve could show them. */
export function withTerm(s: Exact, index: number, term?: bigint): string {
  const { whole, terms } = expansionOf(s);
  const all = convergentsOf(whole, term ? terms.toSpliced(index, 1, term) : terms.toSpliced(index, 1));
  const kept = all.filter((_, i) => i <= index || all[i - 1].q < UNSEEN).map(({ term }) => term);
  return kept.length ? `[${whole}; ${kept.join(', ')}]` : `[${whole}]`;
}

/** The index of the term that shapes a view most: the largest whose features are neither specks nor out of sight. */
export function termAt({ terms }: Structure, viewSize: number): number {
  let marked = terms.findIndex(({ size }) => size >= viewSize / 40);
  if (marked < 0) return terms.length - 1;
  for (let i = marked + 1; i < terms.length && terms[i - 1].size <= viewSize / 8; i++)
    if (terms[i].term > terms[marked].term) marked = i;
  return marked;
}

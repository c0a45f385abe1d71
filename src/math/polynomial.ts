import { valueOf } from './expression';
import { log2 } from './fixed';
import { gcd } from './modular';
import { folding, isConstant, N, type Syntax } from './syntax';

/** Σ terms[k]·nᵏ / over, with `over` positive and no zeros at the end of `terms` but the first. */
interface Ratio {
  readonly terms: readonly bigint[];
  readonly over: bigint;
}

export interface Polynomial extends Ratio {
  readonly degree: number;
  /** Whether its coefficients, the constant aside, are exact. Others are near enough that no value is off by 1e-20. */
  readonly isRational: boolean;
}

/** The decimal places to which constants are taken, in turn. */
const PLACES = [60, 120, 240, 480, 800];
/** Past one of these a product is not multiplied out: its degree, its numbers' bits, and those times its pairs of terms. */
const MOST = { degree: 4096, bits: 2 ** 17, work: 2 ** 27 };

const abs = (value: bigint): bigint => (value < 0n ? -value : value);
const modulo = (value: bigint, period: bigint): bigint => ((value % period) + period) % period;
const bitsOf = ({ terms, over }: Ratio): number => log2(terms.reduce((all, term) => all + abs(term), over));

function plus(a: Ratio, b: Ratio, sign: bigint): Ratio {
  const common = gcd(a.over, b.over);
  const terms = (a.terms.length > b.terms.length ? a : b).terms.map(
    (_, k) => (a.terms[k] ?? 0n) * (b.over / common) + sign * (b.terms[k] ?? 0n) * (a.over / common),
  );
  return {
    terms: terms.slice(0, Math.max(0, terms.findLastIndex(Boolean)) + 1),
    over: (a.over / common) * b.over,
  };
}

function times(a?: Ratio, b?: Ratio): Ratio | undefined {
  if (!a || !b) return undefined;
  const [left, right] = [a, b].map(({ terms }) => [...terms.entries()].filter(([, term]) => term));
  const [degree, bits] = [a.terms.length + b.terms.length - 2, bitsOf(a) + bitsOf(b)];
  if (degree > MOST.degree || bits > MOST.bits || bits * left.length * right.length > MOST.work)
    return undefined;
  const terms = new Array<bigint>(left.length && right.length ? degree + 1 : 1).fill(0n);
  for (const [i, one] of left) for (const [j, other] of right) terms[i + j] += one * other;
  return { terms, over: a.over * b.over };
}

function reciprocal({ terms: [term, ...rest], over }: Ratio): Ratio | undefined {
  if (rest.length) return undefined;
  if (!term) throw new Error('it divides by zero');
  return { terms: [term < 0n ? -over : over], over: abs(term) };
}

function raised(base: Ratio | undefined, exponent: bigint): Ratio | undefined {
  if (exponent < 0n) return raised(base && reciprocal(base), -exponent);
  if (exponent < 2n) return exponent ? base : { terms: [1n], over: 1n };
  const half = exponent <= MOST.bits ? raised(base, exponent / 2n) : undefined;
  return exponent % 2n ? times(times(half, half), base) : times(half, half);
}

/** Fractions stay exact, and other constants are taken to some places. */
function ratioOf(tree: Syntax, [a, b]: (Ratio | undefined)[], places: number): Ratio | undefined {
  if (tree === N) return { terms: [0n, 1n], over: 1n };
  let exact: Ratio | undefined;
  if (a && b) {
    const { operator } = tree;
    if (operator === '+' || operator === '-') exact = plus(a, b, operator === '+' ? 1n : -1n);
    if (operator === '*' || operator === '/') exact = times(a, operator === '*' ? b : reciprocal(b));
    if (operator === '^' && b.terms.length === 1 && b.terms[0] % b.over === 0n)
      exact = raised(a, b.terms[0] / b.over);
  }
  if (exact || !isConstant(tree)) return exact;
  const [whole, fraction = ''] = valueOf(tree, places).toFixed().split('.');
  return { terms: [BigInt(whole + fraction)], over: 10n ** BigInt(fraction.length) };
}

const expand = (root: Syntax, places: number): Ratio | undefined =>
  folding<Ratio | undefined>(
    (tree, operands) => ratioOf(tree, operands, places),
    ({ operands }) => operands.length === 2,
  )(root);

/** A formula multiplied out, for n no farther from 0 than `reach`. Undefined if it is no polynomial, or too large a one. */
export function polynomialOf(tree: Syntax, reach: number): Polynomial | undefined {
  for (const places of PLACES) {
    const [rough, fine] = [expand(tree, places), expand(tree, places + 20)];
    if (!rough || !fine) break;
    const change = plus(rough, fine, -1n);
    if (
      change.terms.reduceRight((all, term) => all * BigInt(reach) + abs(term), 0n) * 10n ** 20n >
      change.over
    )
      continue;
    // Only its fraction will be asked for.
    const terms = fine.terms.map((term) => modulo(term, fine.over));
    const degree = Math.max(0, terms.findLastIndex(Boolean));
    return {
      terms: terms.slice(0, degree + 1),
      over: fine.over,
      degree,
      isRational: change.terms.length === 1,
    };
  }
  return undefined;
}

/** Times `over`, and modulo that. */
const numeratorAt = ({ terms, over }: Polynomial, n: bigint): bigint =>
  terms.reduceRight((value, term) => (value * n + term) % over, 0n);

/** The value at n and its forward differences up to an order, modulo 1, in fixed point. */
export function differencesAt(polynomial: Polynomial, n: number, order: number, bits: number): bigint[] {
  const table = Array.from({ length: order + 1 }, (_, k) => numeratorAt(polynomial, BigInt(n + k)));
  for (let done = 0; done < order; done++) for (let k = order; k > done; k--) table[k] -= table[k - 1];
  return table.map((value) => (modulo(value, polynomial.over) << BigInt(bits)) / polynomial.over);
}

/** The least shift of n that leaves the fraction as it was, and into how many it parts that each add a constant to it. */
export interface Period {
  readonly period: number;
  readonly folds: number;
}

/** Undefined unless it is rational, and its period is at most `longest`. */
export function periodOf(polynomial: Polynomial, longest: number): Period | undefined {
  const { terms, over, degree, isRational } = polynomial;
  if (!isRational) return undefined;
  // The change under a shift has a lower degree, so its values at that many n in a row settle it.
  const changesOf = (shift: bigint): bigint[] =>
    terms.map((_, n) =>
      modulo(numeratorAt(polynomial, BigInt(n) + shift) - numeratorAt(polynomial, BigInt(n)), over),
    );
  /** Only a prime up to the degree can be spared from the common denominator. */
  const least = (shift: bigint, holds: (changes: bigint[]) => boolean): bigint => {
    for (let factor = 2n; factor <= degree; factor++)
      while (shift % factor === 0n && holds(changesOf(shift / factor))) shift /= factor;
    return shift;
  };
  const period = least(over / terms.slice(1).reduce(gcd, over), (changes) => !changes.some(Boolean));
  if (period > longest) return undefined;
  // The same goes for the shift that adds a constant, but there the linear term has no say.
  const turn = least(over / terms.slice(2).reduce(gcd, over), (changes) => new Set(changes).size === 1);
  return { period: Number(period), folds: Number(period / turn) };
}

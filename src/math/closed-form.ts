import { Decimal } from 'decimal.js';

/*
 * Lengths and areas are worked out to many digits, and then recognised. A number that agrees with a simple fraction, or with
 * the root of one, in far more digits than that fraction has, is taken to be it.
 */

/** It has no limit on exponents, since a deep level has more segments than a double can count. */
export const Real = Decimal.clone({ defaults: true, precision: 60 });

/** numerator · √radicand / denominator, with no square in the radicand. */
export interface Surd {
  readonly numerator: number;
  readonly radicand: number;
  readonly denominator: number;
}

/** Past these, a decimal is easier to read. */
const LARGEST = { radicand: 1000, characters: 19 };

const isNear = (a: Decimal, b: Decimal, digits: number, scale = a.abs()): boolean =>
  a
    .minus(b)
    .abs()
    .lte(scale.times(10 ** -digits));

/** With p·q well under 10^digits, chance cannot bring p/q so near. */
function fractionOf(value: Decimal, digits: number): [bigint, bigint] | undefined {
  const most = 10 ** (digits - 4);
  if (!value.gt(1 / most) || !value.lt(most)) return undefined;
  const [p, q] = value.toFraction(Real.div(most, value).sqrt().ceil());
  return isNear(value, p.div(q), digits) ? [BigInt(p.toFixed()), BigInt(q.toFixed())] : undefined;
}

/** `value` is not negative, and right to `digits`. */
export function surdOf(value: Decimal, digits: number): Surd | undefined {
  if (value.isZero()) return { numerator: 0, radicand: 1, denominator: 1 };
  const square = fractionOf(value.pow(2), digits);
  const product = square && square[0] * square[1];
  for (let radicand = 1; radicand <= (product ? LARGEST.radicand : 1); radicand++) {
    if (radicand > 1 && product! % BigInt(radicand)) continue;
    const fraction = fractionOf(radicand > 1 ? value.div(Real.sqrt(radicand)) : value, digits)?.map(Number);
    if (fraction?.every(Number.isSafeInteger))
      return { numerator: fraction[0], radicand, denominator: fraction[1] };
  }
}

export const formatDecimal = (value: Decimal, digits = 6): string =>
  value.e < -4 || value.e >= digits + 3
    ? value.toSignificantDigits(digits).toExponential().replace('+', '')
    : value.toSignificantDigits(Math.max(digits, value.e + 1)).toFixed();

/** Such as "16/3" or "2√2", if it is exactly that and short. Hundredths and the like are left to be decimals. */
export function formatSurd(value: Decimal, digits: number): string | undefined {
  const surd = surdOf(value, digits);
  if (!surd || (surd.denominator % 100 === 0 && 1e15 % surd.denominator === 0)) return undefined;
  const { numerator, radicand, denominator } = surd;
  const top = radicand > 1 ? `${numerator > 1 ? numerator : ''}√${radicand}` : String(numerator);
  const text = denominator > 1 ? `${top}/${denominator}` : top;
  return text.length <= LARGEST.characters ? text : undefined;
}

export const formatNumber = (value: Decimal, digits: number): string =>
  formatSurd(value.abs(), digits) ?? formatDecimal(value.abs());

/** A sequence that goes as constant + factor·ratioⁿ, or with no ratio as constant + factor·n. */
export interface Law {
  readonly constant: Decimal;
  readonly factor: Decimal;
  readonly ratio?: Decimal;
}

export const termOf = ({ constant, factor, ratio }: Law, n: number): Decimal =>
  constant.plus(factor.times(ratio ? ratio.pow(n) : n));

/** The law that its first three terms give, if all the others keep to it. */
export function lawOf(terms: readonly Decimal[], digits: number): Law | undefined {
  const zero = new Real(0);
  const scale = Real.max(terms[0].abs(), terms[1].abs(), terms[2].abs());
  const denoised = (value: Decimal): Decimal => (isNear(value, zero, digits, scale) ? zero : value);
  const first = denoised(terms[1].minus(terms[0]));
  const second = denoised(terms[2].minus(terms[1]));
  let law: Law = { constant: terms[0], factor: first };
  if (!first.isZero() && !isNear(first, second, digits, scale)) {
    const ratio = second.div(first);
    const factor = first.div(ratio.minus(1));
    law = { constant: denoised(terms[0].minus(factor)), factor, ratio };
  }
  const holds = terms.every((term, n) =>
    isNear(term, termOf(law, n), digits - 2, Real.max(scale, term.abs())),
  );
  return holds ? law : undefined;
}

/** Infinity if it grows without end, and undefined if it goes back and forth. */
export function limitOf({ constant, factor, ratio }: Law): Decimal | undefined {
  const size = ratio?.abs().toNumber();
  if (factor.isZero() || size! < 1) return constant;
  return size === 1 ? undefined : new Real(Infinity);
}

/** Such as "3·(4/3)ⁿ". */
export function formatLaw({ constant, factor, ratio }: Law, digits: number): string {
  const signed = (value: Decimal): string => (value.lt(0) ? '−' : '') + formatNumber(value, digits);
  const bracketed = (text: string): string => (/^[\d.]+$/.test(text) ? text : `(${text})`);
  if (factor.isZero()) return signed(constant);
  const size = formatNumber(factor, digits);
  const growing =
    (size === '1' ? '' : `${bracketed(size)}·`) + (ratio ? `${bracketed(signed(ratio))}ⁿ` : 'n');
  if (constant.isZero()) return (factor.lt(0) ? '−' : '') + growing;
  if (constant.lt(0) && factor.gt(0)) return `${growing} − ${formatNumber(constant, digits)}`;
  return `${signed(constant)} ${factor.lt(0) ? '−' : '+'} ${growing}`;
}

import type { Decimal } from 'decimal.js';
import { CONSTANTS, decimals, MAX_DIGITS } from './constants';
import { fromDecimal } from './fixed';
import { memo } from './memo';
import { inverseModulo } from './modular';
import { exp, ln, power } from './powers';
import { maxOf } from './scalar';
import { folding, isNumeral, parse, tokenize, type Budget, type Operator, type Syntax } from './syntax';

/** A number, meant as the decimal that it prints as, or an expression such as "sqrt(2)/2". */
export type Exact = number | string;

const LARGEST_EXPONENT = 300;
/** A value that is whole in all but this many of its last digits is whole. */
const NOISE = 10;

/** decimal.js changes a class's precision for these, and does not put it back if it fails. */
const trigonometric =
  (name: 'sin' | 'cos') =>
  (value: Decimal, _: Decimal, digits: number): Decimal =>
    new (decimals(digits))(new (decimals(digits).clone())(value)[name]());

const denoised = (value: Decimal, digits: number): Decimal =>
  value.toDecimalPlaces(Math.max(0, digits - Math.max(0, value.e) - NOISE));

const OPERATIONS: Record<Operator, (a: Decimal, b: Decimal, digits: number) => Decimal> = {
  '+': (a, b) => a.plus(b),
  '-': (a, b) => a.minus(b),
  '*': (a, b) => a.times(b),
  '/'(a, b) {
    if (b.isZero()) throw new Error('it divides by zero');
    return a.div(b);
  },
  '^': power,
  sqrt: (a) => a.sqrt(),
  ln: (a, _, digits) => ln(a, digits),
  exp: (a, _, digits) => exp(a, digits),
  sin: trigonometric('sin'),
  cos: trigonometric('cos'),
  floor: (a, _, digits) => denoised(a, digits).floor(),
  inverse(a, b, digits) {
    const [value, modulus] = [denoised(a, digits), denoised(b, digits)];
    return new (decimals(digits))(inverseModulo(value.mod(modulus).toNumber(), modulus.toNumber()));
  },
};

/** What each operation costs, in square roots of as many digits. The cost grows about as the digits to the power 1.5. */
const COSTS: Partial<Record<Operator, number>> = {
  '*': 0.04,
  '/': 0.15,
  sqrt: 1,
  '^': 0.7,
  ln: 0.5,
  exp: 0.4,
  sin: 10,
  cos: 10,
};

/** Fails the expressions that share it once they have cost `most` square roots of 100 digits. */
export function budgetOf(most: number): Budget {
  let spent = 0;
  return (operator, digits) => {
    spent += (COSTS[operator] ?? 0) * (digits / 100) ** 1.5;
    if (spent > most)
      throw new Error(
        `the curve passes its limit of arithmetic, the work of ${most.toLocaleString('en-US')} square roots. ` +
          'Use fewer operations, or no very large or small numbers, which make each one slower',
      );
  };
}

/** A tree's value to some digits, and the largest exponent that was met on the way. */
const run = memo((digits: number) =>
  folding<{ value: Decimal; peak: number }>((tree, operands) => {
    if (tree.operator) tree.budget?.(tree.operator, digits);
    const value = tree.operator
      ? OPERATIONS[tree.operator](operands[0].value, operands[1]?.value, digits)
      : (CONSTANTS.get(tree.leaf)?.(digits) ?? new (decimals(digits))(tree.leaf));
    if (value.isNaN()) throw new Error('it is not a real number');
    if (!value.isFinite() || value.e > LARGEST_EXPONENT) throw new Error('it passes 1e300 or is infinite');
    return { value, peak: maxOf([value.e, ...operands.map(({ peak }) => peak)], 0) };
  }),
);

/** Large, small and long numbers can cancel, so they buy as many more digits as they span. */
const spanOf = folding<number>(({ leaf }, spans) => {
  if (!isNumeral(leaf)) return maxOf(spans, 1);
  const literal = new (decimals(20))(leaf!);
  return Math.max(Math.abs(literal.e), literal.sd()) || 0;
});

/** The value of a tree with no variable, right to about `places` decimal places. */
export function valueOf(tree: Syntax, places = 40): Decimal {
  const span = spanOf(tree);
  const digits = (extra: number): number => Math.min(MAX_DIGITS, Math.ceil((places + extra) / 20) * 20 + 20);

  const first = run(digits(span))(tree);
  if (first.peak <= span + 10) return first.value;
  const second = run(digits(span + first.peak))(tree);
  // A value that grows with the precision is rounding noise that was divided by.
  if (second.peak > first.peak + 5) throw new Error('it divides by zero');
  return second.value;
}

/** Throws an error that says what is wrong with `source`. */
export const evaluate = (source: Exact, places?: number): Decimal => valueOf(parse(source), places);

export function evaluateFixed(source: Exact, bits: number): bigint {
  return fromDecimal(evaluate(source, Math.ceil(bits * Math.log10(2))).toExponential(), bits);
}

/** How many slow operations `source` holds. */
export const countPowers = (source: Exact): number =>
  tokenize(source).filter((token) => token === '^' || token === 'ln' || token === 'exp').length;

import type { Decimal } from 'decimal.js';
import { decimals } from './constants';
import { fromDecimal, fromNumber, toNumber } from './fixed';
import { memo } from './memo';

// Logarithms, exponentials and powers in fixed point. decimal.js takes a fifth of a second for one at 900 digits.

const GUARD_DIGITS = 30;
/** An argument is halved this often, so that its series is short, and the sum is then squared as often. */
const HALVINGS = 24n;

const bitsFor = (digits: number): number => Math.ceil((digits + GUARD_DIGITS) * Math.log2(10));

/** For an x of a few units at most. */
function expNear(x: bigint, bits: number): bigint {
  const shift = BigInt(bits);
  let total = 0n;
  for (let term = 1n << shift, n = 1n; term; n++) {
    total += term;
    term = ((term * x) >> (shift + HALVINGS)) / n;
  }
  for (let done = 0n; done < HALVINGS; done++) total = (total * total) >> shift;
  return total;
}

/** For an x from 1 to 10: a double's guess y, plus 2·atanh((x − eʸ)/(x + eʸ)). */
function lnNear(x: bigint, bits: number): bigint {
  const shift = BigInt(bits);
  let total = fromNumber(Math.log(toNumber(x, bits)), bits);
  const guess = expNear(total, bits);
  const z = ((x - guess) << shift) / (x + guess);
  const square = (z * z) >> shift;
  for (let power = z, n = 1n; power / n; n += 2n) {
    total += (2n * power) / n;
    power = (power * square) >> shift;
  }
  return total;
}

const ln10 = memo((bits: number) => lnNear(10n << BigInt(bits), bits), 64);

function lnFixed(value: Decimal, bits: number): bigint {
  const [mantissa] = value.toExponential().split('e');
  return lnNear(fromDecimal(mantissa, bits), bits) + BigInt(value.e) * ln10(bits);
}

/** value·10^tens, rounded to some digits. */
function decimalOf(value: bigint, bits: number, digits: number, tens = 0n): Decimal {
  const places = BigInt(Math.floor(bits * Math.log10(2)));
  return new (decimals(digits))(`${(value * 10n ** places) >> BigInt(bits)}e${tens - places}`).toSD();
}

function expOf(x: bigint, bits: number, digits: number): Decimal {
  return decimalOf(expNear(x % ln10(bits), bits), bits, digits, x / ln10(bits));
}

export function ln(value: Decimal, digits: number): Decimal {
  if (value.lte(0)) return value.ln();
  // Near 1 the logarithm is small, and needs more places for as many digits.
  const bits = bitsFor(digits - Math.min(0, value.minus(1).e));
  return decimalOf(lnFixed(value, bits), bits, digits);
}

export function exp(value: Decimal, digits: number): Decimal {
  const bits = bitsFor(digits);
  return expOf(fromDecimal(value.toExponential(), bits), bits, digits);
}

export function power(base: Decimal, exponent: Decimal, digits: number): Decimal {
  if (base.lte(0) || (exponent.isInteger() && exponent.e < 3)) return base.pow(exponent);
  const bits = bitsFor(digits + Math.max(0, exponent.e));
  const product = lnFixed(base, bits) * fromDecimal(exponent.toExponential(), bits);
  return expOf(product >> BigInt(bits), bits, digits);
}

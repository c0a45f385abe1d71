/** Fixed point: a bigint `n` with `bits` fraction bits stands for n / 2^bits. */
export type Complex = readonly [re: bigint, im: bigint];

const scratch = new DataView(new ArrayBuffer(8));

/** The double's own value, exact wherever `bits` can hold it. */
export function fromNumber(value: number, bits: number): bigint {
  scratch.setFloat64(0, Math.abs(value));
  const raw = scratch.getBigUint64(0);
  const exponent = Number(raw >> 52n);
  const mantissa = BigInt.asUintN(52, raw) | (exponent ? 1n << 52n : 0n);
  const magnitude = mantissa << BigInt(Math.max(exponent, 1) - 1075 + bits);
  return value < 0 ? -magnitude : magnitude;
}

export function toNumber(value: bigint, bits: number): number {
  // Neither the integer nor 2^bits need fit a double, so both shrink in steps.
  let number = Number(value);
  for (; !Number.isFinite(number); bits -= 900) number = Number((value >>= 900n));
  for (; bits > 900; bits -= 900) number *= 2 ** -900;
  return number * 2 ** -bits;
}

/** Reads a decimal such as "-1.25e-7". */
export function fromDecimal(text: string, bits: number): bigint {
  const [digits, power = '0'] = text.toLowerCase().split('e');
  const [whole, fraction = ''] = digits.split('.');
  const exponent = Number(power) - fraction.length;
  const scaled = BigInt(whole + fraction) << BigInt(bits);
  return exponent < 0 ? scaled / 10n ** BigInt(-exponent) : scaled * 10n ** BigInt(exponent);
}

export function log2(value: bigint): number {
  const spare = Math.max(0, value.toString(16).length * 4 - 64);
  return Math.log2(Number(value >> BigInt(spare))) + spare;
}

export const one = (bits: number): Complex => [1n << BigInt(bits), 0n];
export const plus = (p: Complex, q: Complex): Complex => [p[0] + q[0], p[1] + q[1]];
export const minus = (p: Complex, q: Complex): Complex => [p[0] - q[0], p[1] - q[1]];
export const conjugate = (p: Complex): Complex => [p[0], -p[1]];
export const toPoint = (p: Complex, bits: number): [number, number] => [
  toNumber(p[0], bits),
  toNumber(p[1], bits),
];

export function times([a, b]: Complex, [c, d]: Complex, bits: number): Complex {
  const shift = BigInt(bits);
  return [(a * c - b * d) >> shift, (a * d + b * c) >> shift];
}

export function divided([a, b]: Complex, [c, d]: Complex, bits: number): Complex {
  const shift = BigInt(bits);
  const norm = c * c + d * d;
  return [((a * c + b * d) << shift) / norm, ((b * c - a * d) << shift) / norm];
}

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { vertexAt } from '../../src/index.ts';
import { decimals } from '../../src/math/constants.ts';
import { evaluate } from '../../src/math/expression.ts';
import { fromDecimal, fromNumber, toNumber, toPoint } from '../../src/math/fixed.ts';
import { exp, ln, power } from '../../src/math/powers.ts';
import { rotation } from '../../src/math/rotation.ts';
import { parse } from '../../src/math/syntax.ts';
import { seeded } from '../support/curves.js';

test.each([
  ['1 + 2*3^2', 19],
  ['-2^2', -4],
  ['2^-1', 0.5],
  ['2^3^2', 512],
  ['(1+2)/4/3', 0.25],
  ['π', Math.PI],
  ['2pi', 2 * Math.PI],
  ['Math.PI', Math.PI],
  ['PI/2', Math.PI / 2],
  ['Math.SQRT2', Math.SQRT2],
  ['Math.sqrt(2)', Math.SQRT2],
  ['√2/2', Math.SQRT1_2],
  ['2√2', 2 * Math.SQRT2],
  ['φ', 1.618033988749895],
  ['ln 2', Math.LN2],
  ['ln2', Math.LN2],
  ['exp(1)', Math.E],
  ['2e', 2 * Math.E],
  ['.618', 0.618],
  ['0,618', 0.618],
  ['6.18E-1', 0.618],
  ['−1', -1],
])('%s is read as people mean it', (source, value) => {
  expect(evaluate(source).toNumber()).toBeCloseTo(value, 14);
});

test.each([
  ['pi', '3.14159265358979323846264338327950288419716939937510'],
  ['e', '2.71828182845904523536028747135266249775724709369995'],
  ['gamma', '0.57721566490153286060651209008240243104215933593992'],
  ['delta', '4.66920160910299067185320382046620161725818557747576'],
  ['(1e60 + phi) - 1e60', '1.61803398874989484820458683436563811772030917980576'],
  ['(10^60 + phi) - 10^60', '1.61803398874989484820458683436563811772030917980576'],
])('%s is right to 50 places', (source, digits) => {
  expect(evaluate(source, 55).toFixed(55).slice(0, 52)).toBe(digits);
});

test('a number means the decimal as written, not the nearest double', () => {
  expect(evaluate(0.1).toFixed(30)).toBe('0.100000000000000000000000000000');
});

test.each([
  ['1/0', /divides by zero/],
  ['1/(sqrt(2)^2 - 2)', /divides by zero/],
  ['sqrt(-1)', /not a real number/],
  ['ln(0)', /infinite/],
  ['9^9^9^9', /1e300/],
  ['exp(exp(exp(9)))', /1e300/],
  ['(1', /closing bracket/],
  ['1 2', /"2" is out of place/],
  ['', /ends where a number/],
  ['alert(1)', /"alert" is not one of/],
  ['constructor', /"constructor" is not one of/],
])('%s is refused with its cause', (source, cause) => {
  expect(() => evaluate(source)).toThrow(cause);
});

test('brackets as deep as an expression can hold are read', () => {
  expect(evaluate(`${'('.repeat(999)}7${')'.repeat(999)}`).toNumber()).toBe(7);
});

const ONES = `[1;${Array(990).fill(1)}]`;

test.each([
  ['a continued fraction', ONES, (1 + Math.sqrt(5)) / 2],
  ['a sum', Array(1000).fill(1).join('+'), 1000],
  ['a run of signs', `${'-'.repeat(1999)}7`, -7],
  ['a tower', `2${'^1'.repeat(999)}`, 2],
])('%s as long as an expression can hold is read', (_, source, value) => {
  expect(evaluate(source).toNumber()).toBeCloseTo(value, 14);
});

test.each([
  ['a polynomial', `${'-'.repeat(1996)}sn^2`, (n) => (n * n * (1 + Math.sqrt(5))) / 2],
  ['no polynomial', `${'-'.repeat(1996)}s√n`, (n) => (Math.sqrt(n) * (1 + Math.sqrt(5))) / 2],
])('a phase that is %s is summed, though it and its s are each nested to the full', (_, phase, turnsAt) => {
  const along = (part) => [1, 2, 3].reduce((total, n) => total + part(2 * Math.PI * turnsAt(n)), 0);
  const [x, y] = vertexAt({ type: 'sum', phase, s: ONES, steps: 3 }, 3);
  expect(Math.hypot(x - along(Math.cos), y - along(Math.sin))).toBeLessThan(1e-6);
});

test('nesting past the limit is refused by name, in an action too, which may be longer', () => {
  expect(() => evaluate('('.repeat(2000))).toThrow(/limit of 2,048 levels/);
  const actions = { F: `draw ${'-'.repeat(19_000)}1` };
  expect(() => vertexAt({ type: 'lsystem', axiom: 'F', actions }, 0)).toThrow(
    /actions .*limit of 2,048 levels/,
  );
});

test('any text gives a finite value or one of our own errors', () => {
  const piece = fc.constantFrom(
    ...'0 1 9 . , e E - + * / ^ ( ) pi √ ln exp gamma 1e299 1e-4000 x 😀'.split(' '),
    ' ',
  );
  const property = fc.property(fc.array(piece, { maxLength: 14 }), (pieces) => {
    try {
      return evaluate(pieces.join('')).isFinite();
    } catch (error) {
      return /^(it |a closing|")/.test(error.message);
    }
  });
  fc.assert(property, seeded(1500));
});

test('fixed point holds every double exactly', () => {
  const property = fc.property(fc.double({ min: -1e300, max: 1e300, noNaN: true }), (value) => {
    return Math.abs(value) < 1e-300 || toNumber(fromNumber(value, 1200), 1200) === value;
  });
  fc.assert(property, seeded(500));
  expect(toNumber(fromDecimal('-.125e1', 8), 8)).toBe(-1.25);
});

test('rotations agree with Math, and cos 60° is a half to 1,100 bits', () => {
  for (const degrees of [-1000, -90, -33.3, 0, 17, 180, 269.5, 725]) {
    const [cos, sin] = toPoint(rotation(degrees, 100), 100);
    expect(cos).toBeCloseTo(Math.cos((degrees * Math.PI) / 180), 13);
    expect(sin).toBeCloseTo(Math.sin((degrees * Math.PI) / 180), 13);
  }
  expect(Math.abs(Number(rotation(60, 1100)[0] - 2n ** 1099n))).toBeLessThan(2);
});

test('a continued fraction is its value, however it is spaced', () => {
  for (const text of ['[3; 7, 16]', '[3;7,16]', '[ 3, 7, 15, 1 ]', '4 + [-1; 7, 16]'])
    expect(evaluate(text).minus(evaluate('355/113')).abs().toNumber(), text).toBeLessThan(1e-38);
  for (const text of ['[3; 7, …]', '[3; 1.5]', '[3; 7'])
    expect(() => evaluate(text), text).toThrow(/continued fraction/);
  expect(() => evaluate('[3; 0]')).toThrow(/divides by zero/);
});

test.each([60, 200])('powers, logarithms and exponentials to %d digits are those of decimal.js', (digits) => {
  const Real = decimals(digits);
  const number = (low, high) =>
    fc
      .tuple(fc.bigInt({ min: 1n, max: 10n ** 25n }), fc.integer({ min: low, max: high }))
      .map(([mantissa, tens]) => new Real(`0.${mantissa}e${tens}`));
  const signed = (some) => fc.tuple(some, fc.boolean()).map(([value, flip]) => (flip ? value.neg() : value));
  const base = fc.oneof(
    number(-300, 300),
    signed(number(-45, 0)).map((hair) => hair.plus(1)),
  );
  const property = fc.property(base, signed(number(-40, 3)), (a, b) => {
    expect([ln(a, digits), exp(b, digits), power(a, b, digits)].map(String)).toEqual(
      [a.ln(), b.exp(), a.pow(b)].map(String),
    );
  });
  fc.assert(property, seeded(100));
});

test.each([
  ['4^.5 - 2', 0],
  ['ln(1)', 0],
  ['exp(0)', 1],
  ['exp(-1e300)', 0],
  ['0^.5', 0],
  ['10^-1001 * 1e300 * 1e300 * 1e300 * 1e101', 1],
  ['(-1)^1001', -1],
  ['(1 + 1e-200)^1e200', Math.E],
])('%s is exactly %d', (source, value) => {
  expect(evaluate(source).toNumber()).toBe(value);
});

test('equal parts of an expression are one tree, so they are worked out once', () => {
  const [first, second] = parse('2^.3 + 2^.3').operands;
  expect(first).toBe(second);
});

test('hundreds of powers beside a tiny number are read, and the tiny number is kept', () => {
  const bases = Array.from({ length: 280 }, (_, i) => i + 2);
  const powers = bases.map((base) => `${base}^.3`).join('+');
  const value = evaluate(`1e-300+${powers}`);
  expect(value.toNumber()).toBeCloseTo(
    bases.reduce((total, base) => total + base ** 0.3, 0),
    10,
  );
  expect(value.minus(evaluate(powers, 340)).times(1e300).toNumber()).toBeCloseTo(1, 14);
});

const withInitiator = (coordinate) => ({
  type: 'generator',
  depth: 0,
  turns: [0, 0],
  initiator: Array.from({ length: 1024 }, (_, i) => [coordinate(i), 0]),
});

test('an initiator of half a megabyte of one root is read', () => {
  const [x] = vertexAt(
    withInitiator((i) => `${i}${'+sqrt2'.repeat(80)}`),
    1023,
  );
  expect(x).toBeCloseTo(1023 + 80 * Math.SQRT2, 9);
});

test('a curve of more arithmetic than the limit is refused by name', () => {
  const curve = withInitiator((i) => `1e-900+${i}${'/e'.repeat(20)}`);
  expect(() => vertexAt(curve, 0)).toThrow(/curve.initiator .*limit of arithmetic.*30,000 square roots/);
});

import { readFileSync } from 'node:fs';
import { Decimal } from 'decimal.js';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { repeatOf } from '../../src/curves/sum/sum.ts';
import { asLoop } from '../../src/engine/geometry/loop.ts';
import { parseScene, segments, vertexAt } from '../../src/index.ts';
import { compile } from '../../src/math/formula.ts';
import { N, parse } from '../../src/math/syntax.ts';
import { checkCurve } from '../../src/scene/curve.ts';
import { formulasOf } from '../../src/scene/sum.ts';
import { modelOf, seeded, treeOf } from '../support/curves.js';
import { greatestGap } from '../support/plain.js';

const sum = (phase, steps, others) => ({ type: 'sum', phase, steps, ...others });
const Wide = Decimal.clone({ precision: 60 });
const read = (name) => JSON.parse(readFileSync(`tests/reference/${name}.json`, 'utf8'));
const drawnEnd = (curve) => treeOf(curve).root.bounds.chord.slice(2);

/** The last vertex, from each step's phase in turns and its length. */
function plainSum(start, steps, phaseAt, lengthAt = () => 1) {
  const end = [0, 0];
  for (let n = start; n < start + steps; n++) {
    const angle = 2 * Math.PI * phaseAt(n);
    end[0] += lengthAt(n) * Math.cos(angle);
    end[1] += lengthAt(n) * Math.sin(angle);
  }
  return end;
}

/** Σ terms[k]·nᵏ / over, as text and as a function, modulo 1. */
const polynomial = (terms, over) => ({
  phase: `(${terms.map((term, k) => `${term}*n^${k}`).join('+')})/${over}`,
  at: (n) =>
    Number(terms.reduce((all, term, k) => all + BigInt(term) * BigInt(n) ** BigInt(k), 0n) % BigInt(over)) /
    over,
});

test.each(read('sums').map(({ curve, last }) => [curve.phase, curve, last]))(
  '%s ends where the reference does',
  (_, curve, last) => {
    expect(greatestGap(vertexAt(curve, curve.steps), last)).toBeLessThan(1e-3);
    if (curve.steps > 1e7) return;
    expect(greatestGap(drawnEnd(curve), last)).toBeLessThan(1e-3);
    expect(greatestGap([...segments(curve).slice(-2)], last)).toBeLessThan(1e-3);
  },
);

test('a polynomial of any degree, from any start, is what whole numbers give', () => {
  const terms = fc.oneof(
    ...[3, 6, 45].map((maxLength) =>
      fc.array(fc.integer({ min: -99, max: 99 }), { minLength: 1, maxLength, size: 'max' }),
    ),
  );
  const start = fc.oneof(fc.integer({ min: -50, max: 50 }), fc.integer({ min: -1e15, max: 1e15 }));
  const over = fc.oneof(fc.integer({ min: 1, max: 3000 }), fc.integer({ min: 1, max: 1e14 }));
  const property = fc.property(terms, over, start, fc.constantFrom(1, -2.5), (terms, over, start, length) => {
    const [{ phase, at }, steps] = [polynomial(terms, over), terms.length > 6 ? 100 : 4200];
    const end = plainSum(start, steps, at, () => length);
    expect(greatestGap(vertexAt(sum(phase, steps, { start, length }), steps), end)).toBeLessThan(1e-6);
  });
  fc.assert(property, seeded(120));
});

test('products, powers and irrational coefficients are exact too', () => {
  const [start, root] = [1e12, Wide.clone({ precision: 200 }).sqrt(2)];
  const end = plainSum(start, 300, (n) =>
    root
      .times(String((BigInt(n) * BigInt(n + 1) ** 2n * BigInt(n - 3)) ** 2n))
      .mod(1)
      .toNumber(),
  );
  expect(greatestGap(vertexAt(sum('s(n(n+1)²(n-3))^2', 300, { start, s: '√2' }), 300), end)).toBeLessThan(
    1e-6,
  );
  // By Fermat, n^1013 is n modulo 1013.
  expect(
    greatestGap(
      vertexAt(sum('n^1013/1013', 500), 500),
      plainSum(1, 500, (n) => n / 1013),
    ),
  ).toBeLessThan(1e-6);
});

test('the curlicue is a sum, up to 10¹⁵ steps, however its phase is written', () => {
  for (const phase of ['s*n*(n-1)/2', 's((n+1)^3 - n^3 - 1 - 6n)/6']) {
    const [curve, same] = [sum(phase, 1e15, { s: 'e', start: 0 }), { type: 'curlicue', s: 'e', steps: 1e15 }];
    for (const n of [1e3, 1e9, 1e15])
      expect(greatestGap(vertexAt(curve, n), vertexAt(same, n))).toBeLessThan(1e-3);
  }
});

test('any quadratic of 10¹⁵ steps is the sum of its parts', () => {
  const coefficient = fc.constantFrom(
    '0',
    '1/7',
    '1/2',
    'sqrt(2)',
    'pi/1e9',
    '1/3 + 1e-17',
    'e/1e29',
    '5/10007',
  );
  const property = fc.property(
    coefficient,
    coefficient,
    fc.integer({ min: 1, max: 1e15 - 1e4 }),
    (a, b, n) => {
      const phase = `(${a})n^2 + (${b})n + 0.1`;
      const [before, after] = [n, n + 3000].map((k) => vertexAt(sum(phase, 1e15), k));
      const [x, y] = segments(sum(phase, 3000, { start: n + 1 })).slice(-2);
      expect(greatestGap([before[0] + x, before[1] + y], after)).toBeLessThan(
        1e-3 + 1e-13 * Math.hypot(...after),
      );
    },
  );
  fc.assert(property, seeded(150));
});

test.each([
  ['n^1.5', (n) => n.pow(1.5)],
  ['n ln(n)', (n) => n.times(n.ln())],
  ['n sin(n) - cos(n^2)/n', (n) => n.times(n.sin()).minus(n.pow(2).cos().div(n))],
  ['exp(sqrt(n)/100)', (n) => n.sqrt().div(100).exp()],
  [
    '(-1)^n n^-3 + 2^(1/n)',
    (n) =>
      Wide.pow(-1, n)
        .div(n.pow(3))
        .plus(Wide.pow(2, Wide.div(1, n))),
  ],
  ['floor(n*(1/3)) + floor(-sqrt(n^2))', (n) => n.div(3).floor().minus(n)],
])('%s is within its own bound of 60 digits, and that is small', (source, exactAt) => {
  const valueAt = compile(parse(source, new Map([['n', N]])));
  for (const n of [1, 2, 3, 36, 355, 9_999_999, 1e7]) {
    const [{ hi, lo, error }, exact] = [valueAt(n), exactAt(new Wide(n))];
    expect(
      exact.minus(hi.toPrecision(60)).minus(lo.toPrecision(60)).abs().toNumber(),
      `${n}`,
    ).toBeLessThanOrEqual(error);
    expect(error / Math.max(1, Math.abs(hi)), `${n}`).toBeLessThan(1e-22);
  }
});

test('a phase too large for doubles is still exact', () => {
  const start = 1e11;
  const end = plainSum(start, 200, (n) => Wide.sqrt(n).times(n).mod(1).toNumber());
  expect(
    greatestGap(
      plainSum(start, 200, (n) => n ** 1.5 % 1),
      end,
    ),
  ).toBeGreaterThan(1);
  expect(greatestGap(vertexAt(sum('n^1.5', 200, { start }), 200), end)).toBeLessThan(1e-6);
});

test('a Kloosterman sum is real, and within Weil’s bound', () => {
  for (const a of [1, 2, 500]) {
    const [x, y] = vertexAt(sum(`(${a}n + inverse(n, 10007))/10007`, 10006), 10006);
    expect([Math.abs(y) < 1e-6, Math.abs(x) > 1e-3, Math.abs(x) <= 2 * Math.sqrt(10007)]).toEqual([
      true,
      true,
      true,
    ]);
  }
});

test.each([
  [sum('1/(n-500)', 1000), /^curve.phase is undefined at n = 500: it divides by zero/],
  [sum('1/(sqrt(n)^2-7)', 1000), /at n = 7: it divides by zero/],
  [sum('ln(n)', 9, { start: 0 }), /at n = 0: .*logarithm of zero/],
  [sum('sqrt(70000-n)', 1e5), /at n = 70,001: .*square root of a negative/],
  [sum('(3-n)^0.5', 9), /at n = 4: .*fractional power/],
  [sum('inverse(n,997)/997', 997), /at n = 997: .*inverse of 0 modulo 997/],
  [sum('inverse(n/2,997)', 9), /at n = 1: .*whole numbers/],
  [sum('exp(n)', 999), /^curve.phase is too large .* at n = 5\d;/],
  [sum('n/7', 9, { length: '1/(n-3)' }), /^curve.length is undefined at n = 3/],
  [sum('n/7', 99, { length: '10^n' }), /^curve.length passes .* at n = 21/],
  [sum('n^3/7', 1e7 + 1), /^curve.steps must be at most 10,000,000/],
  [sum('n^2', 1e8, { length: 'n' }), /^curve.steps must be at most/],
  [sum('s*n', 9), /^curve.s is required/],
  [sum('n', 9, { s: 'n' }), /^curve.s must be/],
  [sum('n', 9, { length: '0' }), /^curve.length must be from/],
  [sum('n/(1-1)', 9), /^curve.phase .*divides by zero/],
  [sum('alert(n)', 9), /"alert" is not one of n, s, /],
  [sum('inverse(n)', 9), /a number and a modulus/],
  [sum('(n+pi)^99999999', 9), /too large .* at n = 1;/],
  [{ type: 'sum', steps: 9 }, /^curve.phase is required/],
])('%j is refused with its cause', (curve, cause) => {
  expect(() => treeOf(curve)).toThrow(cause);
  expect(() => segments(curve)).toThrow(cause);
});

test('a period is the least, and its symmetry is what the steps show', () => {
  const terms = fc.array(fc.integer({ min: 0, max: 40 }), { minLength: 1, maxLength: 6 });
  const property = fc.property(terms, fc.integer({ min: 1, max: 72 }), (terms, over) => {
    const { phase, at } = polynomial(terms, over);
    const shifts = Array.from({ length: over }, (_, i) => i + 1);
    const changes = (shift) =>
      new Set(shifts.map((n) => Math.round((at(n + shift) - at(n) + 1) * over) % over));
    const period = shifts.find((shift) => changes(shift).size === 1 && changes(shift).has(0));
    const folds = period / shifts.find((shift) => changes(shift).size === 1);
    expect(repeatOf(formulasOf(checkCurve(sum(phase, 9))))).toEqual({ period, folds });

    const closes = Math.hypot(...plainSum(1, period, at)) < 1e-9;
    const { root } = treeOf(sum(phase, 2 * period + 1));
    expect([root.count(), !!asLoop(root)]).toEqual([BigInt(closes ? period : 2 * period + 1), closes]);
  });
  fc.assert(property, seeded(200));
  expect(repeatOf(formulasOf(checkCurve(sum('n^3/7 + sqrt(2)', 9))))).toEqual({ period: 7, folds: 1 });
  expect(repeatOf(formulasOf(checkCurve(sum('n^3/7 + sqrt(2)n', 9))))).toBeUndefined();
});

test('a sweep turns the end by half a circle in four seconds, and needs an s', () => {
  const curve = sum('s*n^3', 1000, { s: 'pi' });
  const lastStep = (time) => {
    let { piece } = modelOf({ curve, animation: { type: 'sweep', time } }).curve.root.parts()[0];
    while (!piece.parts().at(-1).piece.ends) piece = piece.parts().at(-1).piece;
    return piece.parts().at(-1).at;
  };
  expect(greatestGap([lastStep(4).a, lastStep(4).b], [-lastStep(0).a, -lastStep(0).b])).toBeLessThan(1e-4);
  const scene = { version: 1, curve: sum('n/7', 9), animation: { type: 'sweep' } };
  expect(() => parseScene(JSON.stringify(scene))).toThrow(/must be "trace" for a sum/);
});

test('steps that are at first too short for a double do not count as lost digits', () => {
  const curve = { type: 'sum', phase: '0', length: 'exp(-n^2/100)', start: -300, steps: 601 };
  expect(vertexAt(curve, 601)).toEqual([expect.closeTo(10 * Math.sqrt(Math.PI), 9), 0]);
});

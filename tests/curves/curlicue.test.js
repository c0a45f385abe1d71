import fc from 'fast-check';
import { expect, test } from 'vitest';
import { structureOf, termAt } from '../../src/curves/curlicue/explore.ts';
import { surprise } from '../../src/curves/mutations/curlicue.ts';
import { closingPeriod, continuedFraction, fractionOf } from '../../src/curves/curlicue/fraction.ts';
import { childrenOf, rootNode } from '../../src/engine/geometry/node.ts';
import { IDENTITY, placeX, placeY } from '../../src/engine/geometry/placement.ts';
import { occupancyOf } from '../../src/engine/probes/occupancy.ts';
import { segments, vertexAt } from '../../src/index.ts';
import { randomStream } from '../../src/math/random.ts';
import { Dive } from '../../src/viewer/dive.ts';
import { look, modelOf, seeded, SMALL, treeOf } from '../support/curves.js';
import { greatestGap, plainCurlicue } from '../support/plain.js';
import references from '../reference/curlicue-vertices.json';
import farReferences from '../reference/far-vertices.json';

test.each(references)('S = $s ends where the reference does after $steps steps', ({ s, steps, end }) => {
  expect(greatestGap(vertexAt({ type: 'curlicue', s, steps }, steps), end)).toBeLessThan(1e-3);
});

test.each(references.filter(({ steps }) => steps <= 1e7))(
  'S = $s is framed by its bounds at $steps steps',
  async ({ s, steps, bounds }) => {
    const { box } = (await modelOf({ curve: { type: 'curlicue', s, steps } })).framing();
    expect(greatestGap(Object.values(box), bounds)).toBeLessThan(
      0.002 * Math.max(box.right - box.left, box.top - box.bottom),
    );
  },
);

test.each(farReferences)(
  'S = $s is within tolerance of the far reference after $steps steps',
  ({ s, steps, end }) => {
    expect(greatestGap(vertexAt({ type: 'curlicue', s, steps }, steps), end)).toBeLessThan(
      1e-3 + 1e-13 * Math.hypot(...end),
    );
  },
);

/** S as p/q: any fraction, or one a little way from a simple one. */
const anyS = fc.oneof(
  fc.tuple(fc.bigInt(0n, 10n ** 9n), fc.bigInt(1n, 10n ** 9n)),
  fc
    .tuple(fc.bigInt(0n, 12n), fc.bigInt(1n, 12n), fc.bigInt(-99n, 99n), fc.bigInt(3n, 26n))
    .map(([p, q, off, power]) => [p * 10n ** power + off * q, q * 10n ** power]),
);
const anyCurlicue = fc.tuple(
  anyS,
  fc.oneof(fc.integer({ min: 1, max: 40 }), fc.integer({ min: 1, max: 12_000 })),
);

test('the ladder and the steps match a sine and cosine for each step', () => {
  const property = fc.property(
    anyCurlicue,
    fc.array(fc.nat(), { minLength: 4 }),
    ([[p, q], steps], picks) => {
      const [curve, expected] = [{ type: 'curlicue', s: `${p}/${q}`, steps }, plainCurlicue(p, q, steps)];
      expect(greatestGap(segments(curve).subarray(0, 14_000), expected.slice(0, 3500))).toBeLessThan(2e-4);
      for (const n of [steps - 1, ...picks.map((pick) => pick % steps)])
        expect(greatestGap(vertexAt(curve, n + 1), expected[n].slice(2))).toBeLessThan(1e-8);
    },
  );
  fc.assert(property, seeded(150));
});

test('every piece’s circle holds all of its steps, and the pieces come down to those steps', () => {
  const property = fc.property(anyCurlicue, ([[p, q], steps]) => {
    const expected = plainCurlicue(p, q, steps);
    let worst = 0;
    const check = (node, first) => {
      const { at, piece } = node;
      const { x, y, radius } = piece.bounds;
      const [centreX, centreY, count] = [placeX(at, x, y), placeY(at, x, y), Number(piece.count())];
      for (const [x0, y0, x1, y1] of expected.slice(first, first + count))
        worst = Math.max(
          worst,
          Math.hypot(x0 - centreX, y0 - centreY) - radius,
          Math.hypot(x1 - centreX, y1 - centreY) - radius,
        );
      if (!piece.ends)
        expect(childrenOf(node).reduce((next, child) => check(child, next), first)).toBe(first + count);
      return first + count;
    };
    check(rootNode(treeOf({ type: 'curlicue', s: `${p}/${q}`, steps }).root, IDENTITY), 0);
    expect(worst).toBeLessThan(1e-8);
  });
  fc.assert(property, seeded(80));
});

test('at 10¹⁵ steps too, a vertex lies in every circle on the way down to it', () => {
  const property = fc.property(anyS, fc.double({ min: 0, max: 1, noNaN: true }), ([p, q], share) => {
    const curve = { type: 'curlicue', s: `${p}/${q} + pi/1e28`, steps: 1e15 };
    const n = Math.floor(share * (1e15 - 1));
    const [x, y] = vertexAt(curve, n);
    const { root } = treeOf(curve);
    for (let [node, skip] = [rootNode(root, IDENTITY), BigInt(n)]; !node.piece.ends;) {
      node = childrenOf(node).find(({ piece }) => skip < piece.count() || ((skip -= piece.count()), false));
      const {
        at,
        piece: { bounds },
      } = node;
      const outside =
        Math.hypot(placeX(at, bounds.x, bounds.y) - x, placeY(at, bounds.x, bounds.y) - y) - bounds.radius;
      expect(outside).toBeLessThan(1e-3 + 1e-13 * root.bounds.radius);
    }
  });
  fc.assert(property, seeded(25));
});

test('a period of S = p/q, with q odd, is a Gauss sum of length √q', () => {
  expect(Math.hypot(...vertexAt({ type: 'curlicue', s: '355/113', steps: 113_000 }, 113_000))).toBeCloseTo(
    1000 * Math.sqrt(113),
    6,
  );
});

test('a curlicue that closes is known to, and one that only nearly does is not', () => {
  const period = (s) => closingPeriod(fractionOf(s));
  expect(['1/2', '1/4', '-0.35', '1e-6'].map(period)).toEqual([4, 8, 40, 2e6]);
  expect(['0', '1/3', '355/113', 'pi', '1/2 + pi/1e25'].map(period)).toEqual(Array(5).fill(Infinity));
  expect(Math.hypot(...vertexAt({ type: 'curlicue', s: '-0.35' }, 40))).toBeLessThan(1e-12);
});

test('continued fractions are the known ones, and end only for a fraction', () => {
  const of = (s) => continuedFraction(fractionOf(s));
  expect(of('pi').terms.slice(0, 5)).toEqual([7n, 15n, 1n, 292n, 1n]);
  expect([new Set(of('sqrt(2)').terms), of('sqrt(2)').denominator]).toEqual([new Set([2n]), undefined]);
  expect(of('355/113')).toEqual({ terms: [7n, 16n], denominators: [7n, 113n], denominator: 113n });
  fc.assert(
    fc.property(anyS, ([p, q]) => {
      const terms = [];
      for (let [a, b] = [q, ((p % q) + q) % q]; b; [a, b] = [b, a % b]) terms.push(a / b);
      expect(of(`${p}/${q}`).terms).toEqual(terms);
    }),
    seeded(200),
  );
});

const NEAR_FRACTIONS = ['0', '1/3', '355/113', '1/2 + 1e-9', '1/4 + 1e-20', '1e-12', '1e-25', '1/2 + 1e-30'];

test.each(NEAR_FRACTIONS)('S = %s takes few lines at any number of steps, and nothing is cut', async (s) => {
  for (const steps of [1, 17, 1e3, 1e6, 1e9, 1e12, 1e15]) {
    const { cut, listed } = await look({ curve: { type: 'curlicue', s, steps } });
    expect([cut, listed().length], `${steps}`).toEqual([
      false,
      expect.toSatisfy((count) => count > 0 && count < 200_000),
    ]);
  }
});

test('a figure that only turns on the spot is framed by the disc that it sweeps', () => {
  const boxOf = (s) => Object.values(treeOf({ type: 'curlicue', s, steps: 1e15 }).framing().box);
  expect(greatestGap(boxOf('1/2 + 2e-30'), [0, -1, 2, 1])).toBeLessThan(0.004);
  expect(
    greatestGap(boxOf('1/4 + 1e-20'), [1 - Math.SQRT2, -Math.SQRT2, 1 + Math.SQRT2, Math.SQRT2]),
  ).toBeLessThan(0.006);
});

test('each term comes with the fraction that ends there', () => {
  const fractions = (s) => structureOf(s, 100).terms.map(({ p, q }) => `${p}/${q}`);
  expect(fractions('pi').slice(0, 4)).toEqual(['22/7', '333/106', '355/113', '103993/33102']);
  expect(fractions('-7/5')).toEqual(['-1/1', '-3/2', '-7/5']);
});

test('a surprise is neither a straight run nor a repeat, and has spirals in its fitted view', () => {
  const random = randomStream(1, 0);
  for (const steps of [1e4, 1e4, 1e6, 1e6, 1e9, 1e15]) {
    const s = surprise(steps, random);
    const [reading, { box }] = [structureOf(s, steps), treeOf({ type: 'curlicue', s, steps }).framing()];
    const size = Math.max(box.right - box.left, box.top - box.bottom);
    expect(
      [reading.fraction, size < 4 * Math.sqrt(steps), reading.terms[termAt(reading, size)].term > 15n],
      s,
    ).toEqual([undefined, true, true]);
  }
});

test.each(['pi', 'phi', 'e'])(
  'a dive into %s at 10¹⁵ steps goes down through every scale, and ends on some dozens of steps',
  async (s) => {
    let { model, view } = await look({ curve: { type: 'curlicue', s, steps: 1e15 } });
    const dive = new Dive();
    for (let next; (next = await dive.step(model, view, SMALL, 0.4)); view = next)
      expect(next.size).toBeLessThan(view.size);
    const { cells } = await occupancyOf(model, view, SMALL);
    expect([view.size, cells.reduce((total, cell) => total + cell) / cells.length]).toEqual([
      60,
      expect.toSatisfy((share) => share > 0.05 && share < 0.9),
    ]);
  },
);

test('far along a straight curlicue the zoom stops where doubles do, and near its start it does not', () => {
  const { smallestView } = treeOf({ type: 'curlicue', s: 0, steps: 1e15 });
  expect(smallestView({ x: '5', y: '0' })).toBe(1e-3);
  // Doubles there are an eighth of a step apart, which must stay under a pixel.
  expect(smallestView({ x: '9e14', y: '0' }) / 2000).toBeGreaterThan(1 / 8);
});

test.each([1e4, 300, 3, 0.002])(
  'a view of size %f inside a spiral’s core takes few lines, and is not cut',
  async (size) => {
    const { cut, segments } = await look({
      curve: { type: 'curlicue', s: '1e-12', steps: 1e15 },
      view: { x: '353553', y: '353553', size },
    });
    expect([cut, segments > 100 && segments < 1e6]).toEqual([false, true]);
  },
);

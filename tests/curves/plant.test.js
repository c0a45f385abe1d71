import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { PRESETS } from '../../src/app/gallery/presets.ts';
import { preparing } from '../../src/curves/common/builder.ts';
import { Cache } from '../../src/curves/common/cache.ts';
import { plantOf } from '../../src/curves/plant/from-lsystem.ts';
import { startOfPlant } from '../../src/curves/plant/word.ts';
import { boxOfShapes } from '../../src/engine/geometry/shapes.ts';
import { IDENTITY } from '../../src/engine/geometry/placement.ts';
import { segments, vertexAt } from '../../src/index.ts';
import { randomStream } from '../../src/math/random.ts';
import { checkCurve } from '../../src/scene/curve.ts';
import { between } from '../../src/scene/morph.ts';
import { checkScene } from '../../src/scene/scene.ts';
import { HILBERT, modelOf, PLANT, treeOf } from '../support/curves.js';
import { plainTurtle, seededPlant } from '../support/plain-plant.js';
import { greatestGap } from '../support/plain.js';

const FIGURES = JSON.parse(readFileSync('tests/reference/plants.json', 'utf8'));
const plant = (axiom, rules = [], more = {}) => ({ type: 'plant', axiom, rules, ...more });
const shapesOf = (curve) => treeOf(curve).shapes[0].shapes;
const wordOf = (curve) => startOfPlant(checkCurve(curve), curve.depth ?? 1, 1e6);

test.each(FIGURES)(
  'figure $figure of the book agrees with the reference',
  ({ curve, reach, bounds, some, ...counts }) => {
    const [lines, shapes] = [segments(curve), shapesOf(curve)];
    expect([lines.length / 4, shapes.polygons.length]).toEqual([counts.segments, counts.polygons]);
    const { left, bottom, right, top } = boxOfShapes({ ...shapes, radii: undefined, polygons: [] }, IDENTITY);
    expect(greatestGap([left, bottom, right, top], bounds)).toBeLessThan(1e-4 * reach);
    for (const [index, expected] of Object.entries(some)) {
      const own = [...lines.subarray(4 * index, 4 * index + 4), 2 * shapes.radii[2 * index]];
      expect(Math.max(...own.map((value, i) => Math.abs(value - expected[i])))).toBeLessThan(1e-4 * reach);
    }
  },
);

test('200 seeded systems agree with the plain way in their lines, widths and polygons', () => {
  let [drawn, filled] = [0, 0];
  for (let seed = 0; seed < 200; seed++) {
    const { curve, word } = seededPlant(randomStream(seed, 0));
    const { lines, polygons } = plainTurtle(word, curve);
    const [shapes, about] = [shapesOf(curve), JSON.stringify(curve)];
    expect(
      greatestGap(
        shapes.ends,
        lines.flatMap(({ from, to }) => [from[0], from[1], to[0], to[1]]),
      ),
      about,
    ).toBeLessThan(1e-6);
    const sumOf = (all) => all.flat().reduce((total, value) => total + value, 0);
    const own = shapes.polygons.map(({ points }) => points).filter(({ length }) => length);
    const plain = polygons
      .filter(({ length }) => length > 2)
      .map((points) => points.flatMap(([x, y]) => [x, y]));
    expect([own.length, sumOf(own)], about).toEqual([plain.length, expect.closeTo(sumOf(plain), 5)]);
    const widest = Math.max(...lines.map(({ width }) => width));
    const most = Math.max(...shapes.radii);
    if (new Set(lines.map(({ width }) => width)).size > 1)
      expect(
        greatestGap(
          lines.map((_, i) => shapes.radii[2 * i] / most),
          lines.map(({ width }) => width / widest),
        ),
        about,
      ).toBeLessThan(1e-6);
    [drawn, filled] = [drawn + lines.length, filled + plain.length];
  }
  expect([drawn > 3000, filled > 100]).toEqual([true, true]);
});

test.each([
  ['the first rule that fits', plant('A(1)A(2)A', ['A(x) : x > 1 -> B', 'A(x) -> C']), 'CBA'],
  ['a left context on the way to the root', plant('B[C]A[A]', ['B < A -> X', 'A < A -> Y']), 'B[C]X[Y]'],
  ['no right context at a branch’s end', plant('[A]BA[C]B', ['A > B -> X']), '[A]BX[C]B'],
  [
    'contexts of several modules',
    plant('A(1)B(2)C(3)D(4)', ['A(a)B(b) < C(c) > D(d) -> X(a,b,c,d)']),
    'A(1)B(2)X(1,2,3,4)D(4)',
  ],
  ['a name that has a rule', plant('leaf Fl', ['leaf -> f', 'Fl -> FF']), 'fFF'],
  ['the book’s = and its stars', plant('A(0)A(1)', ['* < A(x) > * : x = 0 → B', 'A(x) : * → C']), 'BC'],
  [
    'the order of operations',
    plant('A(-2^2, 2^3^2, 7-2-1, 8/2/2, 1<2==1, 2^-1, 7%4)'),
    'A(-4,512,4,2,1,0.5,3)',
  ],
])('rewriting knows %s', (_, curve, word) => expect(wordOf(curve)).toBe(word));

test('weights are shares among the rules that fit, and a seed fixes the plant', () => {
  const curve = plant('A'.repeat(10_000), [
    'B < A -> W : 9',
    'A -> X : 1',
    'A -> Y : 3',
    'A -> Z',
    'A -> V : 0',
  ]);
  const word = wordOf(curve);
  expect([word.replace(/[XY]/g, ''), word.replaceAll('Y', '').length / 1e4]).toEqual([
    '',
    expect.closeTo(0.25, 1.5),
  ]);
  expect([wordOf(curve) === word, wordOf({ ...curve, seed: 2 }) === word]).toEqual([true, false]);
});

test('with no width set, a line is as wide as the root of what it carries, and narrows to its widest child', () => {
  const { radii } = shapesOf(plant('F(4)[+F(4)]F(1)', [], { thickness: 0.3, angle: 0 }));
  expect([...radii].map((radius) => (2 * radius) / (0.1 * 8))).toEqual(
    [3, 2, 2, 2, 1, 1].map((width) => expect.closeTo(width, 9)),
  );
});

test.each([
  [
    plant('A', ['A -> AA'], { depth: 400 }),
    /depth takes this plant past the limit of 6,000,000 modules. A depth of 22 would fit/,
  ],
  [
    plant('A(2)', ['B -> B', 'A(x) -> F(1/x)A(x-1)']),
    /not finite, but Infinity, in rule 2, "A\(x\) -> F\(1\/x\)A\(x-1\)", on the way to depth 3/,
  ],
  [plant('A', ['A -> F : 0-1']), /a weight of -1, in rule 1/],
  [plant('F(1e308)F(1e308)'), /reach beyond/],
  [plant('F(constructor)'), /axiom .*"constructor" is no parameter/],
  [plant('F(alert(1))'), /"alert" is not one of abs/],
  [plant('F(1;globalThis.x)'), /";" is out of place/],
  [plant('A', ['A -> F[']), /rule 1, .*never closed/],
  [plant('A', ['A(x,x) -> F']), /a name of its own/],
  [plant('A', ['A > [B] -> F']), /a bracket cannot come before the arrow/],
  [plant('A', ['A F']), /rule 1, expected a rule/],
  [plant('F', [], { constants: { a: 'b', b: 1 } }), /constants .*"a", "b" is no/],
  [plant('F', [], { constants: { a: 'sqrt(-1)' } }), /the value is NaN/],
])('%j is refused by its cause', (curve, message) => expect(() => segments(curve)).toThrow(message));

test('a large plant is grown in many slices, and a plant of five million modules is not refused', () => {
  const scene = checkScene({ version: 1, curve: plant('A'.repeat(5), ['A -> AAAAAAAAAA'], { depth: 6 }) });
  const shares = [...preparing(scene, new Cache())];
  expect([shares.length > 150, shares]).toEqual([true, shares.toSorted((a, b) => a - b)]);
});

test('vertexAt agrees with segments', () => {
  const { curve } = FIGURES[7];
  const lines = segments(curve);
  for (const n of [1, 9, 500, 1023])
    expect(greatestGap(vertexAt(curve, n), [...lines.subarray(4 * n - 2, 4 * n)])).toBeLessThan(1e-5);
});

test('a morph mixes the turn and the constants, also those that are expressions', () => {
  const curve = checkCurve(plant('+F(b)', [], { constants: { a: 1, b: 'a*2' } }));
  const to = { ...curve, azimuth: 120, constants: { a: 3, b: 'a*2' } };
  expect([...segments(between(curve, to, 0.5))]).toEqual([0, 0, expect.closeTo(-2, 5), 0]);
  expect(
    modelOf({ curve, animation: { type: 'morph', to, time: 4 } }).curve.shapes[0].shapes.ends[2],
  ).toBeCloseTo(3, 9);
});

test.each([
  PLANT,
  HILBERT,
  { type: 'lsystem', axiom: 'A', rules: { A: 'B-A-B', B: 'A+B+A' }, draw: 'AB', angle: 60 },
  { type: 'lsystem', axiom: 'X', rules: { X: 'F@.7[+X][-GX]', G: 'GG' }, dialect: 'fractint', angle: 30 },
  { type: 'lsystem', axiom: 'X', rules: { X: 'D[\\20@.6X][/45C3@.8X]' }, dialect: 'fractint' },
  {
    type: 'lsystem',
    axiom: 'F',
    rules: { F: 'Fl[L.F]G', Fl: 'FlFl' },
    actions: { L: 'turn 70', Fl: 'draw 2' },
  },
  ...PRESETS.map(({ scene }) => scene.curve).filter(({ type, choices }) => type === 'lsystem' && !choices),
])('as a plant, %j has the same lines', (given) => {
  const curve = checkCurve({ ...given, depth: 3, heading: 90 });
  expect(greatestGap(segments(plantOf(curve)), [...segments(curve)])).toBeLessThan(1e-3);
});

test('an L-system that no plant draws is refused', () => {
  expect(() => plantOf(checkCurve({ type: 'lsystem', axiom: 'F', rules: { F: 'F+F!+F' } }))).toThrow(
    /swaps left and right/,
  );
});

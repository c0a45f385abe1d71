import { expect, test } from 'vitest';
import { tileJobOf } from '../../src/render/job.ts';
import { penFor } from '../../src/render/pen.ts';
import { drawn, FULL_HD, modelOf, NEAR_FRACTIONS, PLANT } from '../support/curves.js';

const curlicue = (s, steps, view) => ({ curve: { type: 'curlicue', s, steps }, view });
const CHOICES = { F: ['F[+F]F[-F]F', 'F[+F]F', 'F[-F]F'].map((word) => ({ weight: 1, word })) };

const SCENES = [
  ['dragon 5,000', { curve: { type: 'dragon', depth: 5000 } }],
  ['the inside of the dragon', { curve: { type: 'dragon' }, view: { x: '0.55', y: '-0.3', size: 0.001 } }],
  ['a plant of depth 30', { curve: { ...PLANT, depth: 30 } }],
  [
    'a random plant of depth 60',
    { curve: { type: 'lsystem', axiom: 'F', choices: CHOICES, angle: 25, depth: 60 } },
  ],
  ...NEAR_FRACTIONS.map((s) => [`10¹⁵ steps of ${s}`, curlicue(s, 1e15)]),
  ...['1/2', '1/4', '1e-12'].map((s) => [`10⁹ steps of ${s}`, curlicue(s, 1e9)]),
  ...[1e4, 300, 3, 0.002].map((size) => [
    `a view of ${size} in a spiral’s core`,
    curlicue('1e-12', 1e15, { x: '353553', y: '353553', size }),
  ]),
];

for (const shading of ['ink', 'light'])
  for (const [name, scene] of SCENES)
    test(`at 1920×1080 in ${shading}, nothing is cut from ${name}`, async () => {
      const { cut, cost } = await drawn({ ...scene, style: { shading } });
      expect(cut).toBe(false);
      expect(cost).toBeGreaterThan(0);
      // The cost of a picture follows its pixels.
      expect(cost / (FULL_HD.width * FULL_HD.height)).toBeLessThan(2);
    });

test('no tile across the middle of an 8K print of π at 10¹⁵ steps is blurred', async () => {
  const view = { x: '-1602957', y: '-17079487', size: 1.4e6 };
  const model = modelOf({ ...curlicue('pi', 1e15, view), style: { shading: 'light' } });
  for (let column = -4; column <= 4; column++) {
    const tile = { view, width: 854, height: 864, pixel: view.size / 4320, offset: [854 * column, 0] };
    const { list } = await tileJobOf(model, tile, penFor(model, 6));
    expect([list.coarseness, list.cut], `${column}`).toEqual([1, false]);
  }
});

test('ten million long segments on the sides of one square are merged in light, and not cut', async () => {
  const curve = { type: 'lsystem', axiom: 'F', rules: { F: 'F+F+F+F+F' }, angle: 90, depth: 10 };
  const { cut, cost } = await drawn({ curve, style: { shading: 'light' } }, { width: 1280, height: 720 });
  expect(cut).toBe(false);
  expect(cost).toBeLessThan(5 ** 10 / 10);
});

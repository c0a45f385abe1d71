import { expect, test } from 'vitest';
import { snapped } from '../../src/app/editor/grid.ts';
import { polylinesOf } from '../../src/app/editor/polyline.ts';
import { kochAsGenerator } from '../../src/curves/koch.ts';
import { wholeViewport } from '../../src/engine/view/viewport.ts';
import { walk } from '../../src/engine/walk/walk.ts';
import { randomStream } from '../../src/math/random.ts';
import { FieldError } from '../../src/scene/errors.ts';
import { drawn, modelOf, NEVER_SPREADS } from '../support/curves.js';
import { anyScene, degenerateScene } from '../support/scenes.js';
import { viewOn } from '../support/views.js';

// For a long run: SCENES=3000 NODE_OPTIONS=--max-old-space-size=1024 npx vitest run any-scene
const COUNT = Number(process.env.SCENES ?? 40);
const SIZE = { width: 240, height: 180 };
/** Lines for each pixel. docs/architecture.md states the budget. */
const BUDGET = 50;

/** The limits that seeded scenes can pass. */
const REFUSALS =
  /^curve\.depth (cannot be "auto"|makes this curve reach)|^curve\.(phase|length) (is undefined|is too large|passes|must reach|loses)/;

const seeds = (name, count, sceneOf) => Array.from({ length: count }, (_, seed) => [name, seed, sceneOf]);

test.each([...seeds('any', COUNT, anyScene), ...seeds('degenerate', COUNT / 2, degenerateScene)])(
  '%s scene %d gives a picture within the budget, or a refusal that names a field',
  async (_, seed, sceneOf) => {
    const { scene, zoom, along } = sceneOf(randomStream(seed, 0));
    let model;
    try {
      model = modelOf(scene);
    } catch (error) {
      expect(error).toBeInstanceOf(FieldError);
      return expect(error.message).toMatch(REFUSALS);
    }
    const view = viewOn(model, SIZE, zoom, along);
    const { cost, cut, list, exposure } = await drawn({ ...scene, view }, SIZE);
    const about = JSON.stringify({ ...scene, view });
    expect(cost / (SIZE.width * SIZE.height), about).toBeLessThan(BUDGET);
    // The status line explains a curve of no segments, and one that was cut.
    expect(cost > 0 || cut || model.curve.tree.root.count() === 0n, about).toBe(true);
    const numbers = list.layers[0].instances.flatMap(({ a, b, x, y, phase, span }) => [
      a,
      b,
      x,
      y,
      phase,
      span,
    ]);
    expect([...numbers, ...Object.values(exposure ?? {}).flat()].every(Number.isFinite), about).toBe(true);
  },
);

test('under a tenth of the seeded scenes are refused', () => {
  const isRefused = (seed) => {
    try {
      return !modelOf(anyScene(randomStream(seed, 0)).scene);
    } catch {
      return true;
    }
  };
  expect([...Array(40).keys()].filter(isRefused).length).toBeLessThan(4);
});

async function expectPicture(curve, style) {
  const { cost } = await drawn({ curve, style }, { width: 60, height: 40 });
  expect(cost, JSON.stringify([curve, style])).toBeGreaterThan(0);
}

test.each(['0', '1e-17', '1e-40', '1e-200', '1e-320'])('points that are %s apart draw', async (gap) => {
  for (const [x, y] of [
    [`0.4 + ${gap}`, 0],
    [0.4, gap],
  ])
    for (const depth of [3, 'auto'])
      for (const style of [{}, { shading: 'light' }, { corners: 1, fill: '#345' }])
        await expectPicture(
          {
            type: 'generator',
            points: [
              [0, 0],
              [0.4, 0],
              [x, y],
              [1, 0],
            ],
            depth,
          },
          style,
        );
});

test.each(['square', 'triangular'])('Koch’s peak draws at every place of a %s grid', async (shape) => {
  const grid = { shape, divisions: 6 };
  const points = polylinesOf(kochAsGenerator({ sides: 3, depth: 3 })).generator.exact;
  for (let row = -3; row <= 3; row++)
    for (let column = -1; column <= 7; column++)
      await expectPicture({
        type: 'generator',
        depth: 3,
        points: points.with(2, snapped([column / 6, row / 6], grid)),
      });
});

test('a pile that never spreads, and is too deep for any impostor, still ends in a picture', async () => {
  const model = modelOf({ curve: NEVER_SPREADS, style: { corners: 0.7 } });
  const viewport = wholeViewport({ x: '-2', y: '0', size: 256 }, { width: 144, height: 144 });
  const { segments, cut } = await walk(model, viewport, { mode: 'light', tolerance: 1 });
  expect([segments > 0, cut]).toEqual([true, true]);
});

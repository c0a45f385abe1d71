import fc from 'fast-check';
import { expect, test } from 'vitest';
import { inverse } from '../../src/engine/geometry/placement.ts';
import { Composer, TooFine } from '../../src/engine/lod/composer.ts';
import { densityAt } from '../../src/engine/lod/impostor.ts';
import { memo } from '../../src/math/memo.ts';
import { randomStream } from '../../src/math/random.ts';
import { sum } from '../../src/math/scalar.ts';
import { atOnce } from '../../src/math/task.ts';
import { chaosGame } from '../support/plain.js';
import { wholeViewport } from '../../src/engine/view/viewport.ts';
import { walk } from '../../src/engine/walk/walk.ts';
import { fitted } from '../../src/scene/view.ts';
import {
  anyGenerator,
  drawn,
  FULL_HD,
  modelOf,
  NEVER_SPREADS,
  PILING,
  PLANT,
  seeded,
  treeOf,
} from '../support/curves.js';

const SIZE = { width: 160, height: 120 };

/** The sum of every line's share of the curve, in a view of all of it. */
async function totalOf(curve, corners) {
  const model = modelOf({ curve, style: { corners } });
  const { layers, cut } = await walk(model, wholeViewport(fitted(model.framing(), SIZE), SIZE), {
    tolerance: 1.15,
    mode: 'light',
    margin: 8,
  });
  const sumOf = (lines) => lines.reduce((total, value, i) => total + (i % 8 === 7 ? value : 0), 0);
  return {
    cut,
    total: layers[0].instances.reduce(
      (total, { lod, logWeight }) => total + 2 ** logWeight * sumOf(lod.lines()),
      0,
    ),
  };
}

test('light loses none of any generator, at any depth, rounded or not', () =>
  fc.assert(
    fc.asyncProperty(
      anyGenerator,
      fc.constantFrom(0, 3, 9, 30),
      fc.constantFrom(0, 0.5),
      async (any, depth, corners) => {
        const curve = { ...any, depth };
        fc.pre(
          await Promise.resolve()
            .then(() => modelOf({ curve }).curve.tree.root.count() > 0n)
            .catch(() => false),
        );
        const { total, cut } = await totalOf(curve, corners);
        expect(Math.abs(total - 1)).toBeLessThan(cut ? 0.3 : 1e-3);
      },
    ),
    seeded(25),
  ));

test.each([
  ['a plant of depth 40', { ...PLANT, depth: 40 }],
  [
    'a generator that hardly shrinks',
    {
      type: 'generator',
      points: [
        [0, 0],
        [0.5, 0.8],
        [1, 0],
      ],
    },
  ],
  ...['pi', 'sqrt(7)', '355/113', '1/2 + 1e-9', '1e-12'].map((s) => [
    `10¹⁵ steps of ${s}`,
    { type: 'curlicue', s, steps: 1e15 },
  ]),
])('light loses and cuts none of %s', async (_, curve) => {
  expect(await totalOf(curve)).toEqual({ cut: false, total: expect.closeTo(1, 1) });
});

const CLOUD = [
  [0, 0],
  [0.6, 0.45],
  [0.3, -0.35],
  [1, 0],
];

test('at any zoom into a cloud nothing is cut, and its density is that of the chaos game', async () => {
  const [x, y, side, count] = [0.4, 0.1, 0.04, 2e6];
  let near = 0;
  chaosGame(
    CLOUD,
    count,
    randomStream(1, 1),
  )((u, v) => (near += Math.max(Math.abs(u - x), Math.abs(v - y)) < side / 2));
  for (const size of [0.1, 1e-3, 1e-8, 1e-20, 1e-100]) {
    const scene = {
      curve: { type: 'generator', points: CLOUD },
      view: { x: `${x}`, y: `${y}`, size },
      style: { shading: 'light' },
    };
    const { list, cut, viewport } = await drawn(scene, SIZE);
    const lods = new Map(list.layers[0].instances.map(({ lod }) => [lod.id, lod]));
    const textureOf = memo((id) => structuredClone(lods.get(id).impostor()));
    const shares = list.layers[0].instances.map((at) => {
      const perPixel = densityAt(textureOf(at.lod.id), inverse(at).x, inverse(at).y) / at.scale ** 2;
      return perPixel * 2 ** (at.logWeight - 2 * Math.log2(viewport.pixel));
    });
    expect(cut).toBe(false);
    expect(Math.abs(sum(shares) / (near / count / side ** 2) - 1), `${size}`).toBeLessThan(0.05);
  }
});

test('a pile of thousands of levels is composed whole', async () => {
  expect(await totalOf({ type: 'generator', turns: [60, -120], depth: 2000 })).toEqual({
    cut: false,
    total: expect.closeTo(1, 3),
  });
});

test('a pile that is too much to compose keeps its weight, and is reported', async () => {
  expect(await totalOf(NEVER_SPREADS, 0.7)).toEqual({ cut: true, total: expect.closeTo(1, 3) });
});

test('a piece that was too much for one walk, which had composed others, is not too much for the next', () => {
  // Each merge is a unit of work for each cell.
  const merger = {
    leaf: (piece) => piece.ends && 'line',
    *merge(parts, cell) {
      yield 1 / cell;
      return 'merged';
    },
    linesOf: () => new Float32Array(),
  };
  const [first, second, third] = [3, 4, 5].map((sides) => treeOf({ type: 'koch', sides, depth: 0 }).root);
  const compose = (composer, piece) => atOnce(composer.lodOf(piece, 1e-4));
  const busy = new Composer(merger, 12_000);
  const kept = [compose(busy, first), compose(busy, second)];
  expect(() => compose(busy, third)).toThrow(TooFine);
  expect(compose(new Composer(merger, 12_000), third).id).not.toBe(kept[0].id);
  // Nor does a walk gain by what others have composed.
  const again = new Composer(merger, 12_000);
  expect([compose(again, first), compose(again, second)]).toEqual(kept);
  expect(() => compose(again, third)).toThrow(TooFine);
});

test('a walk stops at its next pause once it is aborted', async () => {
  const [model, outdated] = [modelOf({ curve: PILING }), new AbortController()];
  const viewport = wholeViewport(fitted(model.framing(), FULL_HD), FULL_HD);
  const walking = walk(model, viewport, { tolerance: 0.7, mode: 'ink', signal: outdated.signal });
  outdated.abort(new Error('A newer view'));
  await expect(walking).rejects.toThrow('A newer view');
});

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { occupancyOf } from '../../src/engine/probes/occupancy.ts';
import { coloringOf, paletteAt } from '../../src/engine/view/coloring.ts';
import { segments } from '../../src/index.ts';
import { panned } from '../../src/scene/view.ts';
import { Dive } from '../../src/viewer/dive.ts';
import { anyGenerator, OVERLONG, look, lookAt, PILING, seeded, SMALL } from '../support/curves.js';
import { REFERENCE_PICTURES } from '../support/pictures.js';
import { greatestGap, inFours, plainGenerator } from '../support/plain.js';
import { LARGEST_GENERATOR } from '../support/refusals.js';

const deepKoch = REFERENCE_PICTURES.find(({ name }) => name === 'koch-1e-295').scene;
const ends = ({ x0, y0, x1, y1 }) => [x0, y0, x1, y1];

const toPixels = ([x0, y0, x1, y1], { view, pixel }) =>
  [
    [x0, y0],
    [x1, y1],
  ].flatMap(([x, y]) => [240 + (x - view.x) / pixel, 180 - (y - view.y) / pixel]);

function distance(x, y, [x0, y0, x1, y1]) {
  const share = Math.max(
    0,
    Math.min(1, ((x - x0) * (x1 - x0) + (y - y0) * (y1 - y0)) / ((x1 - x0) ** 2 + (y1 - y0) ** 2) || 0),
  );
  return Math.hypot(x - x0 - share * (x1 - x0), y - y0 - share * (y1 - y0));
}

/** How far the points along `some`, where they are on screen, stray from `others`. */
function stray(some, others) {
  const points = some.flatMap(([x0, y0, x1, y1]) =>
    [0, 0.4, 1].map((t) => [x0 + t * (x1 - x0), y0 + t * (y1 - y0)]),
  );
  const shown = points.filter(([x, y]) => Math.abs(x - 240) < 237 && Math.abs(y - 180) < 177);
  return Math.max(0, ...shown.map(([x, y]) => Math.min(...others.map((segment) => distance(x, y, segment)))));
}

test('at any zoom, a culled walk is the full curve, clipped, to within a chord', async () => {
  const property = fc.asyncProperty(
    anyGenerator,
    fc.nat(),
    fc.integer({ min: -24, max: 3 }),
    async (curve, pick, zoom) => {
      const full = plainGenerator(curve);
      fc.pre(full.length > 0);
      const [x, y] = full[pick % full.length];
      const { listed, viewport } = await look({
        curve,
        view: { x: String(x), y: String(y), size: 2 ** zoom },
      });
      const [walked, expected] = [
        (await listed()).map(ends),
        full.map((segment) => toPixels(segment, viewport)),
      ];
      expect(walked.length).toBeGreaterThan(0);
      expect(Math.max(stray(walked, expected), stray(expected, walked))).toBeLessThan(1.7);
    },
  );
  await fc.assert(property, seeded(120));
});

test('at 1e-295 a pan of one pixel moves the picture one pixel, and leaves its colours', async () => {
  const middle = async (view) =>
    (await (await look({ ...deepKoch, view })).listed()).filter(
      ({ vertex0, x0, y0 }) => Math.hypot(x0 - 240, y0 - 180) < 150 && vertex0,
    );
  const before = await middle(deepKoch.view);
  const after = await middle(panned(deepKoch.view, [1 / 360, 0]));
  const [first] = before.slice(before.length >> 1);
  const twin = after.find(({ x0, y0 }) => Math.hypot(x0 + 1 - first.x0, y0 - first.y0) < 1e-3);
  expect(Math.abs(twin.phase0 - first.phase0) % 2).toBeLessThan(1e-6);
});

test('at 1e-295 the curve has no cracks', async () => {
  const all = await (await look(deepKoch)).listed();
  const breaks = all
    .slice(1)
    .filter(({ x0, y0, vertex0 }, i) => vertex0 && Math.hypot(x0 - all[i].x1, y0 - all[i].y1) > 1e-3);
  expect([all.length > 1000, breaks]).toEqual([true, []]);
});

test('a segment far longer than the screen is drawn where it belongs', async () => {
  const view = { x: '0.3', y: '0.1', size: 1e-290 };
  const all = await (
    await look({
      curve: {
        type: 'generator',
        initiator: [
          [0, 0],
          [3, 1],
        ],
        turns: [0],
        depth: 0,
      },
      view,
    })
  ).listed();
  expect(greatestGap([all[0].x0, all[0].y0, all.at(-1).x1, all.at(-1).y1], [0, 260, 480, 100])).toBeLessThan(
    0.01,
  );
});

test('one step of a billion can be zoomed into', async () => {
  const view = { x: '19192.0790827', y: '17600.3758761', size: 0.1 };
  const last = (await (await look({ curve: { type: 'curlicue', steps: 1e9 }, view })).listed()).at(-1);
  expect(greatestGap([last.x1, last.y1], [240, 180])).toBeLessThan(0.1);
});

test.each([
  ['the dragon', { type: 'dragon' }],
  ['the snowflake', { type: 'koch' }],
  ['a coast', { type: 'coastline' }],
])(
  'a dive into %s reaches 1e-300, never empty or solid, with colours that do not collapse',
  async (_, curve) => {
    let { model, view } = await look({ curve });
    const dive = new Dive();
    for (let step = 0, next; (next = await dive.step(model, view, SMALL, 0.4)); step++) {
      view = next;
      if (step % 100 !== 20) continue;
      const { cells } = await occupancyOf(model, view, SMALL);
      const ink = cells.reduce((total, cell) => total + cell) / cells.length;
      expect(Math.min(ink, 1 - ink), `ink at ${view.size}`).toBeGreaterThan(0.015);

      const { listed, coloring } = await lookAt(model, view, { width: 64, height: 48 });
      const all = (await listed()).map(({ phase0 }) => paletteAt(phase0, coloring));
      expect(Math.max(...all) - Math.min(...all), `colours at ${view.size}`).toBeGreaterThan(0.2);
    }
    expect(view.size).toBe(1e-300);
  },
);

test('a point’s colour changes smoothly with the zoom, across levels too', async () => {
  const layer = (await look({ curve: { type: 'dragon' } })).model.curve;
  const tone = (size) => paletteAt(0.37 * 5 ** coloringOf(layer, size).exponent, coloringOf(layer, size));
  const tones = Array.from({ length: 1500 }, (_, i) => tone(2 * 0.995 ** i));
  expect(greatestGap(tones.slice(1), tones.slice(0, -1))).toBeLessThan(0.03);
  expect(Math.max(...tones) - Math.min(...tones)).toBeGreaterThan(0.3);
});

test.each([
  ...['0', '1/2', '1/4', '1/3', '355/113', '1e-12'].map((s) => [
    `S = ${s}`,
    { type: 'curlicue', s, steps: 1e9 },
    false,
  ]),
  ['S a hair from 1/2', { type: 'curlicue', s: '1/2 + 1e-30', steps: 2e7 }, false],
  ['a generator that covers itself', PILING, true],
  ['a generator longer than its edge', OVERLONG, true],
  ['the largest generator', LARGEST_GENERATOR, false],
  ['dragon 5,000', { type: 'dragon', depth: 5000 }, false],
])('%s takes bounded work, and says whether detail was cut', async (_, curve, cut) => {
  const seen = await look({ curve });
  expect(seen.cut).toBe(cut);
  expect(seen.segments).toBeGreaterThan(0);
  expect(seen.segments).toBeLessThan(5e6);
});

test('a curve whose detail is cut keeps its extent', async () => {
  const { model, view, cut } = await look({ curve: PILING });
  const { width, height, cells } = await occupancyOf(model, view, SMALL);
  const inked = new Set();
  for (const [x, y] of inFours(segments({ ...PILING, depth: 5 })))
    inked.add(
      Math.floor(height / 2 - ((y - view.y) * height) / view.size) * width +
        Math.floor(width / 2 + ((x - view.x) * height) / view.size),
    );
  expect(cut).toBe(true);
  expect([...inked].filter((cell) => cells[cell]).length / inked.size).toBeGreaterThan(0.97);
});

test('the inside of the dragon fills a 4K window with nothing cut', async () => {
  const seen = await look(
    { curve: { type: 'dragon' }, view: { x: '0.55', y: '-0.3', size: 0.001 } },
    { width: 3840, height: 2160 },
  );
  expect(seen.cut).toBe(false);
  // Two edges to a square of the lattice, whose side is between 2/3 of a pixel and one; pieces overhang a little.
  expect(seen.segments / (3840 * 2160)).toBeGreaterThan(2);
  expect(seen.segments / (3840 * 2160)).toBeLessThan(4.7);
});

test('a level grows from the one before to itself, and a trace draws its share', async () => {
  const at = (type, time) => look({ curve: { type: 'koch', depth: 3 }, animation: { type, time } });
  const level = (depth, viewport) =>
    inFours(segments({ type: 'koch', depth })).map((segment) => toPixels(segment, viewport));
  const [begun, half, grown] = await Promise.all([1.501, 2.0625, 3].map((time) => at('levels', time)));
  const shown = async ({ listed }) => (await listed()).map(ends);
  expect(stray(await shown(begun), level(1, begun.viewport))).toBeLessThan(0.01);
  expect(greatestGap(await shown(grown), level(2, grown.viewport))).toBeLessThan(0.01);
  expect(
    stray(await shown(half), level(1, half.viewport)) / stray(await shown(grown), level(1, half.viewport)),
  ).toBeCloseTo(0.5, 1);

  const traced = await at('trace', 3);
  expect(greatestGap(await shown(traced), level(3, traced.viewport).slice(0, 48))).toBeLessThan(0.01);
});

test('flakes appear one a tick, gain a level a tick, and the oldest goes', async () => {
  const sky = async (time, seed = 5) =>
    (
      await look({ curve: { type: 'snowfall', flakes: 4, seed }, animation: { type: 'snow', time } })
    ).model.curve.tree.root.parts();
  const [early, later] = [await sky(0.25), await sky(0.45)];
  expect(early.map(({ piece }) => piece.count())).toEqual([48n, 12n, 3n]);
  expect(later.map(({ piece }) => piece.count())).toEqual([192n, 48n, 12n, 3n]);
  expect(later[0].at).toEqual(early[1].at);
  expect((await sky(0.25, 6))[0].at).not.toEqual(early[0].at);
});

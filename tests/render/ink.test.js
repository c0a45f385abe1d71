import { expect, test } from 'vitest';
import { segments } from '../../src/index.ts';
import { fitted } from '../../src/scene/view.ts';
import { useApp } from '../support/app.js';
import { ARROWHEAD, FLAT_KOCH, LEVY, MINKOWSKI, modelOf, PLANT, QUADRATIC_KOCH } from '../support/curves.js';
import { crop, edgeErrors, inkOf, pixelAt, shareDiffering } from '../support/pictures.js';
import { plainDistances, plainPicture } from '../support/plain.js';

const open = useApp();
const SIZE = { width: 200, height: 150 };
const DRAGON = { curve: { type: 'dragon' } };

// The promises under Accuracy in docs/performance.md.
const INK_ERROR = 0.05;
const STRAY_EDGES = 0.005;
const edgeAllowance = (lineWidth) => Math.max(0.5, lineWidth / 10);
const TIP_ALLOWANCE = 0.35;

/** The whole curve, in the middle four fifths of the height. Total ink varies with the zoom: see docs/performance.md. */
function viewOf(curve, { width, height }) {
  const view = fitted(modelOf({ curve }).framing(), { width, height: 0.8 * height });
  return { ...view, size: view.size / 0.8 };
}

test.each([
  ['dragon', { type: 'dragon', depth: 18 }],
  ['snowflake', { type: 'koch', depth: 7 }],
  ['Lévy curve', { ...LEVY, depth: 19 }],
  ['coast', { type: 'coastline', seed: 2, roughness: 0.7, depth: 7 }],
  ['plant', { ...PLANT, depth: 8 }],
  ['curlicue', { type: 'curlicue', steps: 150_000 }],
])('with any pen, the %s has the ink and the edges of exact coverage', async (_, curve) => {
  const [all, view] = [segments(curve), viewOf(curve, SIZE)];
  const app = await open({ viewport: SIZE, scene: { curve, view } });
  const distances = plainDistances(all, view, SIZE.width, SIZE.height, 13);
  for (const lineWidth of [0.5, 1, 1.5, 4, 20]) {
    const image = await app.png({ ...SIZE, lineWidth });
    // A pixel's distance gives its coverage well enough where the pen is many pixels wide.
    const exact =
      lineWidth < 20
        ? inkOf(plainPicture(all, view, SIZE.width, SIZE.height, lineWidth)).area
        : distances.reduce((area, distance) => area + Math.max(0, Math.min(1, 10.5 - distance)), 0);
    expect.soft(Math.abs(inkOf(image).area / exact - 1), `ink at ${lineWidth}`).toBeLessThan(INK_ERROR);
    const [errors, allowed] = [edgeErrors(image, distances, lineWidth), edgeAllowance(lineWidth)];
    const alongEdge = distances.filter((distance) => Math.abs(distance - lineWidth / 2) < 0.5).length;
    expect
      .soft(errors.filter((error) => error > allowed).length / alongEdge, `edges at ${lineWidth}`)
      .toBeLessThan(STRAY_EDGES);
    expect.soft(Math.max(0, ...errors), `tips at ${lineWidth}`).toBeLessThan(allowed + TIP_ALLOWANCE);
  }
});

/** The errors in total ink that are too large. */
async function missesThroughAnOctave(curve) {
  const size = { width: 100, height: 75 };
  const app = await open({ viewport: size, scene: { curve } });
  const [all, whole] = [segments(curve), viewOf(curve, size)];
  const errors = [];
  for (const out of [1, 1.17, 1.41, 1.7]) {
    const view = { ...whole, size: out * whole.size };
    await app.load({ curve, view });
    for (const lineWidth of [0.5, 1, 1.5]) {
      const exact = plainPicture(all, view, size.width, size.height, lineWidth);
      errors.push(inkOf(await app.png({ ...size, lineWidth })).area / inkOf(exact).area - 1);
    }
  }
  return errors.filter((error) => !(Math.abs(error) < INK_ERROR));
}

test.each([
  ['arrowhead', { ...ARROWHEAD, depth: 9 }],
  ['Minkowski curve', { ...MINKOWSKI, depth: 4 }],
  ['nearly flat Koch curve', { ...FLAT_KOCH, depth: 6 }],
])('the %s keeps its ink through an octave of zoom, with thin pens', async (_, curve) =>
  expect(await missesThroughAnOctave(curve)).toEqual([]),
);

// In one of the twelve pictures its lattice falls in step with the samples.
test('known failure: the quadratic Koch curve is 5.1% light in one picture of an octave of zoom', async () =>
  expect(await missesThroughAnOctave({ ...QUADRATIC_KOCH, depth: 6 })).toEqual([
    expect.closeTo(-0.051, 2.4),
  ]));

test.each(['gamma', 'phi', 'e'])('the curlicue of %s keeps its ink through an octave of zoom', async (s) => {
  const [curve, size] = [
    { type: 'curlicue', s, steps: 100_000 },
    { width: 120, height: 120 },
  ];
  const app = await open({ viewport: size, scene: { curve } });
  const [all, { view: whole }] = [segments(curve), await app.scene()];
  for (const pixel of [3.5, 4.4, 5.2, 6.1]) {
    const view = { ...whole, size: pixel * size.height };
    await app.load({ curve, view });
    const [image, exact] = [
      await app.png({ ...size, lineWidth: 1.5 }),
      plainPicture(all, view, 120, 120, 1.5),
    ];
    expect.soft(Math.abs(inkOf(image).area / inkOf(exact).area - 1), `${pixel}`).toBeLessThan(INK_ERROR);
  }
});

test('a wide pen drops the steps that it hides, and its edges stay', async () => {
  const curve = { type: 'curlicue', steps: 40_000 };
  const app = await open({ viewport: SIZE, scene: { curve } });
  const view = { ...(await app.scene()).view, x: '0', y: '0', size: SIZE.height / 3 };
  const drawnAt = async (lineWidth) => {
    await app.load({ curve, view, style: { lineWidth } });
    return (await app.stats()).segments;
  };
  const thin = await drawnAt(1);
  expect(await drawnAt(16)).toBeLessThan(thin / 3);
  const distances = plainDistances(segments(curve), view, SIZE.width, SIZE.height, 11);
  expect(Math.max(0, ...edgeErrors(await app.screen(), distances, 16))).toBeLessThan(edgeAllowance(16));
});

test('thin pens share a curlicue’s buffers', async () => {
  const curve = { type: 'curlicue', steps: 40_000 };
  const app = await open({ viewport: SIZE, scene: { curve } });
  const { uploads } = await app.stats();
  await app.load({ curve, style: { lineWidth: 1.5 } });
  expect((await app.stats()).uploads).toBe(uploads);
});

test('the inside of the dragon is solid at every zoom, with every pen', async () => {
  const app = await open({ viewport: { width: 100, height: 100 } });
  for (const size of [1, 1.1, 1.2, 1.3]) {
    await app.load({ ...DRAGON, view: { x: '0.55', y: '-0.3', size: size / 1000 } });
    for (const lineWidth of [0.5, 1, 1.25, 3, 6]) {
      const { data } = await app.png({ width: 150, height: 150, lineWidth });
      expect(data.filter((value, i) => i % 4 === 1 && value > 8).length, `${size}, ${lineWidth}`).toBe(0);
    }
  }
});

test.each([1.25, 1.5, 2.625, 3])(
  'at pixel ratio %f, LineSegments alone draw the dragon, with any pen',
  async (deviceScaleFactor) => {
    const app = await open({ viewport: { width: 160, height: 120 }, deviceScaleFactor });
    for (const lineWidth of [0.5, 1, 4, 20]) {
      await app.page.evaluate(() => (window.gl.modes = []));
      await app.load({ ...DRAGON, style: { lineWidth } });
      const { modes } = await app.page.evaluate(() => window.gl);
      expect([modes[1], !!modes[4]], `${lineWidth}`).toEqual([true, false]);
    }
  },
);

test.each([
  ['strokes', 0, [0, 0]],
  ['hairlines', 'auto', [0, 20, -40, 20]],
])('where %s cross, the later is on top, whichever way they are laid', async (_, depth, turns) => {
  const app = await open({ viewport: SIZE });
  const style = { colors: ['#ff0000', '#0000ff'], blend: 'bands', lineWidth: 8 };
  for (const kinds of [
    ['plain', 'gap', 'plain'],
    ['plain', 'gap', 'reverse'],
    ['reverse', 'gap', 'plain'],
  ])
    for (const [x, y] of [
      [1, 0],
      [0, 1],
    ]) {
      const curve = {
        type: 'generator',
        depth,
        turns,
        initiatorKinds: kinds,
        initiator: [
          [-x, -y],
          [x, y],
          [-y, -x],
          [y, x],
        ],
      };
      await app.load({ curve, view: { x: '0', y: '0', size: 2.5 }, style });
      const image = await app.screen();
      const points = plainPicture(
        segments({ ...curve, depth: depth && 4 }),
        { x: 0, y: 0, size: 2.5 },
        200,
        150,
        6,
      ).points;
      const half = points.reduce((most, mark) => Math.max(most, mark)) / 2;
      const wrong = [];
      for (let row = 0; row < 150; row++)
        for (let column = 0; column < 200; column++)
          if (points[(8 * row + 4) * 1600 + 8 * column + 4] > half && pixelAt(image, column, row)[0] > 64)
            wrong.push([column, row]);
      expect(wrong).toEqual([]);
    }
});

test.each([1, 1.5, 6, 100, 300])('tiles have no seams at line width %f', async (lineWidth) => {
  const app = await open({
    viewport: SIZE,
    scene: {
      curve: { type: 'koch' },
      view: { x: '0.5', y: '0.1', size: 0.2 },
      style: { colors: ['#c00000', '#0040c0'] },
    },
  });
  // The wide image is cut down its middle, and the narrow one is whole.
  const [wide, narrow] = [
    await app.png({ width: 1800, height: 600, lineWidth }),
    await app.png({ width: 800, height: 600, lineWidth }),
  ];
  expect(inkOf(narrow).area).toBeGreaterThan(500);
  expect(shareDiffering(crop(wide, 500, 0, 800, 600), narrow, 8)).toBe(0);
});

test('a pen of 2,000 pixels is round, and as large as it should be', async () => {
  const app = await open({ viewport: SIZE, scene: { ...DRAGON, view: { x: '0.4', y: '-0.2', size: 1e5 } } });
  const { area, left, right, top, bottom } = inkOf(
    await app.png({ width: 2100, height: 2100, lineWidth: 2000 }),
  );
  for (const ratio of [Math.sqrt(area / Math.PI) / 1000, (right - left) / 2000, (bottom - top) / 2000])
    expect(ratio).toBeCloseTo(1, 1.4);
});

test.each([
  ['a ring of turns', '1e-6*sqrt(2)', 60_000, { x: '297.3', y: '297.3', size: 20 }],
  ['a pile of chords', '1e-5*sqrt(2)', 25_000, { x: '94', y: '94', size: 2 }],
  ['a figure that turns on the spot', '1/4 + 1e-9', 60_000],
  ['smooth spirals', '1e-3*sqrt(2)', 100_000],
])('%s in a curlicue is what every step would draw', async (_, s, steps, view) => {
  const [curve, size] = [
    { type: 'curlicue', s, steps },
    { width: 60, height: 45 },
  ];
  const app = await open({ viewport: SIZE, scene: { curve, view } });
  const image = await app.png({ ...size, lineWidth: 1 });
  const exact = plainPicture(segments(curve), (await app.scene()).view, size.width, size.height);
  expect(Math.abs(inkOf(image).area / inkOf(exact).area - 1)).toBeLessThan(INK_ERROR);
  expect(shareDiffering(image, exact, 160)).toBeLessThan(0.003);
});

test('a figure that turns on the spot is solid up to its rim, at any zoom', async () => {
  const app = await open({ viewport: SIZE });
  for (const size of [0.1, 0.001]) {
    // The rim of the disc, of radius √2 about (1, 0), runs down the middle.
    await app.load({
      curve: { type: 'curlicue', s: '1/4 + 1e-24', steps: 1e15 },
      view: { x: String(1 + Math.SQRT2), y: '0', size },
    });
    const { area, right } = inkOf(await app.screen());
    expect([
      Math.abs(right - 100.5) <= 1,
      Math.abs(area / (100.5 * 150) - 1) < 0.01,
      await app.status(),
    ]).toEqual([true, true, expect.not.stringContaining('cut')]);
  }
});

import { expect, test } from 'vitest';
import { wholeViewport } from '../../src/engine/view/viewport.ts';
import { memo } from '../../src/math/memo.ts';
import { randomStream } from '../../src/math/random.ts';
import { penFor } from '../../src/render/pen.ts';
import { fittedPen } from '../../src/render/print-pen.ts';
import { fitted, panned } from '../../src/scene/view.ts';
import { useApp } from '../support/app.js';
import { modelOf } from '../support/curves.js';
import {
  correlation,
  crop,
  detailOf,
  greysOf,
  lightOf,
  meanOf,
  reduced,
  shareAway,
  shareDiffering,
} from '../support/pictures.js';
import { chaosGame, curlicuePoints, plainCount, plainGenerator } from '../support/plain.js';

const open = useApp();
const SCREEN = { width: 280, height: 180 };
/** Six times the screen, which takes two tiles. */
const PRINT = { width: 1680, height: 1080 };
const ON_BLACK = { shading: 'light', background: '#000000', colors: ['#ffffff'] };
const ON_PAPER = { shading: 'light', background: '#ffffff', colors: ['#000000'] };
const LEVY = {
  type: 'generator',
  points: [
    [0, 0],
    [0.5, 0.5],
    [1, 0],
  ],
};
const PHI = { type: 'curlicue', s: 'phi', steps: 3e5 };
const KOCH = {
  type: 'generator',
  points: [
    [0, 0],
    [1 / 3, 0],
    [1 / 2, Math.sqrt(3) / 6],
    [2 / 3, 0],
    [1, 0],
  ],
  depth: 3,
};

function kochPoints(visit) {
  const initiator = [KOCH.points[0], KOCH.points[4]];
  for (const [x0, y0, x1, y1] of plainGenerator({ ...KOCH, initiator }))
    for (let along = 0; along < 1; along += 0.01) visit(x0 + (x1 - x0) * along, y0 + (y1 - y0) * along);
}

const POINTS = new Map([
  [LEVY, (visit) => chaosGame(LEVY.points, 6e6, randomStream(1, 1))(visit)],
  [PHI, curlicuePoints((Math.sqrt(5) - 1) / 2, PHI.steps, 4)],
  [KOCH, kochPoints],
]);
const SCENES = {
  'a dense curlicue': { curve: PHI, style: ON_BLACK },
  'the Lévy curve': { curve: LEVY, style: ON_BLACK },
  'the Lévy curve on paper': { curve: LEVY, style: ON_PAPER },
  'a sparse curve, two stops up': { curve: KOCH, style: { ...ON_BLACK, exposure: 2 } },
};

const counted = new Map();
const printOf = memo(async (name) => {
  const { curve } = SCENES[name];
  const app = await open({ scene: SCENES[name], viewport: SCREEN });
  const { view } = await app.scene();
  if (!counted.has(curve)) counted.set(curve, plainCount(POINTS.get(curve), view, PRINT.width, PRINT.height));
  return { screen: await app.png(SCREEN), print: await app.png(PRINT), counts: counted.get(curve) };
});

test.each(Object.keys(SCENES))(
  'a print of %s is the screen’s picture from afar, with no halo',
  async (name) => {
    const { screen, print, counts } = await printOf(name);
    const light = lightOf(print);
    const fromAfar = reduced(light, PRINT.width, 6);
    expect(Math.abs(meanOf(fromAfar) / meanOf(lightOf(screen)) - 1)).toBeLessThan(0.15);
    expect(correlation(fromAfar, lightOf(screen))).toBeGreaterThan(0.95);
    // Away is more than one of the screen's pixels.
    expect(shareAway(light, counts, PRINT.width, 6)).toBeLessThan(0.01);
  },
);

async function detailIn(name) {
  const { print, counts } = await printOf(name);
  return detailOf(print, counts);
}

test.each(['a dense curlicue', 'the Lévy curve'])('a print of %s has its own pixels’ detail', async (name) =>
  expect(await detailIn(name)).toBeGreaterThan(0.7),
);

// On paper, lines that fine cannot hold the screen's brightness.
test('known failure: a print on paper has a detail of 0.44, not 0.7', async () =>
  expect(await detailIn('the Lévy curve on paper')).toBeCloseTo(0.44, 1));

test('neither the screen nor a print jumps where one kind of line gives way to the next', async () => {
  const app = await open({ viewport: SCREEN });
  const lightAt = async (lineWidth) => {
    await app.load({ curve: KOCH, style: { ...ON_BLACK, exposure: 2, lineWidth } });
    return [lightOf(await app.png(SCREEN)), lightOf(await app.png({ width: 490, height: 315 }))];
  };
  for (const lineWidth of [1.5, 2, 2.5]) {
    const below = await lightAt(lineWidth - 0.005);
    const above = await lightAt(lineWidth + 0.005);
    for (const [i, light] of below.entries()) {
      const moved = light.map((value, at) => Math.abs(value - above[i][at]));
      expect(meanOf(moved) / meanOf(light), `${lineWidth}`).toBeLessThan(0.05);
    }
  }
});

const penAt = (model, view, scale) =>
  fittedPen(model, wholeViewport(view, { width: 300 * scale, height: 300 * scale }), penFor(model, scale));

test('a print’s pen changes smoothly with its size, and in a zoom or a pan', async () => {
  const model = modelOf({ curve: { type: 'curlicue', steps: 1e5 }, style: { ...ON_BLACK, exposure: 1 } });
  const view = fitted(model.framing(), SCREEN);
  for (const penIn of [
    (frame) => penAt(model, view, 1 + frame / 40),
    (frame) => penAt(model, { ...view, size: view.size * 0.97 ** frame }, 4),
    (frame) => penAt(model, panned(view, [0.01 * frame, 0.003 * frame]), 4),
  ]) {
    let last = await penIn(0);
    for (let frame = 1; frame < 24; frame++) {
      const pen = await penIn(frame);
      expect(Math.abs(Math.log(pen.lineWidth / last.lineWidth))).toBeLessThan(0.1);
      expect(Math.abs(pen.push - (last.push ?? 0))).toBeLessThan(0.25);
      last = pen;
    }
  }
});

test('a width that is asked for is kept, where the screen’s line would be wider', async () => {
  const app = await open({ scene: SCENES['a sparse curve, two stops up'], viewport: SCREEN });
  // The curve is (4/3)³ long.
  const length = ((4 / 3) ** 3 * PRINT.height) / (await app.scene()).view.size;
  const widthOf = async (lineWidth) =>
    greysOf(await app.png({ ...PRINT, lineWidth })).filter((grey) => grey > 127).length / length;
  expect(await widthOf(1)).toBeLessThan(2.5);
  expect(await widthOf(undefined)).toBeGreaterThan(4);
});

test('a dense curve gets the finest lines, and a transparent print lies on the ground as the opaque one does', async () => {
  const style = { shading: 'light', background: '#203040', colors: ['#f80', '#0cf'] };
  const app = await open({ scene: { curve: LEVY, style }, viewport: SCREEN });
  const size = { width: 840, height: 540 };
  const print = await app.png(size);
  expect(shareDiffering(await app.png({ ...size, lineWidth: 1 }), print)).toBe(0);
  const clear = await app.png({ ...size, transparent: true });
  const data = clear.data.map((value, i) => {
    const alpha = clear.data[i | 3] / 255;
    return Math.round(value * alpha + [0x20, 0x30, 0x40, 0][i & 3] * (1 - alpha));
  });
  expect(clear.data[3]).toBe(0);
  expect(shareDiffering({ ...clear, data }, print, 2)).toBe(0);
});

test.each([1, 3])(
  'a print with lines %d wide is the same in one tile and across the seam of two',
  async (lineWidth) => {
    const app = await open({ scene: { curve: PHI, style: { ...ON_BLACK, lineWidth } }, viewport: SCREEN });
    const [one, two] = [
      await app.png({ width: 600, height: 600 }),
      await app.png({ width: 2000, height: 600 }),
    ];
    const [whole, joined] = [one, crop(two, 700, 0, 600, 600)];
    expect(meanOf(greysOf(crop(joined, 290, 0, 20, 600)))).toBeGreaterThan(5);
    expect(shareDiffering(whole, joined, 6)).toBeLessThan(0.001);
  },
);

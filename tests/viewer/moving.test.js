import { expect, test } from 'vitest';
import { offsetOf } from '../../src/scene/view.ts';
import { onPicture, useApp, windowFor } from '../support/app.js';
import { crop, inkOf, REFERENCE_PICTURES, shareDiffering } from '../support/pictures.js';
import { greatestGap } from '../support/plain.js';

const open = useApp();
const deepKoch = REFERENCE_PICTURES.find(({ name }) => name === 'koch-1e-295').scene;

/** The world point under a pixel of the window, whose picture is 900×600. */
const under = ({ x, y, size }, [px, py]) => [
  Number(x) + ((px - 450) * size) / 600,
  Number(y) - ((py - onPicture(0, 300)[1]) * size) / 600,
];

const wheel = (app, event, times = 1) =>
  app.page.evaluate(
    ([event, times]) => {
      for (let i = 0; i < times; i++)
        document
          .querySelector('canvas')
          .dispatchEvent(new WheelEvent('wheel', { cancelable: true, ...event }));
    },
    [event, times],
  );

test('the app opens on a richly coloured picture, fitted beside the panel', async () => {
  const app = await open({ hash: '', window: { width: 760, height: 420 } });
  const image = await app.screen();
  const panel = await app.page.locator('#panel').boundingBox();
  const colors = (left, width) =>
    new Set(new Uint32Array(Uint8Array.from(crop(image, left, 0, width, image.height).data).buffer)).size;
  expect(colors(0, panel.x)).toBeGreaterThan(500);
  expect([image.width, colors(0, 10), colors(panel.x - 10, 10)]).toEqual([panel.x, 1, 1]);
});

test('a curve opens centred, and a resize fits it again', async () => {
  const app = await open({ fresh: true, viewport: { width: 1200, height: 400 } });
  for (const [width, height] of [
    [1200, 400],
    [440, 700],
  ]) {
    await app.page.setViewportSize(windowFor({ width, height }));
    const { left, right, top, bottom } = inkOf(await app.screen());
    expect(greatestGap([left + right, top + bottom], [width, height])).toBeLessThanOrEqual(2);
    expect(Math.max((right - left) / width, (bottom - top) / height)).toBeCloseTo(0.9, 1.5);
  }
  await app.togglePanel();
  expect((await app.screen()).width, 'with the panel closed').toBe(760);
});

test.each([
  ['a billionfold', { curve: { type: 'koch' }, view: { x: '0.5', y: '0.28867513459481288', size: 1e-9 } }],
  ['1e-295', deepKoch],
])('zoomed to %s, a drag of one pixel moves the picture one pixel', async (_, scene) => {
  const app = await open({ scene });
  const before = await app.screen();
  await app.drag([200, 300], [201, 300]);
  const after = await app.screen();
  expect(inkOf(before).area).toBeGreaterThan(500);
  expect(shareDiffering(crop(before, 0, 0, 899, 600), crop(after, 1, 0, 899, 600), 4)).toBe(0);
});

test('the wheel and a double click zoom about the pointer, gliding or not', async () => {
  const app = await open({ reducedMotion: 'no-preference' });
  const [{ view: start }, pointer] = [await app.scene(), [123, 456]];
  await app.page.mouse.move(...pointer);
  await app.page.mouse.wheel(0, -300);
  await expect.poll(async () => (await app.scene()).view.size).toBe(start.size / 2);
  await app.page.mouse.dblclick(...pointer);
  const { view } = await app.scene();
  expect(view.size).toBe(start.size / 4);
  expect(greatestGap(under(view, pointer), under(start, pointer))).toBeLessThan(1e-9);
  expect(shareDiffering(await app.screen(), await app.png({ width: 900, height: 600 }))).toBe(0);
});

test('50 notches in and out at a corner leave no drift', async () => {
  const app = await open();
  const { view } = await app.scene();
  for (const deltaY of [-100, 100]) await wheel(app, { deltaY, clientX: 3, clientY: 597 }, 50);
  expect(Math.hypot(...offsetOf((await app.scene()).view, view)) * 600).toBeLessThan(0.001);
});

test.each([0.75, 2])(
  'at pixel ratio %f a notch is the same zoom in pixels, in lines and with ctrl',
  async (deviceScaleFactor) => {
    const app = await open({ deviceScaleFactor, viewport: { width: 300, height: 200 } });
    const ratioAfter = async (event) => {
      const { view } = await app.scene();
      await wheel(app, event);
      return view.size / (await app.scene()).view.size;
    };
    for (const event of [{ deltaY: -100 }, { deltaY: -3, deltaMode: 1 }, { deltaY: -100, ctrlKey: true }])
      expect(await ratioAfter(event)).toBeCloseTo(2 ** (1 / 3), 9);
    expect(await ratioAfter({ deltaY: -1e6 })).toBeCloseTo(4, 9);
  },
);

test('two fingers pinch about their middle', async () => {
  const app = await open({ hasTouch: true });
  const { view: start } = await app.scene();
  const touch = await app.page.context().newCDPSession(app.page);
  const fingers = (type, spread) =>
    touch.send('Input.dispatchTouchEvent', {
      type,
      touchPoints: spread ? [-1, 1].map((side, id) => ({ id, x: 300 + side * spread, y: 400 })) : [],
    });
  await fingers('touchStart', 40);
  await fingers('touchMove', 120);
  await fingers('touchEnd');
  const { view } = await app.scene();
  expect(start.size / view.size).toBeCloseTo(3, 6);
  expect(greatestGap(under(view, [300, 400]), under(start, [300, 400]))).toBeLessThan(1e-6);
});

test('keys pan, zoom, fit and change depth, and the help lists them', async () => {
  const app = await open();
  const { view: start } = await app.scene();
  for (const key of ['ArrowRight', '+', '+', ']']) await app.page.keyboard.press(key);
  const { view, curve } = await app.scene();
  expect([offsetOf(view, start)[0], start.size / view.size, curve.depth]).toEqual([
    expect.closeTo(0.1, 6),
    expect.closeTo(2, 6),
    4,
  ]);
  for (const key of ['[', 'f', '?']) await app.page.keyboard.press(key);
  expect((await app.scene()).view).toEqual(start);
  expect(await app.page.getByRole('dialog').innerText()).toMatch(/Pan[^]*Zoom[^]*Fit[^]*depth[^]*Save/);
});

test('the wheel reaches the limit, which is announced, and comes back', async () => {
  const app = await open({ scene: deepKoch });
  await wheel(app, { deltaY: -600, clientX: 450, clientY: onPicture(0, 300)[1] }, 20);
  expect((await app.scene()).view.size).toBe(1e-300);
  expect(await app.status()).toContain('zoom limit');
  await wheel(app, { deltaY: 600, clientX: 450, clientY: onPicture(0, 300)[1] }, 499);
  expect((await app.scene()).view.size).toBeCloseTo(2.68, 2);
  expect(inkOf(await app.screen()).area).toBeGreaterThan(500);
});

test('a view that has left the curve says so and offers Fit', async () => {
  const app = await open({ scene: { view: { x: '0.5', y: '-0.3', size: 0.1 } } });
  await expect.poll(app.status).toContain('out of view');
  await app.page.locator('#status').getByRole('button', { name: 'Fit' }).click();
  expect(inkOf(await app.screen()).area).toBeGreaterThan(1000);
  expect(await app.status()).not.toContain('out of view');
  await app.load({
    curve: { type: 'koch', depth: 0 },
    style: { corners: 1 },
    view: { x: '1', y: '0', size: 0.1 },
  });
  await expect.poll(app.status).toContain('out of view');
});

test('a dive zooms along the curve until any input, and its own button stops it too', async () => {
  const app = await open({ scene: { curve: { type: 'koch' } }, viewport: { width: 480, height: 360 } });
  const size = () => app.page.evaluate(() => fractaline.scene().view.size);
  for (const stop of [() => app.page.keyboard.press('x'), () => app.press('Stop')]) {
    const start = await size();
    await app.press('Dive');
    await expect.poll(size).toBeLessThan(start / 3);
    await stop();
    const stopped = await size();
    expect(inkOf(await app.screen()).area).toBeGreaterThan(400);
    expect(await size()).toBe(stopped);
    await app.press('Undo');
    expect(await size()).toBe(start);
  }
});

test('Alt with a letter is left to the browser, and so is the keyless event that autofill sends', async () => {
  const app = await open();
  const taken = await app.page.evaluate(() =>
    [new KeyboardEvent('keydown', { key: 'd', altKey: true, cancelable: true }), new Event('keydown')].map(
      (event) => !dispatchEvent(event),
    ),
  );
  expect([taken, app.errors]).toEqual([[false, false], []]);
});

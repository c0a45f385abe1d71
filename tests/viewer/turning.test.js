import { expect, test } from 'vitest';
import { sceneFromLink } from '../../src/scene/link.ts';
import { onPicture, useApp } from '../support/app.js';
import { agreement, crop, inkOf, REFERENCE_PICTURES, shareDiffering } from '../support/pictures.js';

const open = useApp();
const deepKoch = REFERENCE_PICTURES.find(({ name }) => name === 'koch-1e-295').scene;
const LINE = { type: 'lsystem', axiom: 'F', rules: {}, depth: 0, heading: 40 };
const rotationIn = async (app) => (await app.scene()).view.rotation ?? 0;

test('a quarter turn to the left at 1e-295 is the picture turned, and a drag still follows the pointer', async () => {
  const app = await open({ scene: deepKoch });
  const size = { width: 300, height: 300, lineWidth: 1 };
  const upright = await app.png(size);
  await app.load({ ...deepKoch, view: { ...deepKoch.view, rotation: 90 } });
  const data = upright.data.map(
    (_, i) => upright.data[4 * (((i >> 2) % 300) * 300 + 299 - Math.floor(i / 1200)) + (i & 3)],
  );
  expect(agreement({ ...upright, data }, await app.png(size))).toBe(1);

  await app.load({ ...deepKoch, view: { ...deepKoch.view, rotation: 37 } });
  const before = await app.screen();
  await app.drag([200, 300], [203, 300]);
  expect(
    shareDiffering(crop(before, 0, 0, 897, 600), crop(await app.screen(), 3, 0, 897, 600), 40),
  ).toBeLessThan(1e-4);
});

test('a Shift-drag turns and snaps, is one step to undo, and reaches the link', async () => {
  const app = await open({ fresh: true });
  await app.page.keyboard.down('Shift');
  // From due left of the centre to 43.5° below that.
  await app.drag(onPicture(250, 300), onPicture(250, 490));
  expect(await rotationIn(app)).toBe(45);
  await app.drag(onPicture(250, 300), onPicture(250, 325));
  await app.page.keyboard.up('Shift');
  expect(await rotationIn(app)).toBe(52.1);
  await expect.poll(() => sceneFromLink(new URL(app.page.url()).hash).view?.rotation).toBe(52.1);
  await app.press('Undo');
  expect(await rotationIn(app)).toBe(45);
  await app.press('Undo');
  expect(await rotationIn(app)).toBe(0);
});

test('two fingers twist the picture, but not by the wobble of a pinch', async () => {
  const app = await open();
  const twist = (degrees) =>
    app.page.evaluate((degrees) => {
      const touch = (type, pointerId, angle) =>
        document.querySelector('canvas').dispatchEvent(
          new PointerEvent(type, {
            pointerId,
            clientX: 300 + 80 * Math.cos(angle),
            clientY: 300 - 80 * Math.sin(angle),
          }),
        );
      for (const [type, angle] of [
        ['pointerdown', 0],
        ...[1, 2, 3, 4].map((i) => ['pointermove', (degrees * i * Math.PI) / 720]),
        ['pointerup', 0],
      ])
        for (const finger of [0, 1]) touch(type, finger + 5, angle + finger * Math.PI);
    }, degrees);
  await twist(8);
  expect(await rotationIn(app)).toBe(0);
  await twist(-101);
  expect(await rotationIn(app)).toBe(-90);
});

test('Fit keeps the turn, and can choose the one that fills the page', async () => {
  const app = await open({ fresh: true, scene: { curve: LINE }, viewport: { width: 1000, height: 800 } });
  await app.type('Rotation', '50');
  await app.page.locator('canvas').press('+');
  await app.press('Fit');
  const upright = inkOf(await app.screen());
  expect([upright.right - upright.left <= 2, upright.bottom - upright.top]).toEqual([
    true,
    expect.closeTo(720, -0.7),
  ]);
  await app.press('Turn to fill the page');
  // A line is longest along the diagonal of the picture.
  const { left, right, top, bottom } = inkOf(await app.screen());
  expect(Math.hypot(right - left, bottom - top)).toBeGreaterThan(1140);
  await app.type('Rotation', '900');
  expect(await app.alerts()).toContain('Rotation must be a number from -360 to 360');
});

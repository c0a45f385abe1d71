import { expect, test } from 'vitest';
import { randomStream } from '../../src/math/random.ts';
import { useApp } from '../support/app.js';

const open = useApp();

test('a random walk through the interface ends with no error, no stuck progress and flat GPU memory', async () => {
  const viewport = { width: 740, height: 240 };
  const app = await open({ fresh: true, window: viewport });
  const { page } = app;
  const random = randomStream(7, 0);
  const pick = (items) => items[Math.floor(random() * items.length)];
  const pickFrom = async (selector) => pick(await page.locator(selector).filter({ visible: true }).all());
  const onCanvas = () => [20 + random() * 200, 110 + random() * 40];
  const chooseIn = async (menu) =>
    menu.selectOption({ index: Math.floor(random() * (await menu.locator('option').count())) });

  const actions = [
    () => chooseIn(app.field('Curve')),
    async () => chooseIn(await pickFrom('#panel select')),
    async () => {
      const field = await pickFrom('#panel :is(.lil-string, .terms) input[type=text]');
      await field.fill(
        pick([
          '0',
          '1',
          '3',
          '7',
          '0.5',
          '40',
          '-1',
          'auto',
          'pi',
          '1/3',
          '',
          'F+F',
          '1e99',
          '<',
          '5mm',
          '90',
        ]),
      );
      await field.press('Enter');
    },
    async () => (await pickFrom('#panel input[type=range]')).press(pick(['ArrowLeft', 'ArrowRight', 'Home'])),
    async () => (await pickFrom('#panel input:is([type=checkbox], [type=radio])')).click(),
    async () =>
      (
        await pickFrom('#panel .colors button:enabled, #panel .symbols button, #panel .lil-function button')
      ).click(),
    () => page.mouse.move(...onCanvas()).then(() => page.mouse.wheel(0, pick([-600, -100, 300]))),
    () => app.drag(onCanvas(), onCanvas()),
    () =>
      page.setViewportSize({
        width: 730 + Math.floor(random() * 60),
        height: 220 + Math.floor(random() * 60),
      }),
    () =>
      page
        .locator('canvas')
        .press(pick(['Control+z', 'Control+z', 'Control+Shift+z', 'f', '[', ']', ' ', 'd', ',', 'k'])),
    () =>
      page.keyboard
        .down('Shift')
        .then(() => app.drag(onCanvas(), onCanvas()))
        .then(() => page.keyboard.up('Shift')),
    () => app.choose('Shading', pick(['Ink', 'Light'])),
    () => app.type('Round corners', pick(['0', '1'])),
    () =>
      app.drop(
        'pasted.txt',
        pick(['F → (0.5) F[+F]F | (0.5) F[-F]F', 'n=3, δ=60°\nF--F--F\nF → F+F--F+F', 'F → F(1)']),
      ),
    () => app.exported('exportPng', { width: 90, height: 60 }),
    () => app.exported('exportVideo', { width: 90, height: 60, seconds: 1, fps: 2 }),
    // A limit curve has no last segment to plot.
    () =>
      app
        .exported('exportSvg', { width: 90, height: 60, plotter: true })
        .catch(({ message }) => expect(message).toMatch(/every segment|would hold/)),
  ];
  const memory = async () => {
    await page.setViewportSize(viewport);
    await app.load({ curve: { type: 'koch', depth: 3, sides: 4 } });
    return { bytes: (await app.stats()).gpuBytes, buffers: await page.evaluate(() => window.gl.buffers) };
  };

  const before = await memory();
  const kinds = new Set();
  await app.openSave();
  for (let step = 0; step < 140; step++) {
    // The choices of Save and of the video are set too, but their buttons would write files of any size.
    await page.$$eval('.lil-closed > .lil-title', (titles) => titles.forEach((title) => title.click()));
    await pick(actions)();
    kinds.add(await page.evaluate(() => fractaline.scene().curve.type));
  }
  expect(kinds.size).toBeGreaterThanOrEqual(4);
  await app.press('Close Save');
  expect(await memory()).toEqual(before);
  await expect.poll(() => page.locator('progress:visible').count()).toBe(0);
});

import { expect, test } from 'vitest';
import { useApp } from '../support/app.js';
import { HILBERT } from '../support/curves.js';
import { inkOf } from '../support/pictures.js';
import { vertexAt } from '../../src/index.ts';

const open = useApp();
const CURLICUE = { type: 'curlicue', s: 'pi', steps: 20_000 };
const COAST = { type: 'coastline', depth: 4, seed: 1 };
const ZIGZAG = { type: 'generator', turns: [0, 60, -120, 60], depth: 3 };

function viewOn(curve, vertex, size) {
  const [x, y] = vertexAt(curve, vertex).map(String);
  return { x, y, size, rotation: 30 };
}

test('an edit that would leave a moved view empty fits the curve, in the same step', async () => {
  const app = await open({ viewport: { width: 440, height: 360 } });
  const hilbert = { ...HILBERT, depth: 5 };
  for (const [curve, view, edit] of [
    [CURLICUE, viewOn(CURLICUE, 15_000, 8), () => app.type('S', 'e')],
    [CURLICUE, viewOn(CURLICUE, 15_000, 8), () => app.type('Steps', '100')],
    [CURLICUE, viewOn(CURLICUE, 15_000, 8), () => app.choose('Famous S', '√2')],
    // What is left is a dot in the middle.
    [CURLICUE, viewOn(CURLICUE, 0, 500), () => app.type('Steps', '3')],
    [ZIGZAG, viewOn(ZIGZAG, 32, 0.02), () => app.type('Depth', '0')],
    [ZIGZAG, viewOn(ZIGZAG, 32, 0.02), () => app.type('Turns', '0, -60, 120, -60')],
    [COAST, viewOn(COAST, 40, 1e-4), () => app.type('Seed', '2')],
    [hilbert, viewOn(hilbert, 500, 3), () => app.type('Axiom', 'F+F')],
  ]) {
    await app.load({ curve, view });
    const before = await app.scene();
    await edit();
    const after = await app.scene();
    await app.press('Fit');
    expect([after, after.view.rotation], String(edit)).toEqual([await app.scene(), 30]);
    await app.press('Undo');
    expect(await app.scene(), String(edit)).toEqual(before);
  }
});

test('a view that still shows the curve is kept, and one that is loaded stays even if it is empty', async () => {
  const view = viewOn(CURLICUE, 500, 8);
  const app = await open({ scene: { curve: CURLICUE, view } });
  await app.type('S', 'pi + 1e-12');
  await app.type('Steps', '1000');
  expect((await app.scene()).view).toEqual(view);

  const empty = { x: '9000', y: '0', size: 3 };
  await app.load({ curve: CURLICUE, view: empty });
  expect((await app.scene()).view).toEqual(empty);
  await app.choose('Curve', 'Heighway dragon');
  await app.press('Undo');
  expect(inkOf(await app.screen()).area).toBeGreaterThan(500);
});

test('no frame on the way is blank', async () => {
  const app = await open({ scene: { curve: CURLICUE, view: viewOn(CURLICUE, 15_000, 8) } });
  await app.page.evaluate(() => {
    // The canvas is read after each of the GPU's draws onto it.
    const [canvas, { prototype }] = [document.querySelector('canvas'), WebGL2RenderingContext];
    const context = canvas.getContext('webgl2');
    const pixels = new Uint8Array(4 * canvas.width * canvas.height);
    window.shown = [];
    for (const name of ['drawArrays', 'drawElements'])
      context[name] = (...args) => {
        prototype[name].apply(context, args);
        if (context.getParameter(context.FRAMEBUFFER_BINDING)) return;
        context.readPixels(0, 0, canvas.width, canvas.height, context.RGBA, context.UNSIGNED_BYTE, pixels);
        window.shown.push(pixels.some((value) => value < 128));
      };
    window.stopWatching = () => delete context.drawArrays && delete context.drawElements;
  });
  for (const [label, text] of [
    ['Steps', '100'],
    ['S', 'e'],
  ]) {
    await app.type(label, text);
    await app.settled();
    await app.press('Undo');
    await app.settled();
  }
  expect(await app.page.evaluate(() => (window.stopWatching(), [...new Set(window.shown)]))).toEqual([true]);
});

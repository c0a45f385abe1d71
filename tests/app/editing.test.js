import { expect, test } from 'vitest';
import { onPicture, useApp } from '../support/app.js';
import { HILBERT } from '../support/curves.js';
import { inkOf } from '../support/pictures.js';
import { vertexAt } from '../../src/index.ts';
import { sceneFromLink } from '../../src/scene/link.ts';

const open = useApp();
const CURLICUE = { type: 'curlicue', s: 'pi', steps: 20_000 };

function viewOn(curve, vertex, size) {
  const [x, y] = vertexAt(curve, vertex).map(String);
  return { x, y, size, rotation: 30 };
}

test('the panel’s edits go by the view rule, and Undo brings back the curve and the view', async () => {
  const app = await open({ viewport: { width: 440, height: 360 } });
  const late = viewOn(CURLICUE, 15_000, 8);
  const dragon = { type: 'dragon', depth: 8 };
  for (const [rule, curve, view, edit] of [
    ['fit', CURLICUE, late, () => app.type('S', 'pi + 1e-12')],
    ['fit', CURLICUE, late, () => app.choose('Famous S', '√2')],
    ['fit', CURLICUE, late, () => app.type('Steps', '100')],
    // What is left would be a dot in the middle.
    ['fit', CURLICUE, viewOn(CURLICUE, 0, 50), () => app.type('Steps', '3')],
    ['fit', CURLICUE, late, () => app.press('Fit')],
    ['stay', CURLICUE, viewOn(CURLICUE, 500, 8), () => app.type('Steps', '1000')],
    ['stay', CURLICUE, late, () => app.press('Edit the formula')],
    ['stay', dragon, viewOn(dragon, 3, 0.5), () => app.choose('Size', 'Square post, 1:1')],
    ['stay', dragon, viewOn(dragon, 3, 0.5), () => app.press('Edit the generator')],
  ]) {
    await app.load({ curve, view });
    const before = await app.scene();
    await edit();
    const after = (await app.scene()).view;
    if (rule === 'fit') await app.press('Fit');
    expect([after, after.rotation], String(edit)).toEqual([
      rule === 'fit' ? (await app.scene()).view : view,
      30,
    ]);
    await app.press('Undo');
    expect(await app.scene(), String(edit)).toEqual(before);
  }
});

test('a nudge keeps the same step in the middle, and an edit that empties the view offers Fit', async () => {
  const app = await open({
    viewport: { width: 440, height: 360 },
    scene: { curve: CURLICUE, view: viewOn(CURLICUE, 15_000, 8) },
  });
  await app.field('Nudge').fill('0.2');
  await app.field('Nudge').fill('0.8');
  const { curve, view } = await app.scene();
  expect([+view.x, +view.y, view.size]).toEqual(
    [...vertexAt(curve, 15_000), 8].map((value) => expect.closeTo(value, 3)),
  );

  const koch = { type: 'koch', depth: 2 };
  await app.load({ curve: koch, view: viewOn(koch, 8, 0.02) });
  await app.type('Depth', '0');
  await app.page.locator('#status').getByRole('button', { name: 'Fit' }).click();
  expect(inkOf(await app.screen()).area).toBeGreaterThan(500);
});

test('a pause in Rules changes nothing else, and Back replaces the text under the caret; Undo then goes on backwards', async () => {
  const app = await open({
    fresh: true,
    viewport: { width: 440, height: 500 },
    scene: { curve: { ...HILBERT, depth: 2 } },
  });
  const { page } = app;
  const rules = app.field('Rules');
  const inAddress = () => sceneFromLink(new URL(page.url()).hash).curve;
  await app.type('Depth', '3');
  await expect.poll(inAddress).toMatchObject({ depth: 3 });
  const [before, text] = [await app.scene(), await rules.inputValue()];
  await rules.press('Control+End');
  await page.keyboard.type('\nF');
  await expect.poll(app.alerts).toMatch(/^Line 3: .*->.*=/);
  expect(await app.scene()).toEqual(before);
  await page.keyboard.type(' = FQ // a slip');
  await expect.poll(inAddress).toEqual({ ...before.curve, rules: { ...HILBERT.rules, F: 'FQ' } });
  await rules.blur();
  expect([await rules.inputValue(), await app.alerts(), await page.locator('.notes').innerText()]).toEqual([
    `${text}\nF = FQ // a slip`,
    '',
    expect.stringContaining('Q was ignored'),
  ]);

  await rules.focus();
  await page.goBack();
  await expect.poll(() => rules.inputValue()).toBe(text);
  await app.press('Undo');
  expect((await app.scene()).curve.depth).toBe(2);
  // The field goes while it has text that was never applied.
  await rules.pressSequentially('x');
  await app.load({ curve: { type: 'dragon', depth: 2 } });
  expect([await app.alerts(), (await app.scene()).curve.type]).toEqual(['', 'dragon']);
});

test('touching the picture gives it the keys, and so does leaving a menu or the gallery', async () => {
  const app = await open({ viewport: { width: 440, height: 360 } });
  const { page } = app;
  const curve = async () => (await app.scene()).curve;
  await app.field('Curve').focus();
  await page.mouse.move(...onPicture(200, 200));
  await page.mouse.wheel(0, -100);
  await expect.poll(() => page.locator('canvas:focus').count()).toBe(1);
  await app.download(() => page.keyboard.press('s'));
  await app.field('Inward').click();
  await page.keyboard.press(']');
  expect(await curve()).toMatchObject({ type: 'koch', inward: true, depth: 4 });

  await app.press('Gallery');
  await app.press('Koch snowflake');
  await page.keyboard.press('Space');
  expect([await page.locator('#gallery').isVisible(), (await app.scene()).animation.type]).toEqual([
    false,
    'levels',
  ]);
});

test('Escape takes back what was typed, refused or not', async () => {
  const app = await open({ viewport: { width: 440, height: 360 } });
  const depth = app.field('Depth');
  await app.type('Depth', 'deep');
  for (const act of [() => depth.focus(), () => depth.fill('1')]) {
    await act();
    await depth.press('Escape');
    expect([await depth.inputValue(), await app.alerts(), (await app.scene()).curve.depth]).toEqual([
      '3',
      '',
      3,
    ]);
  }
});

test('a Fractint entry opens again after Undo', async () => {
  const app = await open({ fresh: true, viewport: { width: 440, height: 500 } });
  await app.drop(
    'two.l',
    'Saw {\nAngle 6\nAxiom F\nF=F+F--F+F\n}\nFork {\nAngle 12\nAxiom X\nX=F[+X]-X\n}\n',
  );
  for (let time = 0; time < 2; time++) {
    await app.page.getByRole('option', { name: 'Fork' }).click();
    expect((await app.scene()).curve.axiom).toBe('X');
    await app.press('Undo');
    expect((await app.scene()).curve.axiom).toBe('F');
  }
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

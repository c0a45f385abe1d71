import { expect, test } from 'vitest';
import { onPicture, useApp } from '../support/app.js';

const open = useApp();

test('a term of S shows its fraction, goes to its scale and draws it, by pointer or by keys', async () => {
  const app = await open({ scene: { curve: { type: 'curlicue', s: 'pi', steps: 1e6 } } });
  const { page } = app;
  const [panel, mark] = [() => page.locator('#panel').innerText(), () => page.locator('mark').innerText()];
  expect(await mark()).toBe('292');
  await app.press('7');
  expect(await panel()).toContain('S is 22/7');
  await app.press('Go to its scale');
  const { view } = await app.scene();
  // Its 42 steps cannot reach further than that from the start.
  expect([await mark(), Math.hypot(view.x, view.y) + view.size < 42]).toEqual(['7', true]);

  await page.getByRole('button', { name: '7', exact: true, pressed: true }).focus();
  for (const key of ['ArrowRight', 'ArrowRight', 'Enter']) await page.keyboard.press(key);
  expect([await panel(), (await app.scene()).view]).toEqual([expect.stringContaining('S is 355/113'), view]);
  for (const key of ['Tab', 'Enter']) await page.keyboard.press(key);
  expect([(await app.scene()).curve.s, await page.locator(':focus').innerText()]).toEqual(['355/113', '16']);
});

test('pointing at the curve, or tapping it, labels the segment that `pick` gives', async () => {
  // The second of two unit steps goes up from (1, 0). Turned like this, it runs left from the canvas's centre.
  const curve = { type: 'lsystem', axiom: 'F+F', rules: {}, angle: 90, depth: 0 };
  const scene = { curve, view: { x: '1', y: '0', size: 2, rotation: 90 } };
  const app = await open({ scene, hasTouch: true });
  const { page } = app;
  const label = page.getByRole('tooltip');
  const pick = (...point) => page.evaluate((point) => fractaline.pick(...point), point);
  expect([await pick(300, 303), await pick(300, 320)]).toEqual([
    { segment: 1n, x: expect.closeTo(1, 9), y: expect.closeTo(0.5, 9) },
    undefined,
  ]);
  await expect(pick('left', 0)).rejects.toThrow('x must be a number of pixels, not "left"');

  await page.mouse.move(...onPicture(300, 303));
  expect(await label.innerText()).toBe('Segment 1\nat (1, 0.5), heading 90°');
  await app.drag(onPicture(300, 303), onPicture(300, 403), async () =>
    expect(await label.isVisible()).toBe(false),
  );
  await app.load({
    curve: { type: 'curlicue', s: '0', steps: 1e13 },
    view: { x: '1000000.5', y: '0', size: 2 },
  });
  await page.touchscreen.tap(...onPicture(450, 312));
  expect(await label.innerText()).toBe('Step 1,000,000\nat (1000000.5, 0), heading 0°');
  await page.keyboard.press('+');
  expect(await label.isVisible()).toBe(false);
});

import { expect, test } from 'vitest';
import { onPicture, useApp } from '../support/app.js';

const open = useApp();

test('a term of S shows its fraction, goes to its scale and draws it, by pointer or by keys', async () => {
  const app = await open({ scene: { curve: { type: 'curlicue', s: 'pi', steps: 1e6 } } });
  const { page } = app;
  const [panel, mark] = [
    () => page.locator('#panel').innerText(),
    () => page.locator('.marked').inputValue(),
  ];
  expect(await mark()).toBe('292');
  await app.field('Term 1').click();
  expect(await panel()).toContain('S is 22/7');
  await app.press('Go to its scale');
  const { view } = await app.scene();
  // Its 42 steps cannot reach further than that from the start.
  expect([await mark(), Math.hypot(view.x, view.y) + view.size < 42]).toEqual(['7', true]);

  await app.field('Term 1').focus();
  for (const key of ['ArrowRight', 'ArrowRight']) await page.keyboard.press(key);
  expect([await panel(), (await app.scene()).view]).toEqual([expect.stringContaining('S is 355/113'), view]);
  for (const key of ['Tab', 'Enter']) await page.keyboard.press(key);
  expect([(await app.scene()).curve.s, await page.locator(':focus').getAttribute('aria-label')]).toEqual([
    '355/113',
    'Add a term',
  ]);
});

test('a term is typed, stepped and dragged, each gesture is one step, and the later terms stay', async () => {
  const app = await open({ scene: { curve: { type: 'curlicue', s: 'pi', steps: 2000 } } });
  const s = async () => (await app.scene()).curve.s;
  const term = app.field('Term 2');
  await app.type('Term 2', '40');
  expect(await s()).toMatch(/^\[3; 7, 40, 1, 292, 1, 1, 1, 2, 1, 3, 1, 14, 2, 1, 1, 2, 2, 2, 2, 1, 84, /);
  await term.press('ArrowDown');
  const stepped = await s();
  expect(stepped).toMatch(/^\[3; 7, 39, 1, 292, /);
  const { x, y } = await term.boundingBox();
  await app.drag([x + 9, y + 9], [x - 200, y + 9], async () =>
    expect(await s()).toMatch(/^\[3; 7, 1, 1, 292, /),
  );
  await app.press('Undo');
  expect(await s()).toBe(stepped);
  await app.type('Term 2', '0');
  expect([await app.alerts(), await s(), await term.inputValue()]).toEqual([
    expect.stringMatching(/whole number from 1.*"0"/),
    stepped,
    '0',
  ]);

  // A last term of 1 is not folded into the one before.
  await app.type('S', '[0; 3]');
  await app.press('Add a term');
  await term.press('ArrowDown');
  expect([await s(), await term.inputValue()]).toEqual(['[0; 3, 1]', '1']);
  await app.type('Term 1', '');
  expect(await s()).toBe('[0; 1]');
});

test('pointing at a limit curve says why it has no segment to name', async () => {
  const app = await open({ scene: { curve: { type: 'dragon' }, view: { x: '0.55', y: '-0.3', size: 4 } } });
  const label = app.page.getByRole('tooltip');
  await app.page.mouse.move(...onPicture(450, 300));
  expect(await label.innerText()).toMatch(/whole depth/);
  await app.page.mouse.move(...onPicture(50, 50));
  await label.waitFor({ state: 'hidden' });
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

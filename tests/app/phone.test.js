import { expect, test } from 'vitest';
import { useApp } from '../support/app.js';
import { HILBERT } from '../support/curves.js';
import { decodePng, shareDiffering } from '../support/pictures.js';

const open = useApp();
const PHONE = { window: { width: 360, height: 700 }, hasTouch: true, isMobile: true };

async function swipe({ page }, [x, y], [dx, dy]) {
  const devtools = await page.context().newCDPSession(page);
  const touch = (type, ...touchPoints) => devtools.send('Input.dispatchTouchEvent', { type, touchPoints });
  await touch('touchStart', { x, y });
  for (let i = 1; i <= 8; i++) await touch('touchMove', { x: x + (dx * i) / 8, y: y + (dy * i) / 8 });
  await touch('touchEnd');
}

test('the sheet opens by its handle, which stays in reach; a swipe up from a slider only scrolls', async () => {
  const app = await open(PHONE);
  const [handle, panel] = [app.page.getByRole('button', { name: 'Settings' }), app.page.locator('#panel')];
  await handle.tap();
  expect((await panel.boundingBox()).height).toBe(45);
  await swipe(app, [180, 675], [0, -80]);
  const slider = await app.reveal(app.field('Line width slider'));
  await slider.evaluate((range) => range.scrollIntoView({ block: 'end' }));
  const [{ x, y, width }, before, scrolled] = [
    await slider.boundingBox(),
    await app.scene(),
    await panel.evaluate(({ scrollTop }) => scrollTop),
  ];
  await swipe(app, [x + width - 12, y + 20], [0, -90]);
  await expect.poll(() => panel.evaluate(({ scrollTop }) => scrollTop)).toBeGreaterThan(scrolled + 30);
  expect([await app.scene(), await slider.inputValue()]).toEqual([before, '1']);
  expect((await handle.boundingBox()).y - (await panel.boundingBox()).y).toBeCloseTo(1, 0);
  const canvas = await app.page.locator('canvas').boundingBox();
  expect(canvas.y + canvas.height).toBeLessThan((await panel.boundingBox()).y);

  await slider.tap({ position: { x: width / 2, y: 20 } });
  await expect.poll(async () => (await app.scene()).style.lineWidth).toBeGreaterThan(5);
  await swipe(app, [x + width / 2, (await slider.boundingBox()).y + 20], [width / 2, 0]);
  await expect.poll(async () => (await app.scene()).style.lineWidth).toBe(20);
});

test('every target is 44 pixels, and Help describes touch', async () => {
  const app = await open(PHONE);
  const smallOnes = () =>
    app.page.$$eval('button, input, select, textarea', (all) =>
      all
        .filter(
          (target) => target.checkVisibility() && Math.min(target.offsetWidth, target.offsetHeight) < 44,
        )
        .map((target) => `${target.outerHTML.slice(0, 90)} ${target.offsetWidth}×${target.offsetHeight}`),
    );
  for (const curve of [
    { type: 'curlicue' },
    { ...HILBERT, depth: 2 },
    { type: 'generator', turns: [30, -60] },
  ]) {
    await app.load({
      curve,
      style: { colors: Array(9).fill('#000') },
      animation: { type: 'trace', playing: false },
    });
    for (const label of ['Colouring', 'Rotation', 'Mark vertices']) await app.reach(label);
    expect(await smallOnes()).toEqual([]);
  }
  for (const kind of ['Picture', 'Plot', 'Video', 'Data']) {
    await app.openSave(kind);
    expect(await smallOnes()).toEqual([]);
  }
  await app.press('Help');
  expect([await app.page.locator('#help').innerText(), await smallOnes()]).toEqual([
    expect.stringMatching(/Pinch[^]*Twist two fingers/),
    [],
  ]);
});

test('Save leaves the picture as it was above the sheet, and hands the file to the share sheet', async () => {
  const before = () =>
    Object.assign(navigator, {
      canShare: () => true,
      share: async ({ files }) => void (window.shared = files[0]),
    });
  const app = await open({ ...PHONE, userAgent: 'iPhone', before, scene: { title: 'Snow' } });
  const boxOf = (id) => app.page.locator(id).boundingBox();
  const [frame, toolbar, panel] = [await boxOf('canvas'), await boxOf('#toolbar'), await boxOf('#panel')];
  await app.toggleSave();
  await app.settled();
  expect([frame.y >= toolbar.y + toolbar.height, frame.y + frame.height < panel.y]).toEqual([true, true]);
  expect(await boxOf('canvas')).toEqual(frame);
  const save = await app.page.getByRole('button', { name: 'Save PNG' }).boundingBox();
  expect(save.y + save.height).toBeLessThan(panel.y + panel.height);
  await app.press('Save PNG');
  await expect
    .poll(() => app.page.evaluate(() => [window.shared?.name, window.shared?.type]))
    .toEqual(['Snow.png', 'image/png']);
});

test('a picture that was framed with the sheet closed is saved as it was, and shown whole above the sheet', async () => {
  const app = await open({ ...PHONE, scene: { view: { x: '0.5', y: '0', size: 0.5 } } });
  await app.togglePanel();
  const framed = await app.screen();
  await app.toggleSave();
  const [canvas, panel] = await Promise.all(
    ['canvas', '#panel'].map((name) => app.page.locator(name).boundingBox()),
  );
  expect([canvas.y + canvas.height < panel.y, canvas.width / canvas.height]).toEqual([
    true,
    expect.closeTo(framed.width / framed.height, 2),
  ]);
  await app.choose('Size', 'Screen');
  expect(shareDiffering(decodePng((await app.download(() => app.press('Save PNG'))).bytes), framed, 8)).toBe(
    0,
  );
  await app.toggleSave();
  expect((await app.screen()).width).toBe(360);
});

test('the preview’s mark goes with Save', async () => {
  const app = await open(PHONE);
  const isOutlined = () => app.page.locator('#preview-frame').isVisible();
  await app.toggleSave();
  await app.openFolder('Look at it');
  await expect.poll(isOutlined).toBe(true);
  await app.press('Close Save');
  await expect.poll(isOutlined).toBe(false);
});

test('a swipe or a tap moves S once, and its slider springs back', async () => {
  const app = await open({ ...PHONE, scene: { curve: { type: 'curlicue', steps: 1000 } } });
  const slider = app.field('Nudge');
  const { x, y, width } = await slider.boundingBox();
  for (const move of [
    () => swipe(app, [x + width / 2, y + 20], [24, 0]),
    () => slider.tap({ position: { x: width / 2 + 24, y: 20 } }),
  ]) {
    await app.type('S', 'pi');
    await move();
    await expect.poll(async () => (await app.scene()).curve.s).not.toBe('pi');
    await expect.poll(() => slider.inputValue()).toBe('0');
    expect(1e6 * (await app.scene()).curve.s.replace(/pi| /g, '')).toBeCloseTo(1, 0.3);
  }
});

test('Close stays in reach at the foot of the gallery', async () => {
  const app = await open(PHONE);
  await app.press('Gallery');
  const gallery = app.page.locator('#gallery');
  expect(await gallery.evaluate((dialog) => ((dialog.scrollTop = 1e5), dialog.scrollTop))).toBeGreaterThan(
    700,
  );
  const { x, y } = await gallery.getByRole('button', { name: 'Close' }).boundingBox();
  expect(y).toBeGreaterThan(0);
  const scene = await app.scene();
  await app.page.touchscreen.tap(x + 20, y + 20);
  await expect.poll(() => gallery.isVisible()).toBe(false);
  expect(await app.scene()).toEqual(scene);
});

test('Back closes the gallery and leaves the scene; a scene chosen there is one step back', async () => {
  const app = await open({ ...PHONE, fresh: true });
  const [{ page }, scene] = [app, await app.scene()];
  const isOpen = () => page.locator('#gallery').isVisible();
  await app.press('Gallery');
  await page.evaluate(() => history.back());
  await expect.poll(isOpen).toBe(false);
  expect(await app.scene()).toEqual(scene);

  await app.press('Gallery');
  await app.press('Close');
  await expect.poll(() => page.evaluate(() => history.state)).not.toBe('dialog');
  await app.press('Gallery');
  await app.press('Lace');
  await expect.poll(() => page.evaluate(() => history.state)).not.toBe('dialog');
  await page.evaluate(() => history.back());
  await expect.poll(app.scene).toEqual(scene);
});

test.each([PHONE.window, { width: 844, height: 390 }])(
  'at %j the toolbar is one row above the curve, with every button on the screen or behind More',
  async (window) => {
    const app = await open({ ...PHONE, window, scene: { curve: { ...HILBERT, depth: 3 } } });
    const { y: top } = await app.page.locator('canvas').boundingBox();
    const boxes = await app.page
      .locator('nav button:visible')
      .evaluateAll((all) => all.map((one) => one.getBoundingClientRect().toJSON()));
    expect(boxes.filter(({ right, bottom }) => right > window.width || bottom > top)).toEqual([]);
    await app.press('Share');
    expect(await app.field('Link').inputValue()).toContain('#scene=');
  },
);

test('what was understood of a paste leaves the curve in sight, and a kept scene’s name does not zoom the page', async () => {
  const app = await open({ ...PHONE, fresh: true });
  await app.drop('fork.txt', 'axiom: X\nX -> F[+X][-X]\nangle: 25');
  const [card, canvas] = [
    await app.page.locator('.review').boundingBox(),
    await app.page.locator('canvas').boundingBox(),
  ];
  expect([card.y > canvas.y + canvas.height, card.y < PHONE.window.height - 100]).toEqual([true, true]);
  // The turtle stands it up, so that Heading says what is seen.
  expect(await app.scene()).toSatisfy(({ curve, view }) => curve.heading === 90 && !view.rotation);
  await app.press('Keep');
  await app.press('Gallery');
  expect(await app.field('Name').evaluate((name) => getComputedStyle(name).fontSize)).toBe('16px');
});

import { expect, test } from 'vitest';
import { typedExpression, typedNumber } from '../../src/app/panel/binding.ts';
import { parseLSystem } from '../../src/index.ts';
import { PALETTES } from '../../src/scene/palettes.ts';
import { useApp } from '../support/app.js';
import { agreement, drawSvg, inkOf, shareDiffering } from '../support/pictures.js';

const open = useApp();
const viewport = { width: 480, height: 360 };

test('zoom and Fit are on the picture, and H gives it the whole window', async () => {
  const app = await open({ viewport });
  const size = async () => (await app.scene()).view.size;
  const fitted = await size();
  await app.page.getByRole('button', { name: 'Zoom in' }).dblclick();
  await app.press('Zoom out');
  expect(await size()).toBeCloseTo(fitted / 2, 9);
  await app.press('Fit');
  expect(await size()).toBe(fitted);
  for (const back of ['h', 'Escape']) {
    await app.page.keyboard.press('h');
    expect(await app.page.locator('canvas').boundingBox()).toEqual({
      x: 0,
      y: 0,
      ...app.page.viewportSize(),
    });
    await app.page.keyboard.press(back);
    expect(await app.page.locator('canvas').boundingBox()).toMatchObject(viewport);
  }
});

test('on a Russian keyboard the shortcuts are where a US one has them', async () => {
  const app = await open({ viewport });
  await app.page.locator('canvas').dispatchEvent('keydown', { key: 'ъ', code: 'BracketRight' });
  expect((await app.scene()).curve.depth).toBe(4);
  await app.page.locator('canvas').dispatchEvent('keydown', { key: 'я', code: 'KeyZ', ctrlKey: true });
  expect((await app.scene()).curve.depth).toBe(3);
});

test('a number that can be read in two ways is not guessed at', () => {
  expect(() => typedNumber('10.000')).toThrow('10.000 could mean 10 or 10000');
  expect(() => typedExpression('n^2/1,001')).toThrow('1,001 could mean 1.001 or 1001');
  expect(['10,000', '0.500', '1.25', '2.5e3'].map(typedNumber)).toEqual([10_000, 0.5, 1.25, 2500]);
  for (const text of ['0,618', '22,5', '[0; 3,100]', 'inverse(3,101)', '3,14159'])
    expect(typedExpression(text)).toBe(text);
  expect(parseLSystem('axiom: F\nF -> F+F\nangle: 2o°').notes.join()).toMatch(
    /only the first number of "2o°"/,
  );
});

test.each([
  [
    'a gradient in light, with a fill',
    { ...PALETTES['Woodcut (paper)'], background: '#fff', shading: 'light', fill: '#eee' },
  ],
  ['one colour', {}],
])('the screen shows the two pens of a plot of %s, and their width', async (_, style) => {
  const app = await open({
    viewport: { width: 624, height: 424 },
    scene: { curve: { type: 'koch', depth: 2 }, style, page: { size: [600, 400] } },
  });
  const before = await app.screen();
  await app.openSave('Plot');
  await app.type('Pens', '2');
  await app.type('Pen width', '2');
  await app.field('Pen 2').fill('#008000');
  const screen = await app.screen();
  const svg = String((await app.download(() => app.press('Save plot'))).bytes);
  expect(svg.match(/(?<=label="\d )#\w+/g)).toEqual([await app.field('Pen 1').inputValue(), '#008000']);
  const file = drawSvg(
    svg.replace('<desc>', '<rect width="9999" height="9999" fill="#fff"/>$&'),
    screen.width,
  );
  expect(agreement(screen, file)).toBeGreaterThan(0.99);
  expect(inkOf(screen).area / inkOf(file).area).toBeCloseTo(1, 1);
  expect(shareDiffering(screen, file, 110)).toBeLessThan(0.002);
  for (let times = 0; times < 3; times++) await app.press('Undo');
  await app.press('Close Save');
  expect(shareDiffering(await app.screen(), before)).toBe(0);
});

test('a video’s shape is the page’s, and a long one warns of its size', async () => {
  const app = await open({ viewport });
  await app.openSave('Video');
  await app.choose('Shape', 'Tall, 9:16');
  const { width, height } = await app.page.locator('canvas').boundingBox();
  const text = () => app.page.locator('.saving').innerText();
  expect([width / height, await text()]).toEqual([
    expect.closeTo(9 / 16, 2),
    expect.stringMatching(/1,080 × 1,920 pixels(?![^]*Safari)/),
  ]);
  await app.type('Seconds', '300');
  expect(await text()).toMatch(/700 MB\. Safari/);
});

test('a double click saves one file, and an export holds the tab and the screen until it ends', async () => {
  function before() {
    window.locks = [];
    navigator.wakeLock.request = async () => (
      window.locks.push('held'),
      { release: async () => window.locks.push('released') }
    );
  }
  const app = await open({ before, viewport });
  const isHeld = () =>
    app.page.evaluate(() => !dispatchEvent(new Event('beforeunload', { cancelable: true })));
  await app.openSave();
  await app.download(() => app.page.getByRole('button', { name: 'Save PNG' }).dblclick());
  await app.page.getByText(/^Saved/).waitFor();
  expect([await app.page.evaluate(() => window.locks), await isHeld()]).toEqual([
    ['held', 'released'],
    false,
  ]);
  await app.choose('Size', 'A0');
  await app.press('Save PNG');
  expect(await isHeld()).toBe(true);
  await app.press('Cancel');
  await expect.poll(isHeld).toBe(false);
});

test('a part of the app that cannot be fetched gets plain advice', async () => {
  const app = await open({ fresh: true, viewport });
  await app.page.route('**/assets/**', (route) => route.abort());
  for (const name of ['Variations', 'Share']) {
    await app.page.getByRole('button', { name }).click();
    await expect.poll(app.alerts).toMatch(/^A part of Fractaline could not be downloaded/);
    await app.press('Dismiss');
  }
  expect(new Set(app.errors.splice(0))).toEqual(new Set(['Failed to load resource: net::ERR_FAILED']));
});

import { expect, test } from 'vitest';
import { curveOfDay, lastClosingDay } from '../../src/app/gallery/day.ts';
import { endPointOf } from '../../src/app/panel/sum.ts';
import { segments } from '../../src/index.ts';
import { useApp } from '../support/app.js';
import { treeOf } from '../support/curves.js';
import { agreement, decodePng, inkOf, shareDiffering } from '../support/pictures.js';
import { plainPicture } from '../support/plain.js';

const open = useApp();
const [viewport, SIZE] = [
  { width: 740, height: 420 },
  { width: 160, height: 120, lineWidth: 1 },
];
const sum = (phase, steps, others) => ({ type: 'sum', phase, steps, ...others });

test('a sum has the ink of all its steps, however short or uneven they are', async () => {
  const app = await open({ viewport });
  for (const curve of [
    sum('sqrt(2)*n^3', 1e5),
    sum('-1e4*ln(n)', 3e4, { length: '1/sqrt(n)' }),
    sum('n^3/101', 101, { length: -3 }),
  ]) {
    await app.load({ curve });
    const [image, { view }] = [await app.png(SIZE), await app.scene()];
    const exact = plainPicture(segments(curve), view, SIZE.width, SIZE.height);
    expect(agreement(image, exact), curve.phase).toBeGreaterThan(0.99);
    expect(Math.abs(inkOf(image).area / inkOf(exact).area - 1), curve.phase).toBeLessThan(0.05);
  }
});

test('a curlicue opens as the same sum, whose formula, period and S follow its phase', async () => {
  const app = await open({ viewport, scene: { curve: { type: 'curlicue', s: 'e', steps: 3000 } } });
  const [before, panel] = [await app.png(SIZE), app.page.locator('#panel')];
  await app.press('Edit the formula');
  await expect.poll(() => panel.innerText()).toContain('exp(2πi·s·n·(n − 1)/2) for n = 0 to 2,999');
  expect(shareDiffering(await app.png(SIZE), before, 8)).toBe(0);

  await app.type('Phase', 'n/10 + n^2/7 + n^3/17');
  expect([await panel.innerText(), await app.field('S').isVisible()]).toEqual([
    expect.stringMatching(/= .*of modulus[^]*closes after 1,190 steps, with 10-fold symmetry/),
    false,
  ]);
  await app.press('Draw one period');
  await app.tick('Fill');
  await app.type('Phase', 's*n^3');
  expect((await app.scene()).curve).toMatchObject({ steps: 1190, s: 'e' });
  await app.type('Phase', '1/2n - log(n)^{2}/(n-5)');
  await expect.poll(app.alerts).toContain('Phase is undefined at n = 0: it takes the logarithm of zero');
  await app.type('Start', '6');
  expect([await app.alerts(), await panel.innerText()]).toEqual([
    '',
    expect.stringContaining('exp(2πi·((1/2)·n − ln(n)²/(n − 5))) for n = 6'),
  ]);
});

test('long work shows its progress and gives way; a late refusal keeps the picture, the text and the way back', async () => {
  const app = await open({ viewport, fresh: true, scene: { curve: sum('n^1.5', 100) } });
  await app.type('Steps', '200');
  await app.type('Phase', 'sin(n) + ln(3e6 - n)');
  const before = await app.screen();
  await app.type('Steps', '1e7');
  await app.page.locator('#status progress').waitFor();
  await app.press('Undo');
  expect([await app.field('Steps').inputValue(), (await app.scene()).curve.steps]).toEqual(['200', 200]);

  await app.type('Steps', '1e7');
  await app.type('Title', 'Meanwhile');
  await expect.poll(app.alerts).toContain('Phase is undefined at n = 3,000,000');
  expect([await app.scene(), await app.field('Steps').inputValue()]).toMatchObject([
    { title: 'Meanwhile', curve: { steps: 200 } },
    '1e7',
  ]);
  expect(shareDiffering(await app.screen(), before)).toBe(0);
  for (let times = 0; times < 4; times++) await app.press('Undo');
  expect([(await app.scene()).curve, await app.alerts()]).toMatchObject([{ phase: 'n^1.5', steps: 100 }, '']);
  await expect(app.load({ curve: sum('sqrt(1e6 - n)', 2e6) })).rejects.toThrow('n = 1,000,001');
});

test('a save waits for the curve that was asked for, and saves no other if that is refused', async () => {
  const app = await open({
    viewport,
    scene: { curve: sum('n^1.5 + ln(2e6 - n)', 100), page: { size: [160, 120] } },
  });
  const { name, bytes } = await app.download(async () => {
    await app.type('Steps', '1e6');
    await app.page.keyboard.press('s');
  });
  expect([name, String(bytes)]).toEqual([
    expect.stringContaining('steps-1000000'),
    expect.stringContaining('"steps":1000000'),
  ]);
  expect(shareDiffering(decodePng(bytes), await app.png({ width: 160, height: 120 }))).toBe(0);
  await app.type('Steps', '3e6');
  await app.page.keyboard.press('s');
  await expect.poll(() => app.page.locator('#messages').innerText()).toMatch(/^Phase is undefined/);
});

test('the sum of a day is n/month + n²/day + n³/year, for two periods', () => {
  expect(curveOfDay(new Date(2017, 9, 7))).toEqual(sum('n/10 + n^2/7 + n^3/17', 2380));
  expect(curveOfDay(new Date(2100, 0, 10))).toEqual(sum('n/1 + n^2/10 + n^3/100', 200));
});

test('the gallery’s day is never one whose sum runs off in a line, nor long ago', () => {
  for (let week = 0; week < 60; week++) {
    const today = new Date(2026, 0, 1 + 25 * week);
    const day = lastClosingDay(today);
    expect((today - day) / 864e5).toSatisfy((days) => days >= 0 && days < 200);
    expect(Math.hypot(...segments(curveOfDay(day)).slice(-2))).toBeLessThan(0.01);
  }
});

test.each([
  // Gauss's sums are √q or i√q.
  [sum('n^2/101', 101), '10.05 + 0i, of modulus 10.05'],
  [sum('n^2/103', 103), '0 + 10.149i, of modulus 10.149'],
  [sum('n/4', 8), '0'],
  [sum('n/4', 11), '−1 + 0i, of modulus 1'],
  [sum('0', 1e5, { length: '1/n^2' }), '1.6449 + 0i, of modulus 1.6449'],
])('the end point of %j is %s', (curve, text) => {
  const numbers = (text) =>
    text
      .replaceAll('−', '-')
      .match(/-?[\d.]+/g)
      .map(Number);
  expect(numbers(endPointOf(treeOf(curve).root, curve.steps))).toEqual(
    numbers(text).map((value) => expect.closeTo(value, 2.9)),
  );
});

test('one period ends a sweep, and a whole depth ends an endless zoom', async () => {
  const animation = { type: 'sweep', time: 10, playing: false };
  const app = await open({ viewport, scene: { curve: sum('s*n^3', 300, { s: '1/101' }), animation } });
  await app.press('Draw one period');
  expect(await app.scene()).toSatisfy(({ curve, animation }) => curve.steps === 101 && !animation);
  await app.load({ curve: { type: 'koch' }, animation: { ...animation, type: 'zoom' } });
  await app.type('Depth', '4');
  expect(await app.scene()).toSatisfy(({ curve, animation }) => curve.depth === 4 && !animation);
});

import { expect, inject, test } from 'vitest';
import { sceneFromLink, sceneToLink } from '../../src/scene/link.ts';
import { inked, useApp } from '../support/app.js';
import { CUT } from '../support/curves.js';

const open = useApp();
const TRACED = { animation: { type: 'trace', time: 5, speed: 0.01 } };
const codeOf = (hash) => `<iframe src="./?embed${hash}" width="300" height="200"></iframe>`;

/** Goes to a long page that begins with some HTML, and gives its frame. */
async function host({ page }, code) {
  const url = `${inject('site').url}host.html`;
  const body = `<!doctype html><link rel="icon" href="data:,"><body style="margin:0;height:9000px">${code}`;
  await page.route(url, (route) => route.fulfill({ contentType: 'text/html; charset=utf-8', body }));
  await page.goto(url);
  const frame = await (await page.$('iframe')).contentFrame();
  await frame.locator('canvas, p.apology').waitFor();
  return frame;
}

const sceneIn = (frame) => frame.evaluate(() => settled().then(() => fractaline.scene()));

test('the embed code shows the picture alone, keeps a title as text, leaves scrolling to its host and stores nothing', async () => {
  const title = `"></iframe><b>bold</b> &amp; 'π'`;
  const app = await open({
    scene: { ...TRACED, title, page: { size: 'Upright' } },
    window: { width: 740, height: 420 },
    permissions: ['clipboard-read', 'clipboard-write'],
    hasTouch: true,
    fresh: true,
  });
  const { page } = app;
  await app.press('Share');
  await app.press('Copy embed code');
  await page.getByText('Embed code copied').waitFor();
  const frame = await host(app, await page.evaluate(() => navigator.clipboard.readText()));
  const iframe = page.locator('body > *');
  expect(await iframe.getAttribute('title')).toBe(title);
  expect(sceneFromLink(new URL(frame.url()).hash).animation).toMatchObject({ time: 0, playing: true });
  expect(await iframe.boundingBox()).toMatchObject({ width: 512, height: 640 });
  expect((await frame.locator('body').innerText()).trim()).toBe('Fractaline\nOpen in Fractaline');
  const before = await sceneIn(frame);
  expect(before.animation.playing, 'under reduced motion').toBe(false);

  const traces = () => frame.evaluate(() => [location.href, history.length, localStorage.length]);
  const [left, devtools] = [await traces(), await page.context().newCDPSession(page)];
  async function swipe(...columns) {
    const touch = (type, touchPoints) => devtools.send('Input.dispatchTouchEvent', { type, touchPoints });
    const at = (y) => columns.map((x, id) => ({ id, x, y }));
    await touch('touchStart', at(200));
    for (const y of [190, 160, 130]) await touch('touchMove', at(y));
    await touch('touchEnd', []);
  }
  const scrolled = () => page.evaluate(() => scrollY);
  await swipe(100, 200);
  const panned = (await sceneIn(frame)).view;
  expect(Number(panned.y)).toBeLessThan(before.view.y - before.view.size / 10);
  expect(panned.rotation).toBeUndefined();
  await page.mouse.move(100, 100);
  await page.keyboard.down('Control');
  await page.mouse.wheel(0, 100);
  await page.keyboard.up('Control');
  await expect.poll(async () => (await sceneIn(frame)).view.size).toBeGreaterThan(1.2 * panned.size);
  const { view } = await sceneIn(frame);
  expect(await scrolled()).toBe(0);

  await page.mouse.wheel(0, 100);
  await expect.poll(scrolled).toBe(100);
  await swipe(100);
  await expect.poll(scrolled).toBeGreaterThan(120);
  expect([(await sceneIn(frame)).view, await traces()]).toEqual([view, left]);

  const { search, hash } = new URL(await frame.getByRole('link').getAttribute('href'));
  expect([search, sceneFromLink(hash)]).toMatchObject(['', { title, view }]);
});

test('an embedded animation plays only while it is on screen, and a bad link says what is wrong', async () => {
  const hash = sceneToLink(inked({ animation: { type: 'trace' } }));
  const app = await open({
    hash: `?embed${hash}`,
    window: { width: 320, height: 240 },
    reducedMotion: 'no-preference',
  });
  const frame = await host(app, codeOf(hash));
  const time = () => frame.evaluate(() => fractaline.scene().animation.time);
  await expect.poll(time).toBeGreaterThan(0);
  await app.page.evaluate(() => scrollTo(0, 2000));
  await expect.poll(async () => (await sceneIn(frame)).animation.playing).toBe(false);
  const rested = await time();
  expect(rested).toBeLessThan(12);
  await app.page.evaluate(() => scrollTo(0, 0));
  await expect.poll(time).toBeGreaterThan(rested);

  expect(await (await host(app, codeOf('#scene=cut'))).getByRole('alert').innerText()).toMatch(/damaged/);
});

test('an embed says so while detail is cut from its picture', async () => {
  const app = await open({
    hash: `?embed${sceneToLink(inked({ curve: CUT }))}`,
    window: { width: 320, height: 240 },
  });
  const text = () => app.page.locator('body').innerText();
  expect((await app.stats()).cut).toBe(true);
  expect(await text()).toContain('Detail cut');
  await app.load();
  expect((await app.stats()).cut).toBe(false);
  expect(await text()).not.toContain('Detail cut');
});

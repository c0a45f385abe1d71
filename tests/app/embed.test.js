import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, inject, onTestFinished, test } from 'vitest';
import { sceneFromLink, sceneToLink } from '../../src/scene/link.ts';
import { inked, useApp } from '../support/app.js';
import { CUT, HILBERT } from '../support/curves.js';
import { crop, decodePng, inkOf } from '../support/pictures.js';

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
  expect(await frame.getByRole('button').allTextContents()).toEqual([
    'Play',
    'Level down',
    'Level up',
    'Reset',
  ]);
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

/** The share of a frame, above its bar, that is ink. */
async function inkIn(page, iframe) {
  const box = await iframe.boundingBox();
  const image = decodePng(
    await page.screenshot({
      clip: { x: box.x + 3, y: box.y + 3, width: box.width - 6, height: box.height - 60 },
    }),
  );
  return inkOf(image).area / (image.width * image.height);
}

test('an embed steps, plays and is reset to the author’s picture', async () => {
  const view = { x: '0.5', y: '0', size: 2 };
  const app = await open({
    hash: `?embed${sceneToLink(inked({ curve: { type: 'koch', depth: 1 }, view }))}`,
    window: { width: 400, height: 300 },
  });
  expect(await app.page.locator('canvas').boundingBox()).toEqual({ x: 0, y: 0, width: 400, height: 300 });
  const authors = await app.scene();
  await app.press('Level up');
  expect([await app.scene(), await app.page.locator('#bar').innerText()]).toEqual([
    { ...authors, curve: { ...authors.curve, depth: 2 } },
    expect.stringMatching(/Level 2[^]*48 segments\nlength 16\/3/),
  ]);
  await app.drag([100, 100], [390, 10]);
  await app.press('Play');
  await app.press('Pause');
  await app.press('Reset');
  expect(await app.scene()).toEqual(authors);
});

test('new embed code scales lines with its frame, and an older link keeps their pixels', async () => {
  const app = await open({
    fresh: true,
    viewport: { width: 600, height: 600 },
    scene: { curve: { ...HILBERT, depth: 4 }, style: { lineWidth: 9 } },
  });
  await app.press('Share');
  const code = (await app.field('Embed code').inputValue()).replace('width="640"', 'width="240"');
  await host(app, code + code.replace(/&#38;side=\d+/, ''));
  for (const frame of app.page.frames().slice(1))
    await frame
      .locator('canvas')
      .waitFor()
      .then(() => sceneIn(frame));
  const [scaled, plain] = [
    await inkIn(app.page, app.page.locator('iframe').first()),
    await inkIn(app.page, app.page.locator('iframe').last()),
  ];
  expect(scaled / plain).toBeCloseTo(240 / 600, 1);
});

test('twenty embeds in sight all have their picture and all step, and one off screen gives its context back', async () => {
  const app = await open({ fresh: true, window: { width: 1240, height: 500 } });
  const { page } = app;
  const code = `<iframe src="./?embed${sceneToLink(inked({ curve: { type: 'koch', depth: 0 } }))}" width="240" height="120" style="border:0"></iframe>`;
  const url = `${inject('site').url}host.html`;
  await page.route(url, (route) =>
    route.fulfill({
      contentType: 'text/html',
      body: `<link rel="icon" href="data:,"><body style="margin:0;height:9000px">${code.repeat(20)}`,
    }),
  );
  await page.goto(url);
  const boxes = await page
    .locator('iframe')
    .evaluateAll((all) => all.map((one) => one.getBoundingClientRect().toJSON()));
  const inks = async () => {
    const image = decodePng(await page.screenshot());
    return boxes.map(({ x, y }) => Math.round(inkOf(crop(image, x, y, 240, 66)).area));
  };
  const areAllInked = (areas) => areas.every((area) => area > 100 && area === areas[0]);
  await expect.poll(inks, { timeout: 90_000 }).toSatisfy(areAllInked);
  const [triangle] = await inks();
  const frames = page.frames().slice(1);
  for (const frame of frames) await frame.getByRole('button', { name: 'Level up' }).dispatchEvent('click');
  await expect
    .poll(inks, { timeout: 90_000 })
    .toSatisfy((areas) => areAllInked(areas) && areas[0] > triangle);

  await page.evaluate(() => scrollTo(0, 3000));
  const held = () => Promise.all(frames.map((frame) => frame.evaluate(() => fractaline.stats().gpuBytes)));
  await expect.poll(held).toEqual(Array(20).fill(0));
  expect(
    await frames[0].evaluate(async () => (await fractaline.exportPng({ width: 60, height: 40 })).size),
  ).toBeGreaterThan(300);
});

test('a saved web page is under 1 MB, works from a disk and in a sandbox with no request, and opens in the app again', async () => {
  const title = '</title></script><b>Snow</b><!--';
  const app = await open({
    fresh: true,
    viewport: { width: 440, height: 360 },
    scene: { title, page: { caption: title } },
  });
  const { page } = app;
  const { curve } = await app.scene();
  await app.press('Share');
  const { bytes } = await app.download(() => app.press('Save web page'));
  expect(bytes.length).toBeLessThan(1e6);
  await app.load({ curve: { type: 'dragon', depth: 1 } });
  await app.drop('snow.html', bytes);
  await expect.poll(app.scene).toMatchObject({ title, curve });

  const folder = await mkdtemp(join(tmpdir(), 'fractaline-page-'));
  onTestFinished(() => rm(folder, { recursive: true }));
  await writeFile(join(folder, 'snow.html'), bytes);
  await writeFile(
    join(folder, 'course.html'),
    '<iframe sandbox="allow-scripts" src="snow.html" width="400" height="300"></iframe>',
  );
  const requests = [];
  page.on(
    'request',
    (request) => request.url().startsWith('blob:') || requests.push(request.url().split('/').at(-1)),
  );
  for (const name of ['snow.html', 'course.html']) {
    await page.goto(pathToFileURL(join(folder, name)).href);
    const frame = page.frames().at(-1);
    await frame.getByRole('button', { name: 'Level up' }).click();
    const [{ curve }, { segments }] = await frame.evaluate(() =>
      fractaline.settled().then(() => [fractaline.scene(), fractaline.stats()]),
    );
    expect([
      curve.depth,
      segments > 100,
      await frame.title(),
      await frame.locator('text').textContent(),
    ]).toEqual([4, true, title, title]);
  }
  expect(requests).toEqual(['snow.html', 'course.html', 'snow.html']);
});

import { expect, test } from 'vitest';
import { segments } from '../../src/index.ts';
import { MAX_BYTES } from '../../src/render/buffers.ts';
import { inked, useApp } from '../support/app.js';
import { CUT, FULL_HD } from '../support/curves.js';
import { agreement, inkOf, pixelAt, REFERENCE_PICTURES, shareDiffering } from '../support/pictures.js';
import { plainPicture } from '../support/plain.js';

const open = useApp();
const SMALL = { viewport: { width: 480, height: 360 } };
const polyline = (...initiator) => ({ type: 'generator', initiator, turns: [0], depth: 0 });
const PIXELS = { x: '0', y: '0', size: 360 };

test('every reference picture agrees with its mask', async () => {
  const app = await open(SMALL);
  for (const { name, scene, mask } of REFERENCE_PICTURES) {
    await app.page.evaluate((scene) => fractaline.load(scene).then(() => fractaline.settled()), scene);
    expect(
      agreement(await app.png({ width: 480, height: 360, lineWidth: 1 }), mask()),
      name,
    ).toBeGreaterThanOrEqual(0.99);
  }
});

test.each([
  { type: 'dragon', depth: 17 },
  { type: 'koch', depth: 7 },
  { type: 'curlicue', steps: 150_000 },
])('the settled picture of %j is that of every segment, from far fewer', async (curve) => {
  const app = await open({ viewport: { width: 160, height: 120 }, scene: { curve } });
  const [ours, full] = [
    await app.screen(),
    plainPicture(segments(curve), (await app.scene()).view, 160, 120),
  ];
  expect((await app.stats()).segments).toBeLessThan(segments(curve).length / 4 / 3);
  expect(agreement(ours, full)).toBe(1);
  expect(shareDiffering(ours, full, 128)).toBeLessThan(0.002);
  expect(Math.abs(inkOf(ours).area / inkOf(full).area - 1)).toBeLessThan(0.05);
});

test.each([1, 2, 0.75])('at pixel ratio %f, lines have the width asked for and round caps', async (ratio) => {
  const app = await open({ ...SMALL, deviceScaleFactor: ratio });
  for (const lineWidth of [0.5, 1, 8, 20]) {
    await app.load({ curve: polyline([-120, -50], [120, 50]), view: PIXELS, style: { lineWidth } });
    const expected = 260 * lineWidth + (Math.PI * lineWidth ** 2) / 4;
    expect(inkOf(await app.screen()).area / ratio ** 2 / expected).toBeCloseTo(1, lineWidth < 8 ? 1 : 2);
  }
});

test('joints leave no mark: a line in forty pieces is the same line', async () => {
  const app = await open(SMALL);
  const draw = async (curve) => (
    await app.load({ curve, view: PIXELS, style: { lineWidth: 9 } }),
    app.screen()
  );
  const pieces = Array.from({ length: 41 }, (_, i) => [10 * i - 200, 3 * i - 60]);
  expect(
    shareDiffering(await draw(polyline(...pieces)), await draw(polyline(pieces[0], pieces[40])), 2),
  ).toBe(0);
});

test('colour runs from the first to the last along the curve, over the background', async () => {
  const style = { background: '#102030', colors: ['#ff0000', '#00ff00', '#0000ff'], lineWidth: 10 };
  const image = await (
    await open({ ...SMALL, scene: { curve: polyline([-200, 0], [200, 0]), view: PIXELS, style } })
  ).screen();
  const colors = [
    [38, 180],
    [441, 180],
    [5, 5],
  ].map(([x, y]) => pixelAt(image, x, y));
  expect(colors).toEqual([
    [255, 0, 0, 255],
    [0, 0, 255, 255],
    [16, 32, 48, 255],
  ]);
  expect(pixelAt(image, 240, 180)[1]).toBeGreaterThan(250);
});

test('a picture that is larger than the cache is redrawn and recoloured with no upload', async () => {
  const scene = { curve: { type: 'curlicue', s: 'gamma', steps: 1e15 }, style: { colors: ['#f00', '#00f'] } };
  const app = await open({ viewport: FULL_HD, scene });
  const [before, { segments }] = [await app.page.evaluate(() => ({ ...window.gl })), await app.stats()];
  await app.load({ ...scene, style: { colors: ['#0a0', '#aa0'] } });
  const after = await app.page.evaluate(() => window.gl);
  expect([32 * segments > MAX_BYTES, after.draws > before.draws, after.uploads]).toEqual([
    true,
    true,
    before.uploads,
  ]);
});

test('style, pan and a small zoom upload nothing, and an idle page draws nothing', async () => {
  const app = await open({ scene: { curve: { type: 'dragon', depth: 11 } } });
  const uploads = async () => [(await app.stats()).uploads, await app.page.evaluate(() => window.gl.uploads)];
  const [before, picture] = [await uploads(), await app.screen()];
  await app.choose('Palette', 'Ember');
  await app.type('Line width', '6');
  await app.drag([300, 300], [340, 280]);
  await app.page.mouse.wheel(0, -100);
  expect(shareDiffering(await app.screen(), picture)).toBeGreaterThan(0.9);
  expect(await uploads()).toEqual(before);

  const draws = await app.page.evaluate(() => window.gl.draws);
  await app.page.waitForTimeout(500);
  expect(await app.page.evaluate(() => window.gl.draws)).toBe(draws);
});

test('depth 2 and then 6 draw 48 and then 12,288 segments, and depth 50 draws a picture', async () => {
  const app = await open({
    scene: { curve: { type: 'koch', depth: 2 } },
    viewport: { width: 1000, height: 900 },
  });
  expect((await app.stats()).segments).toBe(48);
  await app.type('Depth', '6');
  expect((await app.stats()).segments).toBe(12_288);
  await app.type('Depth', '50');
  expect(inkOf(await app.screen()).area).toBeGreaterThan(3000);
  expect((await app.stats()).segments).toBe(12_288);
  expect(await app.status()).toMatch(/^3\.8e30 segments · zoom 1× · dimension 1\.2619/);
});

test('500 changes leave GPU buffers and bytes flat', async () => {
  const app = await open({ viewport: { width: 96, height: 64 } });
  const change = (count) =>
    app.page.evaluate(async (count) => {
      for (let i = count; i > 0; i--) {
        const curve =
          i % 2
            ? { type: 'generator', turns: [0, i / 10, -i / 5], depth: 3 }
            : { type: 'curlicue', s: i / 997, steps: 99 };
        await fractaline.load({ version: 1, curve, style: { colors: [`#${String(i).padStart(6, '0')}`] } });
        await fractaline.settled();
      }
      return { bytes: fractaline.stats().gpuBytes, ...window.gl };
    }, count);
  const [first, later] = [await change(9), await change(500)];
  expect([later.bytes, later.buffers]).toEqual([first.bytes, first.buffers]);
  expect(later.textures).toBeLessThanOrEqual(first.textures + 4);
  expect(later.uploads - first.uploads).toBeGreaterThanOrEqual(500);
});

test('a heavy picture is drawn in slices, while the page answers', async () => {
  const app = await open();
  const framesWhileDrawing = await app.page.evaluate(
    async (scene) => {
      let [frames, done] = [0, false];
      fractaline
        .load(scene)
        .then(() => fractaline.settled())
        .then(() => (done = true));
      for (let draws = window.gl.draws; !done; draws = window.gl.draws) {
        await new Promise(requestAnimationFrame);
        if (window.gl.draws > draws) frames++;
      }
      return frames;
    },
    inked({
      curve: { type: 'dragon' },
      view: { x: '0.55', y: '-0.3', size: 0.3 },
      style: { lineWidth: 0.5 },
    }),
  );
  expect(framesWhileDrawing).toBeGreaterThan(5);
  expect(inkOf(await app.screen()).area).toBeGreaterThan(20_000);
});

test('20 M steps need no huge draw call, and their tail shows', async () => {
  const app = await open({ ...SMALL, scene: { curve: { type: 'curlicue', s: 0, steps: 2e7 } } });
  expect((await app.page.evaluate(() => window.gl)).largestDraw).toBeLessThan(3e6);
  const { left, right } = inkOf(await app.screen());
  expect(Math.max(Math.abs(left - 24), Math.abs(right - 456))).toBeLessThanOrEqual(1);
});

test('where detail is cut, the status line says so', async () => {
  const app = await open({ viewport: { width: 300, height: 300 }, scene: { curve: CUT } });
  expect(await app.status()).toContain('Detail cut');
});

test('a lost context comes back with the same picture, and an export meanwhile fails with a message', async () => {
  const app = await open({ fresh: true, ...SMALL, scene: { curve: { type: 'curlicue', steps: 3000 } } });
  const before = await app.screen();
  const failure = await app.page.evaluate(async () => {
    const context = document.querySelector('canvas').getContext('webgl2').getExtension('WEBGL_lose_context');
    let lost = false;
    const onProgress = () => lost || ((lost = true), context.loseContext());
    const outcome = await fractaline
      .exportPng({ width: 2500, height: 600, onProgress })
      .catch((error) => error.message);
    await new Promise((resolve) => setTimeout(resolve, 100));
    context.restoreContext();
    return outcome;
  });
  expect(failure).toMatch(/graphics card was reset/);
  expect(shareDiffering(await app.screen(), before)).toBe(0);
  expect(shareDiffering(await app.png(SMALL.viewport), before)).toBe(0);
});

test('without WebGL 2 the page says why it is empty', async () => {
  const app = await open({ before: () => void (HTMLCanvasElement.prototype.getContext = () => null) });
  expect(await app.alerts()).toMatch(/draws with WebGL 2, which this browser does not offer/);
});

test('a bad scene is rejected and the picture stays; dispose frees the canvas and workers', async () => {
  const app = await open({ fresh: true, ...SMALL, scene: { curve: { type: 'curlicue', steps: 300 } } });
  const before = await app.screen();
  await expect(
    app.load({ curve: { type: 'lsystem', axiom: 'F', rules: { F: '@9FF' }, depth: 99 } }),
  ).rejects.toThrow(/curve\.depth/);
  expect(shareDiffering(await app.screen(), before)).toBe(0);
  const [failure, gpuBytes] = await app.page.evaluate(async () => [
    await fractaline
      .exportPng({ width: 4000, height: 3000, onProgress: () => fractaline.dispose() })
      .catch(({ message }) => message),
    fractaline.stats().gpuBytes,
  ]);
  expect(failure).toBe('The viewer was disposed');
  expect([gpuBytes, await app.page.locator('canvas').count()]).toEqual([0, 0]);
  await expect.poll(() => app.page.workers().length).toBe(0);
});

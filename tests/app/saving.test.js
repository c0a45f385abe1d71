import { readFileSync } from 'node:fs';
import { createInflate, gzipSync } from 'node:zlib';
import { expect, inject, test } from 'vitest';
import { timeLeftFrom } from '../../src/app/time-left.ts';
import { sceneFromLink, sceneToLink } from '../../src/scene/link.ts';
import { fileNameOf } from '../../src/scene/file-name.ts';
import { checkScene } from '../../src/scene/scene.ts';
import { inked, useApp } from '../support/app.js';
import { CUT } from '../support/curves.js';
import {
  agreement,
  crop,
  decodePng,
  drawSvg,
  inkOf,
  REFERENCE_PICTURES,
  shareDiffering,
} from '../support/pictures.js';
import { greatestGap } from '../support/plain.js';
import { REFUSALS } from '../support/refusals.js';

const open = useApp();
const deepKoch = REFERENCE_PICTURES.find(({ name }) => name === 'koch-1e-295').scene;
const COLOURED = {
  curve: { type: 'dragon', depth: 9 },
  style: { colors: ['#c00000', '#0040c0'], lineWidth: 3 },
};
const SMALL = { width: 400, height: 300 };

test('a PNG in tiles is the screen’s picture, also after five idle seconds', async () => {
  const viewport = { width: 1001, height: 777 };
  const app = await open({ viewport, scene: COLOURED });
  const screen = await app.screen();
  await app.page.waitForTimeout(5000);
  expect(inkOf(screen).area).toBeGreaterThan(10_000);
  expect(shareDiffering(await app.png(viewport), screen, 8)).toBe(0);
  await app.load({ ...COLOURED, curve: { type: 'dragon' }, view: { x: '0.52', y: '-0.51', size: 3 } });
  expect(shareDiffering(await app.png(viewport), await app.screen(), 8)).toBeLessThan(0.001);
});

test('at 4× the framing is the same and the detail finer', async () => {
  const app = await open({ viewport: SMALL, scene: { curve: { type: 'koch' } } });
  const [small, large, fine] = [
    await app.png(SMALL),
    await app.png({ width: 1600, height: 1200 }),
    await app.png({ width: 1600, height: 1200, lineWidth: 1 }),
  ].map(inkOf);
  const box = ({ left, right, top, bottom }, scale = 1) =>
    [left, right, top, bottom].map((side) => side / scale);
  expect(greatestGap(box(large, 4), box(small))).toBeLessThanOrEqual(1);
  expect(large.area / small.area / 16).toBeCloseTo(1, 0.7);
  // Ink grows as the size to the curve's dimension only if new detail appears.
  expect(Math.log(fine.area / small.area) / Math.log(4)).toBeCloseTo(1.26, 1);
});

test('18000×12000 and the longest side give valid PNGs, and one pixel more is refused', async () => {
  const line = {
    type: 'generator',
    initiator: [
      [0, 0],
      [3, 0],
    ],
    turns: [0],
    depth: 0,
  };
  const app = await open({ viewport: SMALL, scene: { curve: line, view: { x: '1.5', y: '-0.9', size: 2 } } });
  const poster = await app.exported('exportPng', { width: 18_000, height: 12_000, lineWidth: 4 });
  expect([poster.readUInt32BE(16), poster.readUInt32BE(20)]).toEqual([18_000, 12_000]);
  // Too large to decode whole: zlib checks the stream, and each row is either paper or the line.
  const inflate = createInflate({ chunkSize: 2 ** 20 });
  for (let at = 8; at < poster.length; at += poster.readUInt32BE(at) + 12)
    if (poster.toString('latin1', at + 4, at + 8) === 'IDAT')
      inflate.write(poster.subarray(at + 8, at + 8 + poster.readUInt32BE(at)));
  const rowOf = (pixel) => Buffer.concat([Buffer.of(0), Buffer.alloc(4 * 18_000, pixel, 'hex')]);
  const [paper, ink, rows] = [rowOf('ffffffff'), rowOf('000000ff'), []];
  let rest = Buffer.alloc(0);
  for await (const data of inflate.end())
    for (rest = Buffer.concat([rest, data]); rest.length >= paper.length; rest = rest.subarray(paper.length))
      rows.push([paper, ink].findIndex((row) => row.equals(rest.subarray(0, row.length))));
  expect(rows.join('')).toBe(`${'0'.repeat(598)}1111${'0'.repeat(11_398)}`);
  expect((await app.png({ width: 32_768, height: 3 })).width).toBe(32_768);
  await expect(app.png({ width: 32_769, height: 3 })).rejects.toThrow(/width must be .*32,768/);
});

test('a transparent PNG has no dark fringes', async () => {
  const app = await open({
    viewport: SMALL,
    scene: { style: { background: '#000000', colors: ['#ffcc00'] } },
  });
  const { data } = await app.png({ ...SMALL, transparent: true });
  const edges = [];
  for (let i = 0; i < data.length; i += 4) if (data[i + 3]) edges.push(String([...data.subarray(i, i + 3)]));
  expect([data[3], edges.length > 1000, [...new Set(edges)]]).toEqual([0, true, ['255,204,0']]);
});

test('an export reports progress, can be cancelled, and ignores changes made meanwhile', async () => {
  const app = await open({ viewport: SMALL, scene: { curve: { type: 'curlicue', steps: 5000 } } });
  const outcome = await app.page.evaluate(
    async (other) => {
      const size = { width: 2400, height: 600 };
      const text = async (blob) => (await blob).text();
      const [expected, shares, controller] = [
        await text(fractaline.exportPng(size)),
        [],
        new AbortController(),
      ];
      const disturbed = await text(
        fractaline.exportPng({
          ...size,
          onProgress: (share) => (shares.push(share), fractaline.load(other)),
        }),
      );
      const cancelled = fractaline.exportPng({
        ...size,
        signal: controller.signal,
        onProgress: () => controller.abort(),
      });
      return {
        same: disturbed === expected,
        shares,
        cancelled: await cancelled.catch((error) => error.name),
      };
    },
    inked({ style: { background: '#ff0000' } }),
  );
  expect(outcome).toMatchObject({
    same: true,
    cancelled: 'AbortError',
    shares: outcome.shares.toSorted((a, b) => a - b),
  });
  expect([outcome.shares.length >= 6, outcome.shares.at(-1)]).toEqual([true, 1]);
});

test('another renderer draws the SVG as we draw the PNG, colours too', async () => {
  const app = await open({
    viewport: SMALL,
    scene: { ...COLOURED, view: { x: '0.5', y: '-0.4', size: 0.3 }, guides: { vertices: true } },
  });
  const [svg, png] = [drawSvg(await app.exported('exportSvg', SMALL), 400), await app.png(SMALL)];
  expect(agreement(svg, png)).toBeGreaterThan(0.999);
  expect(shareDiffering(svg, png, 70)).toBeLessThan(0.01);

  // The line runs 3 pixels below the frame.
  await app.load({
    curve: { type: 'dragon', depth: 0 },
    style: { lineWidth: 20 },
    view: { x: '0.5', y: '0.153', size: 0.3 },
  });
  const areas = [drawSvg(await app.exported('exportSvg', SMALL), 400), await app.png(SMALL)].map(
    (image) => inkOf(image).area,
  );
  expect(areas).toEqual([expect.closeTo(7 * 400, -2), expect.closeTo(7 * 400, -2)]);
});

test('the panel saves each size and format, and the picture takes the page’s shape', async () => {
  const app = await open({
    viewport: { width: 800, height: 500 },
    permissions: ['clipboard-read', 'clipboard-write'],
  });
  const size = ({ bytes }) => [bytes.readUInt32BE(16), bytes.readUInt32BE(20)];
  const quick = await app.download(() => app.page.keyboard.press('s'));
  expect([quick.name, size(quick)]).toEqual([
    expect.stringMatching(/^fractaline-koch-depth-3-\w{4}\.png$/),
    [1600, 1000],
  ]);

  await app.choose('Size', 'A4');
  await app.choose('Orientation', 'Portrait');
  await app.type('DPI', '100');
  const [frame, screen] = [await app.page.locator('canvas').boundingBox(), inkOf(await app.screen())];
  const paper = await app.download(() => app.press('Save PNG'));
  expect([size(paper), paper.bytes.readUInt32BE(paper.bytes.indexOf('pHYs') + 4)]).toEqual([
    [827, 1169],
    3937,
  ]);
  expect(Math.abs(inkOf(decodePng(paper.bytes)).top * (frame.height / 1169) - screen.top)).toBeLessThan(2);
  const { left, right } = inkOf(decodePng(paper.bytes));
  expect(greatestGap([left, right], [0.05 * 827, 0.95 * 827])).toBeLessThan(3);
  expect(frame.width / frame.height).toBeCloseTo(210 / 297, 2);
  expect(String((await app.download(() => app.press('Save SVG'))).bytes)).toMatch(
    /width="210mm" height="297mm"/,
  );
  expect(
    String((await app.download(() => app.press('Save CSV'))).bytes)
      .trim()
      .split('\n'),
  ).toHaveLength(194);

  await app.press('Copy picture');
  await app.page.getByText('Picture copied').waitFor();
  expect(
    await app.page.evaluate(
      async () =>
        (await createImageBitmap(await (await navigator.clipboard.read())[0].getType('image/png'))).width,
    ),
  ).toBe(827);
  await app.choose('Size', 'Custom');
  await app.type('Width', '32769 px');
  expect(await app.alerts()).toContain('32,768');
  await app.type('Width', '8000');
  await app.press('Save PNG');
  await app.press('Cancel');
  await app.page.getByText('Cancelled').waitFor();
});

test('the title and the page come back from a reload and from a saved PNG, and Fit keeps to the margin', async () => {
  const app = await open({ fresh: true, viewport: { width: 1000, height: 700 } });
  await app.toggleSave();
  await app.type('Title', '<b>Snow</b>: 雪/1');
  await app.choose('Size', 'Custom');
  for (const [label, text] of [
    ['Width', '5 in'],
    ['Width', '4'],
    ['Height', '12 in'],
    ['DPI', '100'],
    ['Margin', '12.7 mm'],
  ])
    await app.type(label, text);
  const scene = await app.scene();
  expect(scene).toMatchObject({
    title: '<b>Snow</b>: 雪/1',
    page: { size: ['4in', '12in'], dpi: 100, margin: '12.7mm' },
  });
  const { name, bytes } = await app.download(() => app.press('Save PNG'));
  const [image, frame, panel] = [
    decodePng(bytes),
    await app.page.locator('canvas').boundingBox(),
    await app.page.locator('#panel').boundingBox(),
  ];
  expect([name, image.width, image.height, frame.x + frame.width < panel.x]).toEqual([
    'b Snow b 雪 1.png',
    400,
    1200,
    true,
  ]);
  expect(greatestGap([inkOf(image).left, inkOf(image).right], [50, 350])).toBeLessThanOrEqual(1);

  await expect.poll(() => sceneFromLink(new URL(app.page.url()).hash).page).toEqual(scene.page);
  await app.page.reload();
  expect([(await app.scene()).page, await app.page.title()]).toEqual([
    scene.page,
    '<b>Snow</b>: 雪/1 · Fractaline',
  ]);
  await app.load({});
  await app.page.setViewportSize({ width: 1200, height: 500 });
  await app.drop('saved.png', bytes);
  await expect.poll(app.scene).toEqual(scene);
  const again = decodePng((await app.download(() => app.page.locator('canvas').press('s'))).bytes);
  expect(agreement(again, image)).toBe(1);
});

test('files without a title are named apart', () => {
  const nameOf = (curve) => fileNameOf(checkScene({ version: 1, curve }));
  expect(nameOf({ type: 'curlicue', s: '1/7 + 1e-9', steps: 500 })).toMatch(
    /^fractaline-curlicue-s-1_7\+1e-9-steps-500-\w{4}$/,
  );
  expect(nameOf({ type: 'generator', turns: [45, -90] })).not.toBe(
    nameOf({ type: 'generator', turns: [30, -60] }),
  );
});

test('a saved scene, PNG or SVG reopens exactly when it is dropped', async () => {
  const app = await open({ fresh: true, scene: { ...deepKoch, style: COLOURED.style } });
  const scene = await app.scene();
  const files = [
    await app.exported('exportPng', SMALL),
    await app.exported('exportSvg', SMALL),
    (await app.download(() => app.press('Save scene'))).bytes,
  ];
  for (const file of files) {
    await app.load({});
    await app.drop('picture', file);
    await expect.poll(app.scene).toEqual(scene);
  }
});

test('the address holds the scene; reload, Back and Forward work; a gesture adds no entry', async () => {
  const app = await open({
    fresh: true,
    scene: deepKoch,
    permissions: ['clipboard-read', 'clipboard-write'],
  });
  const { page } = app;
  const inAddress = () => sceneFromLink(new URL(page.url()).hash);
  const entries = () => page.evaluate(() => history.length);
  const start = await entries();
  await app.drag([300, 300], [200, 350]);
  const panned = await app.scene();
  await expect.poll(inAddress).toEqual(panned);
  expect([await entries(), panned.view.x.length > 300]).toEqual([start, true]);

  const slider = await (await app.reveal(app.field('Line width slider'))).boundingBox();
  await app.drag([slider.x + 10, slider.y + 12], [slider.x + 40, slider.y + 12], () =>
    page.waitForTimeout(500),
  );
  const widened = await app.scene();
  await expect.poll(inAddress).toEqual(widened);
  expect([await entries(), widened.style.lineWidth > 3]).toEqual([start + 1, true]);

  await page.goBack();
  expect([await app.scene(), await app.field('Line width').inputValue()]).toEqual([panned, '1']);
  await page.goForward();
  await page.reload();
  expect(await app.scene()).toEqual(widened);
  await app.press('Share');
  await app.press('Copy link');
  expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(page.url());
});

test('a bad link or file gets a message and loses nothing on screen', async () => {
  const app = await open({ fresh: true });
  const before = await app.scene();
  const follow = (hash) => app.page.evaluate((hash) => void (location.hash = hash), hash);
  await follow(sceneToLink(before).slice(0, -20));
  await expect.poll(app.alerts).toMatch(/link is damaged/);
  await app.drop('cut.png', (await app.exported('exportPng', SMALL)).subarray(0, 90));
  await expect.poll(app.alerts).toMatch(/cut\.png was not opened\. This PNG is damaged/);
  await app.drop('huge.l', ';'.repeat(5 * 2 ** 20 + 1));
  await expect.poll(app.alerts).toMatch(/5 MB/);
  for (const { scene, message } of REFUSALS)
    for (const offer of [
      () => follow(sceneToLink(scene)),
      () => app.drop('scene.json', JSON.stringify(scene)),
    ]) {
      await app.page.evaluate(() => document.getElementById('messages').replaceChildren());
      await offer();
      await expect.poll(app.alerts, { interval: 10 }).toMatch(message);
    }
  expect(await app.scene()).toEqual(before);
});

test('the first load is under 250 kB gzipped', async () => {
  const { page } = await open({ hash: '' });
  const loaded = await page.evaluate(() => performance.getEntriesByType('resource').map(({ name }) => name));
  const files = ['index.html', ...loaded.map((url) => url.replace(inject('site').url, ''))];
  const bytes = files.reduce(
    (total, file) => total + gzipSync(readFileSync(`${inject('site').folder}/${file}`)).length,
    0,
  );
  expect(files.length).toBeGreaterThan(2);
  expect(bytes).toBeLessThan(250_000);
});

test('Save offers finer lines, and its preview is a part of the file, pixel for pixel', async () => {
  const app = await open({
    fresh: true,
    viewport: { width: 800, height: 700 },
    scene: { curve: { type: 'koch' } },
  });
  await app.toggleSave();
  const save = async () => decodePng((await app.download(() => app.press('Save PNG'))).bytes);
  const expectWidth = async (lineWidth) => {
    const file = await save();
    expect(shareDiffering(file, await app.png({ width: 1600, height: 1400, lineWidth }))).toBe(0);
    const differing = async () => {
      const [bytes, { x, y }] = [
        await app.page.$eval('.preview img', async ({ src }) => [
          ...new Uint8Array(await (await fetch(src)).arrayBuffer()),
        ]),
        await app.page.locator('#preview-frame').boundingBox(),
      ];
      const [part, frame] = [decodePng(bytes), await app.page.locator('canvas').boundingBox()];
      const [left, top] = [x - frame.x, y - frame.y].map((offset) =>
        Math.round((offset * 1600) / frame.width),
      );
      return (
        inkOf(part).area > 100 && shareDiffering(part, crop(file, left, top, part.width, part.height), 8)
      );
    };
    await expect.poll(differing).toBe(0);
  };
  await app.openFolder('Look at it');
  await app.page.locator('.preview img[src]').waitFor();
  await expectWidth(undefined);
  const { left, right } = inkOf(await save());
  expect(left + right).toBeCloseTo(1600, -1);
  await app.choose('Lines', 'Finest');
  await app.page.locator('.preview').press('ArrowLeft');
  await expectWidth(1);
  await app.choose('Lines', 'In px or mm');
  await app.type('Their width', '0.3 mm');
  await app.type('DPI', '254');
  await app.type('Their width', '0.6');
  await expectWidth(6);
  await app.type('Their width', '-1');
  expect(await app.alerts()).toMatch(/Line width must be pixels, or a length/);
});

test('a PNG takes two presses, whatever was saved last, and in light is the print of exportPng with no line width', async () => {
  const scene = {
    curve: { type: 'dragon' },
    style: { shading: 'light' },
    view: { x: '0.5', y: '0', size: 2 },
  };
  const app = await open({ viewport: { width: 440, height: 300 }, scene });
  await app.openSave('Video');
  await app.press('Close Save');
  await app.toggleSave();
  const file = decodePng(
    (await app.download(() => app.page.getByRole('button', { name: 'Save PNG' }).click())).bytes,
  );
  expect(shareDiffering(file, await app.png({ width: 880, height: 600 }))).toBe(0);
});

test('an SVG’s size is told beforehand, and so is a refusal; the plotter’s has a name of its own', async () => {
  const app = await open({ scene: { title: 'Lace', curve: { type: 'dragon', depth: 13 } } });
  const told = app.page.locator('.saving').getByRole('status');
  await app.openSave('SVG');
  await expect.poll(() => told.innerText()).toMatch(/^About/);
  const names = [];
  for (const [format, button] of [
    ['SVG', 'Save SVG'],
    ['Plot', 'Save plot'],
  ]) {
    await app.openSave(format);
    await expect.poll(() => told.innerText()).toMatch(/about \d+ kB/i);
    const [kilobytes] = /\d+/.exec(await told.innerText());
    const { name, bytes } = await app.download(() => app.press(button));
    expect((1000 * kilobytes) / bytes.length).toBeCloseTo(1, 0.7);
    names.push(name);
  }
  expect([names, await told.innerText()]).toEqual([
    ['Lace.svg', 'Lace-plotter.svg'],
    expect.stringContaining('stroke'),
  ]);
  await app.tick('Every segment');
  await app.type('Depth', 'auto');
  await expect.poll(() => told.innerText()).toMatch(/Depth must be a whole number/);
});

test('a video’s error goes when its cause is mended, by a zoom or by an animation', async () => {
  const app = await open();
  for (const mend of [
    () => app.page.locator('canvas').press('+'),
    () => app.choose('Animation', 'Trace from start to end'),
  ]) {
    await app.load({});
    await app.press('Save video');
    await expect.poll(app.alerts).toMatch(/Zoom in, or choose an animation/);
    await mend();
    expect(await app.alerts()).toBe('');
  }
});

test('a PNG or a video whose detail was cut says so, and no other does', async () => {
  const app = await open({ viewport: { width: 740, height: 300 }, scene: { page: { size: [200, 200] } } });
  const saying = async (button) => {
    await app.download(() => app.press(button));
    return app.page.locator('.message', { hasText: 'Saved' }).innerText();
  };
  expect(await saying('Save PNG')).not.toContain('cut');
  await app.load({ curve: CUT, page: { size: [300, 300] } });
  expect(await saying('Save PNG')).toMatch(/png\. Detail was cut[^]*Dismiss/);
  await app.page.locator('canvas').press('+');
  await app.openSave('Video');
  await app.choose('Resolution', '360p');
  await app.type('Seconds', '0.1');
  expect(await saying('Save video')).toMatch(/(mp4|webm)\. Detail was cut/);
});

test('stats say whether detail was cut from the last picture or export, whichever came last', async () => {
  const size = { width: 200, height: 200 };
  const app = await open({ viewport: { width: 740, height: 300 }, scene: { curve: CUT } });
  const isCut = async () => (await app.stats()).cut;
  expect(await isCut()).toBe(true);
  // A trace's one frame is the whole curve, and at its start the screen has none of it.
  const traced = { curve: CUT, animation: { type: 'trace', time: 0, playing: false } };
  await app.load(traced);
  expect(await isCut()).toBe(false);
  const film = () => app.exported('exportVideo', { ...size, seconds: 1, fps: 1 });
  await film();
  expect(await isCut()).toBe(true);
  await app.png(size);
  expect(await isCut()).toBe(false);
  await film();
  await app.download(() => app.press('Save PNG'));
  expect(await isCut()).toBe(false);
  await app.load({ curve: CUT });
  await app.png(size);
  expect(await isCut()).toBe(true);
});

test('the time left follows the pace so far, and changes once a second', () => {
  const timeLeft = timeLeftFrom(0);
  expect(
    [
      [0.01, 500],
      [0.1, 2000],
      [0.5, 2500],
      [0.5, 4000],
      [0.05, 10_000],
    ].map((at) => timeLeft(...at)),
  ).toEqual(['', 'about 20 s left', 'about 20 s left', 'about 4 s left', 'about 3 min left']);
});

test.each([
  [undefined, 1],
  [30, 30],
])('with the margin %s, the dots on a wide line’s vertices stay clear of the edge', async (margin, clear) => {
  const scene = {
    curve: { type: 'koch', depth: 0 },
    style: { lineWidth: 14 },
    guides: { vertices: true },
    page: { size: [500, 400], margin },
  };
  const app = await open({ scene });
  const file = await app.download(() => app.page.locator('canvas').press('s'));
  const { left, right, top, bottom } = inkOf(decodePng(file.bytes));
  expect(Math.min(left, 500 - right, top, 400 - bottom)).toBeGreaterThanOrEqual(clear);
});

test('an error names its field as the panel does', async () => {
  const app = await open({ scene: { page: { size: ['100mm', '100mm'] } } });
  for (const [label, text] of Object.entries({
    Width: 'abc',
    Height: 'abc',
    DPI: '0',
    'Round corners': '7',
  })) {
    await app.type(label, text);
    expect(await app.alerts()).toMatch(new RegExp(`^${label} must`, 'm'));
  }
});

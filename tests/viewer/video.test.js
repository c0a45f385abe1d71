import { ALL_FORMATS, BufferSource, Input } from 'mediabunny';
import { expect, test } from 'vitest';
import { toI420 } from '../../src/export/i420.ts';
import { sceneFromLink } from '../../src/scene/link.ts';
import { offsetOf } from '../../src/scene/view.ts';
import { zoomBetween } from '../../src/scene/zoom.ts';
import { useApp } from '../support/app.js';
import {
  agreement,
  correlation,
  greysOf,
  inkOf,
  meanOf,
  pixelAt,
  REFERENCE_PICTURES,
} from '../support/pictures.js';

const open = useApp();
const deepKoch = REFERENCE_PICTURES.find(({ name }) => name === 'koch-1e-295').scene;
const SIZE = { width: 240, height: 180, lineWidth: 2 };

/** Has the browser's own player decode a file, and takes the middle of each frame. */
async function decoded(app, bytes, fps) {
  const { frames, ...facts } = await app.page.evaluate(
    async ([bytes, fps]) => {
      const video = Object.assign(document.createElement('video'), {
        src: URL.createObjectURL(new Blob([Uint8Array.from(bytes)])),
      });
      await new Promise((resolve, reject) =>
        Object.assign(video, { onloadeddata: resolve, onerror: reject }),
      );
      const { videoWidth: width, videoHeight: height, duration } = video;
      const context = new OffscreenCanvas(width, height).getContext('2d', { willReadFrequently: true });
      const frames = [];
      for (let time = 0.5 / fps; time < duration; time += 1 / fps) {
        await new Promise((onseeked) => Object.assign(video, { onseeked, currentTime: time }));
        // The picture can come a little after the event.
        for (let isThere = false; !isThere; await new Promise((resolve) => setTimeout(resolve, 10))) {
          try {
            const frame = new VideoFrame(video);
            isThere = Math.abs(frame.timestamp / 1e6 - frames.length / fps) < 0.002;
            context.drawImage(frame, 0, 0);
            frame.close();
          } catch {
            continue;
          }
        }
        frames.push(
          btoa(
            context
              .getImageData(0, 0, width, height)
              .data.reduce((text, byte) => text + String.fromCharCode(byte), ''),
          ),
        );
      }
      return { width, height, duration, frames };
    },
    [[...bytes], fps],
  );
  return { ...facts, frames: frames.map((text) => ({ ...facts, data: Buffer.from(text, 'base64') })) };
}

test('a zoom has exactly its frames, from the whole curve to the view at 1e-295, with the curve in each', async () => {
  const app = await open({ scene: deepKoch });
  const { frames, duration } = await decoded(
    app,
    await app.exported('exportVideo', { ...SIZE, seconds: 2, fps: 6 }),
    6,
  );
  expect([frames.length, duration]).toEqual([12, expect.closeTo(2, 2)]);
  for (const frame of frames) expect(inkOf(frame).area).toBeGreaterThan(200);
  expect(agreement(frames[11], await app.png(SIZE))).toBeGreaterThan(0.99);
  const { left, right, top, bottom } = inkOf(frames[0]);
  expect(Math.min(left, top, 240 - right, 180 - bottom)).toBeGreaterThan(4);
});

test('a frame in light that is larger than the screen is a print', async () => {
  const style = { shading: 'light', background: '#000000', colors: ['#ffffff'] };
  const scene = { curve: { type: 'generator', turns: [45, -90] }, style };
  const app = await open({ scene, viewport: { width: 160, height: 120 } });
  const size = { width: 640, height: 480 };
  const { frames } = await decoded(
    app,
    await app.exported('exportVideo', { ...size, seconds: 1, fps: 2 }),
    2,
  );
  const [print, enlarged] = [await app.png(size), await app.png({ ...size, lineWidth: 4 })];
  const likeness = (image) => correlation(greysOf(frames[1]), greysOf(image));
  expect(likeness(print)).toBeGreaterThan(Math.max(0.99, likeness(enlarged)));
});

test('each frame of an animation is the finished picture at its time', async () => {
  const traced = (time) => ({
    curve: { type: 'dragon', depth: 7 },
    view: { x: '0.4', y: '-0.2', size: 1.3 },
    animation: { type: 'trace', time, playing: false },
  });
  const app = await open({ scene: traced(1) });
  const { frames } = await decoded(
    app,
    await app.exported('exportVideo', { ...SIZE, seconds: 1, fps: 4 }),
    4,
  );
  for (const frame of [1, 2, 3]) {
    await app.load(traced(4 * frame));
    expect(agreement(frames[frame], await app.png(SIZE))).toBeGreaterThan(0.99);
  }
});

test('a video reports progress, can be cancelled, and refuses what it cannot make', async () => {
  const app = await open({ scene: deepKoch });
  const outcome = await app.page.evaluate(async (size) => {
    const [shares, controller] = [[], new AbortController()];
    const onProgress = (share) => shares.push(share) === 3 && controller.abort();
    const { name } = await fractaline
      .exportVideo({ ...size, seconds: 10, fps: 10, signal: controller.signal, onProgress })
      .catch((error) => error);
    return [name, shares];
  }, SIZE);
  expect(outcome).toEqual(['AbortError', [0.01, 0.02, 0.03]]);
  await expect(
    app.exported('exportVideo', { width: 7680, height: 4320, seconds: 1, fps: 1 }),
  ).rejects.toThrow(/up to 4K/);
  await expect(app.exported('exportVideo', { ...SIZE, seconds: 1 })).rejects.toThrow(/fps must be/);
});

test('a video is limited BT.709, and keeps its colours', async () => {
  const app = await open({
    scene: {
      style: { background: '#0b0d17', colors: ['#f2545b'], fill: '#f2545b' },
      view: { x: '0.5', y: '-0.3', size: 2 },
    },
  });
  const bytes = await app.exported('exportVideo', { ...SIZE, seconds: 1, fps: 1 });
  const track = await new Input({
    formats: ALL_FORMATS,
    source: new BufferSource(bytes),
  }).getPrimaryVideoTrack();
  expect(await track.getColorSpace()).toMatchObject({
    matrix: 'bt709',
    primaries: 'bt709',
    fullRange: false,
  });
  const [frame] = (await decoded(app, bytes, 1)).frames;
  expect([...pixelAt(frame, 4, 4), ...pixelAt(frame, 120, 90)]).toEqual(
    [11, 13, 23, 255, 242, 84, 91, 255].map((byte) => expect.closeTo(byte, -0.8)),
  );
});

test('white, black and red have BT.709’s codes, in a frame with odd sides too', () => {
  const codesOf = (...rgb) => [
    ...new Set(
      toI420(
        new Uint8Array(
          Array(9)
            .fill([...rgb, 255])
            .flat(),
        ),
        { width: 3, height: 3 },
      ),
    ),
  ];
  expect([codesOf(255, 255, 255), codesOf(0, 0, 0), codesOf(255, 0, 0)]).toEqual([
    [235, 128],
    [16, 128],
    [63, 102, 240],
  ]);
});

test('a browser whose H.264 stops at 30 frames a second makes a WebM of 60', async () => {
  function before() {
    const { isConfigSupported } = VideoEncoder;
    VideoEncoder.isConfigSupported = async (config) =>
      /^avc/.test(config.codec) && config.framerate > 30
        ? { supported: false }
        : isConfigSupported.call(VideoEncoder, config);
  }
  const app = await open({ before, scene: deepKoch });
  expect(
    await app.page.evaluate(
      async (size) => (await fractaline.exportVideo({ ...size, seconds: 0.02, fps: 60 })).type,
      SIZE,
    ),
  ).toBe('video/webm');
});

test('an odd size gives H.264 at an even one, with its index first', async ({ skip }) => {
  const app = await open({ scene: deepKoch });
  const config = { codec: 'avc1.42001f', width: 322, height: 182 };
  skip(!(await app.page.evaluate((config) => VideoEncoder.isConfigSupported(config), config)).supported);
  const bytes = await app.exported('exportVideo', { width: 321, height: 181, seconds: 1, fps: 2 });
  const track = await new Input({
    formats: ALL_FORMATS,
    source: new BufferSource(bytes),
  }).getPrimaryVideoTrack();
  expect([track.codec, track.displayWidth, track.displayHeight]).toEqual(['avc', 322, 182]);
  expect(bytes.indexOf('moov')).toBeLessThan(bytes.indexOf('mdat'));
});

test('a video is stored as it is made, and stops as soon as there is no room', async () => {
  const before = () => {
    Response.prototype.blob = async function () {
      await this.body.getReader().read();
      throw new TypeError('Failed to fetch');
    };
  };
  const app = await open({ before });
  const [message, share] = await app.page.evaluate(async () => {
    let done = 0;
    const { message } = await fractaline
      .exportVideo({ width: 64, height: 48, seconds: 60, fps: 2, onProgress: (share) => (done = share) })
      .catch((error) => error);
    return [message, done];
  });
  expect([message, share < 0.5]).toEqual([expect.stringMatching(/no room for this video/), true]);
});

test('a zoom is steady between its ramps, and never loses its target', () => {
  const from = { x: '0.5', y: '-0.3', size: 1.3 };
  const views = Array.from({ length: 101 }, (_, i) => zoomBetween(from, deepKoch.view, i / 100));
  const speeds = views.slice(1).map(({ size }, i) => Math.log10(views[i].size) - Math.log10(size));
  expect(Math.max(...speeds.slice(16, 84)) - Math.min(...speeds.slice(16, 84))).toBeLessThan(1e-6);
  expect(Math.max(speeds[0], speeds[99]) / speeds[50]).toBeLessThan(0.05);
  const away = views.map((view) => Math.hypot(...offsetOf(deepKoch.view, view)));
  expect([Math.max(...away) - away[0], away[100]]).toEqual([expect.closeTo(0, 6), 0]);
  expect(Number(views[0].x)).toBeCloseTo(0.5, 8);
});

const TENT = { type: 'generator', turns: [30, -60] };

test.each([
  ['a zoom in ink', { curve: { type: 'koch' }, animation: { type: 'zoom' } }],
  [
    'a zoom in light',
    {
      curve: { type: 'dragon' },
      style: { shading: 'light', colors: ['#c00', '#00c'] },
      animation: { type: 'zoom' },
    },
  ],
  ['a morph', { curve: TENT, animation: { type: 'morph', to: { ...TENT, turns: [40, -80] } } }],
])('a video of %s is one period, whose seam is a step like any other', async (_, { animation, ...scene }) => {
  const size = { width: 96, height: 72, lineWidth: 1 };
  const at = (time) => ({ ...scene, animation: { ...animation, time, playing: false } });
  const app = await open({ viewport: { width: 160, height: 120 }, scene: at(0) });
  const { frames } = await decoded(
    app,
    await app.exported('exportVideo', { ...size, seconds: 1, fps: 12 }),
    12,
  );
  const greys = frames.map(greysOf);
  const steps = greys.map((frame, i) =>
    meanOf(frame.map((grey, at) => Math.abs(grey - greys.at(i - 1)[at]))),
  );
  const usual = steps.toSorted((a, b) => a - b)[6];
  expect([frames.length, Math.max(...steps) <= 2 * usual, steps[0] > usual / 8]).toEqual([12, true, true]);

  for (const [index, time] of [
    [0, 8 - 1e-6],
    [3, 2],
  ]) {
    await app.load(at(time));
    expect(correlation(greys[index], greysOf(await app.png(size))), `at ${time}`).toBeGreaterThan(0.95);
  }
});

test('a morph is set up from the Animation menu, lives in the link, and outlasts an edit of the depth', async () => {
  const app = await open({
    viewport: { width: 740, height: 420 },
    scene: { curve: { type: 'lsystem', axiom: 'F', rules: { F: 'F+F--F+F' }, angle: 60 } },
  });
  await app.choose('Animation', 'Morph there and back');
  expect(await app.page.locator('#panel').innerText()).toMatch(
    /Now change the angle, and press Morph to here/,
  );
  await app.press('Morph to here');
  expect(await app.alerts()).toBe('The two ends are the same. First change the angle');
  await app.type('Angle', '85');
  await app.press('Morph to here');
  await app.type('Depth', '2');
  const expected = {
    curve: { angle: 60, depth: 2 },
    animation: { type: 'morph', to: { angle: '85', depth: 2 } },
  };
  await expect.poll(() => sceneFromLink(new URL(app.page.url()).hash)).toMatchObject(expected);
});

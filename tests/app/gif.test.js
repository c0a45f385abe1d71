import { expect, test } from 'vitest';
import { indexerOf, paletteOf } from '../../src/export/gif-palette.ts';
import { atOnce } from '../../src/math/task.ts';
import { DEFAULT_PALETTE } from '../../src/scene/palettes.ts';
import { useApp } from '../support/app.js';
import { decodePng, INK, inkOf, shareDiffering } from '../support/pictures.js';

const open = useApp();
const TRACED = {
  curve: { type: 'dragon', depth: 8 },
  style: DEFAULT_PALETTE,
  animation: { type: 'trace', time: 12, playing: false },
  page: { size: [640, 120] },
};

/** Has the browser's own decoder play a GIF. */
async function played({ page }, bytes) {
  const { frames, ...facts } = await page.evaluate(async (base64) => {
    const data = Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0));
    const decoder = new ImageDecoder({ data, type: 'image/gif' });
    await Promise.all([decoder.tracks.ready, decoder.completed]);
    const { frameCount, repetitionCount } = decoder.tracks.selectedTrack;
    const [frames, delays] = [[], []];
    for (let frameIndex = 0; frameIndex < frameCount; frameIndex++) {
      const { image } = await decoder.decode({ frameIndex });
      const canvas = document.createElement('canvas');
      [canvas.width, canvas.height] = [image.displayWidth, image.displayHeight];
      canvas.getContext('2d', { willReadFrequently: true }).drawImage(image, 0, 0);
      frames.push(canvas.toDataURL().split(',')[1]);
      delays.push(image.duration / 1e4);
      image.close();
    }
    return { frames, delays, repetitionCount };
  }, bytes.toString('base64'));
  return { ...facts, frames: frames.map((text) => decodePng(Buffer.from(text, 'base64'))) };
}

async function openForGif(scene) {
  const app = await open({ scene });
  await app.openSave('Video', 'GIF');
  await app.choose('Resolution', '360p');
  await app.choose('Frame rate', '30');
  await app.type('Seconds', '0.4');
  return app;
}

test.each([
  ['a trace', TRACED],
  ['a zoom', { ...TRACED, animation: undefined, view: { x: '0.3', y: '0', size: 0.4 } }],
])(
  'the GIF of %s loops, lasts as asked, ends on the picture, and is of the size foretold',
  async (_, scene) => {
    const app = await openForGif(scene);
    const foretold = parseFloat((await app.page.getByText(/^About \d+ kB\.$/).innerText()).slice(6));
    const { name, bytes } = await app.download(() => app.press('Save GIF'));
    const { frames, delays, repetitionCount } = await played(app, bytes);
    expect([name.slice(-4), repetitionCount]).toEqual(['.gif', Infinity]);
    expect(delays).toEqual([3, 4, 3, 3, 4, 3, 3, 4, 3, 3, 4, 3]);
    expect(bytes.length / 1000 / foretold).toSatisfy((ratio) => ratio > 0.8 && ratio < 1.25);

    const picture = await app.png({ width: 640, height: 120 });
    const errorOf = ({ data }) => data.reduce((sum, byte, i) => sum + Math.abs(byte - picture.data[i]), 0);
    expect(errorOf(frames[11])).toBeLessThan(errorOf(frames[8]) / 4);
    const colours = new Set(frames.flatMap(({ data }) => [...new Set(new Uint32Array(data.buffer))]));
    expect(colours.size).toSatisfy((count) => count > 200 && count < 256);
    expect([...frames[5].data.subarray(0, 4)]).toEqual([0x0b, 0x0d, 0x17, 255]);
  },
);

test.each([
  ['a trace', TRACED],
  [
    'levels, of which the first are empty',
    {
      ...TRACED,
      curve: { type: 'lsystem', axiom: 'X', rules: { X: 'Y', Y: 'F+X', F: 'FF' }, depth: 5 },
      animation: { type: 'levels', playing: false },
    },
  ],
])('the GIF of %s opens on the finished curve, rests there, and has no empty frame', async (_, scene) => {
  const app = await openForGif({ ...scene, style: INK });
  const { frames } = await played(app, (await app.download(() => app.press('Save GIF'))).bytes);
  const isFinished = frames.map((frame) => !shareDiffering(frame, frames.at(-1)));
  expect([isFinished[0], isFinished[1], isFinished.at(-2)]).toEqual([true, false, true]);
  expect(Math.min(...frames.map((frame) => inkOf(frame).area))).toBeGreaterThan(20);
});

test('a GIF can be cancelled, and past its limits is refused with a video on offer', async () => {
  const app = await openForGif(TRACED);
  await app.type('Seconds', '100');
  await app.press('Save GIF');
  await app.press('Cancel');
  await app.page.getByText('Cancelled').waitFor();

  const panel = app.page.locator('#panel');
  await app.type('Seconds', '200');
  await panel.getByText('400 million pixels in all, not 6,000 frames of 640 × 120').waitFor();
  await app.type('Seconds', '0.1');
  await app.choose('Frame rate', '60');
  await app.press('Save GIF');
  expect(await app.page.locator('#messages').innerText()).toMatch(/up to 50 frames a second, not 60/);
  expect((await app.download(() => app.press('Save video instead'))).name).toMatch(/\.(mp4|webm)$/);
});

test('a palette keeps every grey of a glow, and gives any other colour its nearest', () => {
  const greys = Uint32Array.from({ length: 200 }, (_, level) => 0xff000000 + level * 0x010101);
  const palette = atOnce(paletteOf([greys], 255));
  const indexOf = indexerOf(palette);
  expect(Array.from(greys, (pixel) => palette[indexOf(pixel)][0])).toEqual([...greys.keys()]);
  expect(palette[indexOf(0xff0a141e)]).toEqual([20, 20, 20]);
});

import { expect, test } from 'vitest';
import { randomStream } from '../../src/math/random.ts';
import { useApp } from '../support/app.js';
import { correlation, decodePng, inkOf } from '../support/pictures.js';

const open = useApp();
const DEVICES = [
  { name: 'desktop', window: { width: 780, height: 400 } },
  { name: 'phone', window: { width: 360, height: 640 }, hasTouch: true, isMobile: true },
];

/** Any picture as black on white: ink wherever it differs from its background. */
function silhouette({ width, height, data }, background) {
  const ground = Buffer.from(background.slice(1), 'hex');
  const marked = new Uint8Array(data.length).fill(255);
  for (let at = 0; at < data.length; at += 4)
    if (
      Math.max(
        Math.abs(data[at] - ground[0]),
        Math.abs(data[at + 1] - ground[1]),
        Math.abs(data[at + 2] - ground[2]),
      ) > 16
    )
      marked[at + 1] = 0;
  return { width, height, data: marked };
}

/** How much ink each cell of a 12 × 12 grid has. */
function cellsOf({ width, height, data }) {
  const cells = new Float64Array(144);
  for (let at = 0; at < width * height; at++)
    if (!data[4 * at + 1])
      cells[
        12 * Math.floor((12 * Math.floor(at / width)) / height) + Math.floor((12 * (at % width)) / width)
      ]++;
  return cells;
}

/** The ink's middle and sides, as shares of the picture's. */
function framingOf(image) {
  const { left, right, top, bottom } = inkOf(image);
  const { width, height } = image;
  return {
    middle: [(left + right) / 2 / width, (top + bottom) / 2 / height],
    sides: [(right - left) / width, (bottom - top) / height],
  };
}

const saved = async (app, act = () => app.press('Save PNG')) => decodePng((await app.download(act)).bytes);

test.each(DEVICES)(
  'on a $name: zoom, pan, edit and save each classic, and every picture is well framed',
  async (device) => {
    const app = await open({ ...device, hash: '' });
    const random = randomStream(device.window.width, 0);
    const pick = (items) => items.splice(Math.floor(random() * items.length), 1)[0];
    const seen = async (image) =>
      silhouette(image ?? (await app.screen()), (await app.scene()).style.background);

    /** Wheels in on some of the ink, and drags that to the middle. */
    async function zoomIn() {
      const [{ data, width }, box] = [await seen(), await app.page.locator('canvas').boundingBox()];
      const at = pick([...Array(data.length / 4).keys()].filter((at) => !data[4 * at + 1]));
      const pointer = [box.x + (at % width), box.y + Math.floor(at / width)];
      await app.page.mouse.move(...pointer);
      await app.page.mouse.wheel(0, -300);
      await app.drag(pointer, [box.x + box.width / 2, box.y + box.height / 2]);
      return (await app.scene()).view;
    }

    async function expectWhole(step) {
      const { middle, sides } = framingOf(await seen());
      expect([...middle, Math.max(...sides)], step).toEqual(
        [0.5, 0.5, 0.9].map((share) => expect.closeTo(share, 1.3)),
      );
    }

    async function expectCloseUp(step, size) {
      const image = await seen();
      const inMiddle = [65, 66, 77, 78].some((cell) => cellsOf(image)[cell]);
      expect([(await app.scene()).view.size, inMiddle], step).toEqual([size, true]);
      expect(Math.max(...framingOf(image).sides), step).toBeGreaterThan(0.6);
    }

    async function expectFile(size, sides) {
      const { view } = await app.scene();
      await app.choose('Size', size);
      // A ninth of a print's pixels show its framing as well.
      if (size === 'A3') await app.type('DPI', '100');
      const [screen, file] = [await seen(), await seen(await saved(app))];
      expect([file.width, file.height, (await app.scene()).view], size).toEqual([...sides, view]);
      expect(screen.width / screen.height, size).toBeCloseTo(file.width / file.height, 1.5);
      expect(correlation(cellsOf(screen), cellsOf(file)), size).toBeGreaterThan(0.9);
    }

    await expectWhole('the first picture');
    await app.type('Steps', '2e5');
    const values = ['ln(2)', 'sqrt(2)', 'e', 'gamma', '[0; 3, 45, 1, 70, 2, 9, 4]', 'sqrt(7)', 'ln(3)'];
    for (const s of [pick(values), pick(values), pick(values)]) {
      await zoomIn();
      await app.type('S', s);
      await expectWhole(s);
    }
    const { size } = await zoomIn();
    await app.field('Nudge').fill('0.3');
    await expectCloseUp('a nudge', size);
    await app.type('Steps', '3e5');
    await expectCloseUp('more steps', size);
    await expectFile('A3', [1654, 1169]);
    await app.type('Steps', '500');
    await expectWhole('fewer steps');

    for (const [curve, depths, page, sides] of [
      ['Koch snowflake', ['3', '4'], '4K', [3840, 2160]],
      ['Heighway dragon', ['11', '14'], 'A3', [1654, 1169]],
    ]) {
      await app.choose('Curve', curve);
      await app.type('Depth', depths[0]);
      await expectWhole(curve);
      const { size } = await zoomIn();
      await app.type('Depth', depths[1]);
      await expectCloseUp(curve, size);
      await expectFile(page, sides);
    }
  },
);

test.each(DEVICES)(
  'on a $name, lines weigh the same on the screen and in the file, after a pan and in a reopened file',
  async (device) => {
    const app = await open({
      ...device,
      scene: { curve: { type: 'koch', depth: 2 }, style: { lineWidth: 6 } },
    });
    const weightOf = (image) => {
      const { area, top, bottom } = inkOf(image);
      return area / (bottom - top) ** 2;
    };
    const byKey = () => app.page.locator('canvas').press('s');
    for (const size of ['2× screen', '720p']) {
      await app.choose('Size', size);
      const onScreen = weightOf(await app.screen());
      const { bytes } = await app.download(byKey);
      await app.drag([200, 200], [201, 200]);
      const others = [decodePng(bytes), await saved(app, byKey)];
      await app.drop('saved.png', bytes);
      await expect.poll(() => app.page.locator('.message').count()).toBe(0);
      others.push(await app.screen(), await saved(app, byKey));
      expect(others.map((image) => weightOf(image) / onScreen)).toEqual(
        others.map(() => expect.closeTo(1, 1.3)),
      );
      await app.press('Fit');
    }
  },
);

import { expect, test } from 'vitest';
import { useApp } from '../support/app.js';
import { crop, decodePng, inkOf } from '../support/pictures.js';

const open = useApp();
const DEVICES = [
  { name: 'desktop', window: { width: 900, height: 560 } },
  {
    name: 'phone',
    window: { width: 360, height: 640 },
    hasTouch: true,
    isMobile: true,
    deviceScaleFactor: 1.5,
  },
];

/** Any picture as black on white: ink wherever it differs from its corner. */
function silhouette({ width, height, data }) {
  const isInk = (at) => [0, 1, 2].some((channel) => Math.abs(data[at + channel] - data[channel]) > 24);
  return { width, height, data: data.map((_, at) => (isInk(at - (at % 4)) ? 0 : 255)) };
}

const middleOf = (image) => {
  const { left, right, top, bottom } = inkOf(silhouette(image));
  return [(left + right) / 2 / image.width, (top + bottom) / 2 / image.height];
};
const CENTRED = [expect.closeTo(0.5, 2), expect.closeTo(0.5, 2)];

const saved = async (app, act = () => app.press('Save PNG')) => decodePng((await app.download(act)).bytes);

test.each(DEVICES)(
  'on a $name: open, zoom, change S and the steps, choose the dragon, change its depth, and save',
  async (device) => {
    const app = await open({ ...device, hash: '' });
    async function expectInSight(step) {
      const screen = await app.screen();
      const sides = [screen.width, screen.height];
      const { background } = (await app.scene()).style;
      const ground = Buffer.from(background.slice(1), 'hex');
      const lit = crop(screen, 0, 0, ...sides).data.filter(
        (value, at) => Math.abs(value - ground[at % 4]) > 24,
      );
      expect(lit.length / (3 * sides[0] * sides[1]), step).toBeGreaterThan(0.003);
      expect(await app.status(), step).not.toContain('out of view');
    }

    await expectInSight('open');
    const whole = (await app.scene()).view.size;
    await app.press('Dive');
    await expect.poll(() => app.page.evaluate(() => fractaline.scene().view.size)).toBeLessThan(whole / 6);
    await app.press('Stop');
    await expectInSight('zoom');
    await app.type('S', 'sqrt(2)');
    await expectInSight('S');
    await app.type('Steps', '2000');
    await expectInSight('steps');
    await app.choose('Curve', 'Heighway dragon');
    await expectInSight('dragon');
    await app.type('Depth', '11');
    await expectInSight('depth');
    await app.toggleSave();
    await expectInSight('Save');
    expect(middleOf(await saved(app))).toEqual(CENTRED);
  },
);

test.each(DEVICES)(
  'on a $name, lines weigh the same against the curve on the screen, in the outlined page and in every file',
  async (device) => {
    const scene = { curve: { type: 'koch', depth: 2 }, style: { lineWidth: 6 } };
    const app = await open({ ...device, scene });
    const weightOf = (image) => {
      const { area, top, bottom } = inkOf(image);
      return area / (bottom - top) ** 2;
    };
    const byKey = () => app.page.locator('canvas').press('s');
    for (const view of [undefined, { x: '0.5', y: '-0.3', size: 2 }]) {
      await app.load({ ...scene, view });
      const onScreen = weightOf(await app.screen());
      const quick = await saved(app, byKey);
      if (!view) expect(middleOf(quick)).toEqual(CENTRED);
      const others = [quick];
      await app.toggleSave();
      for (const size of ['2× screen', '720p']) {
        await app.choose('Size', size);
        others.push(await app.screen(), await saved(app));
      }
      expect(others.map((image) => weightOf(image) / onScreen)).toEqual(
        others.map(() => expect.closeTo(1, 1)),
      );
      await app.toggleSave();
    }
  },
);

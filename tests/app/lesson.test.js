import { expect, test } from 'vitest';
import { advanced } from '../../src/curves/common/timeline.ts';
import { segments, vertexAt } from '../../src/index.ts';
import { onPicture, useApp } from '../support/app.js';
import { HILBERT } from '../support/curves.js';
import { agreement, decodePng, shareDiffering } from '../support/pictures.js';
import { inFours } from '../support/plain.js';

const open = useApp();
const barOf = (app) => app.page.locator('#bar').innerText();

/** An SVG as the browser draws it, with the fonts that the PNG has. */
async function drawnAsImage({ page }, svg, { width, height }) {
  const base64 = await page.evaluate(
    async ([svg, width, height]) => {
      const image = Object.assign(new Image(), { src: `data:image/svg+xml,${encodeURIComponent(svg)}` });
      await image.decode();
      const canvas = Object.assign(document.createElement('canvas'), { width, height });
      canvas.getContext('2d').drawImage(image, 0, 0, width, height);
      return canvas.toDataURL().split(',')[1];
    },
    [String(svg), width, height],
  );
  return decodePng(Buffer.from(base64, 'base64'));
}

test('a growing snowflake names its level, with a true count, and the table marks it', async () => {
  const app = await open({
    scene: { curve: { type: 'koch' }, animation: { type: 'levels', time: 3, playing: false } },
    permissions: ['clipboard-read', 'clipboard-write'],
  });
  await app.reach('Mark vertices');
  expect(await app.page.locator('.measures [aria-current=true]').innerText()).toBe('2\t48\t1/9\t16/3\t40/27');
  expect([await app.status(), await barOf(app)]).toEqual([
    expect.stringMatching(/^Level 2 · 48 segments · zoom/),
    expect.stringMatching(/Level 2\n[^]*48 segments\nlength 16\/3/),
  ]);
  expect(await app.page.locator('#panel').innerText()).toMatch(
    /unit of length is a side at depth 0.*level 0’s, which is √3\/4/,
  );
  expect(await app.page.locator('.rule .segment').count()).toBe(1 + 4);
  await app.press('Copy the table');
  expect(await app.page.evaluate(() => navigator.clipboard.readText())).toContain(
    '\t5.33333333333333\t=16/3\t',
  );

  await app.choose('Speed', '0.125×');
  await app.press('Play');
  await expect.poll(app.status).toMatch(/^Level 2 → 3 · 192 segments · zoom/);
  const scene = await app.scene();
  expect(advanced(scene, scene.animation, 2000).time - scene.animation.time).toBeCloseTo(0.25, 6);
  await app.press('Level down');
  expect((await app.scene()).animation).toMatchObject({ time: 3, playing: false });
});

test('a step grows the new level out of the old at one scale, and is one edit to undo', async () => {
  const app = await open({
    reducedMotion: 'no-preference',
    viewport: { width: 440, height: 300 },
    scene: { curve: { type: 'koch', depth: 0 } },
  });
  const { view } = await app.scene();
  await app.page.evaluate(() => {
    // The canvas is read after each of the GPU's draws onto it: the top of the ink is a bump's tip.
    const canvas = document.querySelector('canvas');
    const context = canvas.getContext('webgl2');
    const column = new Uint8Array(4 * canvas.height);
    window.tips = [];
    context.drawArrays = (...args) => {
      WebGL2RenderingContext.prototype.drawArrays.apply(context, args);
      if (context.getParameter(context.FRAMEBUFFER_BINDING)) return;
      context.readPixels(220, 0, 1, canvas.height, context.RGBA, context.UNSIGNED_BYTE, column);
      window.tips.push(column.findLastIndex((value) => value < 200) >> 2);
    };
    // A slow machine must not skip the whole of it.
    const now = performance.now.bind(performance);
    const began = now();
    performance.now = () => began + (now() - began) / 3;
  });
  app.device = false;
  await app.press('Level up');
  expect(await app.scene()).toMatchObject({ curve: { depth: 1 }, view });
  const tips = await app.page.evaluate(() => [...new Set(window.tips)]);
  expect(tips).toEqual(tips.toSorted((a, b) => a - b));
  expect([tips.length > 3, tips.at(-1) - tips[0] > 50]).toEqual([true, true]);
  await app.press('Undo');
  expect([
    (await app.scene()).curve.depth,
    await app.page.getByRole('button', { name: 'Level down' }).isDisabled(),
  ]).toEqual([0, true]);
});

test('a figure and its caption are the same on the screen, in a PNG and in an SVG, and users’ text stays text', async () => {
  const size = { width: 900, height: 526 };
  const caption = '<script>alert(1)</script> & "雪" \0';
  const app = await open({ scene: { curve: { type: 'koch' }, page: { size: 'screen' } } });
  await app.reach('Mark vertices');
  await app.choose('Show', 'Side by side');
  await app.load({ ...(await app.scene()), view: undefined, page: { caption } });
  const shown = () => app.page.locator('#picture text').allTextContents();
  expect((await shown()).slice(6, 9)).toEqual(['Level 2', '48 segments', 'length 16/3']);
  expect((await shown()).slice(12)).toEqual([
    'Level 4',
    '768 segments',
    'length 256/27',
    '<script>alert(1)</script> & "雪"',
  ]);

  const [screen, png, svg] = [await app.screen(), await app.png(size), await app.exported('exportSvg', size)];
  expect(screen).toMatchObject(size);
  expect(agreement(png, screen)).toBeGreaterThan(0.98);
  expect(agreement(await drawnAsImage(app, svg, size), png)).toBeGreaterThan(0.95);
  const parsed = await app.page.evaluate(
    (svg) =>
      [
        ...new DOMParser()
          .parseFromString(svg, 'image/svg+xml')
          .querySelectorAll('text, script, parsererror'),
      ].map(({ textContent }) => textContent),
    String(svg),
  );
  expect(parsed).toEqual(await shown());

  // Zoomed in, the caption stays, and the curve ends above it.
  await app.load({
    curve: { type: 'dragon' },
    view: { x: '0.55', y: '-0.3', size: 0.01 },
    page: { caption: 'Inside' },
  });
  const inside = await app.png(size);
  const rowIsBlank = (y) =>
    inside.data.subarray(4 * size.width * y, 4 * size.width * (y + 1)).every((byte) => byte === 255);
  expect([400, 475, 490, 520].map(rowIsBlank)).toEqual([false, true, false, true]);
  expect(shareDiffering(inside, await app.screen(), 128)).toBeLessThan(0.002);
});

test('a figure that is too deep says what would work, and another curve opens without one', async () => {
  const app = await open({ scene: { curve: { type: 'dragon', depth: 14 }, page: { caption: 'Dragon' } } });
  await app.reach('Mark vertices');
  await app.radio('Side by side').click();
  expect(await app.alerts()).toBe('Side by side needs a whole depth from 0 to 11, not 14');
  await app.type('Depth', '11');
  await app.choose('Show', 'Side by side');
  expect(await app.page.getByRole('button', { name: 'Level up' }).isDisabled()).toBe(true);
  await app.choose('Curve', 'Curlicue');
  const { guides, page } = await app.scene();
  expect([await app.alerts(), guides.levels, page.caption]).toEqual(['', undefined, undefined]);
});

test('an L-system shows its first words, and a curlicue is stepped with its turn', async () => {
  const app = await open({ scene: { curve: { ...HILBERT, depth: 2 } } });
  await app.reach('Mark vertices');
  await app.page.locator('.the-rule li').first().waitFor();
  expect((await app.page.locator('.the-rule li').allInnerTexts()).slice(0, 2)).toEqual([
    HILBERT.axiom,
    HILBERT.rules.A,
  ]);
  await app.load({ curve: { type: 'curlicue', s: '1/36', steps: 5000 } });
  await app.press('Step through it');
  for (const step of [4, 5]) {
    await app.press('Step on');
    await app.settled();
    // The first two steps are in line, and each turn is 10° more than the last.
    expect(await barOf(app)).toMatch(new RegExp(`Step ${step}\n[^]*turns left\n${10 * (step - 2)}°`));
  }
  expect(await app.page.locator('#marks .arc').count()).toBe(1);
});

test('a ring marks the pen while a curve is traced', async () => {
  const curve = { type: 'dragon', depth: 6 };
  const app = await open({
    scene: {
      curve,
      view: { x: '0', y: '0', size: 2 },
      animation: { type: 'trace', time: 4.5, playing: false },
    },
  });
  const [[x, y], ring] = [vertexAt(curve, 24), await app.page.locator('#pen-mark').boundingBox()];
  expect(
    Math.hypot(
      ring.x + ring.width / 2 - (450 + 300 * x),
      ring.y + ring.height / 2 - onPicture(0, 300 - 300 * y)[1],
    ),
  ).toBeLessThan(1);
  await app.load({ curve });
  expect(await app.page.locator('#pen-mark').isVisible()).toBe(false);
});

test('"auto" returns when the guides go, and a dive at a whole depth offers to go on', async () => {
  const app = await open({ scene: { curve: { type: 'dragon' } } });
  const depth = async () => (await app.scene()).curve.depth;
  await app.tick('Previous level');
  expect(await depth()).toBe(7);
  await app.tick('Previous level', false);
  expect(await depth()).toBe('auto');
  await app.type('Depth', '4');
  await app.press('Dive');
  await app.press('Go on into the limit curve');
  await app.page.getByRole('button', { name: 'Stop' }).waitFor();
  await app.page.keyboard.press('Escape');
  expect(await depth()).toBe('auto');
});

test('a depth that stood in for "auto" is not mistaken for the same depth of another scene', async () => {
  const app = await open({ scene: { curve: { type: 'dragon' } } });
  await app.tick('Previous level');
  await app.load({ curve: { type: 'koch', depth: 7 }, guides: { vertices: true } });
  await app.tick('Mark vertices', false);
  expect((await app.scene()).curve.depth).toBe(7);
});

test('nor for that of a curve which the menu opens', async () => {
  const app = await open({ scene: { curve: { type: 'koch', depth: 7 } } });
  await app.load({ curve: { type: 'dragon' } });
  await app.tick('Previous level');
  await app.choose('Curve', 'Koch snowflake');
  await app.tick('Previous level', false);
  expect((await app.scene()).curve).toMatchObject({ type: 'koch', depth: 7 });
});

test('going on into the limit curve ends an animation, which would hold the dive at its level', async () => {
  const app = await open({
    scene: { curve: { type: 'koch', depth: 1 }, animation: { type: 'levels', time: 1.5, playing: false } },
  });
  await app.press('Dive');
  await app.press('Go on into the limit curve');
  await app.page.keyboard.press('Escape');
  const { curve, animation } = await app.scene();
  expect([curve.depth, animation]).toEqual(['auto', undefined]);
});

test('the editor can be enlarged, starts from a regular polygon, and says why Turns is empty', async () => {
  const app = await open({
    window: { width: 1200, height: 800 },
    scene: {
      curve: {
        type: 'generator',
        depth: 0,
        points: [
          [0, 0],
          [0.4, 0.2],
          [1, 0],
        ],
      },
    },
  });
  const width = async () => (await app.page.locator('.drawing').boundingBox()).width;
  const small = await width();
  await app.tick('Enlarge');
  expect((await width()) / small).toBeGreaterThan(2);
  await app.choose('Start from', 'A hexagon');
  const sides = inFours(segments((await app.scene()).curve)).map(([x0, y0, x1, y1]) =>
    Math.hypot(x1 - x0, y1 - y0),
  );
  expect(sides).toEqual(Array(6).fill(expect.closeTo(1, 6)));
  expect(await app.field('Turns').getAttribute('placeholder')).toMatch(/set by points/);
});

test('marking vertices, and unmarking them, leaves a scene in light', async () => {
  const app = await open({ scene: { style: { shading: 'light' } } });
  for (const on of [true, false]) {
    await app.tick('Mark vertices', on);
    const { style, guides } = await app.scene();
    expect([style.shading, !!guides?.vertices]).toEqual(['light', on]);
  }
});

test('a curlicue has no table of lengths', async () => {
  const app = await open({ scene: { curve: { type: 'curlicue', steps: 100 } } });
  await app.reveal(app.field('Mark vertices'));
  expect(await app.page.locator('#panel').innerText()).not.toContain('Length');
});

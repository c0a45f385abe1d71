import { expect, test } from 'vitest';
import { kindOf } from '../../src/curves/kinds.ts';
import { advanced } from '../../src/curves/common/timeline.ts';
import { segments, vertexAt } from '../../src/index.ts';
import { checkScene } from '../../src/scene/scene.ts';
import { onPicture, useApp } from '../support/app.js';
import { HILBERT, treeOf } from '../support/curves.js';
import { inFours } from '../support/plain.js';

const open = useApp();
const factsOf = (curve) => kindOf(curve).measure(checkScene({ version: 1, curve }), treeOf(curve).root);

test.each([
  [{ type: 'koch', depth: 4, sides: 5, inward: true }, true],
  [{ type: 'coastline', depth: 3 }, true],
  [
    {
      type: 'generator',
      depth: 5,
      initiator: [
        [0, 0],
        [2, 0],
        [1, 3],
        [0, 0],
      ],
      turns: [20, -50, 40],
      kinds: ['mirror', 'reverse', 'both'],
    },
    true,
  ],
  [{ type: 'lsystem', axiom: 'F+F+F+F', rules: { F: 'F+F-F-FF+F+F-F' }, depth: 2 }, true],
  [{ ...HILBERT, depth: 4 }, false],
])('the length and area of %j are those of its segments', (curve, isClosed) => {
  const lines = inFours(segments(curve));
  const total = (each) => lines.reduce((sum, line) => sum + each(...line), 0);
  const { logLength, area } = factsOf(curve).now;
  expect(2 ** logLength).toBeCloseTo(
    total((x0, y0, x1, y1) => Math.hypot(x1 - x0, y1 - y0)),
    3,
  );
  expect(area).toEqual(
    isClosed ? expect.closeTo(Math.abs(total((x0, y0, x1, y1) => (x0 * y1 - x1 * y0) / 2)), 4) : undefined,
  );
});

test('the snowflake has an endless perimeter round 8/5 of its triangle, and (4/3)ⁿ of it at any depth', () => {
  const { now, first, limit } = factsOf({ type: 'koch', depth: 5000 });
  expect([limit.logLength, limit.area / first.area]).toEqual([Infinity, expect.closeTo(1.6, 9)]);
  expect(now.logLength).toBeCloseTo(Math.log2(3) + 5000 * Math.log2(4 / 3), 6);
  expect(
    factsOf({ type: 'generator', turns: [0, 0, 0], kinds: ['plain', 'gap', 'plain'] }).limit.logLength,
  ).toBe(-Infinity);
});

test('a growing snowflake names its level, with a true count and its length and area', async () => {
  const app = await open({
    scene: { curve: { type: 'koch' }, animation: { type: 'levels', time: 3, playing: false } },
  });
  const table = await app.reveal(app.page.locator('.measures'));
  await expect
    .poll(() => table.innerText())
    .toMatch(/Depth 2\s+5\.3333\s+0\.6415 \(1\.481×\)\s+Limit\s+endless\s+0\.69282 \(1\.6×\)/);
  expect(await app.status()).toMatch(/^Level 2 · 48 segments · zoom/);
  expect(await table.innerText()).toContain('The unit of length is a side at depth 0');
  await app.type('Speed', '0.05');
  await app.press('Play');
  await expect.poll(app.status).toMatch(/^Level 2 → 3 · 192 segments · zoom/);
  const scene = await app.scene();
  expect(advanced(scene, scene.animation, 2000).time - scene.animation.time).toBeCloseTo(0.1, 6);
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
  expect(Math.hypot(ring.x + 8 - (450 + 300 * x), ring.y + 8 - onPicture(0, 300 - 300 * y)[1])).toBeLessThan(
    1,
  );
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

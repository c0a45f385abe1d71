import { expect, test } from 'vitest';
import { segments } from '../../src/index.ts';
import { randomStream } from '../../src/math/random.ts';
import { useApp } from '../support/app.js';
import { greysOf, inkOf, meanOf, shareDiffering } from '../support/pictures.js';
import { chaosGame } from '../support/plain.js';
import { HARD_TO_DRAW } from '../support/scenes.js';

const open = useApp();
const SIZE = { width: 200, height: 150 };
const generator = (depth, ...inner) => ({ type: 'generator', points: [[0, 0], ...inner, [1, 0]], depth });
const DENSE = generator('auto', [0.6, 0.45], [0.3, -0.35]);

/** 1 for each pixel that `eachPoint` visits. */
function pixelsOf(eachPoint, view) {
  const { width, height } = SIZE;
  const pixels = new Uint8Array(width * height);
  const [middleX, middleY, scale] = [Number(view.x), Number(view.y), height / view.size];
  eachPoint((x, y) => {
    pixels[
      Math.floor(height / 2 - (y - middleY) * scale) * width + Math.floor(width / 2 + (x - middleX) * scale)
    ] = 1;
  });
  return pixels;
}

const along = (all, spacing) => (visit) => {
  for (let at = 0; at < all.length; at += 4) {
    const dx = all[at + 2] - all[at];
    const dy = all[at + 3] - all[at + 1];
    const steps = Math.ceil(Math.sqrt(dx * dx + dy * dy) / spacing);
    for (let i = 0; i < steps; i++) visit(all[at] + (dx * i) / steps, all[at + 1] + (dy * i) / steps);
  }
};

/** Both ends of every segment, by plain recursion. */
const endsOf =
  ({ points, depth }) =>
  (visit) => {
    const descend = (x, y, dx, dy, level) => {
      if (!level) return visit(x, y);
      for (let i = 1; i < points.length; i++) {
        const u = points[i - 1][0];
        const v = points[i - 1][1];
        const du = points[i][0] - u;
        const dv = points[i][1] - v;
        descend(x + u * dx - v * dy, y + u * dy + v * dx, du * dx - dv * dy, du * dy + dv * dx, level - 1);
      }
    };
    descend(0, 0, 1, 0, depth);
  };

const NEAR = [-SIZE.width, 0, SIZE.width].flatMap((row) => [row - 1, row, row + 1]);

/** The shares of plain's pixels with no ink near, of ink with none of them near, and of its solid ones that are pale. */
function errorsOf(image, plain) {
  const greys = greysOf(image);
  const places = [...plain.keys()];
  const shareOf = (among, isWrong) => meanOf([0, ...places.filter(among).map((at) => Number(isWrong(at)))]);
  return {
    missing: shareOf(
      (at) => plain[at],
      (at) => NEAR.every((step) => greys[at + step] > 224),
    ),
    stray: shareOf(
      (at) => greys[at] < 128,
      (at) => NEAR.every((step) => !plain[at + step]),
    ),
    gaps: shareOf(
      (at) => NEAR.every((step) => plain[at + step]),
      (at) => greys[at] > 128,
    ),
  };
}

const under = (most) => expect.toSatisfy((share) => share < most, `under ${most}`);
// Exact coverage has pale pixels too, where lines only graze them: 0.3% for the cubic sum.
const EXACT = { missing: under(0.002), stray: under(0.002), gaps: under(0.01) };

test.each(Object.entries(HARD_TO_DRAW))(
  '%s has all the ink that plain draws, and no more',
  async (_, curve) => {
    const app = await open({ viewport: SIZE, scene: { curve } });
    const { view } = await app.scene();
    const plain = pixelsOf(along(segments(curve), view.size / SIZE.height), view);
    expect(errorsOf(await app.screen(), plain)).toEqual(EXACT);
    expect((await app.stats()).cut).toBe(false);
  },
);

test.each([generator(24, [0.5, 0.62]), { ...DENSE, depth: 16 }])(
  'a pile of depth $depth is composed to the picture of every segment',
  async (curve) => {
    const app = await open({ viewport: SIZE, scene: { curve } });
    expect(errorsOf(await app.screen(), pixelsOf(endsOf(curve), (await app.scene()).view))).toEqual(EXACT);
    expect((await app.stats()).cut).toBe(false);
  },
);

test('a limit curve that is cut keeps its outline, and has no gaps', async () => {
  const curve = generator('auto', [0.5, 0.85]);
  const app = await open({ viewport: SIZE, scene: { curve } });
  const { view } = await app.scene();
  const image = await app.png({ width: 800, height: 600 });
  expect((await app.stats()).cut).toBe(true);
  const greys = greysOf(image);
  let missed = 0;
  // Long runs of one choice reach the outline, which even odds never do.
  const random = randomStream(1, 1);
  let side = 0;
  const inRuns = () => (side = random() < 0.15 ? Math.floor(2 * random()) : side) / 2 + 0.25;
  chaosGame(
    curve.points,
    200_000,
    inRuns,
  )((x, y) => {
    const [column, row] = [400 + ((x - view.x) * 600) / view.size, 300 - ((y - view.y) * 600) / view.size];
    if (greys[Math.floor(row) * 800 + Math.floor(column)] > 128) missed++;
  });
  expect(missed / 200_000).toBeLessThan(0.001);
});

test.each([1e-3, 1e-20, 1e-100])('a pile is solid in a view of %d', async (size) => {
  const app = await open({ viewport: SIZE, scene: { curve: DENSE, view: { x: '0.4', y: '0.1', size } } });
  expect(Math.max(...greysOf(await app.screen()))).toBeLessThan(32);
});

test('a quick GPU, which is sent more lines, gets the same pictures', async () => {
  // Every drawing seems to take no time.
  const quick = await open({ viewport: SIZE, before: () => void (performance.now = () => 0) });
  const slow = await open({ viewport: SIZE });
  // It takes a large picture to show that.
  await quick.load({ curve: { type: 'dragon' } });
  await quick.png({ width: 1600, height: 1200 });
  await quick.load({});
  const curlicue = { type: 'curlicue', s: 'gamma', steps: 3e5 };
  for (const scene of [
    { curve: curlicue },
    { curve: curlicue, style: { lineWidth: 8 } },
    { curve: curlicue, style: { shading: 'light' } },
    { curve: generator(18, [0.5, 0.62]) },
  ]) {
    for (const app of [quick, slow]) await app.load(scene);
    const [more, fewer] = [await quick.screen(), await slow.screen()];
    expect
      .soft((await quick.stats()).segments, JSON.stringify(scene))
      .toBeGreaterThan((await slow.stats()).segments);
    // The promises under Accuracy in docs/performance.md.
    expect.soft(Math.abs(inkOf(more).area / inkOf(fewer).area - 1)).toBeLessThan(0.05);
    // Each may differ from every segment's picture in 0.2% of its pixels: see drawing.test.js.
    expect.soft(shareDiffering(more, fewer, scene.style?.shading ? 24 : 128)).toBeLessThan(2 * 0.002);
  }
});

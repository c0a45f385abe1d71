import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { modelOf as build } from '../../src/curves/common/builder.ts';
import { Cache } from '../../src/curves/common/cache.ts';
import { checkScene } from '../../src/scene/scene.ts';
import { segments } from '../../src/index.ts';
import { anyGenerator, HILBERT, look, seeded, SMALL } from '../support/curves.js';
import { inFours } from '../support/plain.js';

/** Points on a polyline with every corner replaced by its tangent circle, found from the circle's centre. */
function plainRounded(lines, amount) {
  const lengthOf = ([x0, y0, x1, y1]) => Math.hypot(x1 - x0, y1 - y0);
  const reachAt = (a, b) =>
    a && b && Math.hypot(a[2] - b[0], a[3] - b[1]) < 1e-7
      ? (amount * Math.min(lengthOf(a), lengthOf(b))) / 2
      : 0;
  return lines.flatMap((line, i) => {
    const next = lines[(i + 1) % lines.length];
    const [length, before, reach] = [lengthOf(line), reachAt(lines.at(i - 1), line), reachAt(line, next)];
    const heading = Math.atan2(line[3] - line[1], line[2] - line[0]);
    const at = (distance) => [line[0] + distance * Math.cos(heading), line[1] + distance * Math.sin(heading)];
    const bend = Math.atan2(next[3] - next[1], next[2] - next[0]) - heading;
    const turn = Math.atan2(Math.sin(bend), Math.cos(bend)) || 1e-6;
    const [[x, y], radius] = [at(length - reach), reach / Math.tan(turn / 2)];
    const centre = [x - radius * Math.sin(heading), y + radius * Math.cos(heading)];
    const arc = Array.from({ length: 25 }, (_, k) => heading + (turn * k) / 24).map((angle) => [
      centre[0] + radius * Math.sin(angle),
      centre[1] - radius * Math.cos(angle),
    ]);
    const points = [at(before), ...arc];
    return points.slice(1).map((point, k) => [...points[k], ...point]);
  });
}

function distanceTo(lines, x, y) {
  let least = Infinity;
  for (const [x0, y0, x1, y1] of lines) {
    const share = Math.min(
      1,
      Math.max(0, ((x - x0) * (x1 - x0) + (y - y0) * (y1 - y0)) / ((x1 - x0) ** 2 + (y1 - y0) ** 2) || 0),
    );
    least = Math.min(least, (x - x0 - share * (x1 - x0)) ** 2 + (y - y0 - share * (y1 - y0)) ** 2);
  }
  return Math.sqrt(least);
}

/** The greatest distance in pixels between what is drawn and the plain rounding, either way. */
async function gapOf(curve, corners) {
  const { listed, view } = await look({ curve, style: { corners } });
  const scale = SMALL.height / view.size;
  const plain = plainRounded(inFours(segments(curve)), corners).map((line) =>
    line.map((value, i) =>
      i % 2 ? SMALL.height / 2 - (value - view.y) * scale : SMALL.width / 2 + (value - view.x) * scale,
    ),
  );
  const drawn = listed().map(({ x0, y0, x1, y1 }) => [x0, y0, x1, y1]);
  const farthest = (from, to) =>
    Math.max(...from.filter((_, i) => i % 3 === 0).map(([x, y]) => distanceTo(to, x, y)));
  return Math.max(farthest(drawn, plain), farthest(plain, drawn));
}

test.each([
  ['the dragon', { type: 'dragon', depth: 7 }, 1],
  ['the snowflake, where it closes too', { type: 'koch', depth: 2 }, 0.6],
  ['the Hilbert curve', { ...HILBERT, depth: 3 }, 1],
  ['a curlicue', { type: 'curlicue', s: 'e', steps: 150 }, 0.8],
  ['a curlicue that closes', { type: 'curlicue', s: '1/2', steps: 4 }, 1],
])('%s is rounded as its list of segments would be', async (_, curve, corners) => {
  expect(await gapOf(curve, corners)).toBeLessThan(1);
});

test('so is any generator, with its mirrored, reversed, fixed and missing segments', () =>
  fc.assert(
    fc.asyncProperty(anyGenerator, async (any) => {
      const curve = { ...any, depth: Math.min(2, any.depth) };
      const lines = await Promise.resolve()
        .then(() => inFours(segments(curve)))
        .catch(() => []);
      fc.pre(lines.length > 1 && lines.every(([x0, y0, x1, y1]) => Math.hypot(x1 - x0, y1 - y0) > 1e-3));
      expect(await gapOf(curve, 1)).toBeLessThan(1.8);
    }),
    seeded(40),
  ));

test('a dragon of depth 500 is one smooth line across the join of its halves, and never touches itself', async () => {
  const view = { x: '0.5', y: '-0.5', size: 12 * 2 ** -250 };
  const lines = (await look({ curve: { type: 'dragon', depth: 500 }, style: { corners: 1 }, view })).listed();
  const ends = new Map();
  for (const { x0, y0, x1, y1 } of lines)
    for (const [x, y] of [
      [x0, y0],
      [x1, y1],
    ]) {
      const key = `${(x + 0.013).toFixed(1)} ${(y + 0.013).toFixed(1)}`;
      if (x > 1 && y > 1 && x < 479 && y < 359)
        ends.set(key, [...(ends.get(key) ?? []), Math.atan2(y1 - y0, x1 - x0)]);
    }
  expect(ends.size).toBeGreaterThan(200);
  for (const headings of ends.values()) {
    expect(headings).toHaveLength(2);
    expect(Math.cos(headings[0] - headings[1])).toBeGreaterThan(0.85);
  }
});

test('a branch stays joined to its stem', async () => {
  const curve = { type: 'lsystem', axiom: 'FX', rules: { X: '[+F+F]-F' }, depth: 1, angle: 60 };
  const lines = (await look({ curve, style: { corners: 1 }, view: { x: 1, y: 0, size: 4 } })).listed();
  const atFork = lines.filter(
    ({ x0, y0, x1, y1 }) => Math.hypot(x0 - 240, y0 - 180) < 0.01 || Math.hypot(x1 - 240, y1 - 180) < 0.01,
  );
  expect([atFork.length, lines.length > 6]).toEqual([3, true]);
});

test('an island beside the main line is round all the way', async () => {
  const curve = { type: 'lsystem', axiom: 'Ff+F+F+F+F', rules: {}, depth: 0 };
  const lines = (await look({ curve, style: { corners: 1 }, view: { x: 1.5, y: 0.5, size: 1.2 } })).listed();
  const radii = lines
    .filter(({ x0, y0 }) => x0 > 91 || y0 < 329)
    .map(({ x0, y0 }) => Math.hypot(x0 - 240, y0 - 180));
  expect(radii).toEqual(radii.map(() => expect.closeTo(150, 1)));
  expect(radii.length).toBeGreaterThan(20);
});

test('one viewer’s corners do not cost another its pieces', () => {
  const [one, other] = [new Cache(), new Cache()];
  const rootIn = (cache, corners) =>
    build(checkScene({ version: 1, curve: { type: 'dragon', depth: 9 }, style: { corners } }), cache).curve
      .root;
  const before = rootIn(one, 0.5);
  expect(rootIn(other, 1)).not.toBe(before);
  expect(rootIn(one, 0.5)).toBe(before);
});

test('the round corners of a curve that has been left are let go', async () => {
  setFlagsFromString('--expose-gc');
  const cache = new Cache();
  const cornerOf = (angle) => {
    const curve = { type: 'generator', turns: [angle, -2 * angle], depth: 2 };
    let piece = build(checkScene({ version: 1, curve, style: { corners: 1 } }), cache).curve.root;
    while (piece.count() > 1n) piece = piece.parts()[0].piece;
    return new WeakRef(piece);
  };
  const corners = [20, 21, 22, 23, 24, 25, 26].map(cornerOf);
  await new Promise((resolve) => setTimeout(resolve));
  runInNewContext('gc')();
  expect([corners[0].deref(), corners.at(-1).deref(), cache]).toEqual([undefined, expect.anything(), cache]);
});

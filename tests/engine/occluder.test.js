import fc from 'fast-check';
import { expect, test } from 'vitest';
import { IN_PLACE } from '../../src/engine/geometry/lines.ts';
import { Occluder } from '../../src/engine/lod/occluder.ts';
import { randomStream } from '../../src/math/random.ts';
import { atOnce } from '../../src/math/task.ts';
import { seeded } from '../support/curves.js';

/** x0, y0, x1, y1 and the number of each line that shows, in a square of 40 samples a side. */
function visibleOf(segments, penWidth, reversed = false) {
  const lines = Float32Array.from(segments.flatMap(([x0, y0, x1, y1], i) => [x0, y0, i, 0, x1, y1, i, 0]));
  const kept = atOnce(new Occluder(20, 20, 1, penWidth).visible(lines, { ...IN_PLACE, reversed }));
  return Array.from({ length: kept.length / 8 }, (_, i) => [0, 1, 4, 5, 2].map((at) => kept[8 * i + at]));
}

function distanceTo([x0, y0, x1, y1], x, y) {
  const dx = x1 - x0;
  const dy = y1 - y0;
  const share = Math.max(0, Math.min(1, ((x - x0) * dx + (y - y0) * dy) / (dx * dx + dy * dy) || 0));
  return Math.hypot(x - x0 - share * dx, y - y0 - share * dy);
}

test('a line is dropped only where later ones that stay pass by all of it', () =>
  fc.assert(
    fc.property(fc.nat(), fc.constantFrom(1, 5, 60), (seed, length) => {
      const random = randomStream(seed, 0);
      const segments = Array.from({ length: Math.round(6000 / length) + 400 }, () => {
        const [x, y, angle] = [36 * random() - 18, 36 * random() - 18, 7 * random()];
        return [x, y, x + length * Math.cos(angle), y + length * Math.sin(angle)];
      });
      const kept = visibleOf(segments, 1.4);
      expect(kept.length).toBeLessThan(segments.length / 2);
      const isCovered = ([x0, y0, x1, y1], i) =>
        [0, 0.3, 0.7, 1]
          .map((share) => [x0 + share * (x1 - x0), y0 + share * (y1 - y0)])
          .filter(([x, y]) => Math.max(Math.abs(x), Math.abs(y)) < 19)
          // A sample lies within √½ of the point, and under the later line's square pen.
          .every(([x, y]) => kept.findLast((line) => line[4] >= i && distanceTo(line, x, y) < 1.8));
      expect(segments.every(isCovered)).toBe(true);
    }),
    seeded(6),
  ));

test('of many copies of a line, few stay, and the last along the curve is one', () => {
  for (const line of [
    [-15, -3, 14, 9],
    [0.2, 0.3, 1.1, 0.9],
  ]) {
    const copies = Array(1000).fill(line);
    expect(visibleOf(copies, 1.4).length).toBeLessThan(10);
    expect(visibleOf(copies, 1.4).at(-1)[4]).toBe(999);
    expect(visibleOf(copies, 1.4, true).at(-1)[4]).toBe(0);
  }
});

test('a slow sweep keeps a few lines for each sample that it moves', () => {
  const sweep = Array.from({ length: 10_000 }, (_, i) => [-19, i / 1000 - 7, 19, i / 1000 + 2]);
  expect(visibleOf(sweep, 1.4).length).toSatisfy((count) => count > 10 && count < 60);
});

import { expect, test } from 'vitest';
import { randomStream } from '../../src/math/random.ts';
import { atOnce } from '../../src/math/task.ts';
import { trapezoids } from '../../src/math/trapezoids.ts';
import { plainWinding } from '../support/plain.js';

test('a point lies in one trapezoid if a path winds round it, and otherwise in none', () => {
  for (let seed = 0; seed < 60; seed++) {
    const random = randomStream(seed, 0);
    // Half are on a lattice, where edges meet, overlap and lie level.
    const corners = Array.from({ length: 2 * (3 + (seed % 12)) }, () =>
      seed % 2 ? random() : Math.floor(4 * random()) / 3,
    );
    const path = [...corners, corners[0], corners[1]];
    const found = [];
    atOnce(trapezoids(path, 2 ** -30, (...trapezoid) => found.push(trapezoid)));
    const edges = corners.flatMap((_, at) => (at % 2 ? [] : [path.slice(at, at + 4)]));
    for (let point = 0; point < 200; point++) {
      const [x, y] = [random(), random()];
      const holding = found.filter(([bottom, top, left0, right0, left1, right1]) => {
        const share = (y - bottom) / (top - bottom);
        return (
          share >= 0 &&
          share < 1 &&
          x > left0 + share * (left1 - left0) &&
          x < right0 + share * (right1 - right0)
        );
      });
      expect(holding.length, `${path} at ${x}, ${y}`).toBe(Number(plainWinding(edges, x, y) !== 0));
    }
  }
});

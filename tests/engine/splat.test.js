import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SplatGrid } from '../../src/engine/lod/splat.ts';
import { atOnce } from '../../src/math/task.ts';
import { seeded } from '../support/curves.js';

const BOX = { left: -8, bottom: -8, right: 8, top: 8 };
const coordinate = fc.integer({ min: -600, max: 600 }).map((hundredths) => hundredths / 100);
const anyPoints = fc.array(fc.tuple(coordinate, coordinate, fc.integer({ min: 1, max: 9 })), {
  minLength: 1,
});

function gridOf(points) {
  const grid = new SplatGrid(BOX, 1);
  atOnce(
    grid.splat(Float32Array.from(points.flatMap(([x, y, weight]) => [x, y, 0.25, 0, x, y, 0.25, weight]))),
  );
  return grid;
}

/** A box convolved with itself twice, by the truncated powers. */
const spline = (t) =>
  [1, -3, 3, -1].reduce((total, sign, k) => total + (sign * Math.max(0, t + 1.5 - k) ** 2) / 2, 0);

test('each cell holds the points’ weights, filtered by the quadratic B-spline', () =>
  fc.assert(
    fc.property(anyPoints, (points) => {
      const grid = gridOf(points);
      const middle = (grid.columns - 1) / 2;
      grid.weights().forEach((weight, at) => {
        const [x, y] = [(at % grid.columns) - middle, Math.floor(at / grid.columns) - middle];
        const plain = points.reduce(
          (total, point) => total + point[2] * spline(x - point[0]) * spline(y - point[1]),
          0,
        );
        expect(weight).toBeCloseTo(plain, 4);
      });
    }),
    seeded(10),
  ));

test('a line is splatted as evenly as its points would be', () => {
  const grid = new SplatGrid(BOX, 1);
  atOnce(grid.splat(Float32Array.of(-6, 0, 0, 0, 6, 0, 1, 12)));
  const row = grid.weights().slice(((grid.columns - 1) / 2) * grid.columns);
  for (let x = -3; x <= 3; x++) expect(row[(grid.columns - 1) / 2 + x]).toBeCloseTo(spline(0), 2);
});

test('merged points keep their weight and their place along the curve, and are sharper than the cells', () =>
  fc.assert(
    fc.property(anyPoints, (points) => {
      const grid = gridOf(points);
      const squares = (values) => values.reduce((total, value) => total + value * value, 0);
      const [before, lines] = [squares(grid.weights()), gridOf(points).toLines(0)];
      const column = (k) => lines.filter((_, i) => i % 8 === k);
      const total = points.reduce((total, point) => total + point[2], 0);
      expect(column(7).reduce((a, b) => a + b)).toBeCloseTo(total, 3);
      for (const along of column(2)) expect(along).toBeCloseTo(0.25, 5);
      expect(squares(column(7))).toBeGreaterThan(before);
    }),
    seeded(20),
  ));

import { expect, test } from 'vitest';
import { FLOATS_PER_SEGMENT, HATCH } from '../../src/engine/geometry/lines.ts';
import { hatched } from '../../src/engine/lod/hatch.ts';
import { lodOf } from '../../src/engine/lod/lod.ts';
import { capsuleOf } from '../../src/engine/lod/proxy.ts';
import { segments } from '../../src/index.ts';
import { atOnce } from '../../src/math/task.ts';
import { ARROWHEAD, FLAT_KOCH, LEVY, MINKOWSKI, QUADRATIC_KOCH, treeOf } from '../support/curves.js';
import { inFours } from '../support/plain.js';

const CANTOR = { type: 'generator', turns: [0, 0, 0], kinds: ['plain', 'gap', 'plain'] };

function distanceTo([x0, y0, x1, y1], x, y) {
  const [dx, dy] = [x1 - x0, y1 - y0];
  const share = Math.max(0, Math.min(1, ((x - x0) * dx + (y - y0) * dy) / (dx * dx + dy * dy) || 0));
  return Math.sqrt((x - x0 - share * dx) ** 2 + (y - y0 - share * dy) ** 2);
}

const nearest = (lines, x, y) => lines.reduce((least, line) => Math.min(least, distanceTo(line, x, y)), 9);

/** The ends and the middle of each line. */
const pointsOn = (lines) =>
  lines.flatMap(([x0, y0, x1, y1]) => [0, 0.5, 1].map((t) => [x0 + t * (x1 - x0), y0 + t * (y1 - y0)]));

const farthest = (from, to) => pointsOn(from).reduce((most, [x, y]) => Math.max(most, nearest(to, x, y)), 0);

/** As x0, y0, x1, y1, the positions along the piece, and whether it is a row of hatching. */
const listed = (lines) =>
  Array.from({ length: lines.length / FLOATS_PER_SEGMENT }, (_, i) => {
    const [x0, y0, from, , x1, y1, to, mark] = lines.subarray(FLOATS_PER_SEGMENT * i);
    return [x0, y0, x1, y1, from, to, mark === HATCH];
  });

/** Rows of short lines that fill the square from −½ to ½, from the bottom up. */
function solidSquare(rows, alongAt = (share) => share) {
  const lines = new Float32Array(FLOATS_PER_SEGMENT * rows * rows);
  for (let i = 0; i < rows * rows; i++) {
    const [x, y] = [(i % rows) / rows - 0.5, Math.floor(i / rows) / rows - 0.5];
    const along = alongAt(i / rows ** 2);
    lines.set([x, y, along, 0, x + 1 / rows, y, along, 0], FLOATS_PER_SEGMENT * i);
  }
  return lines;
}

test('a rectangle’s capsule has its area, its perimeter, its centre and its direction', () => {
  const initiator = [
    [0, 0],
    [4, 0],
    [4, 1],
    [0, 1],
    [0, 0.5],
    [4, 0.5],
  ];
  const { line, radius } = capsuleOf(treeOf({ type: 'generator', initiator, turns: [0], depth: 0 }).root);
  const [x0, y0, x1, y1] = line;
  expect((x1 - x0) * 2 * radius + Math.PI * radius ** 2).toBeCloseTo(4, 6);
  expect(2 * (x1 - x0) + 2 * Math.PI * radius).toBeCloseTo(10, 6);
  expect([(x0 + x1) / 2, y0, y1]).toEqual([2, 0.5, 0.5].map((value) => expect.closeTo(value, 6)));
});

test.each([
  ['dragon', { type: 'dragon', depth: 10 }],
  ['Lévy curve', { ...LEVY, depth: 10 }],
  ['arrowhead', { ...ARROWHEAD, depth: 6 }],
  ['Minkowski curve', { ...MINKOWSKI, depth: 3 }],
  ['quadratic Koch curve', { ...QUADRATIC_KOCH, depth: 4 }],
  ['nearly flat Koch curve', { ...FLAT_KOCH, depth: 5 }],
  ['Cantor set', { ...CANTOR, depth: 7 }],
])('the %s and its lods in ink lie within the tolerance of each other', (_, curve) => {
  const { root } = treeOf(curve);
  const { x, y, radius } = root.bounds;
  const exact = inFours(segments(curve).map((value, i) => (value - (i % 2 ? y : x)) / radius));
  for (const tolerance of [0.2, 0.11, 0.06]) {
    const lod = atOnce(lodOf(root, { mode: 'ink', tolerance: tolerance * radius, colorTolerance: 1 }));
    const lines = listed(lod.lines());
    expect(lines.length).toBeLessThan(exact.length);
    expect.soft(farthest(exact, lines), `curve to lod at ${tolerance}`).toBeLessThanOrEqual(tolerance);
    expect.soft(farthest(lines, exact), `lod to curve at ${tolerance}`).toBeLessThanOrEqual(tolerance);
  }
});

test('a piece that opens into 72,000 segments has a capsule', () => {
  const rules = { A: 'B+'.repeat(120), B: 'F'.repeat(600) };
  const { root } = treeOf({ type: 'lsystem', axiom: 'A', rules, angle: 3, depth: 2 });
  expect(capsuleOf(root).radius).toBeGreaterThan(0);
});

test('hatching covers a solid square with lines that follow its side, not its area', () => {
  const [few, many] = [20, 40].map((rows) => {
    const before = listed(solidSquare(rows));
    const after = listed(hatched(solidSquare(rows), 1 / rows, 1));
    expect(Math.max(farthest(before, after), farthest(after, before))).toBeLessThanOrEqual(1 / rows);
    return after.length;
  });
  expect(many / few).toBeLessThan(3);
});

test('hatching keeps the lines where colour jumps, and no row crosses the jump', () => {
  const lines = solidSquare(40, (share) => Number(Math.round(share * 1600) % 40 >= 20));
  const after = listed(hatched(lines, 1 / 40, 0.5));
  const rows = after.filter((line) => line[6]);
  expect(rows.length).toBeGreaterThan(0);
  for (const [x0, , x1, , from, to] of rows) expect([from, to]).toEqual([Number(x0 > 0), Number(x1 > 0)]);
  expect(after.filter(([x0, , , , , , isRow]) => !isRow && x0 === 0).length).toBe(40);
});

test('hatching leaves alone lines that are farther apart than the pen is wide', () => {
  const lines = solidSquare(20);
  expect(hatched(lines, 1 / 60, 1)).toBe(lines);
});

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { inkPenOf } from '../../src/render/ink-pen.ts';
import { Throughput } from '../../src/render/throughput.ts';
import { seeded } from '../support/curves.js';

test('any pen’s dilations and core add up to a disc of its width, within its reach', () => {
  const property = fc.property(fc.integer({ min: 0, max: 1200 }), (step) => {
    const lineWidth = 0.5 * 2 ** (step / 100);
    const pen = inkPenOf(lineWidth, 1);
    let points = new Set(['0,0']);
    for (const { stride, steps } of pen.dilations) {
      const moves = [0, steps].map((i) => stride.map((part) => part * (i - (steps >> 1))));
      // The ends of each segment are enough to find the outline.
      points = new Set(
        [...points].flatMap((point) =>
          moves.map(([dx, dy]) => String(point.split(',').map((value, axis) => +value + [dx, dy][axis]))),
        ),
      );
    }
    const centred = [...points].map((point) =>
      point.split(',').map((value, axis) => +value + pen.shift[axis]),
    );
    for (let angle = 0; angle < 6.28; angle += 0.2) {
      const reach = centred.reduce(
        (most, [x, y]) => Math.max(most, x * Math.cos(angle) + y * Math.sin(angle)),
        0,
      );
      // docs/architecture.md promises this of the polygon.
      expect(Math.abs(reach + pen.core - pen.width / 2)).toBeLessThan(0.45 + pen.width / 200);
      expect(reach + 1.5).toBeLessThan(
        pen.reach / Math.max(Math.abs(Math.cos(angle)), Math.abs(Math.sin(angle))),
      );
    }
    // A core covers its own sample, and its offsets reach two more: on a diagonal, 2.5/√2 in all.
    expect([pen.dilations.length % 2, pen.core >= 0.5, pen.core + 0.2 < 2.5 / Math.SQRT2]).toEqual([
      0,
      true,
      true,
    ]);
  });
  fc.assert(property, seeded(25));
});

test('the budget follows the work where timers are aligned to 30 ms', () => {
  const budgetAfter = (align, perMs) => {
    const throughput = new Throughput();
    const report = (cost) => throughput.record(cost, Math.ceil((cost / perMs + 1) / align) * align);
    report(0);
    for (let round = 0; round < 40; round++) report(throughput.budget);
    return throughput.budget;
  };
  for (const perMs of [3000, 300_000]) {
    expect(budgetAfter(1, perMs) / (28 * perMs)).toBeCloseTo(1, 0.5);
    expect(budgetAfter(30, perMs) / budgetAfter(1, perMs)).toSatisfy((ratio) => ratio > 0.9 && ratio < 3);
  }
});

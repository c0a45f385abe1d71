import { expect, test } from 'vitest';
import { fitted, offsetOf, panned, zoomed } from '../../src/scene/view.ts';

test('zooming keeps the anchor in place', () => {
  expect(zoomed({ x: '1', y: '2', size: 4 }, 1, [0.5, -0.25])).toEqual({ x: '2.5', y: '1.25', size: 1 });
});

test('a pan at 1e-300 moves the centre by just that much', () => {
  const view = { x: '0.5', y: '-1', size: 1e-300 };
  expect(panned(view, [0.25, 0]).x).toBe(`0.5${'0'.repeat(299)}25`);
  expect(offsetOf(panned(view, [0.25, -0.5]), view)).toEqual([0.25, -0.5]);
});

test('a fit is centred, and leaves a twentieth of a side clear, or else the margin', () => {
  const framing = { box: { left: 0, right: 9, bottom: 0, top: 9 } };
  const canvas = { width: 2000, height: 1000 };
  expect(fitted(framing, canvas)).toEqual({ x: '4.5', y: '4.5', size: 10 });
  expect(fitted(framing, canvas, 250)).toEqual({ x: '4.5', y: '4.5', size: 18 });
});

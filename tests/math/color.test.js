import { expect, test } from 'vitest';
import { gradient } from '../../src/math/color.ts';

test('a gradient passes through its colours and blends in Oklab', () => {
  const colorAt = gradient(['#f00', '#00ff00', '#123456'], 'smooth');
  expect([0, 0.5, 1].map(colorAt)).toEqual([
    [255, 0, 0],
    [0, 255, 0],
    [0x12, 0x34, 0x56],
  ]);
  // Lightness ½ is a linear ⅛, which sRGB writes as 99.
  expect(gradient(['#000', '#fff'], 'smooth')(0.5)).toEqual([99, 99, 99]);
});

test('bands give each colour an equal share', () => {
  const colorAt = gradient(['#000', '#111', '#222', '#333'], 'bands');
  expect([0, 0.24, 0.26, 0.74, 0.76, 1].map((position) => colorAt(position)[0])).toEqual([
    0, 0, 17, 34, 51, 51,
  ]);
});

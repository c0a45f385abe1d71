import type { ExactPoint } from '../../scene/generator';
import { rounded, type Point } from './polyline';

export interface Grid {
  readonly shape: 'none' | 'square' | 'triangular';
  /** Cells along an edge of length 1. */
  readonly divisions: number;
}

/** The height of a row, and how far each row is shifted along, in cells. */
export const rowOf = ({ shape }: Grid): { height: number; shift: number } =>
  shape === 'triangular' ? { height: Math.sqrt(3) / 2, shift: 0.5 } : { height: 1, shift: 0 };

/** The nearest grid point, as exact expressions, so that a curve drawn on a grid stays true at any zoom. */
export function snapped([x, y]: Point, grid: Grid): ExactPoint {
  if (grid.shape === 'none') return rounded([x, y], 3);
  const { divisions } = grid;
  const { height, shift } = rowOf(grid);
  const row = Math.round((y * divisions) / height);
  const halves = 2 * Math.round(x * divisions - row * shift) + 2 * row * shift;
  return [`${halves}/${2 * divisions}`, shift ? `${row}*sqrt(3)/${2 * divisions}` : `${row}/${divisions}`];
}

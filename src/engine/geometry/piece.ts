import { maxOf } from '../../math/scalar';
import type { Fidelity, Lod } from './lines';
import { placement, placeX, placeY, type ExactPlacement, type Placement } from './placement';

export interface Circle {
  readonly x: number;
  readonly y: number;
  readonly radius: number;
}

/**
 * What a piece looks like from afar, in its own coordinates: a circle that holds all of it.
 * Pieces that no pixel can tell apart share their bounds, and with it their buffers.
 */
export interface Bounds extends Circle {
  /** From the first point drawn to the last: in a path, it stands in for a piece smaller than a pixel. */
  readonly chord: readonly [x0: number, y0: number, x1: number, y1: number];
  /** A fixed place in the palette, for curves that choose their own colours. */
  readonly color?: number;
  /** Set on a circular arc: how far it lies from its chord. */
  readonly sagitta?: number;
}

/** A stretch of curve. Every curve is a tree of pieces, in which one piece may appear many times. */
export interface Piece {
  readonly bounds: Bounds;
  /** Set on a straight line: whether each of its ends is a vertex of the curve. */
  readonly ends?: readonly [boolean, boolean];
  parts(): readonly Part[];
  /** How many segments it has; undefined for a limit curve. */
  count(): bigint | undefined;
  /** Replaces the usual way to fill a buffer. Undefined says that the parts must be drawn instead. */
  lod?(fidelity: Fidelity): Lod | undefined;
  /** Fewer parts that look the same in a window; `cut` if they only nearly do. Such a piece is placed in doubles. */
  partsIn?(window: Circle, fidelity: Fidelity): { parts: readonly Part[]; cut: boolean };
  /** On a rounded piece, the same with sharp corners, if the two look alike from afar. */
  readonly sharp?: Piece;
  /** Replaces the usual way to round its corners. */
  rounded?(amount: number): Piece;
}

/** A piece in its place within a larger one. */
export interface Part {
  readonly piece: Piece;
  readonly at: Placement;
  /** `at` to any precision, if its doubles are not exact. */
  readonly exact?: (bits: number) => ExactPlacement;
  /** Where along the larger piece, from 0 to 1, this one starts and ends. */
  readonly from: number;
  readonly to: number;
  /** Its share of the larger piece, where `to` less `from` does not give that. */
  readonly weight?: number;
  /** Whether the curve runs through it from its end to its start. */
  readonly reversed: boolean;
  /** Whether another branch leaves from where it starts. Rounding that corner would cut the branch off. */
  readonly forks?: boolean;
}

/** Between a circle's own coordinates and the unit circle. */
export const fromUnit = ({ x, y, radius }: Circle): Placement => placement(radius, 0, x, y);
export const toUnit = ({ x, y, radius }: Circle): Placement =>
  placement(1 / radius, 0, -x / radius, -y / radius);

export const weightOf = ({ weight, from, to }: Part): number => weight ?? Math.abs(to - from);

/** Where the curve enters a placed piece, or with `last` where it leaves. */
export function chordEnd(
  { at, piece, reversed }: Pick<Part, 'at' | 'piece' | 'reversed'>,
  last: boolean,
): [number, number] {
  const index = last === reversed ? 0 : 2;
  const { chord } = piece.bounds;
  return [placeX(at, chord[index], chord[index + 1]), placeY(at, chord[index], chord[index + 1])];
}

/** Ends this near, as a share of a piece's radius, differ only by rounding. */
const SAME_POINT = 1e-9;

/** Whether `next` starts where `part` ends. */
export function areJoined(part: Part, next: Part): boolean {
  const [[x0, y0], [x1, y1]] = [chordEnd(part, true), chordEnd(next, false)];
  const radii = [part, next].map(({ at, piece }) => at.scale * piece.bounds.radius);
  return Math.hypot(x1 - x0, y1 - y0) <= SAME_POINT * maxOf(radii);
}

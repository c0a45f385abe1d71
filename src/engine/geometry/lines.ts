import { sum } from '../../math/scalar';
import { IDENTITY, type Placement } from './placement';

/**
 * What lines are for. It decides what they promise, and what the fourth float of each vertex means.
 *
 *     mode    the lines                     the tolerance is               the fourth float is
 *     ink     cover the curve's pixels      how far they lie from it       the radius of what the line stands for, or a mark
 *     path    are unbroken, as the curve    the same                       0 on a vertex of the curve, or a mark
 *     light   carry all its weight          how far apart they may lie     at a line's end, its share of the piece
 */
export type Mode = 'ink' | 'path' | 'light';

/** Two vertices a line, of four floats each: x and y in the piece's unit circle, position along it, and its mode's own. */
export type Lines = Float32Array<ArrayBuffer>;
export const FLOATS_PER_VERTEX = 4;
export const FLOATS_PER_SEGMENT = 8;

/** The marks: a point inside a segment, the end of a line that fills an area, and a point on a rounded corner. */
export const [NO_VERTEX, HATCH, ARC] = [-1, -2, -3];

/** How closely lines must follow a piece, in its own coordinates. */
export interface Fidelity {
  readonly mode: Mode;
  readonly tolerance: number;
  /** How many tolerances wide the pen is. Steps that are shorter than that cannot be told apart. */
  readonly penWidth?: number;
  /** Stretches this near along the piece have all but the same colour. It is 0 or a power of two. */
  readonly colorTolerance?: number;
}

/** A piece's light as a texture, with an empty texel on every side. Lengths are in the piece's unit circle. */
export interface Impostor {
  readonly columns: number;
  readonly rows: number;
  /** The centre of the first texel, and the side of each. */
  readonly left: number;
  readonly bottom: number;
  readonly cell: number;
  /** For each, its weight, and that times its position along the piece. */
  readonly texels: Float32Array;
}

/** A level of detail: the promise of a buffer that draws a piece to some tolerance. */
export interface Lod {
  /** Equal ids mean equal lines. */
  readonly id: string;
  /** The number of segments, or an estimate. */
  readonly segments: number;
  /** Their total length, or an estimate. */
  readonly length: number;
  /** Set if they are points on a square grid of this spacing, which are drawn as an impostor. */
  readonly cell?: number;
  /** Set if it serves every piece of its shape, in any number of places. */
  readonly isShared?: boolean;
  /** In ink, if their lengths are not to decide: coarse lines are too thick for hairlines, and a crowd too many for strokes. Shapes have a shader of their own. */
  readonly drawnAs?: 'hairlines' | 'strokes' | 'shapes';
  /** They may be overwritten by the next call on any lod, unless it is a shared one for ink. `onCut` is called if some are missing. */
  lines(onCut?: () => void): Lines;
  /** With `cell`: the same points as a texture, which lasts as long. */
  impostor?(onCut?: () => void): Impostor;
}

/** The lod of lines that are made already. */
export function lodOfLines(id: string, lines: Lines): Lod {
  let length = 0;
  for (let at = 0; at < lines.length; at += FLOATS_PER_SEGMENT)
    length += Math.sqrt((lines[at + 4] - lines[at]) ** 2 + (lines[at + 5] - lines[at + 1]) ** 2);
  return { id, segments: lines.length / FLOATS_PER_SEGMENT, length, lines: () => lines };
}

/** How lines are placed: in the plane, along the curve, and by their weight. */
export interface Placing {
  readonly at: Placement;
  readonly from: number;
  readonly span: number;
  readonly weight: number;
  /** Whether the curve runs through them from the last to the first. */
  readonly reversed?: boolean;
}

export const IN_PLACE: Placing = { at: IDENTITY, from: 0, span: 1, weight: 1 };

/** Writes lines into `placed`. Their weights or radii are multiplied by `gain`; ink's marks stay as they are. */
export function place(lines: Lines, placing: Placing, placed: Lines, gain: number, hasMarks = false): void {
  const { at, from, span } = placing;
  const { a, b, x, y, flip } = at;
  for (let i = 0; i < lines.length; i += FLOATS_PER_VERTEX) {
    const u = lines[i];
    const v = flip * lines[i + 1];
    placed[i] = a * u - b * v + x;
    placed[i + 1] = b * u + a * v + y;
    placed[i + 2] = from + span * lines[i + 2];
    placed[i + 3] = hasMarks && lines[i + 3] < 0 ? lines[i + 3] : gain * lines[i + 3];
  }
}

export function joined(all: readonly Lines[]): Lines {
  if (all.length === 1) return all[0];
  const lines = new Float32Array(sum(all.map((some) => some.length)));
  all.reduce((end, some) => (lines.set(some, end), end + some.length), 0);
  return lines;
}

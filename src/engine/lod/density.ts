import { clamp, sum } from '../../math/scalar';
import { atOnce } from '../../math/task';
import { FLOATS_PER_SEGMENT, joined, place, type Lines, type Lod } from '../geometry/lines';
import type { MergedPart, Merger } from './composer';
import { SMOOTHNESS } from './proxy';
import { SplatGrid } from './splat';

/*
 * Levels of detail for light, in which each line carries its share of the piece and nothing is dropped. A piece of about
 * a cell is a point. A larger one is its parts' lines together, splatted onto a grid once they outnumber its cells.
 */

/** A piece is a point if its radius is under this many cells. */
const POINT_CELLS = 0.6;
/** Lines for each cell that call for a grid: in a finished lod, and on the way, where each grid costs some accuracy. */
const OVERDRAW = { finished: 1.5, part: 6 };
/** A pile's tails fill many cells with less than this share of the mean, which no exposure shows. */
const FAINTEST = 1 / 2000;
/** Cells are counted in blocks of this side. */
const BLOCK = 4;
const MAX_UNMERGED = 2 ** 17;

/** Any piece, as one point. */
export const POINT: Lod = {
  id: 'point',
  segments: 1,
  length: 0,
  lines: () => Float32Array.of(0, 0, 0.5, 0, 0, 0, 0.5, 1),
};

function isOverdrawn(lines: Lines, cell: number, overdraw: number): boolean {
  // The lines may reach this many blocks.
  let left = lines.length / FLOATS_PER_SEGMENT / overdraw / BLOCK ** 2;
  if (left <= 1) return false;
  const perUnit = 1 / (BLOCK * cell);
  const side = Math.ceil(2 * perUnit) + 4;
  const blocks = new Uint8Array(side * side);
  for (let i = 0; i < lines.length && left > 0; i += FLOATS_PER_SEGMENT) {
    const at = ((lines[i + 1] * perUnit + side / 2) | 0) * side + ((lines[i] * perUnit + side / 2) | 0);
    if (blocks[at] === 0) left--;
    blocks[at] = 1;
  }
  return left > 0;
}

/** It holds the lines, or else the unit circle. Bounding circles are often loose, and an empty cell takes time too. */
function gridOf(cell: number, lines?: Lines): SplatGrid {
  let left = lines?.length ? 1 : -1;
  let bottom = left;
  let right = -left;
  let top = -left;
  for (let at = 0; lines && at < lines.length; at += FLOATS_PER_SEGMENT / 2) {
    if (lines[at] < left) left = lines[at];
    if (lines[at] > right) right = lines[at];
    if (lines[at + 1] < bottom) bottom = lines[at + 1];
    if (lines[at + 1] > top) top = lines[at + 1];
  }
  // Its cells lie where the whole circle's would.
  const snapped = (side: number, beyond: number): number =>
    (Math.round((clamp(side, -1, 1) + 1) / cell) + beyond) * cell - 1;
  return new SplatGrid(
    { left: snapped(left, -2), bottom: snapped(bottom, -2), right: snapped(right, 2), top: snapped(top, 2) },
    cell,
  );
}

function* summed(
  parts: readonly MergedPart<Lines>[],
  cell: number,
  overdraw: number,
): Generator<number, Lines> {
  const floats = sum(parts.map(({ merged }) => merged.length));
  let all: Lines | undefined;
  if (floats <= FLOATS_PER_SEGMENT * MAX_UNMERGED) {
    all = new Float32Array(floats);
    let end = 0;
    for (const part of parts)
      place(part.merged, part, all.subarray(end, (end += part.merged.length)), part.weight);
    yield floats / FLOATS_PER_SEGMENT;
    if (!isOverdrawn(all, cell, overdraw)) return all;
  }
  const grid = gridOf(cell, all);
  yield grid.columns * grid.rows;
  for (const part of parts) yield* grid.splat(part.merged, part);
  return grid.toLines(FAINTEST).slice();
}

/** Lines by their fixed place in the palette, if they have one: a mean of two places would be a third colour. */
type ByColor = Map<number | undefined, Lines>;

export const lightMerger: Merger<ByColor> = {
  leaf({ bounds: { x, y, radius, chord, color, sagitta = Infinity }, ends }, cell) {
    const isLine = ends || SMOOTHNESS * sagitta <= (cell * radius) / 2;
    if (!isLine && cell * POINT_CELLS < 1) return undefined;
    const [x0, y0, x1, y1] = chord.map((end, i) => (isLine ? (end - (i % 2 ? y : x)) / radius : 0));
    return new Map([[color, Float32Array.of(x0, y0, color ?? 0, 0, x1, y1, color ?? 1, 1)]]);
  },

  *merge(parts, cell, isTop) {
    const byColor: ByColor = new Map();
    for (const color of new Set(parts.flatMap(({ merged }) => [...merged.keys()]))) {
      const own = parts.flatMap((part) =>
        part.merged.has(color) ? { ...part, merged: part.merged.get(color)! } : [],
      );
      byColor.set(color, yield* summed(own, cell, isTop ? OVERDRAW.finished : OVERDRAW.part));
    }
    return byColor;
  },

  linesOf: (byColor) => joined([...byColor.values()]),
};

/** A lod on a grid: always for an impostor, and otherwise if that saves lines. `cell` is a share of its radius. */
export function splatted(own: Lod, cell: number, isImpostor: boolean): Lod {
  const gridWith = (lines: Lines): SplatGrid => {
    const grid = gridOf(cell, lines);
    atOnce(grid.splat(lines));
    return grid;
  };
  const lines = (onCut?: () => void): Lines => {
    const all = own.lines(onCut);
    return isImpostor || isOverdrawn(all, cell, OVERDRAW.finished) ? gridWith(all).toLines(0) : all;
  };
  // Its circle is seldom half full, and to trace a line costs far less than to draw one.
  const segments = Math.ceil(Math.min(own.segments, Math.PI / cell ** 2 / 2 + own.segments / 16));
  const lod = { ...own, id: `${own.id} ${cell} ${isImpostor}`, segments, length: 0, lines };
  return isImpostor ? { ...lod, cell, impostor: (onCut) => gridWith(own.lines(onCut)).sharpened() } : lod;
}

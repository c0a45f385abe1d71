import { memo } from '../../math/memo';
import { Scratch } from '../../math/scratch';
import { atOnce } from '../../math/task';
import { FLOATS_PER_SEGMENT, IN_PLACE, joined, type Fidelity, type Lines, type Lod } from '../geometry/lines';
import { rootNode } from '../geometry/node';
import { toUnit, type Piece } from '../geometry/piece';
import { roundedCell, type Merger } from './composer';
import { isFine, toLines } from './lod';
import { Occluder, WIDEST } from './occluder';
import { capsuleOf } from './proxy';

// Levels of detail for ink, without the lines that later ones hide.

/** To clear this many cells takes longer than to draw a line, so a grid with more for each cannot pay. */
const CELLS_FOR_LINE = 4096;
/** Cells along a side: 4 MB. */
const LARGEST_GRID = 2048;
/** In cells. Three points tell whether a line of up to this length is hidden. */
const SHORT = 4;
/** A line that is kept takes memory, which counts as this many that are only tested. */
const KEPT_WORK = 3;

const scratch = new Scratch();

const occluderOf = (cell: number, penWidth: number): Occluder =>
  new Occluder(1 + WIDEST * cell, 1 + WIDEST * cell, cell, penWidth);

/** Pens go in whole octaves, so that a small change keeps its buffers. Those under four cells wide are all alike. */
export const roundedPen = (width: number): number =>
  width < 4 ? 0 : Math.min(2 * WIDEST, 2 ** Math.floor(Math.log2(width)));

/** Drops, in place, each short line whose ends and middle later lines cover. For a thin pen, it is far quicker than an `Occluder`. */
function withoutHidden(lines: Lines, cell: number, side: number): Lines {
  const covered = new Uint8Array(scratch.reserve(side * side), 0, side * side).fill(0);
  const perUnit = 1 / cell;
  let kept = lines.length;
  for (let at = kept - FLOATS_PER_SEGMENT; at >= 0; at -= FLOATS_PER_SEGMENT) {
    const x = side / 2 + lines[at] * perUnit;
    const y = side / 2 + lines[at + 1] * perUnit;
    const dx = side / 2 + lines[at + 4] * perUnit - x;
    const dy = side / 2 + lines[at + 5] * perUnit - y;
    // Single steps, which have no radius, are the curve itself once they can be told apart.
    if (dx * dx + dy * dy <= (lines[at + 3] ? SHORT : SHORT / 2) ** 2) {
      const start = (y | 0) * side + (x | 0);
      const half = ((y + dy / 2) | 0) * side + ((x + dx / 2) | 0);
      const end = ((y + dy) | 0) * side + ((x + dx) | 0);
      if (covered[start] & covered[half] & covered[end]) continue;
      covered[start] = covered[half] = covered[end] = 1;
    }
    kept -= FLOATS_PER_SEGMENT;
    for (let float = 0; float < FLOATS_PER_SEGMENT; float++) lines[kept + float] = lines[at + float];
  }
  return lines.subarray(kept);
}

/** A lod that serves one place, without the lines that it hides itself. */
export function culled(lod: Lod, piece: Piece, { tolerance, penWidth = 0 }: Fidelity): Lod {
  const cell = roundedCell(tolerance / piece.bounds.radius);
  const side = Math.ceil(2 / cell) + 2 * SHORT;
  if (lod.isShared || side > LARGEST_GRID || side ** 2 > CELLS_FOR_LINE * lod.segments) return lod;
  const pen = roundedPen(penWidth);
  const areShort = lod.length <= lod.segments * cell * Math.max(pen, SHORT);
  // Its circle is seldom half full, and a line covers a few cells.
  const share = areShort ? Math.min(1, (1 + 1 / cell ** 2 / 2) / lod.segments) : 1;
  return {
    id: `${lod.id} culled ${cell} ${pen}`,
    segments: Math.ceil(share * lod.segments),
    length: share * lod.length,
    lines: (onCut) =>
      pen
        ? atOnce(occluderOf(cell, pen).visible(lod.lines(onCut), IN_PLACE))
        : withoutHidden(lod.lines(onCut), cell, side),
  };
}

/** For each pen. */
export const inkMerger = memo((penWidth: number): Merger<Lines> => ({
  leaf(piece, cell) {
    const node = rootNode(piece, toUnit(piece.bounds));
    return isFine(node, cell, capsuleOf) ? toLines([node], capsuleOf, 1) : undefined;
  },

  *merge(parts, cell) {
    const occluder = occluderOf(cell, penWidth);
    const visible: Lines[] = [];
    for (const part of parts.toReversed()) {
      const steps = occluder.visible(part.merged, part);
      const before = occluder.work;
      let step = steps.next();
      for (; !step.done; step = steps.next()) yield 0;
      visible.unshift(step.value);
      yield occluder.work - before + (KEPT_WORK * step.value.length) / FLOATS_PER_SEGMENT;
    }
    return joined(visible);
  },

  linesOf: (lines) => lines,
}));

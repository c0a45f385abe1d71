import { counter, memo, weakMemo } from '../../math/memo';
import type { Task } from '../../math/task';
import { lodOfLines, type Lines, type Lod, type Placing } from '../geometry/lines';
import { fromUnit, toUnit, weightOf, type Bounds, type Piece } from '../geometry/piece';
import { compose } from '../geometry/placement';

/*
 * A pile has more segments than any walk can follow, but a grid has only so many cells. So a dense piece is composed: its
 * parts' lines are put in place and merged on a grid, from the smallest pieces up. Pieces of one shape and size are merged
 * once, so a piece that covers itself a billion times costs its levels and not its segments.
 *
 *     ink     drops the lines that later ones hide      culled.ts
 *     light   sums their weights                        density.ts
 */

/** How one mode merges lines. Pieces are in their unit circles, and `cell` is the grid's spacing there. */
export interface Merger<Merged> {
  /** The lines of a piece that need not be opened. */
  leaf(piece: Piece, cell: number): Merged | undefined;
  /** Parts are in the piece's order. It yields its work as it goes, in lines. */
  merge(parts: readonly MergedPart<Merged>[], cell: number, isTop: boolean): Generator<number, Merged>;
  linesOf(merged: Merged): Lines;
}

export type MergedPart<Merged> = Placing & { readonly merged: Merged };

/** With the work that it took. */
type Composed = Lod & { readonly work: number };

/** Thrown for a piece that would take too long. Its parts would too: a larger cell is needed. */
export class TooFine extends Error {}

/** In lines. A piece may take this much, about half a second, and all those of a walk twice that. */
const MAX_WORK = 20e6;
/** To open a part takes as long as to place this many lines. */
const PART_WORK = 120;

/** Cells go in quarters of an octave, so that a small zoom finds its buffers there. */
export const roundedCell = (cell: number): number => Math.min(2, 2 ** (Math.floor(4 * Math.log2(cell)) / 4));

/** What all walks know of a piece, by cell: its lines while anything holds them, or that it alone is too much. */
const knownOf = weakMemo(() =>
  weakMemo<Bounds, Map<number, WeakRef<Composed> | 'too fine'>>(() => new Map()),
);
const idOf = weakMemo<object, number>(counter());

/** Composes the pieces of one try at a walk. */
export class Composer<Merged> {
  private work = 0;
  /** A piece that an earlier walk composed is charged again, so that a picture does not depend on earlier views. */
  private readonly charged = new Set<Composed>();
  /** Sizes within a quarter of an octave share their lines. */
  private readonly bySize = memo<Bounds, Map<number, Merged>>(() => new Map());

  constructor(
    private readonly merger: Merger<Merged>,
    private readonly maxWork = MAX_WORK,
  ) {}

  *lodOf(piece: Piece, cell: number): Task<Lod> {
    const known = knownOf(this.merger)(piece.bounds);
    const entry = known.get(cell);
    if (entry === 'too fine' && this.maxWork < Infinity) throw new TooFine();
    let composed = entry === 'too fine' ? undefined : entry?.deref();
    if (!composed) {
      let work = 0;
      const steps = this.steps(piece, cell);
      let step = steps.next();
      for (; !step.done; step = steps.next(), yield) {
        if ((work += step.value) > this.maxWork) known.set(cell, 'too fine');
        if (work > this.maxWork || this.work + work > 2 * this.maxWork) throw new TooFine();
      }
      const id = `composed ${idOf(this.merger)} ${idOf(piece.bounds)} ${cell}`;
      composed = { ...lodOfLines(id, this.merger.linesOf(step.value)), isShared: true, work };
      known.set(cell, new WeakRef(composed));
    }
    if (!this.charged.has(composed)) this.work += composed.work;
    if (this.work > 2 * this.maxWork) throw new TooFine();
    this.charged.add(composed);
    return composed;
  }

  /** Yields its work. It has a stack of its own, since thousands of levels would overflow the machine's. */
  private *steps(top: Piece, topCell: number): Generator<number, Merged> {
    const leaf = this.merger.leaf(top, topCell);
    if (leaf) return leaf;
    const sizeOf = (cell: number): number => Math.round(4 * Math.log2(cell));
    const stack = [{ piece: top, cell: topCell, done: [] as MergedPart<Merged>[] }];
    for (let made: Merged | undefined; ;) {
      const { piece, cell, done } = stack.at(-1)!;
      const part = piece.parts().at(done.length);
      if (!part) {
        stack.pop();
        made = yield* this.merger.merge(done, cell, !stack.length);
        this.bySize(piece.bounds).set(sizeOf(cell), made);
        if (!stack.length) return made;
        continue;
      }
      const { bounds } = part.piece;
      const at = compose(toUnit(piece.bounds), compose(part.at, fromUnit(bounds)));
      const inner = cell / at.scale;
      const merged = made ?? this.bySize(bounds).get(sizeOf(inner)) ?? this.merger.leaf(part.piece, inner);
      made = undefined;
      if (!merged) stack.push({ piece: part.piece, cell: inner, done: [] });
      else {
        const from = part.reversed ? part.to : part.from;
        const span = (part.to - part.from) * (part.reversed ? -1 : 1);
        // Lines that pick their own colours keep them.
        const along = bounds.color === undefined ? { from, span } : { from: 0, span: 1 };
        done.push({ merged, at, ...along, weight: weightOf(part), reversed: part.reversed });
      }
      yield PART_WORK;
    }
  }
}

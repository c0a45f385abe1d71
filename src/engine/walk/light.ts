import { log2 } from '../../math/fixed';
import { clamp, maxOf } from '../../math/scalar';
import type { Task } from '../../math/task';
import type { Lod } from '../geometry/lines';
import { centreX, centreY, radiusOf, type Node } from '../geometry/node';
import { coversItself } from '../geometry/tree';
import { Composer, roundedCell, TooFine } from '../lod/composer';
import { lightMerger, splatted } from '../lod/density';
import { CELLS_PER_LINE, POLYGON_COST, suitsImpostor } from '../lod/impostor';
import { MAX_SEGMENTS } from '../lod/lod';
import { isGradual } from '../view/coloring';
import type { Layer } from '../view/model';
import type { Region } from '../view/viewport';
import { cellsIn, effortOf, lengthOf, search, type Policy, type Walk, type Walked } from './search';

/** Lines that a picture may take: for each cell, and for a curve that overlaps itself. The most takes seconds in software. */
const BUDGET = { perCell: 3.4, overlap: 17, least: 200_000, most: 4e6 };
/** The radius in cells of the largest grid. One takes some 30 ms to make, and a larger would hold the page up. */
const LARGEST_GRID = 300;
/** For a curve that may not be cut, and whose piled segments are longer than that. */
const LAST_RESORT_GRID = 1024;
/** The radius of the smallest. They are quick to make, and tell what larger ones would cost. */
const SMALL_GRID = 48;
/** Samples are at most this many times larger than pixels. */
const COARSEST = { lines: 8, pile: 32 };
/** A deep pile's impostors may cover the region this many times. */
const PILE_OVERDRAW = 8;
/** Nothing is lost to a blur of this share of the view, or under this many layers, where the contrast is 5%: 3 levels of 255. */
const HARMLESS = { blur: 1 / 100, layers: 400 };
/** Of each size, this many pieces are sampled, with a radius of up to so many cells. */
const SAMPLED = { pieces: 1000, radius: 32 };

interface Options extends Pick<Policy, 'maxCost' | 'coarseness' | 'linesPerNode' | 'samples'> {
  readonly impostors?: boolean;
  /** A piece with a radius of up to this many pixels is merged, onto a grid with a radius of up to `cells`. */
  readonly radius?: number;
  readonly cells?: number;
}

/** The pixels of a node's square that are in sight. */
function areaOf(node: Node, { halfWidth, halfHeight }: Region): number {
  const radius = radiusOf(node);
  const within = (centre: number, half: number): number =>
    Math.min(half, centre + radius) - Math.max(-half, centre - radius);
  return within(centreX(node), halfWidth) * within(centreY(node), halfHeight);
}

/** `layers` is about how many pieces of the size of an impostor's cell lie on each point. */
function* searchLight(walk: Walk, options: Options): Task<Walked & { layers: number }> {
  const { layer, region, prefersLines } = walk;
  const { coarseness = 1, impostors = false, samples } = options;
  const tolerance = walk.tolerance * coarseness;
  const { cells = walk.largestGrid ?? LARGEST_GRID } = options;
  const isWhole = effortOf(walk) === Infinity;
  const composer = new Composer(lightMerger);
  const unbounded = new Composer(lightMerger, Infinity);
  let largest = options.radius ?? cells * tolerance;
  let layers = 0;

  function* lodOf(node: Node): Task<Lod | undefined> {
    const { piece, phaseFrom, phaseTo } = node;
    const radius = radiusOf(node);
    const isShort = isWhole && piece.count()! <= MAX_SEGMENTS;
    const hasOwnColors = piece.bounds.color !== undefined;
    // Deep in a pile, a piece holds many folds of the gradient, and has their mean colour.
    const isMixed = coarseness > 1 && layer.coloring.exponent > 0;
    const mayMerge =
      radius <= (isShort ? cells * tolerance : largest) &&
      (isMixed || hasOwnColors || isGradual(layer, layer.coloring, phaseFrom, phaseTo));
    const spacing = Math.max(tolerance, mayMerge ? radius / cells : 0);
    const cell = piece.ends ? 1 : roundedCell(spacing / radius);
    const isDense = (lod: Lod): boolean => suitsImpostor(lod.segments, cell) && piece.count() !== 0n;
    if (piece.lod) {
      const own = piece.lod({ tolerance: spacing / node.at.scale, mode: 'light' });
      if (!own || (prefersLines && !impostors) || !isDense(own)) return own;
      return mayMerge ? splatted(own, cell, impostors) : undefined;
    }
    if (cell < 1 && (!mayMerge || (samples && radius > SAMPLED.radius * tolerance))) return undefined;
    try {
      const lod = yield* (isShort ? unbounded : composer).lodOf(piece, cell);
      return impostors && !hasOwnColors && isDense(lod) ? splatted(lod, cell, true) : lod;
    } catch (error) {
      // With nothing coarser to fall back on, it goes on with smaller pieces.
      if (!((samples || isWhole) && error instanceof TooFine)) throw error;
      largest = radius / 2;
    }
  }

  function keep(node: Node, lod: Lod): number {
    const { segments, cell, isShared } = lod;
    // Past a few cells, a line costs its pixels too: see render/cost.ts.
    if (!cell) return segments + Math.max(0, lengthOf(node, lod, walk) - 4 * tolerance * segments) / 16;
    const area = Math.min(1, (segments * cell ** 2) / 4) * areaOf(node, region);
    layers += (area / (4 * region.halfWidth * region.halfHeight)) * cell ** (2 - layer.tree.colorDimension);
    // One that serves a single place must be made too, which takes about half as long as to draw its points.
    return (isShared ? 0 : segments / 2) + POLYGON_COST + area / tolerance ** 2 / CELLS_PER_LINE;
  }

  const walked = yield* search(walk, {
    ...options,
    cullsClosely: impostors || !!walk.largestGrid,
    lodOf,
    keep,
  });
  return { ...walked, layers };
}

/** Once single segments are larger than a pixel, a pile is lines again. */
export function isDeepPile({ tree }: Layer, { pixel }: Region): boolean {
  const count = tree.root.count();
  const octaves = Math.log2(tree.root.bounds.radius) - Math.log2(pixel);
  return coversItself(tree) && (count === undefined || log2(count) >= tree.colorDimension * octaves);
}

/**
 * In a zoom into a pile, the pieces of size r that lie on a point grow in number as n = r^(2 − D), so no
 * walk can follow them all. Nor need it: they are all but independent, so the detail that is finer than r has a contrast
 * of about 1/√n. The walk stops at the smallest pieces that fit its budget, and magnifies their impostors.
 */
function* walkDeepPile(walk: Walk): Task<Walked | undefined> {
  const { region, near, tolerance, effort = 1 } = walk;
  const maxCost = BUDGET.least * Math.min(1, effort) + (PILE_OVERDRAW * cellsIn(walk)) / CELLS_PER_LINE;
  const enough = maxOf(near.nodes.map(radiusOf), 0) / (SMALL_GRID * tolerance);
  const first = near.isCoarse ? 2 ** Math.max(0, Math.ceil(Math.log2(enough))) : 1;
  for (let scale = first; scale < 2 * Math.max(enough, COARSEST.pile); scale *= 2) {
    const coarseness = Math.min(scale, COARSEST.pile);
    // Little of an impostor that is far larger than the region would be seen.
    const cells = clamp(
      (region.halfWidth + region.halfHeight) / (tolerance * coarseness),
      SMALL_GRID,
      LARGEST_GRID,
    );
    const options = { coarseness, impostors: true, radius: cells * tolerance * scale };
    if ((yield* searchLight(walk, { ...options, maxCost, linesPerNode: 128, cells: SMALL_GRID })).gaveUp)
      continue;
    const walked = yield* searchLight(walk, { ...options, maxCost: 4 * maxCost, cells });
    if (walked.gaveUp) continue;
    const isHarmless =
      scale * tolerance * region.pixel <= HARMLESS.blur * region.view.size ||
      walked.layers >= HARMLESS.layers;
    return { ...walked, cut: near.cut || (scale > 1 && !isHarmless) };
  }
}

/** Light hides nothing. So more lines than cells become impostors, then coarser ones, and at last a sample of the pieces. */
export function* walkLight(walk: Walk): Task<Walked> {
  const pile = isDeepPile(walk.layer, walk.region) ? yield* walkDeepPile(walk) : undefined;
  if (pile && !(pile.cut && effortOf(walk) === Infinity)) return pile;
  const cells = cellsIn(walk);
  const maxCost =
    effortOf(walk) * (BUDGET.perCell * cells + Math.min(BUDGET.most, BUDGET.least + BUDGET.overlap * cells));
  let walked = yield* searchLight(walk, {
    maxCost: walk.prefersLines ? Math.min(maxCost, 3 * (cells + BUDGET.least)) : cells,
  });
  if (walked.gaveUp) walked = yield* searchLight(walk, { maxCost, impostors: true });
  if (walked.gaveUp && maxCost === Infinity)
    walked = yield* searchLight(walk, { maxCost, cells: LAST_RESORT_GRID });
  for (let coarseness = 2; walked.gaveUp && coarseness <= COARSEST.lines; coarseness *= 2)
    walked = yield* searchLight(walk, { maxCost, coarseness, impostors: true });
  if (!walked.gaveUp) return walked;
  return yield* searchLight(walk, {
    maxCost,
    coarseness: COARSEST.lines,
    impostors: true,
    samples: SAMPLED.pieces,
  });
}

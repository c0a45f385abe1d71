import { counter, memo, weakLazy, weakMemo } from '../../math/memo';
import { atOnce, type Task } from '../../math/task';
import { DESCEND, descend, type Found } from '../geometry/descend';
import {
  ARC,
  FLOATS_PER_SEGMENT,
  lodOfLines,
  NO_VERTEX,
  type Fidelity,
  type Lines,
  type Lod,
} from '../geometry/lines';
import { radiusOf, rootNode, type Node } from '../geometry/node';
import { toUnit, type Bounds, type Piece } from '../geometry/piece';
import { placeX, placeY } from '../geometry/placement';
import { thicknessOf } from './calibrate';
import { hatched, LONGEST } from './hatch';
import { capsuleOf, chordOf, LEAST_ERROR, type ProxyOf } from './proxy';

/** Float32 places the vertices of a piece up to this radius in pixels to a thousandth of one. */
export const LARGEST_RADIUS = 4096;
/** Large enough to keep the GPU busy on each instance, small enough to cull closely. */
export const MAX_SEGMENTS = 2048;
/** Each lod of a piece is at least this much finer than the last: just under a level of the dragon. */
const REFINEMENT = 1.35;

export const isFine = (node: Node, tolerance: number, proxyOf: ProxyOf): boolean =>
  !!node.piece.ends ||
  (radiusOf(node) * LEAST_ERROR <= tolerance && node.at.scale * proxyOf(node.piece).error <= tolerance);

/** Opens a piece, in its unit circle, until every proxy is within `tolerance`. */
function expand(piece: Piece, tolerance: number, proxyOf: ProxyOf): Task<Found> {
  return descend([rootNode(piece, toUnit(piece.bounds))], {
    halfWidth: Infinity,
    halfHeight: Infinity,
    judge: (node) => (isFine(node, tolerance, proxyOf) ? 1 : DESCEND),
    maxCost: MAX_SEGMENTS,
    // Two nodes a line if pieces split in two. The rest is for chains of single parts.
    maxNodes: 8 * MAX_SEGMENTS,
  });
}

/** Each node's proxy, pointing along the curve. */
export function toLines(nodes: readonly Node[], proxyOf: ProxyOf, thickness: number): Lines {
  const lines = new Float32Array(nodes.length * FLOATS_PER_SEGMENT);
  nodes.forEach((node, index) => {
    const { at, piece } = node;
    const { line, radius } = proxyOf(piece);
    const isSmooth = piece.bounds.sagitta || piece.ends?.every((isVertex) => !isVertex);
    for (let end = 0; end < 2; end++) {
      const vertex = index * FLOATS_PER_SEGMENT + (node.reversed ? 1 - end : end) * 4;
      lines[vertex] = placeX(at, line[2 * end], line[2 * end + 1]);
      lines[vertex + 1] = placeY(at, line[2 * end], line[2 * end + 1]);
      lines[vertex + 2] = piece.bounds.color ?? (end ? node.to : node.from);
      lines[vertex + 3] = isSmooth
        ? ARC
        : piece.ends?.[end] === false
          ? NO_VERTEX
          : at.scale * radius * thickness;
    }
  });
  return lines;
}

/** A piece's levels of detail from coarse to fine, as far as they have been needed. */
interface LodChain {
  readonly id: number;
  readonly lods: { readonly lod: Lod; readonly error: number }[];
  /** Whether a finer lod would be too large. */
  ended: boolean;
  /** A tolerance that is known to take too many lines. */
  tooFine: number;
}

const nextId = counter();
const newChain = (): LodChain => ({ id: nextId(), lods: [], ended: false, tooFine: 0 });
const chainsOf = weakMemo<Bounds, Record<'ink' | 'path', LodChain>>(() => ({
  ink: newChain(),
  path: newChain(),
}));

const hatchingsOf = weakMemo((lod: Lod) =>
  memo((spacing: number) =>
    memo((colorTolerance: number): Lod => {
      const lines = weakLazy(() => hatched(lod.lines(), spacing, colorTolerance));
      return { ...lodOfLines(`${lod.id}/${colorTolerance}`, lines()), lines, isShared: true };
    }),
  ),
);

/** A shared lod with its solid areas hatched. Where a piece picks its own colours, the next line's may be any. */
export const withHatching = (
  lod: Lod,
  piece: Piece,
  spacing: number,
  { colorTolerance = 0 }: Fidelity,
): Lod =>
  lod.length > LONGEST * spacing * lod.segments
    ? lod
    : hatchingsOf(lod)(spacing)(piece.bounds.color === undefined ? colorTolerance : 0);

/**
 * A buffer's worth of lines that lie within `tolerance` of `piece`, or undefined if that takes too many.
 * Lines are held weakly: they are quick to make again.
 */
export function* lodOf(piece: Piece, fidelity: Fidelity): Task<Lod | undefined> {
  if (piece.lod) return piece.lod(fidelity);
  const { tolerance, mode } = fidelity;
  const { ink, path } = chainsOf(piece.bounds);
  const [proxyOf, chain] = mode === 'path' ? [chordOf, path] : [capsuleOf, ink];
  const { id, lods } = chain;
  const allowed = tolerance / piece.bounds.radius;
  // Most pieces that a walk meets are far too large, which one try shows without making all their coarser levels.
  if (allowed <= chain.tooFine) return undefined;
  const tried = 2 ** (Math.ceil(8 * Math.log2(allowed)) / 8);
  if (!lods.length && !chain.ended && (yield* expand(piece, tried, proxyOf)).gaveUp)
    return void (chain.tooFine = tried);
  while (!chain.ended && (!lods.length || lods[lods.length - 1].error > allowed)) {
    const finer = (lods.at(-1)?.error ?? Infinity) / REFINEMENT;
    const level = lods.length;
    const { nodes, gaveUp } = yield* expand(piece, finer, proxyOf);
    // Another walk may have come between two steps.
    if (level < lods.length) continue;
    if (gaveUp) {
      chain.ended = true;
      break;
    }
    let [error, length] = [0, 0];
    for (const { at, piece } of nodes) {
      const { line, error: own } = proxyOf(piece);
      error = Math.max(error, at.scale * own);
      length += at.scale * Math.hypot(line[2] - line[0], line[3] - line[1]);
    }
    const lines = weakLazy((): Lines => {
      const { nodes } = atOnce(expand(piece, finer, proxyOf));
      return toLines(nodes, proxyOf, mode === 'path' ? 1 : thicknessOf(nodes, error));
    });
    lods.push({
      lod: { id: `${id}/${lods.length}`, segments: nodes.length, length, lines, isShared: true },
      error,
    });
  }
  const { lod, error } = lods.find(({ error }) => error <= allowed) ?? {};
  if (!lod || mode === 'path') return lod;
  // The curve's own segments fill an area too. On a square lattice, no point is over length/√2 from a vertex.
  const spacing = error || lod.length / lod.segments / Math.SQRT2;
  return spacing > allowed ? lod : withHatching(lod, piece, spacing, fidelity);
}

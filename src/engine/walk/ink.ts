import type { Task } from '../../math/task';
import { duplicateFinder } from '../geometry/descend';
import { FLOATS_PER_SEGMENT, IN_PLACE, joined, lodOfLines, place, type Lines } from '../geometry/lines';
import { circleOf, radiusOf, type Node } from '../geometry/node';
import { placement } from '../geometry/placement';
import { Composer, roundedCell } from '../lod/composer';
import { culled, inkMerger, roundedPen } from '../lod/culled';
import { lodOf, MAX_SEGMENTS, withHatching } from '../lod/lod';
import { Occluder } from '../lod/occluder';
import { toInstance, type Instance } from './draw-list';
import { cellsIn, effortOf, lengthOf, search, type Policy, type Walk, type Walked } from './search';

/** Past this many lines for each cell of the region, and a fixed number more, it pays to cull. */
const CROWDED = { perCell: 0.5, fixed: 100_000 };
/** In a pile it pays this many times sooner. Elsewhere shared lods seldom hide one another, and may be this many times more. */
const PILE = 4;
const SHARED = 8;
/** A quick GPU draws this many lines from buffers that it has while the CPU culls one. */
const QUICK_GPU = 16;
/** Culling may test this many lines for each cell, and a fixed number more: about half a second's worth. */
const CULLING = { perCell: 4, fixed: 4e6 };
/** The radius in cells of the largest piece that is composed. */
const LARGEST_COMPOSED = 256;
/** What is left is uploaded in buffers of about this many lines. */
const BUFFER_LINES = 16_384;
/** Each try at what is left is this many times coarser than the last, up to the second. */
const COARSER = 4;
const COARSEST = 64;

/** Every lod in its place. One that serves a single place drops the lines that it hides itself. */
function unculled(walk: Walk): Task<Walked> {
  const { tolerance, lineWidth = 0, prefersLines } = walk;
  const weight = (walk.layer.tree.isPile ? PILE : 1 / SHARED) / (prefersLines ? QUICK_GPU : 1);
  return search(walk, {
    maxCost: CROWDED.fixed + CROWDED.perCell * cellsIn(walk),
    *lodOf({ piece }, fidelity) {
      const lod = yield* lodOf(piece, fidelity);
      return lod && !prefersLines ? culled(lod, piece, fidelity) : lod;
    },
    keep(node, lod) {
      // See render/cost.ts.
      const cost = lod.segments + (lengthOf(node, lod, walk) * Math.max(1, lineWidth)) / tolerance / 16;
      return lod.isShared ? cost * weight : cost;
    },
  });
}

/** Equal lines get equal ids, so that the same view finds its buffers there. */
function hashOf(lines: Lines): string {
  let low = 0;
  let high = 0;
  const bits = new Int32Array(lines.buffer, lines.byteOffset, lines.length);
  for (let at = 0; at < bits.length; at++) {
    low = Math.imul(low ^ bits[at], 0x9e3779b1) ^ (low >>> 15);
    high = (Math.imul(high, 31) + low) | 0;
  }
  return `culled ${lines.length} ${low} ${high}`;
}

/**
 * Culled lines, as buffers that serve this view alone. Those in a solid area are widened, to close the slivers between the
 * occluder's samples, and so are coarse ones, which stand for all that they hid.
 */
function* instancesOf(
  culled: readonly Lines[],
  walk: Walk,
  occluder: Occluder,
  coarseness: number,
): Task<Instance[]> {
  const { region, tolerance, lineWidth = 0 } = walk;
  const radius = Math.hypot(region.halfWidth, region.halfHeight);
  const toUnit = { ...IN_PLACE, at: placement(1 / radius, 0, 0, 0) };
  const inPlace = { ...placement(radius, 0, 0, 0), reversed: false, phase: 0, span: 1, logWeight: 0 };
  const isCoarse = coarseness > 1;
  const widening = isCoarse ? Math.max(0, tolerance * coarseness - lineWidth / 2) : tolerance / 2;
  const instances: Instance[] = [];
  for (let next = 0; next < culled.length; yield) {
    const first = next;
    for (let floats = 0; next < culled.length && floats < FLOATS_PER_SEGMENT * BUFFER_LINES;)
      floats += culled[next++].length;
    const lines = joined(culled.slice(first, next));
    for (let at = 0; at < lines.length; at += FLOATS_PER_SEGMENT)
      if (isCoarse || occluder.surrounds(lines, at))
        lines[at + 3] = lines[at + 7] = Math.max(0, lines[at + 3]) + widening;
    place(lines, toUnit, lines, toUnit.at.scale, true);
    const drawnAs = isCoarse ? 'strokes' : next < culled.length || instances.length ? 'hairlines' : undefined;
    if (lines.length) instances.push({ ...inPlace, lod: { ...lodOfLines(hashOf(lines), lines), drawnAs } });
  }
  return instances;
}

/** Only the lines that show. A pile's pieces are composed first. */
function* windowCulled(walk: Walk, coarseness: number, start: readonly Node[]): Task<Walked> {
  const { region, lineWidth = 0 } = walk;
  const cell = walk.tolerance * coarseness;
  const maxCost =
    (effortOf(walk) * (CULLING.fixed + CULLING.perCell * cellsIn(walk))) / Math.min(COARSER, coarseness);
  const composes = maxCost < Infinity && (coarseness > 1 || walk.layer.tree.isPile);
  const occluder = new Occluder(region.halfWidth, region.halfHeight, cell, lineWidth / cell);
  const composer = new Composer(
    inkMerger(roundedPen(lineWidth / cell)),
    coarseness < COARSEST ? maxCost : Infinity,
  );
  const isDuplicate = duplicateFinder();
  const visible: Lines[] = [];
  let isRough = false;

  const policy: Policy = {
    coarseness,
    maxCost,
    linesPerNode: 512,
    cullsClosely: true,
    hides: (node) => occluder.hides(circleOf(node)) || isDuplicate(node),
    *lodOf(node, fidelity) {
      const { piece } = node;
      const cells = radiusOf(node) / cell;
      if (composes && !piece.lod && (piece.count() ?? Infinity) > MAX_SEGMENTS) {
        if (cells > LARGEST_COMPOSED) return undefined;
        const spacing = roundedCell(1 / cells);
        return withHatching(yield* composer.lodOf(piece, spacing), piece, spacing, fidelity);
      }
      const lod = yield* lodOf(piece, fidelity);
      return lod && culled(lod, piece, fidelity);
    },
    *keep(node, lod) {
      const at = toInstance(node, lod, 0);
      const before = occluder.work;
      const lines = lod.lines(() => (isRough = true));
      const placing = { at, from: at.phase, span: at.span, weight: 1, reversed: at.reversed };
      visible.push(yield* occluder.visible(lod.isShared ? lines : lines.slice(), placing));
      return occluder.work - before;
    },
  };
  const walked = yield* search(walk, policy, start);
  const instances = yield* instancesOf(visible.reverse(), walk, occluder, coarseness);
  // Nothing that was left out of a solid picture would have shown.
  return {
    ...walked,
    instances,
    cut:
      isRough ||
      (walked.cut && !occluder.hides({ x: 0, y: 0, radius: region.halfWidth + region.halfHeight })),
  };
}

/** Opaque lines hide one another, so a crowd is culled. If even that is too much, what lies underneath is drawn coarsely. */
export function* walkInk(walk: Walk): Task<Walked> {
  const plain = walk.near.cut ? undefined : yield* unculled(walk);
  if (plain && !plain.gaveUp) return plain;
  const top = yield* windowCulled(walk, 1, walk.near.nodes);
  if (!top.unvisited.length) return top;
  for (let coarseness = COARSER; ; coarseness *= COARSER) {
    const { instances, gaveUp } = yield* windowCulled(walk, coarseness, top.unvisited);
    if (!gaveUp || coarseness >= COARSEST) return { ...top, instances: [...instances, ...top.instances] };
  }
}

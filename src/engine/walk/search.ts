import type { Task } from '../../math/task';
import { DESCEND, descend, DROP, type Search } from '../geometry/descend';
import type { Fidelity, Lod, Mode } from '../geometry/lines';
import { radiusOf, type Node } from '../geometry/node';
import type { Part } from '../geometry/piece';
import { inverse } from '../geometry/placement';
import { sample } from '../geometry/sample';
import { TooFine } from '../lod/composer';
import { POINT } from '../lod/density';
import { LARGEST_RADIUS } from '../lod/lod';
import { colorToleranceOf, type Coloring } from '../view/coloring';
import type { Near } from '../view/frontier';
import type { Layer } from '../view/model';
import type { Region } from '../view/viewport';
import { toInstance, type Instance } from './draw-list';

export interface WalkOptions {
  readonly mode: Mode;
  /** This and the other lengths are in pixels. */
  readonly tolerance: number;
  /** Round the viewport. */
  readonly margin?: number;
  /** The wider it is, the more lines can be dropped as hidden. */
  readonly lineWidth?: number;
  /** For a path: past this many lines it gives up, and says that the curve is cut. */
  readonly maxSegments?: number;
  /** Its budgets are this many times the usual ones. */
  readonly effort?: number;
  /** Set for a finished picture. A curve that plain three.js could draw whole then has no budget. */
  readonly isFinal?: boolean;
  /** Set where a line is drawn sooner than the CPU could merge it with others, as on a real GPU. */
  readonly prefersLines?: boolean;
  /** In light, the radius in cells of the largest grid. */
  readonly largestGrid?: number;
  readonly signal?: AbortSignal;
}

/** One layer in one viewport, and the pieces near that. */
export interface Walk extends WalkOptions {
  readonly layer: Layer & { readonly coloring: Coloring };
  readonly region: Region;
  readonly near: Near;
}

/** How one mode draws the nodes that a search meets. */
export interface Policy extends Pick<Search, 'maxCost'> {
  /** The tolerance is this many times larger. */
  readonly coarseness?: number;
  /** It may look at a node for this many lines of its budget, and a fixed number more. */
  readonly linesPerNode?: number;
  /** Only this many pieces of each size are followed, by chance. */
  readonly samples?: number;
  /** Whether to spare more lines that are out of sight. Tiles then differ in their lods, and so a little in their pixels. */
  readonly cullsClosely?: boolean;
  /** Whether a node can be dropped unopened. */
  hides?(node: Node): boolean;
  /** Undefined says that its parts must be drawn instead. */
  lodOf(node: Node, fidelity: Fidelity): Task<Lod | undefined>;
  /** The cost of keeping a lod, in lines. */
  keep(node: Node, lod: Lod): Task<number> | number;
}

export interface Walked {
  readonly instances: readonly Instance[];
  readonly coarseness: number;
  readonly gaveUp: boolean;
  /** What it had not come to by then. */
  readonly unvisited: readonly Node[];
  readonly cut: boolean;
}

/** Positions along a curve are rounded to about this. */
const TRACE_SLACK = 1e-8;
/** An instance costs the GPU about as much as this many lines. */
const INSTANCE_COST = 20;
/** A lod of more lines than this is opened if it is larger than the region. */
const LARGE_LOD = { usual: 24_000, closely: 8192 };
/** Plain three.js draws this many segments in a few seconds. */
const PLAIN_SEGMENTS = 10_000_000;
/** A lod holds up to 2,048 segments, so such a curve needs more nodes only where it is followed segment by segment. */
const MAX_NODES = 200_000;

/** The squares of the tolerance in the region. Budgets follow them. */
export const cellsIn = ({ region, tolerance }: Walk): number =>
  (4 * region.halfWidth * region.halfHeight) / tolerance ** 2;

/** What a walk's budgets are multiplied by. */
export const effortOf = ({ layer, isFinal, effort = 1 }: Walk): number =>
  isFinal && (layer.root.count() ?? Infinity) <= PLAIN_SEGMENTS ? Infinity : effort;

/** The pixels that a lod's lines pass over, as far as they are in sight. */
export function lengthOf(node: Node, lod: Lod, { region }: Walk): number {
  const radius = radiusOf(node);
  return lod.length * radius * Math.min(1, Math.hypot(region.halfWidth, region.halfHeight) / radius) ** 2;
}

/**
 * The one driver. From the curve's end backwards, it asks of each node that reaches into the region:
 *
 *     is it hidden, or beyond where a trace has got to? ── yes ──► drop it
 *     is it partly traced? ── yes ───────────────────────────┐
 *     has the policy a lod for it? ── no ────────────────────┼──► descend to its parts
 *     is that too large for float32, or mostly out of sight? ┘
 *     keep it
 *
 * Once what it keeps is over the policy's budget, it gives up.
 */
export function* search(walk: Walk, policy: Policy, start: readonly Node[] = walk.near.nodes): Task<Walked> {
  const { layer, region, near, mode, lineWidth = 0 } = walk;
  const { coarseness = 1, linesPerNode = 256, maxCost, samples } = policy;
  const { halfWidth, halfHeight } = region;
  const tolerance = walk.tolerance * coarseness;
  const drawnTo = layer.drawnTo ?? Infinity;
  const large = policy.cullsClosely ? LARGE_LOD.closely : Math.max(LARGE_LOD.usual, cellsIn(walk) / 8);
  const lods = new Map<Node, Lod>();
  let isRough = false;

  const isPartlyTraced = ({ from, to }: Node): boolean => Math.max(from, to) > drawnTo + TRACE_SLACK;
  const fidelityOf = ({ at, phaseFrom, phaseTo }: Node): Fidelity => ({
    mode,
    tolerance: tolerance / at.scale,
    penWidth: lineWidth / tolerance,
    colorTolerance: colorToleranceOf(layer, layer.coloring, phaseFrom, phaseTo),
  });

  function* judge(node: Node): Task<number> {
    const radius = radiusOf(node);
    if (Math.min(node.from, node.to) >= drawnTo - TRACE_SLACK || policy.hides?.(node)) return DROP;
    if (isPartlyTraced(node) && radius > walk.tolerance) return DESCEND;
    // Lines that a piece has traced for one window come as a piece with no parts.
    const opens = node.piece.count() !== 0n;
    // Only an impostor can be any size, so other modes need not ask.
    if (radius > LARGEST_RADIUS && mode !== 'light' && opens) return DESCEND;
    let lod: Lod | undefined;
    try {
      lod = yield* policy.lodOf(node, fidelityOf(node));
    } catch (error) {
      if (error instanceof TooFine) return Infinity;
      throw error;
    }
    if (!lod) return DESCEND;
    const largest = Math.min(
      LARGEST_RADIUS,
      lod.segments > large ? Math.max(halfWidth, halfHeight) : Infinity,
    );
    if (radius > largest && !lod.cell && opens) return DESCEND;
    lods.set(node, lod);
    yield;
    const cost = policy.keep(node, lod);
    return INSTANCE_COST + (typeof cost === 'number' ? cost : yield* cost);
  }

  function partsOf(node: Node): readonly Part[] {
    const { piece, at } = node;
    if (!piece.partsIn || isPartlyTraced(node)) return piece.parts();
    const { x, y } = inverse(at);
    const seen = piece.partsIn(
      { x, y, radius: Math.hypot(halfWidth, halfHeight) / at.scale },
      fidelityOf(node),
    );
    isRough ||= seen.cut;
    return seen.parts;
  }

  const limits = {
    halfWidth,
    halfHeight,
    judge,
    partsOf,
    maxCost,
    maxNodes: Math.min(MAX_NODES, 10_000 + maxCost / linesPerNode),
  };
  const { nodes, gaveUp, unvisited } = samples
    ? { nodes: yield* sample(start, limits, samples), gaveUp: false, unvisited: [] }
    : yield* descend(start, limits);
  const instances = nodes.map((node) => toInstance(node, lods.get(node) ?? POINT, near.logUnit));
  return {
    instances,
    coarseness,
    gaveUp,
    unvisited,
    cut: near.cut || isRough || gaveUp || !!samples || coarseness > 1,
  };
}

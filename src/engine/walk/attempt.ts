import { lazy } from '../../math/memo';
import type { Task } from '../../math/task';
import { AGAIN, DESCEND, descend, DROP } from '../geometry/descend';
import type { Fidelity, Lod } from '../geometry/lines';
import { centreX, centreY, radiusOf, type Node } from '../geometry/node';
import type { Part } from '../geometry/piece';
import { inverse } from '../geometry/placement';
import { sample } from '../geometry/sample';
import { densityLodOf, PENDING, TOO_MANY } from '../lod/density';
import { DensityMemo } from '../lod/density-lines';
import { CELLS_PER_LINE, POLYGON_COST } from '../lod/impostor';
import { LARGEST_RADIUS, lodOf } from '../lod/lod';
import { Occluder } from '../lod/occluder';
import { colorToleranceOf, isGradual, type Coloring } from '../view/coloring';
import type { Layer } from '../view/model';
import type { Region } from '../view/viewport';
import { INSTANCE_COST, LARGEST_CELLS, lengthCost, SHORT_LINE, type Budget, type Fallback } from './budget';

/*
 * An attempt judges each node that reaches into the viewport:
 *
 *     is it beyond where a trace has got to? ── yes ──► drop it
 *     do later lines hide it? ── yes ──► drop it
 *     is it partly traced, or too large for float32? ── yes ──┐
 *     has it a lod for the tolerance? ── no ──────────────────┼──► descend to its parts
 *     is that lod large, and mostly out of sight? ── yes ─────┘
 *     keep it, as an instance
 *
 * If what it keeps is over its budget, it gives up.
 */

export interface WalkOptions
  extends Pick<Fidelity, 'mode' | 'tolerance'>, Pick<Budget, 'maxUnculled'>, Pick<Fallback, 'cells'> {
  /** Round the viewport. This and the other lengths are in pixels. */
  readonly margin?: number;
  /** The wider it is, the more lines can be dropped as hidden. */
  readonly lineWidth?: number;
  /** Past this many it gives up at once, and says that the curve is cut. */
  readonly maxSegments?: number;
  /** The budget is this many times the usual one. */
  readonly effort?: number;
  readonly signal?: AbortSignal;
}

/** What all the attempts of a walk have in common. */
export type SharedOptions = WalkOptions & { readonly shared: DensityMemo };

/** Positions along a curve are rounded to about this. */
const TRACE_SLACK = 1e-8;
/** A lod is large if this many like it would use up the budget. */
const LARGE_LODS = 64;
/** Sampled pieces are up to this many tolerances in radius. */
const SAMPLED_RADIUS = 32;

/** A piece that is mostly hidden is opened if its lod has more lines than this: they cost more than its parts do. */
const WORTH_OPENING = 4096;

/** One try at a layer. */
export class Attempt {
  readonly lods = new Map<Node, Lod>();
  nodes: Node[] = [];
  gaveUp = false;
  cut = false;
  /** In a cloud, about how many pieces of the size of an impostor's cell lie on each point. */
  depth = 0;
  private sampledRadius = SAMPLED_RADIUS;
  private unculled = 0;
  private readonly occluder = lazy(() => {
    const { region, options, layer } = this;
    const { tolerance, blur, lineWidth = 0 } = options;
    const id = JSON.stringify([region, tolerance, blur, lineWidth, layer.drawnTo]);
    return new Occluder(id, region, tolerance * blur, lineWidth);
  });

  constructor(
    readonly layer: Layer & { coloring: Coloring },
    private readonly region: Region,
    readonly options: SharedOptions & Fallback & Budget,
  ) {}

  *run(start: readonly Node[]): Task<this> {
    const { options, region, judge, partsOf } = this;
    const search = { ...region, ...options, judge, partsOf };
    const found = yield* options.samples ? sample(start, search, options.samples) : descend(start, search);
    return Object.assign(this, found, { cut: this.cut || found.cut || found.gaveUp });
  }

  private readonly judge = (node: Node): number => {
    const [{ piece }, radius, { halfWidth, halfHeight }] = [node, radiusOf(node), this.region];
    if (Math.min(node.from, node.to) >= (this.layer.drawnTo ?? Infinity) - TRACE_SLACK) return DROP;
    const hidden = this.options.culls && piece.lod ? this.occluder().hiddenShare(node) : 0;
    if (hidden === 1) return DROP;
    if (this.isPartlyTraced(node) && radius > this.options.tolerance) return DESCEND;
    const { mode, impostors } = this.options;
    const isTooLarge = radius > LARGEST_RADIUS && !piece.lod;
    if (isTooLarge && mode !== 'light') return DESCEND;
    let lod = mode === 'light' ? this.lightOf(node) : lodOf(piece, this.fidelityOf(node));
    if (!lod) return DESCEND;
    if (lod === PENDING) return AGAIN;
    if (lod === TOO_MANY) return Infinity;
    const isLarge = lod.segments > this.options.maxCost / LARGE_LODS;
    const overhangs = isLarge && radius > Math.max(halfWidth, halfHeight) && piece.parts().length;
    if ((isTooLarge || overhangs) && !lod.cell) return DESCEND;
    if (hidden > 1 / 2 && lod.segments > WORTH_OPENING && piece.parts().length) return DESCEND;
    if (piece.lod && this.options.culls) {
      lod = this.occluder().visible(node, lod);
      if (!lod.segments) return DROP;
    } else if (
      (mode === 'light' ? !impostors : piece.lod) &&
      (this.unculled += lod.segments) > (this.options.maxUnculled ?? Infinity)
    )
      return Infinity;
    this.lods.set(node, lod);
    return (
      INSTANCE_COST + (lod.cell ? this.impostorCost(node, lod.segments, lod.cell) : this.linesCost(node, lod))
    );
  };

  /** Long lines cost their pixels too, as far as they are in sight. */
  private linesCost(node: Node, { segments, length }: Lod): number {
    const [{ halfWidth, halfHeight }, { mode, tolerance, lineWidth = 0 }] = [this.region, this.options];
    const [radius, window] = [radiusOf(node), Math.hypot(halfWidth, halfHeight)];
    const pixels = length * radius * Math.min(1, window / radius) ** 2;
    return segments + Math.max(0, pixels - SHORT_LINE * tolerance * segments) * lengthCost(mode, lineWidth);
  }

  /** Only what is in sight counts. */
  private impostorCost(node: Node, points: number, cell: number): number {
    const [{ halfWidth, halfHeight }, radius] = [this.region, radiusOf(node)];
    const within = (centre: number, half: number): number =>
      Math.min(half, centre + radius) - Math.max(-half, centre - radius);
    const filled = Math.min(1, (points * cell ** 2) / 4);
    const area = filled * within(centreX(node), halfWidth) * within(centreY(node), halfHeight);
    this.depth += (area / (4 * halfWidth * halfHeight)) * cell ** (2 - this.layer.tree.colorDimension);
    // One that a piece makes for itself serves no other, and to make it takes about half as long as to draw its points.
    const making = node.piece.lod ? points / 2 : 0;
    return making + POLYGON_COST + area / (this.options.tolerance * this.options.blur) ** 2 / CELLS_PER_LINE;
  }

  private readonly partsOf = (node: Node): readonly Part[] => {
    const { piece, at } = node;
    if (!piece.partsIn || this.isPartlyTraced(node)) return piece.parts();
    const [{ x, y }, { halfWidth, halfHeight }] = [inverse(at), this.region];
    const seen = piece.partsIn(
      { x, y, radius: Math.hypot(halfWidth, halfHeight) / at.scale },
      this.fidelityOf(node),
    );
    this.cut ||= seen.cut;
    return seen.parts;
  };

  private lightOf(node: Node): Lod | undefined {
    const [{ piece, phaseFrom, phaseTo }, { layer, options }] = [node, this];
    const {
      samples,
      tolerance,
      blur,
      cells = LARGEST_CELLS,
      radius: largest = cells * tolerance * blur,
    } = options;
    const radius = radiusOf(node);
    if (samples && !piece.lod && radius > this.sampledRadius * tolerance * blur) return undefined;
    // Deep in a cloud, a piece holds many folds of the gradient, and has their mean colour.
    const isMixed = blur > 1 && layer.coloring.exponent > 0;
    const keepsColor =
      isMixed || piece.bounds.color !== undefined || isGradual(layer, layer.coloring, phaseFrom, phaseTo);
    const mayMerge = keepsColor && radius <= largest;
    const cell = Math.max(tolerance * blur, mayMerge ? radius / cells : 0);
    const lod = densityLodOf(piece, cell / node.at.scale, mayMerge, options);
    if (!samples || lod !== TOO_MANY) return lod;
    this.sampledRadius = radius / (tolerance * blur) / 2;
    return undefined;
  }

  private isPartlyTraced({ from, to }: Node): boolean {
    return Math.max(from, to) > (this.layer.drawnTo ?? Infinity) + TRACE_SLACK;
  }

  private fidelityOf({ at, phaseFrom, phaseTo }: Node): Fidelity {
    const { mode, tolerance, blur, lineWidth = 0 } = this.options;
    return {
      mode,
      tolerance: (tolerance * blur) / at.scale,
      penWidth: lineWidth / (tolerance * blur),
      colorTolerance: colorToleranceOf(this.layer, this.layer.coloring, phaseFrom, phaseTo),
    };
  }
}

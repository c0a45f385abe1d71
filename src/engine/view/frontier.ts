import { ClampedPath } from '../../math/clip';
import { fromDecimal, fromNumber, minus, one, plus, toNumber, toPoint, type Complex } from '../../math/fixed';
import { weakMemo } from '../../math/memo';
import { maxOf } from '../../math/scalar';
import type { Task } from '../../math/task';
import { centreOf, rotated, rotationOf } from '../../scene/view';
import { DESCEND, descend, DROP, duplicateFinder, type Search } from '../geometry/descend';
import { isWithin, radiusOf, type Node } from '../geometry/node';
import { chordEnd, type Part, type Piece } from '../geometry/piece';
import {
  compose,
  composeExact,
  placement,
  toExact,
  turnBy,
  type ExactPlacement,
} from '../geometry/placement';
import { sample } from '../geometry/sample';
import { segment } from '../geometry/segment';
import { FOLDS, MAX_COLOR_DIMENSION } from './coloring';
import type { Region } from './viewport';

/*
 * Doubles can follow a zoom of only a few million, so a deep one goes in stages. Each is a square round the view
 * with the pieces that reach into it, placed exactly. The next is found in doubles, relative to itself, and only
 * the few pieces that survive are placed exactly again. Stages are kept, so a viewport redoes at most the last.
 *
 *     stages[0]: everywhere, holds the root
 *       +--------- stages[1] ---------+
 *       |    +-- stages[2] --+        |     each up to STAGE_STEP times smaller
 *       |    |    [view]     |        |
 *       |    +---------------+        |
 *       +-----------------------------+
 */
const STAGE_STEP = 2 ** 24;
/** The last stage is between these multiples of the view. Colour, which shrinks faster than space, sets the upper. */
const [NEAR, FAR] = [2 ** 4, 2 ** 10];
/** In a stage. Only a pile has so many. */
const MAX_PIECES = 2000;

/**
 * What a frontier is for, which decides what it does where pieces grow too many.
 *
 *     opaque     keeps the last, which lie on top, and a sample of the rest
 *     light      keeps a weighted sample
 *     pile       leaves them as large as they are
 *     outline    is as light; and what lies outside a stage is replaced by a few lines that go round it the same way
 */
type Purpose = 'opaque' | 'light' | 'pile' | 'outline';

interface ExactNode {
  readonly piece: Piece;
  readonly at: ExactPlacement;
  readonly reversed: boolean;
  readonly from: bigint;
  readonly to: bigint;
  /** log₂ of its share of the curve, which may be too small for a double. */
  readonly logWeight: number;
}

interface Stage {
  readonly centre: Complex;
  readonly halfSide: number;
  readonly nodes: readonly ExactNode[];
  readonly cut: boolean;
  /** Whether its pieces could be opened no further. It is then the last. */
  readonly isCoarse?: boolean;
}

export interface Near {
  readonly nodes: Node[];
  /** log₂ of the share of the curve that a weight of 1 stands for. */
  readonly logUnit: number;
  readonly cut: boolean;
  readonly isCoarse?: boolean;
}

const logUnitOf = (nodes: readonly ExactNode[]): number =>
  maxOf(
    nodes.map(({ logWeight }) => logWeight),
    -1e9,
  );

/** The pieces that reach into the square from −1 to 1, opened until they are about its size. */
function* opened(start: Node[], purpose: Purpose): Task<Omit<Near, 'logUnit'>> {
  const downTo = (radius: number): Search => ({
    halfWidth: purpose === 'outline' ? Infinity : 1,
    halfHeight: 1,
    judge: (node) =>
      !isWithin(node, 1, 1) ? 1e-3 : radiusOf(node) <= radius || node.piece.partsIn ? 1 : DESCEND,
    maxCost: MAX_PIECES,
    maxNodes: 50 * MAX_PIECES,
  });
  const search = downTo(2);
  let found = yield* descend(start, search);
  if (found.gaveUp && purpose === 'opaque') {
    const isDuplicate = duplicateFinder();
    found = yield* descend(start, {
      ...search,
      judge: (node) => (isDuplicate(node) ? DROP : search.judge(node)),
    });
  }
  if (!found.gaveUp) return { nodes: found.nodes, cut: false };
  if (purpose !== 'pile') {
    const last = purpose === 'opaque' ? found.nodes : [];
    const rest = purpose === 'opaque' ? found.unvisited : start;
    return {
      nodes: [...(yield* sample(rest, { ...search, halfWidth: 1 }, MAX_PIECES / 4)), ...last],
      cut: true,
    };
  }
  for (let nodes = start; ; nodes = found.nodes) {
    const largest = maxOf(nodes.map(radiusOf), 0);
    found = yield* descend(nodes, downTo(largest / Math.SQRT2));
    if (found.gaveUp || largest <= 2) return { nodes, cut: false, isCoarse: largest > 2 };
  }
}

class Frontier {
  private stages: readonly Stage[];

  constructor(
    root: Piece,
    private readonly purpose: Purpose,
    readonly bits: number,
  ) {
    const { x, y, radius } = root.bounds;
    const at = { turn: one(bits), shift: [0n, 0n] as const, flip: 1 };
    const node = {
      piece: root,
      at,
      reversed: false,
      from: 0n,
      to: 1n << BigInt(this.alongBits),
      logWeight: 0,
    };
    this.stages = [{ centre: [0n, 0n], halfSide: Math.hypot(x, y) + radius, nodes: [node], cut: false }];
  }

  /** Positions along the curve need more bits than positions in the plane. */
  private get alongBits(): number {
    return this.bits * MAX_COLOR_DIMENSION;
  }

  *nodesNear(
    { view, pixel: unit, offset, halfWidth, halfHeight }: Region,
    colorExponent: number,
  ): Task<Near> {
    const [x, y] = centreOf(view).map((coordinate) => fromDecimal(coordinate, this.bits));
    const [dx, dy] = rotated(offset, -rotationOf(view)).map((units) => fromNumber(units * unit, this.bits));
    const centre = plus([x, y], [dx, dy]);
    // Stages keep the world's axes. The turn comes after the centre is taken away, so it costs no precision.
    const turn = turnBy(view.rotation);
    const halfSide = Math.max(halfWidth, halfHeight) * unit * (Math.abs(turn.a) + Math.abs(turn.b));

    // Another walk may come between two steps, so this one works on a copy.
    const stages = [...this.stages];
    while (stages.length > 1 && !this.holds(stages.at(-1)!, centre, halfSide)) stages.pop();
    while (stages.at(-1)!.halfSide > halfSide * FAR && !stages.at(-1)!.isCoarse) {
      const outer = stages.at(-1)!;
      const inner = Math.max(outer.halfSide / STAGE_STEP, halfSide * NEAR);
      if (stages.length > 1 && !this.holds(outer, centre, inner)) stages.pop();
      else stages.push(yield* this.narrow(outer, centre, inner));
      this.stages = [...stages];
    }

    const { nodes, cut, isCoarse } = stages.at(-1)!;
    const folds = BigInt(FOLDS) ** BigInt(colorExponent);
    const logUnit = logUnitOf(nodes);
    const placed = nodes
      .map((node) => this.toDoubles(node, centre, unit, folds, logUnit))
      .map((node) => ({ ...node, at: compose(turn, node.at) }));
    return { nodes: placed, logUnit, cut, isCoarse };
  }

  private holds(stage: Stage, centre: Complex, halfSide: number): boolean {
    const [dx, dy] = toPoint(minus(centre, stage.centre), this.bits);
    return Math.max(Math.abs(dx), Math.abs(dy)) + halfSide <= stage.halfSide;
  }

  private *narrow(outer: Stage, centre: Complex, halfSide: number): Task<Stage> {
    const logUnit = logUnitOf(outer.nodes);
    const exact = new Map(
      outer.nodes.map((node) => [this.toDoubles(node, centre, halfSide, 0n, logUnit), node]),
    );
    const { isCoarse, ...found } = yield* opened([...exact.keys()], this.purpose);

    let detour = new ClampedPath(2, 2);
    const nodes = found.nodes.flatMap((node, i) => {
      if (!isWithin(node, 1, 1)) {
        for (const isLast of [false, true]) detour.lineTo(...chordEnd(node, isLast));
        if (i + 1 < found.nodes.length && !isWithin(found.nodes[i + 1], 1, 1)) return [];
        const { points } = detour;
        detour = new ClampedPath(2, 2);
        return this.linesThrough(points, centre, halfSide);
      }
      const [pending, logWeight] = [[] as Node[], logUnit + Math.log2(node.weight)];
      for (; !exact.has(node); node = node.parent!) pending.push(node);
      const placed = pending.reduceRight((parent, child) => {
        exact.set(child, this.exactChild(parent, child.part!));
        return exact.get(child)!;
      }, exact.get(node)!);
      return { ...placed, logWeight };
    });
    return { centre, halfSide, nodes, cut: outer.cut || found.cut, isCoarse };
  }

  /** Segments through x, y pairs that are measured in `unit` from `centre`. A lone point gives one of no length. */
  private linesThrough(points: number[], centre: Complex, unit: number): ExactNode[] {
    const pointAt = (i: number): Complex => [
      fromNumber(points[2 * i] * unit, this.bits),
      fromNumber(points[2 * i + 1] * unit, this.bits),
    ];
    return Array.from({ length: points.length / 2 }, (_, i) => {
      const start = pointAt(Math.max(0, i - 1));
      const at = { turn: minus(pointAt(i), start), shift: plus(centre, start), flip: 1 };
      return { piece: segment(), at, reversed: false, from: 0n, to: 0n, logWeight: 0 };
    });
  }

  private exactChild(parent: ExactNode, part: Part): ExactNode {
    const along = (share: number): bigint =>
      parent.from + (((parent.to - parent.from) * fromNumber(share, 128)) >> 128n);
    return {
      piece: part.piece,
      at: composeExact(parent.at, part.exact?.(this.bits) ?? toExact(part.at, this.bits), this.bits),
      reversed: parent.reversed !== part.reversed,
      from: along(part.reversed ? part.to : part.from),
      to: along(part.reversed ? part.from : part.to),
      logWeight: parent.logWeight,
    };
  }

  private toDoubles(node: ExactNode, centre: Complex, unit: number, folds: bigint, logUnit: number): Node {
    const [a, b] = toPoint(node.at.turn, this.bits);
    const [x, y] = toPoint(minus(node.at.shift, centre), this.bits);
    const phaseFrom = toNumber(BigInt.asUintN(this.alongBits + 1, node.from * folds), this.alongBits);
    return {
      piece: node.piece,
      at: placement(a / unit, b / unit, x / unit, y / unit, node.at.flip),
      reversed: node.reversed,
      from: toNumber(node.from, this.alongBits),
      to: toNumber(node.to, this.alongBits),
      phaseFrom,
      phaseTo: phaseFrom + toNumber((node.to - node.from) * folds, this.alongBits),
      weight: 2 ** (node.logWeight - logUnit),
      parent: undefined,
      part: undefined,
    };
  }
}

const frontiersOf = weakMemo<Piece, Partial<Record<Purpose, Frontier>>>(() => ({}));
/** Precision grows in steps of this many bits, so that a zoom seldom starts its stages again. */
const BITS_STEP = 192;

/** The bits that place a curve's pieces to well within a pixel. An error in a turn is multiplied by the coordinates inside the piece. */
export function bitsFor({ bounds: { x, y, radius } }: Piece, pixel: number): number {
  const needed = 2 * Math.log2(Math.max(1, Math.hypot(x, y) + radius)) - Math.log2(pixel) + 64;
  return BITS_STEP * Math.ceil(Math.max(1, needed) / BITS_STEP);
}

/** The pieces near a region, in doubles, in pixels from its centre. */
export function nodesNear(root: Piece, region: Region, colorExponent: number, purpose: Purpose): Task<Near> {
  const [bits, frontiers] = [bitsFor(root, region.pixel), frontiersOf(root)];
  if (bits > (frontiers[purpose]?.bits ?? 0)) frontiers[purpose] = new Frontier(root, purpose, bits);
  return frontiers[purpose]!.nodesNear(region, colorExponent);
}

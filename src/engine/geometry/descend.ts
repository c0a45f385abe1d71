import { memo } from '../../math/memo';
import type { Task } from '../../math/task';
import { centreX, centreY, childNode, isWithin, radiusOf, type Node } from './node';
import type { Bounds, Part } from './piece';

export const DESCEND = 0;
export const DROP = -1;

export interface Search {
  /** Half the sides of a window round the origin. Pieces outside it are dropped. */
  readonly halfWidth: number;
  readonly halfHeight: number;
  /** `DESCEND`, `DROP`, or the cost of keeping the node as it is. At an infinite cost, the search gives up. */
  judge(node: Node): Task<number> | number;
  /** Replaces a piece's own parts. */
  partsOf?(node: Node): readonly Part[];
  /** The search gives up once it has kept this much cost, or looked at this many nodes. */
  readonly maxCost: number;
  readonly maxNodes: number;
}

export interface Found {
  /** In the curve's order. */
  readonly nodes: Node[];
  readonly gaveUp: boolean;
  /** What it had not come to by then. All of it lies earlier on the curve than `nodes`. */
  readonly unvisited: Node[];
}

/** Placements that agree to this share of a piece's radius differ only by rounding. */
const SAME_PLACE = 2 ** -24;

/** Returns a test for whether the same piece has been met in the same place before. */
export function duplicateFinder(): (node: Node) => boolean {
  const placings = memo<Bounds, Set<string>>(() => new Set());
  return (node) => {
    const { a, b, flip, scale } = node.at;
    const radius = radiusOf(node);
    const place = [
      centreX(node) / radius,
      centreY(node) / radius,
      a / scale,
      b / scale,
      Math.log2(scale),
      flip,
    ];
    const seen = placings(node.piece.bounds);
    return seen.size === seen.add(place.map((value) => Math.round(value / SAME_PLACE)).join()).size;
  };
}

/** The one traversal that serves every curve: drop what is outside, keep what is fine enough, otherwise descend. */
export function* descend(start: readonly Node[], search: Search): Task<Found> {
  const inWindow = (node: Node): boolean =>
    search.halfWidth === Infinity || isWithin(node, search.halfWidth, search.halfHeight);
  const nodes: Node[] = [];
  let cost = 0;
  let visited = 0;

  // The stack yields the curve's end first, so a judge meets a line before those that it covers.
  const stack = start.filter(inWindow);
  for (let turn = 1; stack.length && cost <= search.maxCost && visited <= search.maxNodes; turn++) {
    // A pause passes through every caller, and takes longer than a usual node.
    if (turn % 8 === 0) yield;
    const node = stack.pop()!;
    const judged = search.judge(node);
    const verdict = typeof judged === 'number' ? judged : yield* judged;
    if (verdict === Infinity) return { nodes: nodes.reverse(), gaveUp: true, unvisited: [...stack, node] };
    if (verdict > 0) {
      nodes.push(node);
      cost += verdict;
    } else if (verdict === DESCEND) {
      const parts = search.partsOf?.(node) ?? node.piece.parts();
      visited += parts.length;
      for (let i = 0; i < parts.length; i++) {
        const child = childNode(node, parts[node.reversed ? parts.length - 1 - i : i]);
        if (inWindow(child)) stack.push(child);
      }
    }
  }
  return { nodes: nodes.reverse(), gaveUp: stack.length > 0 || cost > search.maxCost, unvisited: stack };
}

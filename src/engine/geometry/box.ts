import type { Point } from '../../math/hull';
import { maxOf, minOf } from '../../math/scalar';
import type { Box } from '../../scene/view';
import { centreX, centreY, childNode, radiusOf, rootNode, type Node } from './node';
import type { Piece } from './piece';
import { placeX, placeY, type Placement } from './placement';

/** Straight edges and piles tie for outermost in any number; this many are enough to find the box. */
const CONTENDERS = 128;
/** Past this many nodes, as in a curve that takes thousands of levels to shrink, only a few are followed. */
const MANY_NODES = 20_000;
const MAX_NODES = 400_000;

/** The box round a piece in its place, to about a thousandth of its size: only what may stick out of it is opened. */
export function boxRound(root: Piece, at: Placement): Box {
  const box = { left: Infinity, bottom: Infinity, right: -Infinity, top: -Infinity };
  const include = (x: number, y: number): void => {
    box.left = Math.min(box.left, x);
    box.right = Math.max(box.right, x);
    box.bottom = Math.min(box.bottom, y);
    box.top = Math.max(box.top, y);
  };
  const overhang = (node: Node): number => {
    const [x, y] = [centreX(node), centreY(node)];
    return radiusOf(node) + Math.max(box.left - x, x - box.right, box.bottom - y, y - box.top);
  };

  const measured = (node: Node): Node => {
    const [x0, y0, x1, y1] = node.piece.bounds.chord;
    include(placeX(node.at, x0, y0), placeY(node.at, x0, y0));
    include(placeX(node.at, x1, y1), placeY(node.at, x1, y1));
    return node;
  };
  const sticksOut = (node: Node): boolean => {
    const size = Math.max(box.right - box.left, box.top - box.bottom, root.bounds.radius / 1000);
    return !node.piece.ends && overhang(node) > size / 1000;
  };

  let nodes = [measured(rootNode(root, at))];
  for (let visited = 0; nodes.length && visited < MAX_NODES; visited += nodes.length)
    nodes = nodes
      .filter(sticksOut)
      .sort((a, b) => overhang(b) - overhang(a))
      .slice(0, visited < MANY_NODES ? CONTENDERS : 8)
      // The box grows as they are opened, and may come to hold the rest.
      .flatMap((node) =>
        sticksOut(node) ? node.piece.parts().map((part) => measured(childNode(node, part))) : [],
      );
  return box;
}

export function boxOfPoints(points: readonly Point[]): Box {
  const [xs, ys] = [0, 1].map((axis) => points.map((point) => point[axis]));
  return { left: minOf(xs), bottom: minOf(ys), right: maxOf(xs), top: maxOf(ys) };
}

export const cornersOf = ({ left, bottom, right, top }: Box): Point[] =>
  [left, right].flatMap((x) => [bottom, top].map((y): Point => [x, y]));

export const boxOfBoxes = (boxes: readonly Box[]): Box => boxOfPoints(boxes.flatMap(cornersOf));

import type { Box } from '../scene/view';
import { centreX, centreY, childNode, radiusOf, rootNode, type Node } from './descend';
import type { Piece } from './piece';
import { IDENTITY, placeX, placeY } from './placement';

/** Straight edges and piles tie for outermost in any number; this many are enough to find the box. */
const CONTENDERS = 128;
const MAX_NODES = 200_000;

/** The box round a piece, to about a thousandth of its size: only what may stick out of it is opened. */
export function boundsOf(root: Piece): Box {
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

  let nodes = [rootNode(root, IDENTITY)];
  for (let visited = 0; nodes.length && visited < MAX_NODES; visited += nodes.length) {
    for (const { at, piece } of nodes) {
      const [x0, y0, x1, y1] = piece.outline.chord;
      include(placeX(at, x0, y0), placeY(at, x0, y0));
      include(placeX(at, x1, y1), placeY(at, x1, y1));
    }
    const slack = 1e-3 * Math.max(box.right - box.left, box.top - box.bottom, root.outline.radius / 1000);
    nodes = nodes
      .filter((node) => !node.piece.ends && overhang(node) > slack)
      .sort((a, b) => overhang(b) - overhang(a))
      .slice(0, CONTENDERS)
      .flatMap((node) => node.piece.parts().map((part) => childNode(node, part)));
  }
  return box;
}

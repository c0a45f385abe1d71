import { weightOf, type Circle, type Part, type Piece } from './piece';
import { compose, placeX, placeY, type Placement } from './placement';

/** A piece as a walk meets it. */
export interface Node {
  readonly piece: Piece;
  readonly at: Placement;
  readonly reversed: boolean;
  /** Where the piece's own start and end lie along the whole curve, from 0 to 1. */
  readonly from: number;
  readonly to: number;
  /** The same on the colour scale, which is finer in a deep zoom. */
  readonly phaseFrom: number;
  readonly phaseTo: number;
  /** How much of the curve it holds, against the other nodes of its walk. Sampling raises it. */
  weight: number;
  readonly parent?: Node;
  readonly part?: Part;
}

export const rootNode = (piece: Piece, at: Placement): Node => ({
  piece,
  at,
  reversed: false,
  from: 0,
  to: 1,
  phaseFrom: 0,
  phaseTo: 1,
  weight: 1,
  parent: undefined,
  part: undefined,
});

export function childNode(parent: Node, part: Part): Node {
  const start = part.reversed ? part.to : part.from;
  const end = part.reversed ? part.from : part.to;
  const span = parent.to - parent.from;
  const phaseSpan = parent.phaseTo - parent.phaseFrom;
  // Colours repeat every 2, and a small number keeps the digits of a short span.
  const phaseFrom = (parent.phaseFrom + phaseSpan * start) % 2;
  return {
    piece: part.piece,
    at: compose(parent.at, part.at),
    reversed: parent.reversed !== part.reversed,
    from: parent.from + span * start,
    to: parent.from + span * end,
    phaseFrom,
    phaseTo: phaseFrom + phaseSpan * (end - start),
    weight: parent.weight * weightOf(part),
    parent,
    part,
  };
}

/** In the order in which the curve runs through them. */
export function childrenOf(node: Node): Node[] {
  const children = node.piece.parts().map((part) => childNode(node, part));
  return node.reversed ? children.reverse() : children;
}

export const radiusOf = ({ at, piece }: Node): number => at.scale * piece.bounds.radius;
export const centreX = ({ at, piece: { bounds } }: Node): number => placeX(at, bounds.x, bounds.y);
export const centreY = ({ at, piece: { bounds } }: Node): number => placeY(at, bounds.x, bounds.y);
export const circleOf = (node: Node): Circle => ({
  x: centreX(node),
  y: centreY(node),
  radius: radiusOf(node),
});

/** Whether a node's circle reaches into a window round the origin. */
export function isWithin(node: Node, halfWidth: number, halfHeight: number): boolean {
  const radius = radiusOf(node);
  const dx = Math.max(0, Math.abs(centreX(node)) - halfWidth);
  const dy = Math.max(0, Math.abs(centreY(node)) - halfHeight);
  return dx <= radius && dy <= radius && dx * dx + dy * dy <= radius * radius;
}

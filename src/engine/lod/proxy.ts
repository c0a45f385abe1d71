import { convexHull, type Point } from '../../math/hull';
import { maxOf, sum } from '../../math/scalar';
import { childrenOf, radiusOf, rootNode, type Node } from '../geometry/node';
import { chordEnd, toUnit, type Bounds, type Piece } from '../geometry/piece';

/** The line that is drawn in place of a small piece, in the piece's own coordinates. */
export interface Proxy {
  readonly line: readonly [x0: number, y0: number, x1: number, y1: number];
  /** How much wider than the pen it is, on each side. */
  readonly radius: number;
  /** About how far the piece and the line lie from each other. */
  readonly error: number;
  /** The lines that it was fitted to: x0, y0, x1 and y1 of each. */
  readonly chords?: Float64Array;
}

export type ProxyOf = (piece: Piece) => Proxy;

/** An arc looks like a polygon unless its chords are this many times nearer than other lines need be. */
export const SMOOTHNESS = 5;

/** For a path, which must stay unbroken. A piece and its chord lie in one circle, so at most two radii apart. */
export const chordOf: ProxyOf = ({ bounds: { chord, radius, sagitta }, ends }) => ({
  line: chord,
  radius: 0,
  error: ends ? 0 : sagitta ? SMOOTHNESS * sagitta : 2 * radius,
});

/** A piece's hull is taken from about this many of its vertices. */
const HULL_POINTS = 128;

/** No proxy is taken to be nearer than this share of its piece's radius, so that large pieces need not be fitted. */
export const LEAST_ERROR = 1 / 16;
/** A hull hides bays, so a piece may be longer than the tolerance only if it is this many times as straight. It is taste. */
const STRAIGHTNESS = 8;

const isLine = ({ ends, bounds }: Piece): boolean => !!(ends ?? bounds.sagitta);

/** In the piece's unit circle. */
function samplesOf(piece: Piece): Node[] {
  let nodes = [rootNode(piece, toUnit(piece.bounds))];
  for (let level = 0; level < 16 && nodes.length < HULL_POINTS; level++) {
    const largest = maxOf(nodes.map((node) => (isLine(node.piece) ? 0 : radiusOf(node))));
    if (!largest) break;
    nodes = nodes.flatMap((node) =>
      isLine(node.piece) || radiusOf(node) < largest / 2 ? node : childrenOf(node),
    );
  }
  return nodes;
}

/**
 * By Steiner's formula, a pen of radius r covers A + P·r + π·r² of a convex shape. So a capsule with the area and the
 * perimeter of a piece's hull takes the same ink under any pen. It lies along the hull, on its Steiner point.
 */
function fitCapsule(piece: Piece): Proxy {
  const samples = samplesOf(piece);
  const points = samples.flatMap((node) => [chordEnd(node, false), chordEnd(node, true)]);
  const hull = convexHull(points);
  let [area, perimeter, x, y, cos2, sin2] = [0, 0, 0, 0, 0, 0];
  const headings = hull.map(([x0, y0], i) => {
    const [x1, y1] = hull[(i + 1) % hull.length];
    const [length, heading] = [Math.hypot(x1 - x0, y1 - y0), Math.atan2(y1 - y0, x1 - x0)];
    area += (x0 * y1 - x1 * y0) / 2;
    perimeter += length;
    cos2 += length * Math.cos(2 * heading);
    sin2 += length * Math.sin(2 * heading);
    return heading;
  });
  const turns = headings.map((heading, i) => Math.acos(Math.cos(heading - headings.at(i - 1)!)) + 1e-9);
  const fullTurn = sum(turns);
  hull.forEach(
    (corner, i) => ([x, y] = [x + (corner[0] * turns[i]) / fullTurn, y + (corner[1] * turns[i]) / fullTurn]),
  );

  const radius = (perimeter - Math.sqrt(Math.max(0, perimeter ** 2 - 4 * Math.PI * area))) / (2 * Math.PI);
  const half = Math.max(0, perimeter / 4 - (Math.PI * radius) / 2);
  const { chord, radius: size, x: centreX, y: centreY } = piece.bounds;
  let angle = Math.atan2(sin2, cos2) / 2;
  if (Math.cos(angle) * (chord[2] - chord[0]) + Math.sin(angle) * (chord[3] - chord[1]) < 0) angle += Math.PI;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const offAxis = points.map((point) => (point[1] - y) * cos - (point[0] - x) * sin);
  const across = maxOf(offAxis.map(Math.abs));
  const gap = maxOf(
    points.map(([x, y], i) => (i % 2 || !i ? 0 : Math.hypot(x - points[i - 1][0], y - points[i - 1][1]))),
  );
  // A piece that hardly shrinks from level to level may reach far past its samples.
  const unseen = maxOf(samples.map((node) => (isLine(node.piece) ? 0 : radiusOf(node))));
  const error = Math.max(across, unseen, Math.min(1 - radius, STRAIGHTNESS * across + gap), LEAST_ERROR);
  const end = (side: number): Point => [
    centreX + size * (x + side * half * cos),
    centreY + size * (y + side * half * sin),
  ];
  return {
    line: [...end(-1), ...end(1)],
    radius: size * radius,
    error: size * error,
    chords: Float64Array.from(points.flat(), (value, i) => size * value + (i % 2 ? centreY : centreX)),
  };
}

const capsules = new WeakMap<Bounds, Proxy>();

/** For pixels. */
export const capsuleOf: ProxyOf = (given) => {
  const piece = given.sharp ?? given;
  if (!capsules.has(piece.bounds))
    capsules.set(piece.bounds, isLine(piece) ? chordOf(piece) : fitCapsule(piece));
  return capsules.get(piece.bounds)!;
};

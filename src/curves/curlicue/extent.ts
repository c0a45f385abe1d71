import { FLOATS_PER_SEGMENT } from '../../engine/geometry/lines';
import type { Circle, Piece } from '../../engine/geometry/piece';
import { placeX, placeY, type Placement } from '../../engine/geometry/placement';
import type { Box } from '../../scene/view';

/** The box is found from lines within this share of the curve's radius, drawn only where it may stick out. */
const TOLERANCE = 1 / 1000;
/** A piece of more lines than this is opened instead, since little of it will stick out. */
const FEW_LINES = 600;

type Visit = (x: number, y: number) => void;

function eachPoint(piece: Piece, tolerance: number, visit: Visit): void {
  const { x, y, radius } = piece.bounds;
  const lines = piece.lod?.({ mode: 'ink', tolerance })?.lines();
  for (let at = 0; lines && at < lines.length; at += FLOATS_PER_SEGMENT / 2)
    visit(x + radius * lines[at], y + radius * lines[at + 1]);
  if (lines) return;
  for (const { piece: part, at } of piece.partsIn?.(piece.bounds, { mode: 'ink', tolerance }).parts ??
    piece.parts())
    if (!part.ends) eachPoint(part, tolerance, visit);
    else visit(at.x + at.a, at.y + at.b);
}

/** The box round a curlicue's piece, once that has been moved and turned by `at`. */
export function boxOf(whole: Piece, at: Placement): Box {
  const box = { left: Infinity, bottom: Infinity, right: -Infinity, top: -Infinity };
  const overhang = ({ x: ownX, y: ownY, radius }: Circle): number => {
    const [x, y] = [placeX(at, ownX, ownY), placeY(at, ownX, ownY)];
    return radius + Math.max(box.left - x, x - box.right, box.bottom - y, y - box.top);
  };
  const include: Visit = (ownX, ownY) => {
    const x = placeX(at, ownX, ownY);
    const y = placeY(at, ownX, ownY);
    if (x < box.left) box.left = x;
    if (x > box.right) box.right = x;
    if (y < box.bottom) box.bottom = y;
    if (y > box.top) box.top = y;
  };
  include(whole.bounds.chord[0], whole.bounds.chord[1]);

  const tolerance = whole.bounds.radius * TOLERANCE;
  const pieces = [whole];
  while (pieces.length) {
    const piece = pieces.sort((a, b) => overhang(a.bounds) - overhang(b.bounds)).pop()!;
    if (overhang(piece.bounds) <= tolerance) break;
    const isSmall =
      piece.count()! <= FEW_LINES ||
      (piece.lod!({ mode: 'ink', tolerance })?.segments ?? Infinity) <= FEW_LINES;
    const parts = isSmall ? [] : piece.parts().map((part) => part.piece);
    // The parts of a pile are no smaller than it, and all stick out alike. Its lines end on true vertices.
    if (isSmall) eachPoint(piece, tolerance, include);
    else if (parts.every(({ bounds }) => bounds.radius > 0.99 * piece.bounds.radius) && parts.length > 1)
      eachPoint(piece, 4 * tolerance, include);
    else for (const part of parts) pieces.push(part);
  }
  return box;
}

/** About how far the piece goes from a point. */
export function reachFrom(whole: Piece, fromX: number, fromY: number): number {
  let radius = 0;
  eachPoint(whole, 25 * TOLERANCE * whole.bounds.radius, (x, y) => {
    radius = Math.max(radius, Math.sqrt((x - fromX) ** 2 + (y - fromY) ** 2));
  });
  return radius;
}

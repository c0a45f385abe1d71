import type { Point } from '../../math/hull';
import { lazy, weakMemo } from '../../math/memo';
import { accumulate } from '../../math/scalar';
import { areJoined, type Bounds, type Part, type Piece } from './piece';
import { placement } from './placement';
import { segment } from './segment';

/*
 * A rounded curve is another tree of pieces. Each piece is told of the corners at its two ends, and passes them down
 * to its first and last parts. A segment then draws half of the arc at each end.
 *
 *       start ●╌╌╮                      ╭ the arc's middle, where the next segment takes over
 *                ╰──────────────────────╯╌╌● end
 *             |reach|                |reach|
 */

/** Where a piece meets the next. It holds at any scale, so it passes down any number of levels. */
export interface Corner {
  /** In radians to the left, for someone who goes through the piece from its start. */
  readonly turn: number;
  /** The shorter of the two segments, as a share of the piece's own. */
  readonly shorter: number;
}

export type Corners = readonly [start?: Corner, end?: Corner];

/** A piece's first or last segment. Its length is a logarithm, since it may be too small for a double. */
interface EndSegment {
  readonly logLength: number;
  readonly heading: number;
}

/** Rounding hardly changes the hull of this many segments. */
const MANY = 16;
const NEGLIGIBLE = 1e-9;
/** A segment shorter than this share of its piece cannot change the piece's buffers. */
const INVISIBLE = 2 ** -16;

const sideIn = ({ reversed }: Part, side: number): number => (reversed ? 1 - side : side);

const placed = ({ at, reversed }: Part, edge?: EndSegment): EndSegment | undefined =>
  edge && {
    logLength: edge.logLength + Math.log(at.scale),
    heading: Math.atan2(at.b, at.a) + at.flip * edge.heading + (reversed ? Math.PI : 0),
  };

const knownEnds = [0, 1].map(() => new WeakMap<Piece, EndSegment | undefined>());

/** Side 0 is the start. A limit curve has none. It loops, since thousands of levels would overflow the stack. */
function endOf(piece: Piece, side: number): EndSegment | undefined {
  const path: [Piece, number, Part][] = [];
  while (!knownEnds[side].has(piece)) {
    knownEnds[side].set(piece, piece.ends && { logLength: 0, heading: 0 });
    const part = piece.ends || piece.rounded ? undefined : piece.parts().at(-side);
    if (!part || (part.forks && !side)) break;
    path.push([piece, side, part]);
    [piece, side] = [part.piece, sideIn(part, side)];
  }
  return path.reduceRight((edge, [outer, side, part]) => {
    knownEnds[side].set(outer, placed(part, edge));
    return knownEnds[side].get(outer);
  }, knownEnds[side].get(piece));
}

/** The corner as the segment before it sees it, and as the one after it does. */
function cornerBetween(before?: EndSegment, after?: EndSegment): Corners {
  if (!before || !after) return [];
  const turn = Math.atan2(Math.sin(after.heading - before.heading), Math.cos(after.heading - before.heading));
  const ratio = Math.exp(after.logLength - before.logLength);
  if (!(Math.abs(turn) > NEGLIGIBLE && ratio > NEGLIGIBLE && ratio < 1 / NEGLIGIBLE)) return [];
  return [ratio, 1 / ratio].map((other) => ({ turn, shorter: Math.min(1, other) })) as [Corner, Corner];
}

/** From where an arc leaves a segment that runs along +x, to the point `share` of the way to the arc's middle. */
export function alongArc(turn: number, reach: number, share = 1): Point {
  if (Math.abs(turn) < NEGLIGIBLE) return [reach * share, 0];
  const [radius, angle] = [reach / Math.tan(turn / 2), (share * turn) / 2];
  return [radius * Math.sin(angle), 2 * radius * Math.sin(angle / 2) ** 2];
}

/** Parts from each point to the next, which share position along the curve by their lengths. */
function chain(points: readonly Point[], pieces: readonly Piece[]): Part[] {
  const places = pieces.map((_, i) =>
    placement(points[i + 1][0] - points[i][0], points[i + 1][1] - points[i][1], ...points[i]),
  );
  const marks = accumulate(places.map(({ scale }) => scale)).map((mark, _, all) => mark / all.at(-1)! || 0);
  return places
    .map((at, i) => ({ piece: pieces[i], at, from: marks[i], to: marks[i + 1], reversed: false }))
    .filter(({ at }) => at.scale > NEGLIGIBLE);
}

/** The arc over the unit segment that turns by `angle`, up to a right angle. */
function arc(angle: number, color?: number): Piece {
  const straight = segment(color, [false, false]);
  if (Math.abs(angle) < NEGLIGIBLE) return straight;
  const bulge = -Math.tan(angle / 4) / 2;
  const parts = lazy(() => {
    const half = arc(angle / 2, color);
    return chain(
      [
        [0, 0],
        [0.5, bulge],
        [1, 0],
      ],
      [half, half],
    );
  });
  return { bounds: { ...straight.bounds, sagitta: Math.abs(bulge) }, parts, count: () => 1n };
}

/** The unit segment, with half an arc at each corner. */
export function roundedSegment(amount: number, corners: Corners, color?: number): Piece {
  const [start, end] = [0, 1].map((side) => {
    const { turn = 0, shorter = 0 } = corners[side] ?? {};
    const reach = (amount * shorter) / 2;
    return { reach, middle: alongArc(turn, reach), piece: arc(turn / 2, color) };
  });
  const points: Point[] = [
    [start.reach - start.middle[0], start.middle[1]],
    [start.reach, 0],
    [1 - end.reach, 0],
    [1 - end.reach + end.middle[0], end.middle[1]],
  ];
  const parts = chain(points, [start.piece, segment(color, [!corners[0], !corners[1]]), end.piece]);
  return {
    bounds: { ...segment(color).bounds, chord: [...points[0], ...points[3]] },
    parts: () => parts,
    count: () => 1n,
  };
}

const idOf = (corners: Corners): string =>
  [0, 1].map((side) => `${corners[side]?.turn.toFixed(9)} ${corners[side]?.shorter.toPrecision(9)}`).join();

/**
 * Rounds pieces by one amount. At 1, an arc runs from the middle of the shorter segment to the same distance along the
 * other. Pieces that have the same corners are one piece, and so share their buffers.
 */
export class Rounder {
  private readonly pieces = weakMemo<Piece, Map<string, Piece>>(() => new Map());
  private readonly bounds = weakMemo<Bounds, Map<string, Bounds>>(() => new Map());

  constructor(readonly amount: number) {}

  round(piece: Piece, corners: Corners = []): Piece {
    const [known, id] = [this.pieces(piece), idOf(corners)];
    if (!known.has(id)) known.set(id, piece.rounded?.(this.amount) ?? this.make(piece, corners));
    return known.get(id)!;
  }

  private make(piece: Piece, corners: Corners): Piece {
    if (piece.ends)
      return corners[0] || corners[1] ? roundedSegment(this.amount, corners, piece.bounds.color) : piece;
    return {
      ...piece,
      sharp: (piece.count() ?? MANY) >= MANY ? piece : undefined,
      bounds: this.boundsOf(piece, corners),
      parts: lazy(() => this.partsOf(piece, corners)),
    };
  }

  private partsOf(piece: Piece, [start, end]: Corners): Part[] {
    const parts = piece.parts();
    const endAt = (part: Part, side: number): EndSegment | undefined =>
      placed(part, endOf(part.piece, sideIn(part, side)));
    const [befores, afters]: (Corner | undefined)[][] = [[start], []];
    afters[parts.length - 1] = end;
    const join = (i: number, next: number): boolean => {
      const meet = areJoined(parts[i], parts[next]);
      if (meet && !parts[next].forks)
        [afters[i], befores[next]] = cornerBetween(endAt(parts[i], 1), endAt(parts[next], 0));
      return meet;
    };
    // A run of parts that ends where it began, as an island does, has a corner there too.
    for (let i = 0, first = 0; i < parts.length; i++) {
      if (i + 1 < parts.length && join(i, i + 1)) continue;
      if (!afters[i] && !befores[first]) join(i, first);
      first = i + 1;
    }
    return parts.map((part, i) => {
      const hand = part.reversed ? -part.at.flip : part.at.flip;
      const [before, after] = [befores[i], afters[i]].map(
        (corner) => corner && { ...corner, turn: hand * corner.turn },
      );
      return { ...part, piece: this.round(part.piece, part.reversed ? [after, before] : [before, after]) };
    });
  }

  /** The same circle, which holds every arc as a segment's own does. The ends move to the middles of their arcs. */
  private boundsOf(piece: Piece, corners: Corners): Bounds {
    const { bounds } = piece;
    const moves = [0, 1].flatMap((side) => {
      const [corner, edge] = [corners[side], corners[side] && endOf(piece, side)];
      const length = Math.exp(edge?.logLength ?? -Infinity);
      if (!corner || !edge || length < INVISIBLE * bounds.radius) return [0, 0];
      const reach = (length * this.amount * corner.shorter) / 2;
      const [on, left] = alongArc(corner.turn, reach);
      const [ahead, cos, sin] = [
        side ? on - reach : reach - on,
        Math.cos(edge.heading),
        Math.sin(edge.heading),
      ];
      return [ahead * cos - left * sin, ahead * sin + left * cos];
    });
    const [known, id] = [this.bounds(bounds), moves.join()];
    if (!known.has(id))
      known.set(id, { ...bounds, chord: bounds.chord.map((end, i) => end + moves[i]) as never });
    return known.get(id)!;
  }
}

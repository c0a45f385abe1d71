import { counter, lazy, memo, weakMemo } from '../../math/memo';
import { looseGroup, NOTHING } from './group';
import { FLOATS_PER_SEGMENT, type Lines } from './lines';
import type { Bounds, Part, Piece } from './piece';
import { IDENTITY, placement } from './placement';
import { segment } from './segment';
import { boxOfShapes, colorOf, GRADIENT, type PlacedShapes, type Shapes } from './shapes';

/** A run of up to this many lines is one lod, and a run of up to the second is made of segments. */
const [MOST, FEW] = [2048, 8];
/** The places in the palette that segments tell apart. */
const PLACES = 256;

const nextId = counter();

/** Lines that share nothing, as x0, y0, x1, y1, are a piece that is halved until it is a few segments. */
export function pieceOfLines(ends: Float64Array, placeOf: (line: number) => number = () => 0): Piece {
  const id = nextId();

  function boundsOf(from: number, to: number): Bounds {
    const { left, bottom, right, top } = boxOfShapes(
      { ends: ends.subarray(4 * from, 4 * to), polygons: [] },
      IDENTITY,
    );
    return {
      x: (left + right) / 2,
      y: (bottom + top) / 2,
      radius: Math.hypot(right - left, top - bottom) / 2 || NOTHING.bounds.radius,
      chord: [ends[4 * from], ends[4 * from + 1], ends[4 * to - 2], ends[4 * to - 1]],
      color: 0,
    };
  }

  function linesOf(from: number, to: number, { x, y, radius }: Bounds): Lines {
    const lines = new Float32Array(FLOATS_PER_SEGMENT * (to - from));
    for (let end = 2 * from, at = 0; end < 2 * to; end++, at += 4) {
      lines[at] = (ends[2 * end] - x) / radius;
      lines[at + 1] = (ends[2 * end + 1] - y) / radius;
      lines[at + 2] = placeOf(end >> 1);
    }
    return lines;
  }

  function partsOf(from: number, to: number): Part[] {
    const count = to - from;
    const each = count > FEW ? Math.ceil(count / 2) : 1;
    return Array.from({ length: Math.ceil(count / each) }, (_, i) => {
      const [first, last] = [from + i * each, Math.min(to, from + (i + 1) * each)];
      const [x0, y0, x1, y1] = ends.subarray(4 * first);
      return {
        piece: each > 1 ? pieceOf(first, last) : segment(Math.round(PLACES * placeOf(first)) / PLACES),
        at: each > 1 ? IDENTITY : placement(x1 - x0, y1 - y0, x0, y0),
        from: (first - from) / count,
        to: (last - from) / count,
        reversed: false,
      };
    });
  }

  function pieceOf(from: number, to: number): Piece {
    const bounds = boundsOf(from, to);
    const segments = to - from;
    const lod = {
      id: `lines ${id} ${from} ${to}`,
      segments,
      length: Math.sqrt(segments),
      lines: () => linesOf(from, to, bounds),
    };
    return {
      bounds,
      count: () => BigInt(segments),
      parts: lazy(() => partsOf(from, to)),
      lod: () => (segments <= MOST ? lod : undefined),
    };
  }

  return ends.length ? pieceOf(0, ends.length / 4) : NOTHING;
}

const wireframesOf = weakMemo(({ ends, paints, polygons }: Shapes) =>
  memo((colors: number): Piece => {
    const sides = polygons.flatMap(({ points, paint }) =>
      points.flatMap((x, at) =>
        at % 2 ? [] : [[paint, x, ...[1, 2, 3].map((i) => points[(at + i) % points.length])]],
      ),
    );
    const count = ends.length / 4;
    const all = new Float64Array(4 * (count + sides.length));
    all.set(ends);
    sides.forEach(([, ...side], i) => all.set(side, 4 * (count + i)));
    return pieceOfLines(all, (line) => {
      const paint = line < count ? (paints[2 * line] + paints[2 * line + 1]) / 2 : sides[line - count][0];
      const color = colorOf(paint);
      return color < 0 ? paint / (GRADIENT - 1) : (Math.min(color, colors - 1) + 0.5) / colors;
    });
  }, 1),
);

/** The centre lines and the polygons' outlines, for a palette of some colours. Leaves take its last. */
export const wireframeOf = (placed: readonly PlacedShapes[], colors: number): Piece =>
  looseGroup(
    placed
      .map(({ shapes, x, y }) => ({
        piece: wireframesOf(shapes)(colors),
        at: placement(1, 0, x, y),
        from: 0,
        to: 1,
        reversed: false,
      }))
      .filter(({ piece }) => piece.count()),
  );

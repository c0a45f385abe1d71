import { weakMemo } from '../../math/memo';
import { maxOf, minOf, sum } from '../../math/scalar';
import { asLoop } from './loop';
import { chordEnd, type Piece } from './piece';

const cross = ([x0, y0]: readonly number[], [x1, y1]: readonly number[]): number => x0 * y1 - x1 * y0;

/** log₂ of lengths, which may be too great for a double: a piece's, and that of its shortest and its longest segment. */
type Lengths = Readonly<Record<'logLength' | 'logShortest' | 'logLongest', number>>;

/** The piece must have a last level. */
const lengthsOf = weakMemo((piece: Piece): Lengths => {
  if (piece.ends) return { logLength: 0, logShortest: 0, logLongest: 0 };
  const each = (name: keyof Lengths): number[] =>
    piece.parts().map((part) => Math.log2(part.at.scale) + lengthsOf(part.piece)[name]);
  const lengths = each('logLength');
  const most = maxOf(lengths);
  return {
    logLength: most + Math.log2(sum(lengths.map((length) => 2 ** (length - most))) || 1),
    logShortest: minOf(each('logShortest')),
    logLongest: maxOf(each('logLongest')),
  };
});

/** The signed area between a piece and its chord, by the shoelace formula. A gap counts as a straight line. */
const areaOf = weakMemo((piece: Piece): number => {
  const parts = piece.ends ? [] : piece.parts();
  const corners = parts.flatMap((part) => [chordEnd(part, false), chordEnd(part, true)]);
  const polygon = sum(corners.map((corner, i) => cross(corner, corners[(i + 1) % corners.length]))) / 2;
  return (
    polygon +
    sum(parts.map(({ at, piece, reversed }) => (reversed ? -1 : 1) * at.flip * at.scale ** 2 * areaOf(piece)))
  );
});

/** It has an area if it is closed. */
export const measuresOf = (root: Piece): Lengths & { area?: number } => ({
  ...lengthsOf(root),
  area: asLoop(root) && areaOf(root),
});

import { inDoubles, type SegmentList } from '../engine/geometry/segment-list';
import { pause } from '../math/task';
import { formatCount, formatHuge } from '../scene/errors';
import { LIMITS } from '../scene/limits';

const BYTES_PER_ROW = 38n;

interface CsvOptions {
  /** A third column counts the strokes from 0, in place of the empty lines that many readers skip. */
  readonly numbersStrokes?: boolean;
  readonly signal?: AbortSignal;
  onProgress?(share: number): void;
}

/** Every vertex of a curve as a row of x,y in doubles. An empty line marks where the pen lifts. */
export async function encodeCsv(
  list: SegmentList,
  { numbersStrokes, signal, onProgress }: CsvOptions = {},
): Promise<Blob> {
  const { count, setBy } = list;
  if (count > LIMITS.csvSegments)
    throw new Error(
      `This CSV would hold ${formatHuge(count + 1n)} rows, about ${formatHuge((count * BYTES_PER_ROW) / 1_000_000n)} MB; ` +
        `the limit is ${formatCount(LIMITS.csvSegments)} segments. Lower the ${setBy}`,
    );

  const parts = [new TextEncoder().encode(numbersStrokes ? 'x,y,stroke\n' : 'x,y\n')];
  let strokes = 0;
  let end = '\n';
  let [x, y, written] = [NaN, NaN, 0];
  for (const stretch of inDoubles(list)) {
    let rows = '';
    for (let i = 0; i < stretch.length; i += 4, written++) {
      const [x0, y0, x1, y1] = [stretch[i], stretch[i + 1], stretch[i + 2], stretch[i + 3]];
      // Two segments reach their shared vertex by different sums, and so differ in its last digits.
      const rounding = 1e-6 * Math.hypot(x1 - x0, y1 - y0) + 1e-13 * Math.hypot(x0, y0);
      if (!(Math.hypot(x0 - x, y0 - y) <= rounding)) {
        if (numbersStrokes) end = `,${strokes++}\n`;
        else if (written) rows += '\n';
        rows += `${x0},${y0}${end}`;
      }
      rows += `${(x = x1)},${(y = y1)}${end}`;
    }
    parts.push(new TextEncoder().encode(rows));
    onProgress?.(written / Number(count));
    await pause(signal);
  }
  return new Blob(parts, { type: 'text/csv' });
}

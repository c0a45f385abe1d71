import { Scratch } from '../../math/scratch';
import { FLOATS_PER_SEGMENT, HATCH, type Lines } from '../geometry/lines';

// A line costs about the same whatever its length. Hatching covers the same pixels with fewer, judged on a grid.

/** Lines of more than this many cells are left alone. */
export const LONGEST = 4;
/** A short line is placed on the grid by a point for each cell of its length. */
const POINTS = LONGEST;
/** In tolerances. A row reaches one each way along the samples’ axes, so diagonal rows meet at √2; the rest is for rounding. */
const HATCH_SPACING = 1.3;
/** To scan this many cells takes longer than to draw a line, and so sparse a piece has next to no inside. */
const CELLS_FOR_LINE = 128;
const scratch = { grid: new Scratch(), cells: new Scratch(), lines: new Scratch() };

/** `POINTS` cells for each line, from tip to tip; 0 for one that is left alone. */
function cellsOf(lines: Lines, cell: number, side: number): Int32Array {
  const length = (POINTS * lines.length) / FLOATS_PER_SEGMENT;
  const cells = new Int32Array(scratch.cells.reserve(4 * length), 0, length);
  const perUnit = 1 / cell;
  for (let at = 0, to = 0; at < lines.length; at += FLOATS_PER_SEGMENT) {
    const radius = lines[at + 3];
    const dx = (lines[at + 4] - lines[at]) * perUnit;
    const dy = (lines[at + 5] - lines[at + 1]) * perUnit;
    const core = Math.sqrt(dx * dx + dy * dy) + 1e-9;
    const whole = radius > 0 ? core + 2 * radius * perUnit : core;
    const isLong = whole > LONGEST;
    const x = side / 2 + lines[at] * perUnit + dx / 2;
    const y = side / 2 + lines[at + 1] * perUnit + dy / 2;
    const stride = whole / core / (POINTS - 1);
    for (let i = (1 - POINTS) / 2; i < POINTS / 2; i++)
      cells[to++] = isLong ? 0 : ((y + dy * stride * i) | 0) * side + ((x + dx * stride * i) | 0);
  }
  return cells;
}

/** Marks the lines that draw the cells which are not inside. One that only pokes a tip into a cell that another crosses is spared. */
function outlineOf(cells: Int32Array, inside: Uint8Array): Uint8Array {
  const marks = new Uint8Array(cells.length / POINTS);
  const outside = new Uint8Array(marks.length);
  const drawn = new Uint8Array(inside.length);
  for (let i = 0; i < cells.length; i++) if (!inside[cells[i]]) outside[Math.floor(i / POINTS)]++;
  for (let line = 0; line < marks.length; line++)
    for (let i = 1; i < POINTS - 1 && outside[line] > 1; i++)
      marks[line] = drawn[cells[POINTS * line + i]] = 1;
  for (let i = 0; i < cells.length; i++)
    if (!drawn[cells[i]] && !inside[cells[i]]) marks[Math.floor(i / POINTS)] = 1;
  return marks;
}

/**
 * Replaces the inside of each solid area by long parallel lines. The lines along its outline stay,
 * and so do those where position along the piece, and so colour, jumps by more than `colorTolerance`.
 */
export function hatched(lines: Lines, tolerance: number, colorTolerance: number): Lines {
  const cell = HATCH_SPACING * tolerance;
  // The grid holds the unit circle, and any line that starts in it.
  const side = Math.ceil(2 / cell) + 2 * LONGEST + 4;
  const count = lines.length / FLOATS_PER_SEGMENT;
  if (side * side > CELLS_FOR_LINE * count) return lines;
  const cells = cellsOf(lines, cell, side);
  // For each cell, 1 + the last line through it.
  const latest = new Int32Array(scratch.grid.reserve(4 * side * side), 0, side * side).fill(0);
  for (let i = 0; i < cells.length; i++) latest[cells[i]] = Math.floor(i / POINTS) + 1;
  latest[0] = 0;
  // Points miss a few cells that a capsule covers. A cell in a ring of others is too small a hole for any pen to leave.
  for (let at = side + 1; at < latest.length - side - 1; at++)
    if (
      !latest[at] &&
      latest[at - 1] &&
      [1, side - 1, side, side + 1].every((step) => latest[at - step] && latest[at + step])
    )
      latest[at] = latest[at - 1];
  const alongAt = (at: number): number => lines[(latest[at] - 1) * FLOATS_PER_SEGMENT + 2];
  const areAlike = (at: number, other: number): boolean =>
    latest[other] > 0 && Math.abs(alongAt(at) - alongAt(other)) <= colorTolerance;
  const inside = new Uint8Array(side * side);
  for (let at = side; at < latest.length - side; at++)
    if (
      latest[at] &&
      areAlike(at, at - 1) &&
      areAlike(at, at + 1) &&
      areAlike(at, at - side) &&
      areAlike(at, at + side)
    )
      inside[at] = 1;

  // Each row is drawn in the turn of the last line that it stands for.
  const rows: { from: number; to: number; last: number }[] = [];
  for (let at = 0; at < latest.length; at++) {
    if (!inside[at]) continue;
    const row = { from: at, to: at, last: latest[at] };
    while (inside[at + 1] && areAlike(row.from, at + 1))
      row.last = Math.max(row.last, latest[(row.to = ++at)]);
    rows.push(row);
  }
  rows.sort((a, b) => b.last - a.last);

  const onOutline = outlineOf(cells, inside);
  const fewer = new Float32Array(scratch.lines.reserve(4 * FLOATS_PER_SEGMENT * (count + rows.length)));
  const toUnit = (cells: number): number => (cells - side / 2) * cell;
  let kept = 0;
  for (let line = 0; line < count; line++) {
    if (onOutline[line])
      fewer.set(
        lines.subarray(FLOATS_PER_SEGMENT * line, FLOATS_PER_SEGMENT * (line + 1)),
        FLOATS_PER_SEGMENT * kept++,
      );
    while (rows.at(-1)?.last === line + 1) {
      const { from, to } = rows.pop()!;
      const y = toUnit(Math.floor(from / side) + 0.5);
      const ends = [
        toUnit(from % side),
        y,
        alongAt(from),
        cell / 4,
        toUnit((to % side) + 1),
        y,
        alongAt(to),
        HATCH,
      ];
      fewer.set(ends, FLOATS_PER_SEGMENT * kept++);
    }
  }
  return kept < count ? fewer.slice(0, FLOATS_PER_SEGMENT * kept) : lines;
}

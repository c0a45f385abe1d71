import { Scratch } from '../../math/scratch';
import type { Box } from '../../scene/view';
import { FLOATS_PER_SEGMENT, IN_PLACE, type Impostor, type Lines, type Placing } from '../geometry/lines';
import { compose, placement } from '../geometry/placement';

/** Cells round the box: a splat reaches one and a half, and sharpening one more. */
const MARGIN = 3;
/** Each cell holds the sum of its weights' sizes, that sum with each times its position along the curve, and the part of it that is negative. */
const CELL = 3;
/** Points that are splatted between pauses. */
const SLICE = 100_000;
/** The cells of grids that have been read. */
const spare: Scratch[] = [];
const scratch = { rows: new Scratch(), texels: new Scratch(), lines: new Scratch() };

const weightAt = (cells: Float64Array, at: number): number => cells[CELL * at] - 2 * cells[CELL * at + 2];

/** Shares a weight between a cell and those on its left and right. */
function addRow(
  cells: Float64Array,
  at: number,
  left: number,
  right: number,
  weight: number,
  along: number,
): void {
  const size = Math.abs(weight);
  const middle = 1 - left - right;
  cells[at - 3] += left * size;
  cells[at - 2] += left * along;
  cells[at] += middle * size;
  cells[at + 1] += middle * along;
  cells[at + 3] += right * size;
  cells[at + 4] += right * along;
  if (weight >= 0) return;
  cells[at - 1] += left * size;
  cells[at + 2] += middle * size;
  cells[at + 5] += right * size;
}

/**
 * A square grid that sums weighted lines. Each point is shared among 3×3 cells by a quadratic B-spline, so that one
 * grid laid on another does not beat. It is read once, and its lines or texels are good until the next is read.
 */
export class SplatGrid {
  readonly columns: number;
  readonly rows: number;
  private readonly scratch = spare.pop() ?? new Scratch();
  private readonly cells: Float64Array;
  private readonly left: number;
  private readonly bottom: number;

  constructor(
    box: Box,
    private readonly spacing: number,
  ) {
    this.left = box.left - MARGIN * spacing;
    this.bottom = box.bottom - MARGIN * spacing;
    this.columns = Math.ceil((box.right - box.left) / spacing) + 2 * MARGIN + 1;
    this.rows = Math.ceil((box.top - box.bottom) / spacing) + 2 * MARGIN + 1;
    const length = CELL * this.columns * this.rows;
    this.cells = new Float64Array(this.scratch.reserve(8 * length), 0, length).fill(0);
  }

  /** In rows from the bottom. */
  weights(): Float32Array {
    const weights = new Float32Array(this.columns * this.rows);
    for (let at = 0; at < weights.length; at++) weights[at] = weightAt(this.cells, at);
    spare.push(this.scratch);
    return weights;
  }

  /** What lies outside the box is left out. It yields the points that it has splatted. */
  *splat(lines: Lines, placing = IN_PLACE): Generator<number, void> {
    for (let line = 0; line < lines.length;) {
      const { end, points } = this.splatSome(lines, line, placing);
      line = end;
      yield points;
    }
  }

  /**
   * The filter (−1, 10, −1)/8 takes back the spline's variance of a quarter, so that merging again and again does not blur.
   * It leaves small negative weights at an edge. A cell that was not reached gets none, or each merge would add a ring of them.
   */
  sharpened(): Impostor {
    const { cells, columns, rows, left, bottom, spacing } = this;
    const count = columns * rows;
    const across = new Float32Array(scratch.rows.reserve(4 * count), 0, count);
    const texels = new Float32Array(scratch.texels.reserve(8 * count), 0, 2 * count).fill(0);
    for (let at = 1; at < count - columns; at++) {
      if (!cells[CELL * at]) continue;
      const own = weightAt(cells, at);
      const before = cells[CELL * (at - 1)] ? weightAt(cells, at - 1) : own;
      const after = cells[CELL * (at + 1)] ? weightAt(cells, at + 1) : own;
      across[at] = own + (2 * own - before - after) / 8;
    }
    for (let at = columns; at < count - columns; at++) {
      if (!cells[CELL * at]) continue;
      const own = across[at];
      const below = cells[CELL * (at - columns)] ? across[at - columns] : own;
      const above = cells[CELL * (at + columns)] ? across[at + columns] : own;
      const weight = own + (2 * own - below - above) / 8;
      texels[2 * at] = weight;
      texels[2 * at + 1] = (weight * cells[CELL * at + 1]) / cells[CELL * at];
    }
    spare.push(this.scratch);
    return { columns, rows, left, bottom, cell: spacing, texels };
  }

  /** A point for each sharpened cell that has over `faintest` times the mean weight. */
  toLines(faintest: number): Lines {
    const { cells, columns, spacing } = this;
    let [total, lit] = [0, 0];
    for (let at = 0; at < cells.length; at += CELL) {
      total += cells[at];
      lit += Math.sign(cells[at]);
    }
    const [least, { texels }] = [(faintest * total) / lit, this.sharpened()];
    const lines = new Float32Array(scratch.lines.reserve(4 * FLOATS_PER_SEGMENT * lit));
    let to = 0;
    for (let at = 0; at < texels.length / 2; at++) {
      if (!(Math.abs(texels[2 * at]) > least)) continue;
      lines[to] = lines[to + 4] = this.left + (at % columns) * spacing;
      lines[to + 1] = lines[to + 5] = this.bottom + Math.floor(at / columns) * spacing;
      lines[to + 2] = lines[to + 6] = cells[CELL * at + 1] / cells[CELL * at];
      lines[to + 3] = 0;
      lines[to + 7] = texels[2 * at];
      to += FLOATS_PER_SEGMENT;
    }
    return lines.subarray(0, to);
  }

  private splatSome(lines: Lines, first: number, placing: Placing): { end: number; points: number } {
    const { at, from, span, weight: gain } = placing;
    const { cells, columns, rows } = this;
    const perUnit = 1 / this.spacing;
    const {
      a,
      b,
      x: shiftX,
      y: shiftY,
      flip,
    } = compose(placement(perUnit, 0, 0.5 - this.left * perUnit, 0.5 - this.bottom * perUnit), at);
    let line = first;
    let done = 0;
    for (; line < lines.length && done < SLICE; line += FLOATS_PER_SEGMENT) {
      const x0 = a * lines[line] - b * flip * lines[line + 1] + shiftX;
      const y0 = b * lines[line] + a * flip * lines[line + 1] + shiftY;
      const dx = a * lines[line + 4] - b * flip * lines[line + 5] + shiftX - x0;
      const dy = b * lines[line + 4] + a * flip * lines[line + 5] + shiftY - y0;
      const points = dx || dy ? Math.floor(Math.sqrt(dx * dx + dy * dy)) + 1 : 1;
      const each = 1 / points;
      done += points;
      const weight = gain * lines[line + 7] * each;
      const size = Math.abs(weight);
      for (let share = each / 2; share < 1; share += each) {
        const x = x0 + dx * share;
        const y = y0 + dy * share;
        if (!(x >= 2 && y >= 2 && x < columns - 2 && y < rows - 2)) continue;
        const along = size * (from + span * (lines[line + 2] + (lines[line + 6] - lines[line + 2]) * share));
        const u = x - (x | 0);
        const v = y - (y | 0);
        const left = 0.5 * (1 - u) * (1 - u);
        const right = 0.5 * u * u;
        const below = 0.5 * (1 - v) * (1 - v);
        const above = 0.5 * v * v;
        const to = CELL * ((y | 0) * columns + (x | 0));
        addRow(cells, to - CELL * columns, left, right, below * weight, below * along);
        addRow(cells, to, left, right, (1 - below - above) * weight, (1 - below - above) * along);
        addRow(cells, to + CELL * columns, left, right, above * weight, above * along);
      }
    }
    return { end: line, points: done };
  }
}

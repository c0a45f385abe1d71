import { placeX, placeY } from '../engine/geometry/placement';
import type { Instance } from '../engine/walk/draw-list';
import type { Box } from '../scene/view';
import type { Tile } from './tiles';

/** The side of a cell, in samples. */
const CELL = 8;

/** The cells of a tile's grid that lines may touch. Passes skip the rest, which is most of a usual picture. */
export class Mask {
  private readonly columns: number;
  private readonly rows: number;
  private readonly cells: Uint8Array;

  constructor(private readonly tile: Tile) {
    this.columns = Math.ceil(tile.grid.width / CELL);
    this.rows = Math.ceil(tile.grid.height / CELL);
    this.cells = new Uint8Array(this.columns * this.rows);
  }

  /** Marks an instance's `circles`, as x, y and radius, and `reach` samples round them. */
  add(instance: Instance, circles: Float32Array, reach: number): void {
    const { columns, rows, cells } = this;
    const { seen, zoom } = this.tile;
    const perPixel = zoom / CELL;
    for (let i = 0; i < circles.length; i += 3) {
      const x = (placeX(instance, circles[i], circles[i + 1]) - seen.left) * perPixel;
      const y = (placeY(instance, circles[i], circles[i + 1]) - seen.bottom) * perPixel;
      const radius = circles[i + 2] * instance.scale * perPixel + reach / CELL;
      const left = Math.max(0, Math.floor(x - radius));
      const right = Math.min(columns, Math.ceil(x + radius));
      if (left >= right) continue;
      for (let row = Math.max(0, Math.floor(y - radius)); row < Math.min(rows, y + radius); row++)
        cells.fill(1, row * columns + left, row * columns + right);
    }
  }

  /** Each run of marked cells in a row, in samples. */
  boxes(): Box[] {
    const { columns, rows, cells } = this;
    const boxes: Box[] = [];
    for (let row = 0; row < rows; row++)
      for (let column = 0; column < columns; column++) {
        const first = column;
        while (column < columns && cells[row * columns + column]) column++;
        if (column > first)
          boxes.push({ left: first * CELL, right: column * CELL, bottom: row * CELL, top: (row + 1) * CELL });
      }
    return boxes;
  }
}

import { clamp } from '../../math/scalar';
import { Scratch } from '../../math/scratch';

const scratch = new Scratch();

/** A small picture of capsules, one bit deep. It wraps round, and lasts until the next is made. */
export class Sketch {
  private readonly cells: Uint8Array;

  /** `side` is a power of two. */
  constructor(private readonly side: number) {
    this.cells = new Uint8Array(scratch.reserve(this.side ** 2), 0, this.side ** 2).fill(0);
  }

  /** Draws a capsule, and returns how many cells it was the first to cover. */
  draw(x0: number, y0: number, x1: number, y1: number, radius: number): number {
    const { cells, side } = this;
    const dx = x1 - x0;
    const dy = y1 - y0;
    const perLength = 1 / (dx * dx + dy * dy || 1);
    // A capsule may lie so far off that a double cannot count its cells, so they are counted from its corner.
    const left = Math.ceil(Math.min(x0, x1) - radius);
    const bottom = Math.ceil(Math.min(y0, y1) - radius);
    const columns = Math.min(side - 1, Math.max(x0, x1) + radius - left);
    const rows = Math.min(side - 1, Math.max(y0, y1) + radius - bottom);
    let added = 0;
    for (let row = 0; row <= rows; row++)
      for (let column = 0; column <= columns; column++) {
        const cell = ((bottom + row) & (side - 1)) * side + ((left + column) & (side - 1));
        if (cells[cell]) continue;
        const x = left + column - x0;
        const y = bottom + row - y0;
        const share = clamp((x * dx + y * dy) * perLength, 0, 1);
        if ((x - share * dx) ** 2 + (y - share * dy) ** 2 > radius ** 2) continue;
        cells[cell] = 1;
        added++;
      }
    return added;
  }
}

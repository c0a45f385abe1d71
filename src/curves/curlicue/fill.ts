import { FLOATS_PER_SEGMENT, type Lines } from '../piece';
import { BLOCK, traceBlock, type Survey } from './kernel';

/** A run of steps to turn into lines. It starts on a block; its last block may be cut short. */
export interface FillOrder {
  readonly fraction: bigint;
  readonly first: number;
  readonly steps: number;
  readonly survey: Survey;
  /** The run's bounding circle, in the survey's coordinates. */
  readonly circle: { readonly x: number; readonly y: number; readonly radius: number };
  /** The side of a grid that keeps one vertex to a cell; 0 keeps every step. */
  readonly cell: number;
  /** Keep the path unbroken, even where it returns to a cell. */
  readonly joined: boolean;
}

const vertices = new Float64Array(2 * BLOCK + 2);

/** Regenerates a run, thinned to a grid. It works backwards, so that of two strands in a cell the upper stays. */
export function fill({ fraction, first, steps, survey, circle, cell, joined }: FillOrder): Lines {
  const { radius } = circle;
  const perCell = cell ? 1 / cell : 0;
  const side = Math.ceil(2 * radius * perCell) + 2;
  const visited = new Uint8Array(side * side);
  const keepAll = joined || !cell;

  let lines = new Float32Array(1024 * FLOATS_PER_SEGMENT);
  let at = lines.length;
  const last = new Float64Array(3);
  let lastCell = -1;

  for (let block = Math.ceil(steps / BLOCK) - 1; block >= 0; block--) {
    const originX = survey.starts[2 * block] - circle.x;
    const originY = survey.starts[2 * block + 1] - circle.y;
    const length = Math.min(BLOCK, steps - block * BLOCK);
    // A block no larger than a cell is just its start, middle and end.
    const stride = length === BLOCK && survey.circles[3 * block + 2] <= cell ? BLOCK / 2 : 1;
    if (stride === 1) traceBlock(fraction, first + block * BLOCK, vertices);
    else {
      vertices[0] = vertices[1] = 0;
      vertices[BLOCK] = survey.circles[3 * block];
      vertices[BLOCK + 1] = survey.circles[3 * block + 1];
      vertices[2 * BLOCK] = survey.starts[2 * block + 2] - survey.starts[2 * block];
      vertices[2 * BLOCK + 1] = survey.starts[2 * block + 3] - survey.starts[2 * block + 1];
    }

    for (let i = lastCell < 0 ? length : length - stride; i >= 0; i -= stride) {
      const x = originX + vertices[2 * i];
      const y = originY + vertices[2 * i + 1];
      const here = (((y + radius) * perCell) | 0) * side + (((x + radius) * perCell) | 0);
      const step = block * BLOCK + i;
      if (here === lastCell && cell && step) continue;
      if (lastCell >= 0 && (keepAll || !visited[here] || !step)) {
        if (at === 0) {
          const larger = new Float32Array(2 * lines.length);
          larger.set(lines, (at = lines.length));
          lines = larger;
        }
        at -= FLOATS_PER_SEGMENT;
        lines[at] = x / radius;
        lines[at + 1] = y / radius;
        lines[at + 2] = step / steps;
        lines[at + 4] = last[0] / radius;
        lines[at + 5] = last[1] / radius;
        lines[at + 6] = last[2] / steps;
      }
      visited[here] = 1;
      last[0] = x;
      last[1] = y;
      last[2] = step;
      lastCell = here;
    }
  }
  return lines.slice(at);
}

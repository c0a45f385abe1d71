/**
 * Step n heads along S·n(n−1)/2 turns. Only S's fraction matters, held as a 128-bit integer.
 *
 * Seen from the middle m of a block, with β = S·(m−1) and T(j) = S·j(j+1)/2, all in turns:
 *
 *     step m+j   heads along  heading(m)   + T(j) + βj
 *     step m−1−j heads along  heading(m−1) + T(j) − βj
 *
 * So one table and one rotation give two steps at a time, and every block restarts from its exact phase.
 */
export const FRACTION_BITS = 128;
export const BLOCK = 1024;
const HALF = BLOCK / 2;

/** How the blocks of a run of steps lie, relative to the run's first vertex. */
export interface Survey {
  /** x, y of each block's first vertex, and then of the last one's end. */
  readonly starts: Float64Array;
  /** x, y and radius of a circle round each block, about its middle vertex and relative to its start. */
  readonly circles: Float32Array;
}

const radians = (phase: bigint): number =>
  Number(BigInt.asUintN(FRACTION_BITS, phase)) * (2 * Math.PI * 2 ** -FRACTION_BITS);

const heading = (fraction: bigint, step: bigint): bigint => (fraction * (step * (step - 1n))) >> 1n;

const tableCos = new Float64Array(HALF);
const tableSin = new Float64Array(HALF);
let tableFraction: bigint | undefined;

function useTable(fraction: bigint): void {
  if (fraction === tableFraction) return;
  tableFraction = fraction;
  for (let j = 0; j < HALF; j++) {
    const angle = radians(heading(fraction, BigInt(j + 1)));
    tableCos[j] = Math.cos(angle);
    tableSin[j] = Math.sin(angle);
  }
}

/** Writes the BLOCK + 1 vertices of the block that starts at step `first`, relative to its start, as x, y. */
export function traceBlock(fraction: bigint, first: number, vertices: Float64Array): void {
  useTable(fraction);
  const middle = BigInt(first + HALF);
  const beta = radians(fraction * (middle - 1n));
  const behind = radians(heading(fraction, middle - 1n));
  const [turnCos, turnSin] = [Math.cos(beta), Math.sin(beta)];
  const [backCos, backSin] = [Math.cos(behind), Math.sin(behind)];
  const [onCos, onSin] = [Math.cos(behind + beta), Math.sin(behind + beta)];

  // a = Σ T·cos βj and b = Σ T·sin βj: forwards the steps sum to a + ib, backwards to a − ib.
  let [cos, sin, ax, ay, bx, by] = [1, 0, 0, 0, 0, 0];
  vertices[BLOCK] = vertices[BLOCK + 1] = 0;
  for (let j = 0; j < HALF; j++) {
    ax += tableCos[j] * cos;
    ay += tableSin[j] * cos;
    bx += tableCos[j] * sin;
    by += tableSin[j] * sin;
    const next = cos * turnCos - sin * turnSin;
    sin = cos * turnSin + sin * turnCos;
    cos = next;
    vertices[BLOCK + 2 * j + 2] = (ax - by) * onCos - (ay + bx) * onSin;
    vertices[BLOCK + 2 * j + 3] = (ax - by) * onSin + (ay + bx) * onCos;
    vertices[BLOCK - 2 * j - 2] = (ay - bx) * backSin - (ax + by) * backCos;
    vertices[BLOCK - 2 * j - 1] = -(ax + by) * backSin - (ay - bx) * backCos;
  }
  for (let i = 2 * BLOCK; i >= 0; i -= 2) {
    vertices[i] -= vertices[0];
    vertices[i + 1] -= vertices[1];
  }
}

/** Sums `blocks` whole blocks from step `first`: the same sums as `traceBlock`, with no vertex stored. */
export function survey(fraction: bigint, first: number, blocks: number): Survey {
  useTable(fraction);
  const starts = new Float64Array(2 * blocks + 2);
  const circles = new Float32Array(3 * blocks);
  for (let block = 0; block < blocks; block++) {
    const middle = BigInt(first + block * BLOCK + HALF);
    const beta = radians(fraction * (middle - 1n));
    const behind = radians(heading(fraction, middle - 1n));
    const turnCos = Math.cos(beta);
    const turnSin = Math.sin(beta);

    let [cos, sin, ax, ay, bx, by, reach] = [1, 0, 0, 0, 0, 0, 0];
    for (let j = 0; j < HALF; j++) {
      ax += tableCos[j] * cos;
      ay += tableSin[j] * cos;
      bx += tableCos[j] * sin;
      by += tableSin[j] * sin;
      const next = cos * turnCos - sin * turnSin;
      sin = cos * turnSin + sin * turnCos;
      cos = next;
      if ((j & 3) === 3) {
        const farther = ax * ax + ay * ay + bx * bx + by * by + 2 * Math.abs(ax * by - ay * bx);
        if (farther > reach) reach = farther;
      }
    }

    const backCos = Math.cos(behind);
    const backSin = Math.sin(behind);
    const onCos = backCos * turnCos - backSin * turnSin;
    const onSin = backCos * turnSin + backSin * turnCos;
    const middleX = (ax + by) * backCos - (ay - bx) * backSin;
    const middleY = (ax + by) * backSin + (ay - bx) * backCos;
    starts[2 * block + 2] = starts[2 * block] + middleX + (ax - by) * onCos - (ay + bx) * onSin;
    starts[2 * block + 3] = starts[2 * block + 1] + middleY + (ax - by) * onSin + (ay + bx) * onCos;
    circles[3 * block] = middleX;
    circles[3 * block + 1] = middleY;
    // Every vertex is within two steps of one that was measured.
    circles[3 * block + 2] = Math.sqrt(reach) + 2.001;
  }
  return { starts, circles };
}

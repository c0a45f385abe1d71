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

/** The tables of one S. */
class Tables {
  /** cos and sin of T(j), in pairs. */
  readonly steps = new Float64Array(2 * HALF);
  /** For each eight entries of `steps`, from the middle out: the sum, then the difference, of two that mirror each other. */
  readonly folded = new Float64Array(2 * HALF);

  constructor(readonly fraction: bigint) {
    const { steps, folded } = this;
    for (let j = 0; j < HALF; j++) {
      const angle = radians(heading(fraction, BigInt(j + 1)));
      steps.set([Math.cos(angle), Math.sin(angle)], 2 * j);
    }
    for (let j = 0; j < HALF; j += 8)
      for (let k = 0; k < 4; k++) {
        const [[ux, uy], [lx, ly]] = [j + 4 + k, j + 3 - k].map((at) => steps.subarray(2 * at));
        folded.set([ux + lx, uy + ly, ux - lx, uy - ly], 2 * j + 4 * k);
      }
  }
}

let latest: Tables | undefined;
const tablesOf = (fraction: bigint): Tables =>
  latest?.fraction === fraction ? latest : (latest = new Tables(fraction));

/** β and heading(m−1), in radians, for the block that starts at step `first`. */
function anglesOf(fraction: bigint, first: number): { beta: number; behind: number } {
  const beforeMiddle = BigInt(first + HALF - 1);
  return { beta: radians(fraction * beforeMiddle), behind: radians(heading(fraction, beforeMiddle)) };
}

/**
 * Writes the BLOCK + 1 vertices of the block that starts at step `first`, as x, y from its middle vertex.
 * With a = Σ T·cos βj and b = Σ T·sin βj, the steps forwards sum to a + ib, and those backwards to a − ib.
 */
export function traceBlock(fraction: bigint, first: number, vertices: Float64Array): void {
  const { steps } = tablesOf(fraction);
  const { beta, behind } = anglesOf(fraction, first);
  const turnCos = Math.cos(beta);
  const turnSin = Math.sin(beta);
  const backCos = Math.cos(behind);
  const backSin = Math.sin(behind);
  const onCos = Math.cos(behind + beta);
  const onSin = Math.sin(behind + beta);
  const middle = steps.length;
  let cos = 1;
  let sin = 0;
  let ax = 0;
  let ay = 0;
  let bx = 0;
  let by = 0;
  vertices[middle] = vertices[middle + 1] = 0;
  for (let at = 0; at < middle;) {
    const x = steps[at++];
    const y = steps[at++];
    ax += x * cos;
    ay += y * cos;
    bx += x * sin;
    by += y * sin;
    const next = cos * turnCos - sin * turnSin;
    sin = cos * turnSin + sin * turnCos;
    cos = next;
    vertices[middle + at] = (ax - by) * onCos - (ay + bx) * onSin;
    vertices[middle + at + 1] = (ax - by) * onSin + (ay + bx) * onCos;
    vertices[middle - at] = (ay - bx) * backSin - (ax + by) * backCos;
    vertices[middle - at + 1] = -(ax + by) * backSin - (ay - bx) * backCos;
  }
}

/**
 * The same a and b, eight entries at a time, and the greatest |a ± ib|² met on the way. The eight are mirrored
 * about their own middle as the block is about its, so they take four products and one rotation.
 */
function sumHalves(folded: Float64Array, beta: number, sums: Float64Array): void {
  // cos and sin of β/2, 3β/2, 5β/2 and 7β/2, and of 8β.
  const c1 = Math.cos(beta / 2);
  const s1 = Math.sin(beta / 2);
  const twice = 2 * (c1 * c1 - s1 * s1);
  const c3 = twice * c1 - c1;
  const s3 = twice * s1 + s1;
  const c5 = twice * c3 - c1;
  const s5 = twice * s3 - s1;
  const c7 = twice * c5 - c3;
  const s7 = twice * s5 - s3;
  const turnCos = Math.cos(8 * beta);
  const turnSin = Math.sin(8 * beta);

  let cos = c7;
  let sin = s7;
  let ax = 0;
  let ay = 0;
  let bx = 0;
  let by = 0;
  let reach = 0;
  for (let at = 0; at < folded.length; at += 16) {
    const evenX = folded[at] * c1 + folded[at + 4] * c3 + folded[at + 8] * c5 + folded[at + 12] * c7;
    const evenY = folded[at + 1] * c1 + folded[at + 5] * c3 + folded[at + 9] * c5 + folded[at + 13] * c7;
    const oddX = folded[at + 2] * s1 + folded[at + 6] * s3 + folded[at + 10] * s5 + folded[at + 14] * s7;
    const oddY = folded[at + 3] * s1 + folded[at + 7] * s3 + folded[at + 11] * s5 + folded[at + 15] * s7;
    ax += evenX * cos - oddX * sin;
    ay += evenY * cos - oddY * sin;
    bx += evenX * sin + oddX * cos;
    by += evenY * sin + oddY * cos;
    const next = cos * turnCos - sin * turnSin;
    sin = cos * turnSin + sin * turnCos;
    cos = next;
    const farther = ax * ax + ay * ay + bx * bx + by * by + 2 * Math.abs(ax * by - ay * bx);
    if (farther > reach) reach = farther;
  }
  sums[0] = ax + by;
  sums[1] = ay - bx;
  sums[2] = ax - by;
  sums[3] = ay + bx;
  sums[4] = reach;
}

/** Sums `blocks` whole blocks from step `first`, and stores no vertex inside them. */
export function survey(fraction: bigint, first: number, blocks: number): Survey {
  const { folded } = tablesOf(fraction);
  const starts = new Float64Array(2 * blocks + 2);
  const circles = new Float32Array(3 * blocks);
  const sums = new Float64Array(5);
  for (let block = 0; block < blocks; block++) {
    const { beta, behind } = anglesOf(fraction, first + block * BLOCK);
    sumHalves(folded, beta, sums);
    const backCos = Math.cos(behind);
    const backSin = Math.sin(behind);
    const onCos = Math.cos(behind + beta);
    const onSin = Math.sin(behind + beta);
    const middleX = sums[0] * backCos - sums[1] * backSin;
    const middleY = sums[0] * backSin + sums[1] * backCos;
    starts[2 * block + 2] = starts[2 * block] + (middleX + sums[2] * onCos - sums[3] * onSin);
    starts[2 * block + 3] = starts[2 * block + 1] + (middleY + sums[2] * onSin + sums[3] * onCos);
    circles[3 * block] = middleX;
    circles[3 * block + 1] = middleY;
    // Every vertex is within four steps of one that was measured; the rest covers rounding to float32.
    circles[3 * block + 2] = Math.sqrt(sums[4]) + 4.001;
  }
  return { starts, circles };
}

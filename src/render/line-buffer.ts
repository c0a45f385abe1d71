import { InstancedBufferGeometry, InterleavedBuffer, InterleavedBufferAttribute } from 'three';
import {
  ARC,
  FLOATS_PER_SEGMENT,
  FLOATS_PER_VERTEX as VERTEX,
  HATCH,
  type Lines,
} from '../engine/geometry/lines';
import { clamp } from '../math/scalar';
import { Scratch } from '../math/scratch';

/** Each attribute reads the same buffer one vertex further on: see shaders/instance.glsl. */
const ATTRIBUTES = ['back3', 'back2', 'before', 'here', 'after'];
const HERE = ATTRIBUTES.indexOf('here');
const scratch = new Scratch();

/** Lines are bounded by at least this many circles, in clusters of up to the second. */
const CIRCLES = 64;
const CLUSTER = 32;
/** Of a larger buffer, only about this many lines are measured. */
const MEASURED = 2048;
/** Lines stray a little from their piece. */
const UNIT_CIRCLE = Float32Array.of(0, 0, 1.02);

/** A lod's lines, ready for the GPU. Lengths are in its unit circle. */
export interface LineBuffer {
  readonly geometry: InstancedBufferGeometry;
  readonly segments: number;
  readonly bytes: number;
  /** x, y and radius of circles that hold all the lines. */
  readonly circles: Float32Array;
  /** Of all the lines. */
  readonly length: number;
  /** The straight edges that the lines show: their root mean square, and the longest. */
  readonly usualEdge: number;
  readonly longestEdge: number;
}

function edgesOf(lines: Lines): Pick<LineBuffer, 'length' | 'usualEdge' | 'longestEdge'> {
  const stride = Math.ceil(lines.length / FLOATS_PER_SEGMENT / MEASURED);
  let length = 0;
  let squares = 0;
  let longestEdge = 0;
  for (let at = 0; at < lines.length; at += stride * FLOATS_PER_SEGMENT) {
    const own = Math.sqrt((lines[at + 4] - lines[at]) ** 2 + (lines[at + 5] - lines[at + 1]) ** 2);
    const radius = lines[at + 3];
    // An arc's chords make one long edge. A line with a radius stands for something rough, and hatching for an area.
    const edge = radius === ARC ? 8 * own : radius > 0 ? own - 8 * radius : own;
    length += own;
    if (edge <= 0 || lines[at + 7] === HATCH) continue;
    squares += edge * edge;
    if (edge > longestEdge) longestEdge = edge;
  }
  return {
    length: stride * length,
    usualEdge: Math.sqrt((stride * squares * FLOATS_PER_SEGMENT) / lines.length),
    longestEdge,
  };
}

/** Each line as two, both with all its other floats. */
function halved(lines: Lines): Lines {
  const halves = new Float32Array(2 * lines.length);
  for (let at = 0; at < lines.length; at += FLOATS_PER_SEGMENT) {
    const line = lines.subarray(at, at + FLOATS_PER_SEGMENT);
    const middle = [(line[0] + line[4]) / 2, (line[1] + line[5]) / 2];
    halves.set([...line, ...line], 2 * at);
    for (const inner of [1, 2]) halves.set(middle, 2 * at + inner * VERTEX);
  }
  return halves;
}

function circlesOf(lines: Lines): Float32Array {
  const segments = lines.length / FLOATS_PER_SEGMENT;
  if (segments && segments < CIRCLES) return circlesOf(halved(lines));
  const perCluster = FLOATS_PER_SEGMENT * clamp(Math.floor(segments / CIRCLES), 1, CLUSTER);
  const circles = new Float32Array(3 * Math.ceil(lines.length / perCluster));
  for (let from = 0, at = 0; from < lines.length; from += perCluster, at += 3) {
    let left = Infinity;
    let right = -Infinity;
    let bottom = Infinity;
    let top = -Infinity;
    let thickest = 0;
    for (let i = from, end = Math.min(lines.length, from + perCluster); i < end; i += VERTEX) {
      // Branches are faster than `Math.max`, which must look for NaN.
      if (lines[i] < left) left = lines[i];
      if (lines[i] > right) right = lines[i];
      if (lines[i + 1] < bottom) bottom = lines[i + 1];
      if (lines[i + 1] > top) top = lines[i + 1];
      if (!(i & VERTEX) && lines[i + 3] > thickest) thickest = lines[i + 3];
    }
    circles[at] = (left + right) / 2;
    circles[at + 1] = (bottom + top) / 2;
    circles[at + 2] = Math.sqrt((right - left) ** 2 + (top - bottom) ** 2) / 2 + thickest;
  }
  return circles;
}

/** Its array is good until the next call. For a quick GPU, it does not pay to bound many lines closely, nor shapes, which are in no order of place. */
export function lineBufferOf(lines: Lines, isGpuQuick = false, areShapes = false): LineBuffer {
  // The attributes and a stroke's corners read past both ends.
  const floats = lines.length + 2 * HERE * VERTEX;
  const padded = new Float32Array(scratch.reserve(4 * floats), 0, floats);
  padded.set(lines, HERE * VERTEX);
  const data = new InterleavedBuffer(padded, VERTEX);
  const geometry = new InstancedBufferGeometry();
  ATTRIBUTES.forEach((name, i) =>
    geometry.setAttribute(name, new InterleavedBufferAttribute(data, VERTEX, VERTEX * i)),
  );
  const segments = lines.length / FLOATS_PER_SEGMENT;
  const circles = areShapes || (isGpuQuick && segments > MEASURED) ? UNIT_CIRCLE : circlesOf(lines);
  return { geometry, segments, bytes: padded.byteLength, circles, ...edgesOf(lines) };
}

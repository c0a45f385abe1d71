import {
  BufferAttribute,
  DataTexture,
  FloatType,
  InstancedBufferGeometry,
  LinearFilter,
  RGFormat,
} from 'three';
import type { Impostor } from '../engine/geometry/lines';
import { CELLS_PER_LINE, polygonOf } from '../engine/lod/impostor';
import { sum } from '../math/scalar';

/** An impostor, ready for the GPU. Lengths are in its unit circle. */
export interface ImpostorBuffer {
  /** A fan of triangles over its hull, and the area of that. */
  readonly geometry: InstancedBufferGeometry;
  readonly area: number;
  readonly texture: DataTexture;
  /** What turns a texel into the share of the piece on a unit of area. */
  readonly gain: number;
  /** The lines that it costs as much as. */
  readonly segments: number;
  readonly bytes: number;
  /** x, y and radius of circles that hold all its light. */
  readonly circles: Float32Array;
}

/** The densest texel. Half floats, which any GPU can filter, then reach 28 stops below it. */
const BRIGHTEST = 2 ** 14;

/** It scales the texels in place, and must be uploaded while they last. */
export function impostorBufferOf(impostor: Impostor): ImpostorBuffer {
  const [{ columns, rows, left, bottom, cell, texels }, hull] = [impostor, polygonOf(impostor)];
  let most = 1e-30;
  for (let at = 0; at < texels.length; at += 2) if (texels[at] > most) most = texels[at];
  const scale = BRIGHTEST / most;
  for (let at = 0; at < texels.length; at++) texels[at] *= scale;
  const texture = new DataTexture(texels, columns, rows, RGFormat, FloatType);
  Object.assign(texture, {
    internalFormat: 'RG16F',
    minFilter: LinearFilter,
    magFilter: LinearFilter,
    needsUpdate: true,
  });

  const fan = hull.slice(2).flatMap((corner, i) => [hull[0], hull[i + 1], corner]);
  const corners = fan.flatMap(([x, y]) => [
    x,
    y,
    ((x - left) / cell + 0.5) / columns,
    ((y - bottom) / cell + 0.5) / rows,
  ]);
  const geometry = new InstancedBufferGeometry().setAttribute(
    'position',
    new BufferAttribute(Float32Array.from(corners), 4),
  );
  const area = sum(hull.map(([x, y], i) => hull.at(i - 1)![0] * y - x * hull.at(i - 1)![1])) / 2;
  return {
    geometry,
    area,
    texture,
    gain: most / BRIGHTEST / cell ** 2,
    segments: Math.ceil(area / cell ** 2 / CELLS_PER_LINE),
    bytes: 2 * texels.length + 4 * corners.length,
    circles: Float32Array.of(0, 0, 1 + 3 * cell),
  };
}

import { log2 } from '../../math/fixed';
import { clamp, maxOf } from '../../math/scalar';
import type { Task } from '../../math/task';
import { radiusOf } from '../geometry/node';
import { coversItself } from '../geometry/tree';
import { CELLS_PER_LINE } from '../lod/impostor';
import type { Near } from '../view/frontier';
import type { Layer } from '../view/model';
import type { Region } from '../view/viewport';
import { Attempt, type SharedOptions } from './attempt';
import { LARGEST_CELLS, OVERLAP } from './budget';

/*
 * A cloud is a pile in light. In a zoom, the pieces of size r that lie on a point grow in number as n = r^(2 − D), so no
 * walk can follow them all. Nor need it: they are all but independent, so the detail that is finer than r has a contrast
 * of about 1/√n. The walk stops at the smallest pieces that fit its budget, and magnifies their impostors.
 */

/** Impostors may cover the region this many times, in pixels. */
const OVERDRAW = 8;
/** Samples are at most this many times larger than pixels. */
const MAX_BLUR = 32;
/** The radius of the smallest impostors, in cells. They are quick to make, and tell what larger ones would cost. */
const FEW_CELLS = 48;
/** Nothing is lost to a blur of this share of the view, or at this n, where the contrast is 5%: about 3 levels of 255. */
const HARMLESS = { blur: 1 / 100, depth: 400 };

/** Once single segments are larger than a pixel, a pile is lines again. */
export function isCloud({ tree }: Layer, { pixel }: Region): boolean {
  const [count, octaves] = [tree.root.count(), Math.log2(tree.root.bounds.radius) - Math.log2(pixel)];
  return coversItself(tree) && (count === undefined || log2(count) >= tree.colorDimension * octaves);
}

/** Undefined if even the largest pieces are too much. */
export function* walkCloud(
  layer: Attempt['layer'],
  region: Region,
  options: SharedOptions,
  { nodes, isCoarse }: Near,
): Task<Attempt | undefined> {
  const [{ halfWidth, halfHeight, pixel, view }, { tolerance }] = [region, options];
  const maxCost =
    OVERLAP.least * Math.min(1, options.effort ?? 1) +
    (OVERDRAW * 4 * halfWidth * halfHeight) / tolerance ** 2 / CELLS_PER_LINE;
  const enough = maxOf(nodes.map(radiusOf), 0) / (FEW_CELLS * tolerance);
  const first = isCoarse ? 2 ** Math.max(0, Math.ceil(Math.log2(enough))) : 1;
  for (let scale = first; scale < 2 * Math.max(enough, MAX_BLUR); scale *= 2) {
    const blur = Math.min(scale, MAX_BLUR);
    // Little of an impostor that is far larger than the region would be seen.
    const cells = clamp((halfWidth + halfHeight) / (tolerance * blur), FEW_CELLS, LARGEST_CELLS);
    const fallback = {
      ...options,
      maxCost,
      maxNodes: maxCost / 32,
      blur,
      impostors: true,
      radius: cells * tolerance * scale,
    };
    if ((yield* new Attempt(layer, region, { ...fallback, cells: FEW_CELLS }).run(nodes)).gaveUp) continue;
    const attempt = yield* new Attempt(layer, region, { ...fallback, maxCost: 4 * maxCost, cells }).run(
      nodes,
    );
    if (attempt.gaveUp) continue;
    const isHarmless =
      scale * tolerance * pixel <= HARMLESS.blur * view.size || attempt.depth >= HARMLESS.depth;
    attempt.cut ||= scale > 1 && !isHarmless;
    return attempt;
  }
}

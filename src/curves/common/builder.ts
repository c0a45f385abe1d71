import { inkReach, type Layer, type Model } from '../../engine/view/model';
import { pause } from '../../math/task';
import type { Scene } from '../../scene/scene';
import { kindOf } from '../kinds';
import { LOOPS } from '../loops/loops';
import { Cache } from './cache';
import type { Builder } from './kind';
import { TRACE_SECONDS } from './timeline';

const builderOf = ({ curve, animation }: Scene): Builder =>
  (animation && LOOPS[animation.type]) ?? kindOf(curve);

/** The long work that a scene's model needs, as shares done. `modelOf` does at once whatever is left of it. */
export function* preparing(scene: Scene, cache: Cache): Generator<number, void> {
  yield* builderOf(scene).prepare?.(scene, cache) ?? [];
}

/** Does that work, and lets the page run meanwhile. */
export async function prepare(
  scene: Scene,
  cache: Cache,
  signal?: AbortSignal,
  onProgress?: (share: number) => void,
): Promise<void> {
  await pause(signal);
  for (const share of preparing(scene, cache)) {
    onProgress?.(share);
    await pause(signal);
  }
}

/** One moment of a scene. Throws if its curve cannot be built. */
export function modelOf(scene: Scene, cache = new Cache()): Model {
  const { style, guides, animation } = scene;
  const { tree, family, previous, framed = tree } = builderOf(scene).build(scene, cache);
  const { background, lineWidth, colors, blend = 'smooth', corners } = style;
  const tracing = animation?.type === 'trace' && animation.time < TRACE_SECONDS;
  const drawnTo = tracing ? animation.time / TRACE_SECONDS : undefined;
  const curve = {
    tree,
    root: cache.rounded(tree.root, family, corners),
    colors,
    blend,
    drawnTo,
    dots: guides?.vertices,
  };
  const below: Layer[] = previous
    ? [{ tree: previous, root: previous.root, colors: [guides!.previousLevel!], blend: 'smooth' }]
    : [];
  const fill = tracing ? undefined : style.fill;
  const light =
    style.shading === 'light'
      ? { exposure: style.exposure ?? 0, colorsByDensity: style.colorBy === 'density' }
      : undefined;
  return {
    curve,
    light,
    layers: [...below, curve],
    background,
    fill,
    lineWidth,
    family,
    framing: (rotation) => ({ ...framed.framing(rotation), reach: inkReach(curve) }),
  };
}

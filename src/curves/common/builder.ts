import { insetFor } from '../../engine/view/lettering';
import { inkReach, type Caption, type Layer, type Model } from '../../engine/view/model';
import { usualLeaf } from '../../engine/view/paints';
import { pause } from '../../math/task';
import { layoutOf, sidesOf, type Page } from '../../scene/page';
import type { Scene } from '../../scene/scene';
import { shorterSide, type Size } from '../../scene/view';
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

function captionOf(page: Page = {}): Caption | undefined {
  if (!page.caption?.trim()) return undefined;
  // On a multiple of the screen, a margin is no known share.
  const layout = sidesOf(page) && layoutOf(page, { width: 0, height: 0 });
  return { text: page.caption, margin: layout?.margin && layout.margin / shorterSide(layout) };
}

/** One moment of a scene. Throws if its curve cannot be built. */
export function modelOf(scene: Scene, cache = new Cache()): Model {
  const { guides, animation } = scene;
  const { tree, family, previous, labels, framed = tree } = builderOf(scene).build(scene, cache);
  const { shapes } = tree;
  // Shapes are opaque and have their own corners, and the fill is for their polygons.
  const style = shapes ? { ...scene.style, shading: undefined, corners: 0, fill: undefined } : scene.style;
  const { background, lineWidth, colors, blend = 'smooth', corners } = style;
  const tracing = animation?.type === 'trace' && animation.time < TRACE_SECONDS;
  const drawnTo = tracing ? animation.time / TRACE_SECONDS : undefined;
  const curve = {
    tree,
    root: cache.rounded(tree.root, family, corners),
    colors,
    blend,
    drawnTo,
    dots: !shapes && guides?.vertices,
    ...(shapes && { shapes, leaf: scene.style.fill ?? usualLeaf(background) }),
  };
  const below: Layer[] = previous
    ? [{ tree: previous, root: previous.root, colors: [guides!.previousLevel!], blend: 'smooth' }]
    : [];
  const fill = tracing ? undefined : style.fill;
  const light =
    style.shading === 'light'
      ? { exposure: style.exposure ?? 0, colorsByDensity: style.colorBy === 'density' }
      : undefined;
  const caption = captionOf(scene.page);
  const inset = caption && ((canvas: Size) => insetFor(caption, canvas));
  return {
    curve,
    light,
    labels,
    caption,
    layers: [...below, curve],
    background,
    fill,
    lineWidth,
    family,
    framing: (rotation) => ({ ...framed.framing(rotation), reach: inkReach(curve), inset }),
  };
}

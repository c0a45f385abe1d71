import { modelOf, prepare } from '../../curves/common/builder';
import { Cache } from '../../curves/common/cache';
import { timelineOf } from '../../curves/common/timeline';
import type { Scene, SceneInput } from '../../scene/scene';
import { pngOf, snapshotOf } from '../../viewer/exports';
import type { Viewer } from '../../viewer/viewer';
import { element } from '../dom';

const THUMBNAIL = { width: 400, height: 280 };

/** A scene that is playing, paused where there is something to see. */
export function still(scene: Scene): Scene {
  const { animation } = scene;
  return animation?.playing
    ? { ...scene, animation: { ...animation, playing: false, time: timelineOf(scene).duration / 2 } }
    : scene;
}

export async function thumbnailOf(viewer: Viewer, playing: Scene): Promise<Blob> {
  const [scene, cache] = [still(playing), new Cache()];
  await prepare(scene, cache);
  const lineWidth = Math.max(1, scene.style.lineWidth / 2);
  return pngOf(viewer.painter.renderer, snapshotOf(scene, THUMBNAIL, modelOf(scene, cache)), {
    ...THUMBNAIL,
    lineWidth,
  });
}

export function cardOf(
  { style }: SceneInput,
  onclick: () => void,
): { card: HTMLButtonElement; image: HTMLImageElement } {
  // Nothing is fetched until the gallery opens.
  const image = element('img', { alt: '', loading: 'lazy' });
  const frame = element('span', { className: 'thumbnail' }, image);
  frame.style.background = style?.background ?? '';
  return { card: element('button', { className: 'card', onclick }, frame), image };
}

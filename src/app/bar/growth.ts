import { modelOf } from '../../curves/common/builder';
import { Cache } from '../../curves/common/cache';
import { GROWING, LEVEL_SECONDS, type LevelledCurve } from '../../curves/common/levelled';
import { kindOf } from '../../curves/kinds';
import { smoothstep } from '../../math/scalar';
import type { Scene } from '../../scene/scene';
import type { View } from '../../scene/view';
import { zoomBetween } from '../../scene/zoom';
import type { Viewer } from '../../viewer/viewer';
import { prefersStillness } from '../../viewer/waiting';
import { finestLevel, levelOf } from '../state/playing';

const MILLISECONDS = 650;

/**
 * Shows how the level that the viewer has just been given comes from the one before, or goes back into it. An L-system's
 * levels have no shapes between them, so the new one is shown at the old one's scale, and the view then takes it in.
 */
export async function showGrowth(viewer: Viewer, before: { scene: Scene; view: View }): Promise<void> {
  const { scene, model, view } = viewer;
  const from = levelOf(before.scene)!;
  const to = levelOf(scene)!;
  const isPlain = (scene.animation?.type ?? 'levels') === 'levels' && !scene.guides?.levels;
  if (prefersStillness() || !isPlain || from === to || !(Math.abs(to - from) <= 1)) return;
  const curve = scene.curve as LevelledCurve;
  if (!kindOf(curve).levels!.converges)
    return viewer.arriveBy(
      (share) => ({ model, view: zoomBetween(before.view, view, smoothstep(share)) }),
      MILLISECONDS,
    );

  const depth = Math.ceil(Math.max(from, to));
  if (depth > finestLevel(curve)) return;
  const cache = new Cache();
  const [start, end] = [from, to].map((level) => Math.min(level, depth - 1 + GROWING));
  return viewer.arriveBy((share) => {
    const time = (start + (end - start) * share) * LEVEL_SECONDS;
    const moment = {
      ...scene,
      curve: { ...curve, depth },
      animation: { type: 'levels', time, playing: false },
    } as Scene;
    return { model: modelOf(moment, cache) };
  }, MILLISECONDS);
}

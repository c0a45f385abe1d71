import type { Animation, Scene } from '../../scene/scene';
import { kindOf } from '../kinds';
import { LOOP_SECONDS, LOOPS } from '../loops/loops';
import type { Timeline } from './kind';
import { growthAt, LEVEL_SECONDS } from './levelled';

// It turns a saved `animation.time` back into its frame, so it is part of the format.
export const TRACE_SECONDS = 12;

export const timelineOf = ({ curve, animation }: Scene): Timeline =>
  !animation || animation.type === 'trace'
    ? { duration: TRACE_SECONDS, endless: false }
    : LOOPS[animation.type]
      ? { duration: LOOP_SECONDS, endless: true, loops: true }
      : kindOf(curve).timeline(curve);

/** The level that a scene's animation shows, if it goes by levels: "2", or "1 → 2" while that grows. */
export function levelNameOf(scene: Scene): string | undefined {
  if (scene.animation?.type !== 'levels') return undefined;
  const level = Math.min(scene.animation.time, timelineOf(scene).duration) / LEVEL_SECONDS;
  const isGrowing = kindOf(scene.curve).levels?.converges && growthAt(level) < 1;
  return isGrowing ? `${Math.floor(level)} → ${Math.ceil(level)}` : String(Math.ceil(level));
}

/** A scene's animation some milliseconds on. One that has an end stops there. */
export function advanced(scene: Scene, animation: Animation, milliseconds: number): Animation {
  const { duration, endless, loops } = timelineOf(scene);
  const later = Math.round(animation.time * 1000 + milliseconds * (animation.speed ?? 1));
  const time = (loops ? later % (1000 * duration) : later) / 1000;
  return endless || time < duration
    ? { ...animation, time }
    : { ...animation, time: duration, playing: false };
}

/** A scene as a reader should come to it: an animation that is playing, and has an end, is at its start. */
export const rewound = (scene: Scene): Scene =>
  scene.animation?.playing && !timelineOf(scene).endless
    ? { ...scene, animation: { ...scene.animation, time: 0 } }
    : scene;

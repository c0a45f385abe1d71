import { LEVEL_SECONDS, type LevelledCurve } from '../../curves/common/levelled';
import { timelineOf, TRACE_SECONDS } from '../../curves/common/timeline';
import { kindOf } from '../../curves/kinds';
import { clamp } from '../../math/scalar';
import { animationsOf } from '../../scene/curve';
import { LIMITS } from '../../scene/limits';
import type { Animation, Scene } from '../../scene/scene';
import type { Change, Changes, Context } from './edit';

// The edits that play and step a curve.

/** A curve of depth 0 has nothing to play, and is given this depth. */
export const FIRST_LEVELS = 4;
/** A time is rounded to this share of a level or a step. */
const SLACK = 1e-6;

export const finestLevel = (curve: LevelledCurve): number => kindOf(curve).levels!.finest(curve);

export const atDepth = (depth: unknown): Changes => ({
  curve: { depth },
  memory: { depthForAuto: undefined },
});

export const playedAs =
  (fields: Partial<Animation>): Change =>
  ({ scene }) => ({ scene: { animation: { ...scene.animation, ...fields } } });

/** Plays or pauses. With no animation yet it begins the curve's first, and after the end it begins again. */
export const togglePlay: Change = (context) => {
  const { animation, curve } = context.scene;
  if (!animation)
    return {
      ...('depth' in curve && !curve.depth && atDepth(FIRST_LEVELS)),
      scene: { animation: { type: animationsOf(curve)[0] } },
    };
  const { duration, endless } = timelineOf(context.scene);
  const time = !endless && animation.time >= duration ? 0 : animation.time;
  return playedAs({ time, playing: !animation.playing })(context);
};

/** The level on show, which in an animation may lie between two. Infinity for the limit curve. */
export function levelOf(scene: Scene): number | undefined {
  const { curve, animation } = scene;
  if (!('depth' in curve) || animation?.type === 'zoom') return undefined;
  if (animation?.type === 'levels')
    return Math.min(animation.time, timelineOf(scene).duration) / LEVEL_SECONDS;
  return curve.depth === 'auto' ? Infinity : curve.depth;
}

/** How many of its `count` steps a curve has drawn, if it is made of steps and is being traced. */
export const stepOf = ({ curve, animation }: Scene, count: number): number | undefined =>
  'steps' in curve && animation?.type === 'trace'
    ? count * Math.min(1, animation.time / TRACE_SECONDS)
    : undefined;

/** The next whole number one way. */
const nextTo = (place: number, by: 1 | -1): number =>
  by > 0 ? Math.floor(place + SLACK) + 1 : Math.ceil(place - SLACK) - 1;

export const wholePart = (place: number): number => Math.floor(place + SLACK);

/** The level that a step leads to, if there is one. */
export function nextLevel(scene: Scene, by: 1 | -1): number | undefined {
  const curve = scene.curve as LevelledCurve;
  const level = levelOf(scene)!;
  const next = level === Infinity && by < 0 ? Math.max(0, finestLevel(curve) - 2) : nextTo(level, by);
  const last = scene.guides?.levels ? LIMITS.figureDepth : LIMITS.depth;
  return next >= 0 && next <= last ? next : undefined;
}

/** In an animation of the levels, a step goes through its time, and past its end deepens the curve. Otherwise it sets the depth. */
export const stepLevel =
  (by: 1 | -1): Change =>
  (context) => {
    const { scene } = context;
    const level = nextLevel(scene, by);
    if (level === undefined) return {};
    if (scene.animation?.type !== 'levels') return atDepth(level);
    const curve = scene.curve as LevelledCurve;
    // A figure would keep an empty place for a level that is not shown. An animation ends at the last that can be seen.
    if (scene.guides?.levels || (kindOf(curve).levels!.converges && level > finestLevel(curve)))
      return { ...atDepth(level), scene: { animation: undefined } };
    const isPast = level > Number(curve.depth);
    return {
      ...(isPast && atDepth(level)),
      ...playedAs({ time: level * LEVEL_SECONDS, playing: false })(context),
    };
  };

export const stepTrace =
  (by: 1 | -1, count: number): Change =>
  (context) => {
    const step = clamp(nextTo(stepOf(context.scene, count)!, by), 0, count);
    return playedAs({ time: (TRACE_SECONDS * step) / count, playing: false })(context);
  };

/** Twice or half the steps. */
export const scaleSteps =
  (by: 1 | -1): Change =>
  ({ scene: { curve } }: Context) =>
    'steps' in curve ? { curve: { steps: clamp(Math.round(curve.steps * 2 ** by), 1, LIMITS.steps) } } : {};

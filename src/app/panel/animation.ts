import { fineOffset } from '../../curves/curlicue/sweep';
import { evaluate } from '../../math/expression';
import { weakMemo } from '../../math/memo';
import { animationsOf, schemaOf, type AnimationType, type Curve } from '../../scene/curve';
import { inOneForm, retargeted } from '../../scene/morph';
import { prefersStillness } from '../../viewer/waiting';
import { animated, same, type Change, type Changes, type Context } from '../state/edit';
import type { Binding } from './binding';
import type { Section } from './section';

const LABELS: Record<AnimationType, string> = {
  levels: 'Grow level by level',
  trace: 'Trace from start to end',
  sweep: 'Sweep S slowly',
  snow: 'Let it snow',
  morph: 'Morph there and back',
  zoom: 'Zoom without end',
};

/** Shows an animation, or with no type none. An endless zoom needs the limit curve. */
const begin = (
  { scene }: Context,
  type: AnimationType | undefined,
  playing: boolean,
  to?: Curve,
): Changes => ({
  curve: type === 'zoom' ? { depth: 'auto' } : undefined,
  scene: { animation: type && { type, playing, speed: scene.animation?.speed, to } },
});

/** How to give a morph its far end, by the last of the fields that it may change. */
const HOW_TO_MORPH: Record<string, string> = {
  points: 'drag a point of the generator',
  heading: 'change the angle',
  constants: 'slide Turn or a constant',
  roughness: 'change the roughness',
  s: 'slide Nudge a little',
};
const howToMorph = (curve: Curve): string => HOW_TO_MORPH[schemaOf(curve).reals!.at(-1)!];

/** In fine steps. At 30 frames a second, the curve's end would then turn by a quarter from frame to frame. */
const FARTHEST = 40;

const isTooFar = weakMemo((curve: Curve) =>
  weakMemo(
    (to: Curve) =>
      's' in curve &&
      's' in to &&
      evaluate(curve.s!).minus(evaluate(to.s!)).abs().gt(fineOffset(curve, FARTHEST)),
  ),
);

/** Marks a morph's start, or after an edit of the curve, its end. */
export const markMorph =
  (playing: boolean): Change =>
  (context) => {
    const { curve, animation } = context.scene;
    const { morph } = context.memory;
    if (!morph) return { scene: { animation: undefined }, memory: { morph: { from: curve, animation } } };
    if (same(morph.from, curve)) throw new Error(`The two ends are the same. First ${howToMorph(curve)}`);
    const [from, to] = inOneForm(morph.from, curve);
    // Other edits on the way, such as of its depth, hold for both ends.
    const scene = { ...begin(context, 'morph', playing, to).scene, curve: retargeted(to, from) ?? from };
    return { scene, memory: { morph: undefined }, view: 'steps' in curve ? 'follow' : undefined };
  };

export const cancelMorph: Change = ({ scene, memory }) => ({
  scene: animated(scene.curve, scene.animation ?? memory.morph?.animation),
  memory: { morph: undefined },
});

function addMorphSteps(section: Section): void {
  const { session } = section;
  const isMarked = ({ memory }: Context): boolean => !!memory.morph;
  section.aside(() => {
    const { curve, animation } = session.scene;
    if (isMarked(session.context))
      return `The morph starts from the curve as it was. Now ${howToMorph(curve)}, and press Morph to here.`;
    return animation?.to && isTooFar(curve)(animation.to)
      ? 'S goes so far that each frame is another curve. Slide it less.'
      : '';
  }).role = 'status';
  section.buttons(
    { 'Morph to here': () => markMorph(!prefersStillness()), Cancel: () => cancelMorph },
    isMarked,
  );
}

/** The menu of the animations that suit the current curve. `none` names the lack of one. */
export function addAnimationMenu(section: Section, label: string, none: string): void {
  const { curve } = section.session.scene;
  if (schemaOf(curve).alwaysAnimated) return;
  const types = animationsOf(curve);
  const animation: Binding<AnimationType | ''> = {
    get: ({ scene, memory }) => (memory.morph ? 'morph' : (scene.animation?.type ?? '')),
    set: (type, context) =>
      type === 'morph'
        ? markMorph(!prefersStillness())(context)
        : { ...begin(context, type || undefined, !prefersStillness()), memory: { morph: undefined } },
  };
  section.choice(label, animation, {
    [none]: '',
    ...Object.fromEntries(types.map((type) => [LABELS[type], type])),
  });
  if (types.includes('morph')) addMorphSteps(section);
}

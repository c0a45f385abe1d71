import { timelineOf } from '../../curves/common/timeline';
import { kindOf } from '../../curves/kinds';
import { formatColor, gradient, isDark } from '../../math/color';
import { schemaOf, type AnimationType } from '../../scene/curve';
import type { Guides } from '../../scene/scene';
import { prefersStillness } from '../../viewer/waiting';
import type { Session } from '../session';
import { showableDepth } from './depth';
import { addMeasures } from './measures';
import { typedNumber, type Section } from './section';
import { longColor } from './style';

const LABELS: Record<AnimationType, string> = {
  levels: 'Grow level by level',
  trace: 'Trace from start to end',
  sweep: 'Sweep S slowly',
  snow: 'Let it snow',
};

/** Plays or pauses. With no animation yet it begins the curve's first, and after the end it begins again. */
export function togglePlay(session: Session): void {
  const { animation, curve } = session.scene;
  if (!animation) return session.edit({ animation: { type: schemaOf(curve).animations[0] } });
  const { duration, endless } = timelineOf(session.scene);
  const time = !endless && animation.time >= duration ? 0 : animation.time;
  session.edit({ animation: { ...animation, time, playing: !animation.playing } });
}

function addGuides(section: Section): void {
  const { session } = section;
  const guides = (): Guides => session.scene.guides ?? {};
  const set = (changes: Guides, style = session.scene.style): void => {
    const { curve } = session.scene;
    const changed = { ...guides(), ...changes };
    session.edit({
      guides: changed,
      style,
      curve: 'depth' in curve ? { ...curve, depth: showableDepth(session, curve, changed) } : curve,
    });
  };
  if (kindOf(session.scene.curve).levels?.converges) {
    // Near the background, so that it lies behind the curve and makes no mesh with it.
    const quiet = (): string => {
      const { background } = session.scene.style;
      return formatColor(gradient([background, isDark(background) ? '#fff' : '#000'], 'smooth')(0.22));
    };
    section.toggle('Previous level', {
      get: () => !!guides().previousLevel,
      set: (on) => set({ previousLevel: on ? quiet() : undefined }),
    });
    section.color('Its colour', {
      get: () => longColor(guides().previousLevel ?? quiet()),
      set: (previousLevel) => set({ previousLevel }),
      when: () => !!guides().previousLevel,
    });
  }
  section.toggle('Mark vertices', {
    get: () => !!guides().vertices && !session.viewer.model.light,
    set: (vertices) =>
      set({ vertices }, vertices ? { ...session.scene.style, shading: undefined } : undefined),
    hint: 'Dots show in ink, on sharp corners that are far enough apart',
  });
}

/** Fills a section with the animations and guides that suit the current kind of curve. */
export function addMakingControls(section: Section): void {
  const { session } = section;
  section.empty();
  addMeasures(section);
  const types = schemaOf(session.scene.curve).animations;
  const animated = (): boolean => !!session.scene.animation;
  if (types.length > 1)
    section.choice<string>(
      'Animation',
      {
        get: () => session.scene.animation?.type ?? 'none',
        set: (type) =>
          session.edit({
            animation:
              type === 'none'
                ? undefined
                : { type, playing: !prefersStillness(), speed: session.scene.animation?.speed },
          }),
      },
      { None: 'none', ...Object.fromEntries(types.map((type) => [LABELS[type], type])) },
    );

  const time = (): number => session.scene.animation?.time ?? 0;
  const scrub = (to: unknown): void =>
    session.edit({ animation: { ...session.scene.animation, time: to, playing: false } });
  // The scale of an endless animation grows by whole spans, and holds still under a drag.
  let max = 0;
  const end = (): number => {
    const { duration, endless } = timelineOf(session.scene);
    if (!endless) return (max = duration);
    return time() > max || !max ? (max = duration * Math.floor(time() / duration + 1)) : max;
  };
  section.text(
    'Time, s',
    { get: () => time().toFixed(2), set: (text) => scrub(typedNumber(text)), when: animated },
    { min: 0, step: 0.01, max: end, get: time, set: scrub },
  );
  const speed = (): number => session.scene.animation?.speed ?? 1;
  const setSpeed = (speed: unknown): void =>
    session.edit({ animation: { ...session.scene.animation, speed } });
  section.text(
    'Speed',
    {
      get: () => String(speed()),
      set: (text) => setSpeed(typedNumber(text.replace(/[×x]/, ''))),
      when: animated,
    },
    {
      min: -3,
      step: 1,
      max: () => 3,
      get: () => Math.log2(speed()),
      set: (octaves) => setSpeed(2 ** octaves),
    },
  );
  const [play] = section.buttons({ Play: () => togglePlay(session) }, animated);
  section.onSync(() => {
    const label = session.scene.animation?.playing ? 'Pause' : 'Play';
    if (play._name !== label) play.name(label);
  });
  addGuides(section);
}

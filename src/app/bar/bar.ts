import { ChevronLeft, ChevronRight, Pause, Play } from 'lucide';
import type { LevelledCurve } from '../../curves/common/levelled';
import { levelNameOf, timelineOf } from '../../curves/common/timeline';
import { kindOf } from '../../curves/kinds';
import { formatNumber } from '../../math/closed-form';
import { memo } from '../../math/memo';
import { counted, formatCount } from '../../scene/errors';
import { LIMITS } from '../../scene/limits';
import type { Viewer } from '../../viewer/viewer';
import { element, setText } from '../dom';
import { iconButton, setFace } from '../icons';
import { sliderOf } from '../panel/slider';
import type { Change } from '../state/edit';
import {
  levelOf,
  nextLevel,
  playedAs,
  stepLevel,
  stepOf,
  stepTrace,
  togglePlay,
  wholePart,
} from '../state/playing';
import { showGrowth } from './growth';
import { lastTurnOf } from './turn';

const SPEEDS = [0.125, 0.25, 0.5, 1, 2, 4, 8];

/** Whoever keeps the scene: the app, or an embed. */
export interface Editor {
  edit(field: string, change: Change, isDrag?: boolean): void;
  /** Ends a drag. */
  release?(): void;
}

export interface Bar {
  readonly element: HTMLElement;
  /** Says whether there was anything to step. */
  step(by: 1 | -1): boolean;
  togglePlay(): void;
}

const rulerFor = memo((json: string) => {
  const curve = JSON.parse(json) as LevelledCurve;
  return kindOf(curve).levels!.ruler(curve);
}, 1);

/** The segments and the length of a level that is whole. */
function describeLevel({ scene, model }: Viewer, level: number): string {
  const count = model.curve.tree.root.count();
  if (count === undefined || scene.guides?.levels) return '';
  const segments = counted(count, 'segment');
  // A level that must be grown would take as long again to measure.
  if (
    kindOf(scene.curve).levels!.grow ||
    level > LIMITS.figureDepth ||
    levelNameOf(scene)?.includes('→') ||
    scene.animation?.type === 'morph'
  )
    return segments;
  const ruler = rulerFor(JSON.stringify({ ...scene.curve, depth: 0 }));
  return `${segments}\nlength ${formatNumber(ruler.at(Math.ceil(level))!.length, ruler.digits)}`;
}

function scrubberOf(viewer: Viewer, editor: Editor): { controls: HTMLElement[]; sync(): void } {
  const time = sliderOf(
    { min: '0', step: '0.01', ariaLabel: 'Time' },
    {
      move: (time) => editor.edit('Time', playedAs({ time, playing: false }), true),
      end: () => editor.release?.(),
    },
  );
  const speed = element('select', { ariaLabel: 'Speed', title: 'Speed' });
  speed.onchange = () => editor.edit('Speed', playedAs({ speed: Number(speed.value) }));
  let end = 0;
  function sync(): void {
    const { scene } = viewer.owner;
    time.hidden = speed.hidden = !scene.animation;
    if (!scene.animation) return;
    const { duration, endless, loops } = timelineOf(scene);
    const now = scene.animation.time;
    // The scale of an endless animation grows by whole spans, and holds still under a drag.
    if (!endless || loops || now > end || end % duration)
      end = duration * (endless && !loops ? Math.floor(now / duration + 1) : 1);
    Object.assign(time, { max: end, value: now, ariaValueText: `${now.toFixed(1)} seconds` });
    const own = scene.animation.speed ?? 1;
    if (speed.value === String(own)) return;
    const speeds = [...new Set([...SPEEDS, own])].sort((a, b) => a - b);
    speed.replaceChildren(
      ...speeds.map((value) => new Option(`${value}×`, String(value), false, value === own)),
    );
  }
  return { controls: [time, speed], sync };
}

/** The bar on the picture. It plays and scrubs any animation, and steps through levels, or the steps of a trace. */
export function buildBar(viewer: Viewer, editor: Editor): Bar {
  const count = (): number => Number(viewer.model.curve.tree.root.count());

  function step(by: 1 | -1): boolean {
    const { scene } = viewer.owner;
    if (stepOf(scene, 1) !== undefined) editor.edit('Step', stepTrace(by, count()));
    else if (levelOf(scene) === undefined) return false;
    else {
      const before = { scene: viewer.scene, view: viewer.view };
      editor.edit('Depth', stepLevel(by));
      showGrowth(viewer, before).catch((error) => viewer.notices.emit(error));
    }
    return true;
  }

  const toggle = (): void => editor.edit('Play', togglePlay);
  const play = iconButton('Play', Play, toggle, { title: 'Play or pause (Space)' });
  const down = iconButton('Level down', ChevronLeft, () => step(-1), { title: 'Back ([)' });
  const up = iconButton('Level up', ChevronRight, () => step(1), { title: 'On (])' });
  const name = element('b');
  const readout = element('span', { className: 'readout' });
  const stepper = element('div', { className: 'stepper' }, down, name, up, readout);
  const scrubber = scrubberOf(viewer, editor);
  const bar = element(
    'div',
    { id: 'bar', className: 'glass', role: 'group', ariaLabel: 'Play and step' },
    play,
    stepper,
    ...scrubber.controls,
  );

  function showStepper(
    noun: 'Level' | 'Step',
    place: string,
    about: string,
    canGo: (by: 1 | -1) => boolean,
  ): void {
    setText(name, place);
    setText(readout, about);
    setFace(down, noun === 'Level' ? 'Level down' : 'Step back', ChevronLeft);
    setFace(up, noun === 'Level' ? 'Level up' : 'Step on', ChevronRight);
    // A button that is disabled would lose the focus.
    down.ariaDisabled = String(!canGo(-1));
    up.ariaDisabled = String(!canGo(1));
  }

  function sync(): void {
    const { scene } = viewer;
    const isPlaying = !!viewer.owner.scene.animation?.playing;
    const level = levelOf(scene);
    const steps = stepOf(scene, count());
    play.hidden = level === undefined && !scene.animation;
    stepper.hidden = level === undefined && steps === undefined;
    bar.classList.toggle('idle', play.hidden);
    bar.classList.toggle('counting', !stepper.hidden && level !== Infinity);
    bar.classList.toggle('stepping', steps !== undefined);
    bar.classList.toggle('captioned', !!viewer.model.caption);
    name.ariaLive = isPlaying ? 'off' : 'polite';
    if (isPlaying) setFace(play, 'Pause', Pause);
    else setFace(play, 'Play', Play);
    scrubber.sync();
    if (level !== undefined) {
      const place = level === Infinity ? 'Limit' : `Level ${Math.ceil(level)}`;
      showStepper('Level', place, describeLevel(viewer, level), (by) => nextLevel(scene, by) !== undefined);
    } else if (steps !== undefined) {
      const turn = lastTurnOf(viewer)?.turn;
      const about = turn === undefined ? '' : `turns left\n${Number(turn.toFixed(1))}°`;
      showStepper('Step', `Step ${formatCount(wholePart(steps))}`, about, (by) =>
        by < 0 ? steps > 0 : steps < count(),
      );
    }
  }
  let seen: unknown[] = [];
  viewer.statusChanged.listen(() => {
    const now = [viewer.model, viewer.owner.scene.animation];
    if (now.some((value, i) => value !== seen[i])) sync();
    seen = now;
  });
  sync();
  return { element: bar, step, togglePlay: toggle };
}

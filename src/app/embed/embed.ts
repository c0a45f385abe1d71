import { RotateCcw } from 'lucide';
import { clamp } from '../../math/scalar';
import type { Scene } from '../../scene/scene';
import { fitted, shorterSide, type Framing, type Inset, type Size } from '../../scene/view';
import { apiOf } from '../../viewer/api';
import { isTyping, keyOf } from '../../viewer/gestures';
import { Standalone } from '../../viewer/standalone';
import type { FractalineViewer } from '../../viewer/types';
import type { Owner, Viewer } from '../../viewer/viewer';
import { prefersStillness } from '../../viewer/waiting';
import { buildBar, type Bar } from '../bar/bar';
import { markPen } from '../bar/turn';
import { still } from '../gallery/card';
import { element, setText } from '../dom';
import { iconButton } from '../icons';
import { complain, describeCut, inPlainWords } from '../messages';
import { applied } from '../state/edit';
import { levelOf } from '../state/playing';
import { contextOf, initialState } from '../state/state';
import '../styles/embed.css';
import { Lease } from './lease';
import { leaveScrolling } from './scrolling';

/** In CSS pixels: what a fit leaves for the bar, but never more than this share of the frame. */
const BAR_ROOM = { pixels: 52, share: 1 / 4 };
/** A line that is scaled down stays wide enough to see. */
const FINEST_LINE = 0.25;

export interface Embedded {
  readonly scene: Scene;
  /** Lines keep the weight that they have in a picture of this many CSS pixels on its shorter side. Left out, they keep their pixels. */
  readonly side?: number;
  /** Gives something more for the bar. */
  extra?(viewer: Viewer): HTMLElement;
}

/** A fitted curve stays clear of the bar, which gives way to a caption. */
const layOut: Owner['layOut'] = (scene, surface) => (framing: Framing) => {
  const room =
    levelOf(scene) !== undefined || scene.animation
      ? Math.min(BAR_ROOM.pixels, BAR_ROOM.share * surface.css.height)
      : 0;
  const inset = (canvas: Size): Inset =>
    framing.inset ? { ...framing.inset(canvas), top: room } : { top: 0, bottom: room };
  return fitted({ ...framing, inset }, surface.css);
};

function scaleLines(viewer: Viewer, side: number): void {
  const { surface } = viewer;
  const scale = (): void =>
    viewer.previewAs((model) => ({
      ...model,
      lineWidth: clamp((model.lineWidth * shorterSide(surface.css)) / side, FINEST_LINE, 200),
    }));
  // The viewer's own observer is older, so it has the new size by now.
  new ResizeObserver(scale).observe(surface.canvas);
  scale();
}

function listenToKeys(bar: Bar): void {
  const actions: Partial<Record<string, () => void>> = {
    '[': () => bar.step(-1),
    ']': () => bar.step(1),
    ' ': bar.togglePlay,
  };
  addEventListener('keydown', (event) => {
    const key = keyOf(event);
    if (
      !Object.hasOwn(actions, key) ||
      isTyping(event) ||
      (key === ' ' && event.target instanceof HTMLButtonElement)
    )
      return;
    event.preventDefault();
    actions[key]!();
  });
}

/** A program may ask for a picture while the embed has no context. */
function leased(api: FractalineViewer, lease: Lease): FractalineViewer {
  return {
    ...api,
    settled: () => lease.hold(api.settled),
    exportPng: (options) => lease.hold(() => api.exportPng(options)),
    exportVideo: (options) => lease.hold(() => api.exportVideo(options)),
  };
}

/** Shows a scene alone, as a live figure. */
export function embed(picture: HTMLElement, { scene, side, extra }: Embedded): FractalineViewer {
  const { background } = scene.style;
  // A viewer builds its first scene in one go, which could hold up the host page. So that one is blank.
  const blank = { version: 1, curve: { type: 'curlicue', steps: 0 }, style: { background } };
  document.body.classList.add('embedded');
  picture.style.background = background;
  const { viewer } = new Standalone(picture, blank, layOut);
  const { owner } = viewer;
  const report = (error: unknown): void => complain(inPlainWords(error));
  viewer.notices.listen(report);
  const reset = (): void => void owner.load(prefersStillness() ? still(scene) : scene).catch(report);
  reset();
  if (side) scaleLines(viewer, side);
  if (scene.title) document.title = scene.title;

  const bar = buildBar(viewer, {
    edit(_, change) {
      try {
        owner
          .load(applied({ ...contextOf(initialState(owner.scene)), view: 'stay' }, change).scene)
          .catch(report);
      } catch (error) {
        report(error);
      }
    },
  });
  const resetter = iconButton('Reset', RotateCcw, reset, { title: 'Reset to the author’s picture' });
  bar.element.append(element('div', { className: 'ends' }, resetter, extra?.(viewer) ?? ''));
  listenToKeys(bar);
  markPen(viewer, picture);
  const notice = element('p', { className: 'notice glass', role: 'status' });
  viewer.statusChanged.listen(() => setText(notice, describeCut(viewer)));
  picture.after(notice, bar.element);
  if (parent === window) return apiOf(viewer);
  leaveScrolling(picture, viewer.surface.canvas);
  return leased(apiOf(viewer), new Lease(viewer, picture));
}

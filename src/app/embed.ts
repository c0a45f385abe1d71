import { sceneFromLink, sceneToLink } from '../scene/link';
import { checkScene } from '../scene/scene';
import { Standalone } from '../viewer/standalone';
import type { Viewer } from '../viewer/viewer';
import { prefersStillness } from '../viewer/waiting';
import { element, setText } from './dom';
import { still } from './gallery/card';
import { PRESETS } from './gallery/presets';
import { complain, describeCut, inPlainWords } from './messages';
import './styles/embed.css';

const HINT_MS = 1500;

/** The wheel and one finger scroll the host page. They are stopped on their way down to the canvas. */
function leaveScrolling(stage: HTMLElement, canvas: HTMLCanvasElement): void {
  const hint = element('p', { className: 'hint glass' });
  let timer: ReturnType<typeof setTimeout> | undefined;
  function advise(advice: string): void {
    hint.textContent = advice;
    clearTimeout(timer);
    timer = setTimeout(() => hint.replaceChildren(), HINT_MS);
  }
  const key = /Mac|iPhone|iPad/.test(navigator.userAgent) ? '⌘' : 'Ctrl';
  const fingers = new Set<number>();
  const on = <Name extends keyof HTMLElementEventMap>(
    name: Name,
    listener: (event: HTMLElementEventMap[Name]) => unknown,
  ): void => stage.addEventListener(name, listener, { capture: true, passive: false });

  on('wheel', (event) => {
    if (event.ctrlKey || event.metaKey) return advise('');
    event.stopPropagation();
    advise(`Hold ${key} and scroll to zoom`);
  });
  on('pointerdown', ({ pointerType, pointerId }) => {
    if (pointerType !== 'mouse') fingers.add(pointerId);
    advise('');
  });
  on('pointermove', (event) => fingers.size === 1 && event.stopPropagation());
  on('pointerup', ({ pointerId }) => fingers.delete(pointerId));
  // The browser cancels a finger once it takes it for a scroll.
  on(
    'pointercancel',
    ({ pointerId }) => fingers.delete(pointerId) && advise('Use two fingers to move the picture'),
  );
  // It must not take two.
  on('touchmove', (event) => fingers.size > 1 && event.cancelable && event.preventDefault());
  canvas.style.touchAction = 'pan-x pan-y';
  stage.append(hint);
}

function restOffScreen(viewer: Viewer): void {
  let isResting = false;
  new IntersectionObserver((changes) => {
    const playing = changes.at(-1)!.isIntersecting;
    const { animation } = viewer.owner.scene;
    if (!(playing ? isResting : animation?.playing)) return;
    isResting = !playing;
    viewer.owner.tick({ ...animation!, playing });
  }).observe(viewer.surface.canvas);
}

/** Shows the address's scene alone, with a link to the app. Throws on a bad one. */
export function embed(stage: HTMLElement): Viewer {
  // Nothing is kept, so a new scene may as well start afresh.
  addEventListener('hashchange', () => location.reload());
  const scene = location.hash ? sceneFromLink(location.hash) : checkScene(PRESETS[0].scene);
  const { background } = scene.style;
  // A viewer builds its first scene in one go, which could hold up the host page. So that one is blank.
  const blank = {
    version: 1,
    curve: { type: 'koch', depth: 0 },
    style: { background, colors: [background] },
  };
  const { viewer } = new Standalone(stage, blank);
  const report = (error: unknown): void => complain(inPlainWords(error));
  viewer.notices.listen(report);
  viewer.owner.load(prefersStillness() ? still(scene) : scene).catch(report);
  if (scene.title) document.title = scene.title;

  const link = element('a', { className: 'opener glass', target: '_blank' }, 'Open in Fractaline');
  let aimed = '';
  const aim = (): void => {
    const { view, fit } = viewer.owner.scene;
    if (aimed === (aimed = JSON.stringify([view, fit]))) return;
    link.href = location.href.split(/[?#]/)[0] + sceneToLink({ ...scene, view, fit });
  };
  viewer.statusChanged.listen(aim);
  aim();
  const notice = element('p', { className: 'notice glass', role: 'status' });
  viewer.statusChanged.listen(() => setText(notice, describeCut(viewer)));
  stage.append(notice, link);
  if (parent !== window) leaveScrolling(stage, viewer.surface.canvas);
  restOffScreen(viewer);
  return viewer;
}

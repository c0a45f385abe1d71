import { element } from '../dom';

const HINT_MS = 1500;

/** The wheel and one finger scroll the host page. They are stopped on their way down to the canvas. */
export function leaveScrolling(stage: HTMLElement, canvas: HTMLCanvasElement): void {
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

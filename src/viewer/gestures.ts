import { clamp } from '../math/scalar';
import { principal, shorterSide, type Offset } from '../scene/view';
import { SNAP, type Steering } from './steering';

const PIXELS_PER_DOUBLING = 300;
/** For `deltaMode`: pixels, lines and pages. A notch is 100 pixels or 3 lines. */
const WHEEL_UNITS = [1, 100 / 3, 300];
/** A trackpad's pinch arrives as ctrl+wheel in small steps; a mouse's notch with ctrl held is a notch still. */
const PINCH = { gain: 4, largest: 25 };
const KEY_PAN = 0.1;
/** Degrees that two fingers may twist in a pinch before the picture follows. */
const TWIST_SLACK = 12;

const bearingOf = (x: number, y: number): number => (Math.atan2(y, x) * 180) / Math.PI;

/** The left or the middle button, a finger or a pen. A context menu would take the right button's release. */
export const beginsDrag = ({ button }: PointerEvent): boolean => button <= 1;

export function listenToPointers(canvas: HTMLCanvasElement, steering: Steering, signal: AbortSignal): void {
  const pointers = new Map<number, Offset>();
  /** How far the pointers have turned since they took hold, and the rotation then. */
  let twist = { from: 0, by: 0, isFollowed: false };
  let turnsByDrag = false;
  const on = <Name extends keyof HTMLElementEventMap>(
    name: Name,
    listener: (event: HTMLElementEventMap[Name]) => void,
  ): void => canvas.addEventListener(name, listener, { signal, passive: false });

  function offsetOf({ clientX, clientY }: MouseEvent): Offset {
    const box = canvas.getBoundingClientRect();
    const side = shorterSide(box) || 1;
    return [(clientX - box.left - box.width / 2) / side, (box.top + box.height / 2 - clientY) / side];
  }

  /** The middle of the first two pointers, how far apart they are, and the bearing of the second from the first. */
  function grip(): { middle: Offset; spread: number; bearing: number } {
    const [[x0, y0], [x1, y1] = [x0, y0]] = pointers.values();
    return {
      middle: [(x0 + x1) / 2, (y0 + y1) / 2],
      spread: Math.hypot(x1 - x0, y1 - y0),
      bearing: bearingOf(x1 - x0, y1 - y0),
    };
  }

  function turn(degrees: number, slack: number, anchor?: Offset): void {
    // Fingers report one at a time, so a quick pan looks like a twist until the second has caught up.
    const wasWithin = Math.abs(twist.by) < slack;
    twist.by += principal(degrees);
    if (!twist.isFollowed && (wasWithin || Math.abs(twist.by) <= slack)) return;
    if (!twist.isFollowed)
      twist = { from: steering.rotation, by: twist.by - Math.sign(twist.by) * slack, isFollowed: true };
    steering.turnTo(twist.from + twist.by, anchor);
  }

  on('pointerdown', (event) => {
    if (!beginsDrag(event)) return;
    pointers.set(event.pointerId, offsetOf(event));
    [twist, turnsByDrag] = [{ from: 0, by: 0, isFollowed: false }, event.shiftKey];
    if (event.isTrusted) canvas.setPointerCapture(event.pointerId);
    canvas.style.cursor = 'grabbing';
  });

  on('pointermove', (event) => {
    if (!pointers.has(event.pointerId)) return;
    const before = grip();
    pointers.set(event.pointerId, offsetOf(event));
    const { middle, spread, bearing } = grip();
    if (turnsByDrag) return turn(bearingOf(...middle) - bearingOf(...before.middle), 0);
    steering.pan([before.middle[0] - middle[0], before.middle[1] - middle[1]]);
    if (!before.spread || !spread) return;
    steering.zoom(spread / before.spread, middle);
    turn(bearing - before.bearing, TWIST_SLACK, middle);
  });

  for (const name of ['pointerup', 'pointercancel'] as const)
    on(name, ({ pointerId }) => {
      pointers.delete(pointerId);
      if (!pointers.size) canvas.style.cursor = 'grab';
    });

  on('wheel', (event) => {
    event.preventDefault();
    const pixels = WHEEL_UNITS[event.deltaMode] * event.deltaY;
    const fine = Math.abs(pixels) <= PINCH.largest;
    const doublings = (-pixels * (event.ctrlKey && fine ? PINCH.gain : 1)) / PIXELS_PER_DOUBLING;
    steering.zoom(2 ** clamp(doublings, -2, 2), offsetOf(event), !fine);
  });

  on('dblclick', (event) => steering.zoom(event.shiftKey ? 0.5 : 2, offsetOf(event), true));
}

const SIGNS: Partial<Record<string, string>> = {
  BracketLeft: '[',
  BracketRight: ']',
  Comma: ',',
  Period: '.',
};

/** In lower case. A letter of another alphabet counts as what a US keyboard has in its place. Autofill's events have no key. */
export function keyOf({ key = '', code }: KeyboardEvent): string {
  const inPlace = /^(?![a-z])\p{L}$/iu.test(key) && (SIGNS[code] ?? /^Key(.)$/.exec(code)?.[1]);
  return (inPlace || key).toLowerCase();
}

/** Whether a key press is meant for a field, a dialog or the browser. */
export const isTyping = (event: KeyboardEvent): boolean =>
  event.defaultPrevented ||
  (event.target instanceof Element && !!event.target.closest('input, textarea, select, dialog:modal'));

export function listenToKeys(target: HTMLElement | Window, steering: Steering, signal: AbortSignal): void {
  const pan = (x: number, y: number) => (): void => steering.pan([x * KEY_PAN, y * KEY_PAN], true);
  const zoom = (factor: number) => (): void => steering.zoom(factor, [0, 0], true);
  const turn = (notches: number) => (): void =>
    steering.turnTo((Math.round(steering.rotation / SNAP.every) + notches) * SNAP.every);
  const actions = new Map([
    ['arrowleft', pan(-1, 0)],
    ['arrowright', pan(1, 0)],
    ['arrowup', pan(0, 1)],
    ['arrowdown', pan(0, -1)],
    ['+', zoom(Math.SQRT2)],
    ['=', zoom(Math.SQRT2)],
    ['-', zoom(Math.SQRT1_2)],
    [',', turn(1)],
    ['.', turn(-1)],
    ['f', () => steering.fit()],
    ['0', () => steering.fit()],
  ]);
  const press = (event: KeyboardEvent): void => {
    const action = actions.get(keyOf(event));
    if (!action || isTyping(event) || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  };
  target.addEventListener('keydown', press as EventListener, { signal });
}

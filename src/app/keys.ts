import { isTyping, keyOf } from '../viewer/gestures';
import { byId, TEXT_FIELDS } from './dom';
import type { Session } from './session';

/** The keys go to the picture once it is touched, and once a pointer has done with a menu, a dialog or the toolbar. */
function giveKeysTo(canvas: HTMLCanvasElement): void {
  let isPointing = false;
  const give = (): void => {
    if (!document.querySelector('dialog:modal'))
      canvas.focus({ preventScroll: true, focusVisible: false } as FocusOptions);
  };
  const early = { capture: true, passive: true };
  for (const name of ['pointerdown', 'keydown'])
    addEventListener(name, () => (isPointing = name !== 'keydown'), early);
  for (const name of ['pointerdown', 'wheel']) canvas.addEventListener(name, give, early);
  const users = {
    change: '.lil-option select, #bar select',
    click: 'nav button, #view-controls button, #bar button',
    close: 'dialog',
  };
  for (const [name, selector] of Object.entries(users))
    addEventListener(
      name,
      ({ target }) => isPointing && (target as Element).matches?.(selector) && give(),
      early,
    );

  // lil-gui stops the keys of its sliders, ticks and buttons, which have no use for letters.
  const pass = (event: KeyboardEvent): void => {
    const isUnused = (event.target as Element).matches(
      '[type=range], [type=checkbox], [type=radio], .lil-controller button',
    );
    if (isUnused && /^\S$/.test(keyOf(event)) && !event.metaKey && event.ctrlKey === event.altKey)
      canvas.dispatchEvent(new KeyboardEvent('keydown', event));
  };
  for (const id of ['panel', 'stage']) byId(id).addEventListener('keydown', pass, early);
}

/** The app's keys, beside the viewer's own. `actions` is by lower-case key. */
export function listenToShortcuts(session: Session, actions: Record<string, () => void>): void {
  giveKeysTo(session.viewer.surface.canvas);
  // lil-gui stops key events inside its controls, so undo listens on the way down.
  const undoOrRedo = (event: KeyboardEvent): void => {
    const key = keyOf(event);
    if (!(event.ctrlKey || event.metaKey) || (key !== 'z' && key !== 'y')) return;
    if (
      event.target instanceof Element &&
      event.target.matches(TEXT_FIELDS) &&
      !event.target.matches('[role=spinbutton]')
    )
      return;
    event.preventDefault();
    const type = key === 'y' || event.shiftKey ? 'redo' : 'undo';
    // The scene behind a dialog is out of sight, so only what the dialog offers is undone.
    const offered = document.querySelector('dialog:modal')?.querySelectorAll<HTMLElement>(`.${type}`);
    if (offered) [...offered].at(-1)?.click();
    else session.dispatch({ type });
  };
  addEventListener('keydown', undoOrRedo, { capture: true });

  addEventListener('keydown', (event) => {
    const key = keyOf(event);
    // Many layouts type brackets with Option, or with AltGr, which reports as Ctrl and Alt together.
    const command = event.metaKey || (event.altKey ? !'[]?'.includes(key) : event.ctrlKey);
    const pressesButton = key === ' ' && event.target instanceof HTMLButtonElement;
    if (!Object.hasOwn(actions, key) || isTyping(event) || command || pressesButton) return;
    event.preventDefault();
    if (event.repeat && !'[]'.includes(key)) return;
    actions[key]();
  });
}

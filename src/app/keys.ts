import { isTyping, keyOf } from '../viewer/gestures';
import { TEXT_FIELDS } from './dom';
import { complain } from './messages';
import type { Session } from './session';

/** The app's keys, beside the viewer's own. `actions` is by lower-case key. */
export function listenToShortcuts(session: Session, actions: Record<string, () => void>): void {
  // lil-gui stops key events inside its controls, so undo listens on the way down.
  const undoOrRedo = (event: KeyboardEvent): void => {
    const key = keyOf(event);
    if (!(event.ctrlKey || event.metaKey) || (key !== 'z' && key !== 'y')) return;
    if (event.target instanceof Element && event.target.matches(TEXT_FIELDS)) return;
    event.preventDefault();
    const isRedo = key === 'y' || event.shiftKey;
    // The scene behind a dialog is out of sight, so only what the dialog offers is undone.
    const offered = document.querySelector('dialog:modal')?.querySelectorAll<HTMLElement>('.undo');
    if (!offered) session[isRedo ? 'redo' : 'undo']();
    else if (!isRedo) [...offered].at(-1)?.click();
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
    try {
      actions[key]();
    } catch (error) {
      complain(error);
    }
  });
}

import { sceneFromLink, sceneToLink } from '../scene/link';
import type { Scene } from '../scene/scene';
import { complain } from './messages';
import type { Session } from './session';
import { openScene } from './state/opening';
import type { Step } from './state/state';

/** Safari throws past 100 changes of the address in 30 seconds. */
const WRITE_MS = 400;
/** Browsers list every address that was written, so a moving view waits until it has rested this long. */
const REST_MS = 700;

/** An open dialog has an entry of its own in the history, so that Back closes it. */
const isDialogEntry = (): boolean => history.state === 'dialog';

export const linkTo = (scene: Scene): string => location.href.split('#')[0] + sceneToLink(scene);

/** Keeps the scene in the address. Each step of editing is an entry in the history, which holds the step's serial. */
export function keepAddress(session: Session): void {
  /** What is still to be written, in order. Only the last can be a replacement that is not yet due. */
  let pending: { step: Step; isEntry: boolean; due: number }[] = [];
  let timer: ReturnType<typeof setTimeout> | undefined;
  let writtenAt = -Infinity;
  /** The step that the last entry holds, or will. It is unset while the entry's own link is being opened. */
  let noted: Step | undefined;

  function write(atOnce = false): void {
    clearTimeout(timer);
    if (!pending.length) return;
    const wait = Math.max(writtenAt + WRITE_MS, pending.at(-1)!.due) - performance.now();
    if (wait > 0 && !atOnce) return void (timer = setTimeout(write, wait));
    writtenAt = performance.now();
    try {
      for (; pending.length; pending.shift()) {
        const [{ step, isEntry }] = pending;
        const link = linkTo(step.scene);
        if (isEntry || !isDialogEntry())
          history[isEntry && !isDialogEntry() ? 'pushState' : 'replaceState'](step.serial, '', link);
      }
    } catch {
      // The browser refused for now.
      write();
    }
  }

  function note(step: Step, isStep: boolean, rest = REST_MS): void {
    const last = pending.at(-1);
    // A step leaves the entry before it with the view that it had. Steps too quick to be written become one.
    if (last && (last.isEntry || !isStep)) pending.pop();
    const isEntry = isStep || !!last?.isEntry;
    pending.push({ step, isEntry, due: isEntry ? 0 : performance.now() + rest });
    noted = step;
    write();
  }

  /** An entry that holds a serial is a step to go to. Any other is a link that was just followed. */
  async function follow(isFirst = false): Promise<void> {
    pending = [];
    noted = undefined;
    try {
      const change = openScene(location.hash ? sceneFromLink(location.hash) : session.scene);
      const serial = typeof history.state === 'number' ? history.state : undefined;
      const action = { field: 'Scene', change };
      session.dispatch(
        isFirst || serial
          ? { type: 'visit', serial: serial ?? session.state.serial - 1, change }
          : { type: 'edit', ...action },
      );
      await session.verdictOn([action]);
      note(session.state.now, false, 0);
    } catch (error) {
      // A link that would not open stays in the history, in case a newer version can read it.
      noted = { ...session.state.now, serial: NaN };
      complain(error);
    }
  }

  session.changed.listen((action) => {
    const { now, asked } = session.state;
    if (!noted || now.scene === noted.scene || (action === 'tick' && now.scene.animation?.playing)) return;
    // An edit that is still being tried may turn out to be no step.
    if (!asked || action === 'move')
      note(asked ? { ...now, serial: noted.serial } : now, !asked && now.serial !== noted.serial);
  });
  let leavingDialog = false;
  addEventListener('open', () => {
    write(true);
    if (!isDialogEntry()) history.pushState('dialog', '');
  });
  const leaveDialog = (): void => {
    // A scene that was chosen there takes over the dialog's entry.
    write(true);
    if ((leavingDialog = isDialogEntry() && !document.querySelector('dialog[open]'))) history.back();
  };
  addEventListener('close', leaveDialog, { capture: true });
  addEventListener('popstate', () => {
    const dialog = document.querySelector<HTMLDialogElement>('dialog[open]');
    if (leavingDialog) leavingDialog = false;
    else if (dialog) dialog.close();
    else void follow();
  });
  // Before a reload, or a visit to the address bar.
  for (const name of ['beforeunload', 'blur']) addEventListener(name, () => write(true));
  void follow(true);
}

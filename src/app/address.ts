import { sceneFromLink, sceneToLink } from '../scene/link';
import type { Scene } from '../scene/scene';
import { complain } from './messages';
import type { Session } from './session';

/** Safari throws past 100 changes of the address in 30 seconds. */
const WRITE_MS = 400;

export const linkTo = (scene: Scene): string => location.href.split('#')[0] + sceneToLink(scene);

/** Keeps the scene in the address. Each step of editing is an entry in the history; moving the view is not. */
export function keepAddress(session: Session): void {
  let pending: 'push' | 'replace' | undefined;
  let resting = false;
  let following = false;
  // A link that would not open stays in the history, in case a newer version can read it.
  let unreadable = false;

  function write(): void {
    if (resting || !pending) return;
    try {
      const link = linkTo(session.scene);
      if (link !== location.href)
        history[pending === 'push' || unreadable ? 'pushState' : 'replaceState'](null, '', link);
      [pending, unreadable] = [undefined, false];
    } catch {
      // The browser refused for now; it stays pending.
    }
    resting = true;
    setTimeout(() => {
      resting = false;
      write();
    }, WRITE_MS);
  }

  function follow(): void {
    pending = location.hash ? undefined : 'replace';
    following = true;
    try {
      if (location.hash) session.viewer.load(sceneFromLink(location.hash));
      unreadable = false;
    } catch (error) {
      unreadable = true;
      complain(error);
    }
    following = false;
    write();
  }

  session.changed.listen(({ step, cause }) => {
    if (following || (cause === 'time' && session.scene.animation?.playing)) return;
    pending = step ? 'push' : (pending ?? 'replace');
    write();
  });
  addEventListener('popstate', follow);
  follow();
}

import { lazy } from '../math/memo';
import { messageOf } from '../scene/errors';
import { checkScene } from '../scene/scene';
import { apiOf } from '../viewer/api';
import type { FractalineViewer } from '../viewer/types';
import type { Viewer } from '../viewer/viewer';
import { keepAddress } from './address';
import { buildBar } from './bar/bar';
import { markPen } from './bar/turn';
import { Diver } from './diver';
import { byId, element, guardDoubleClicks, openDialog } from './dom';
import { acceptFiles } from './files';
import type { Gallery } from './gallery/gallery';
import { PRESETS } from './gallery/presets';
import { listenToShortcuts } from './keys';
import { complain, explainFailedDownloads, inPlainWords, note } from './messages';
import { buildPanel } from './panel/panel';
import { Saver } from './saver';
import { Session } from './session';
import type { Change } from './state/edit';
import { scaleSteps } from './state/playing';
import { initialState } from './state/state';
import { showStatus } from './status';
import { buildToolbar, type Commands } from './toolbar';
import { buildViewControls } from './view-controls';

declare global {
  interface Window {
    fractaline: FractalineViewer;
  }
}

/** The label is fetched when a pointer first comes. If that fails, the page does without it. */
function labelPointer(viewer: Viewer): void {
  const labeller = lazy(() =>
    import('./label').then(
      ({ labellerOf }) => labellerOf(viewer),
      () => undefined,
    ),
  );
  for (const name of ['pointerdown', 'pointermove', 'pointerup', 'pointerleave'] as const)
    viewer.surface.canvas.addEventListener(name, async (event) => (await labeller())?.(event));
}

function start(picture: HTMLElement): void {
  const session = new Session(picture, initialState(checkScene(PRESETS[0].scene), Date.now()));
  const { viewer } = session;
  for (const id of ['toolbar', 'panel', 'status', 'view-controls']) byId(id).hidden = false;
  viewer.surface.refresh();
  viewer.notices.listen((error) => complain(inPlainWords(error)));
  const saver = new Saver(session);
  const diver = new Diver(session);
  const panel = buildPanel(session, saver);
  // These are fetched on first use, to keep them out of the first load.
  const gallery = async (): Promise<Gallery> => (await import('./gallery/gallery')).galleryOf(session);
  const run = (work: () => Promise<unknown>) => (): void => void work().catch(complain);
  const commands: Commands = {
    gallery: run(async () => (await gallery()).open()),
    keep: run(async () => note(await (await gallery()).keep())),
    variations: run(async () => (await import('./variations/sheet')).sheetOf(session).open()),
    share: run(async () => (await import('./share')).openShare(session)),
    help: () => openDialog(byId('help')),
    open: acceptFiles(session, {
      entries: panel.showEntries,
      collection: async (collection) => (await gallery()).add(collection),
    }),
  };
  buildToolbar(session, panel, commands);
  const toggleControls = buildViewControls(viewer, diver);
  guardDoubleClicks();
  markPen(viewer, picture);
  labelPointer(viewer);
  showStatus(viewer);
  keepAddress(session);

  function edit(field: string, change: Change, isDrag?: boolean): void {
    const action = { type: 'edit', field, change, isDrag } as const;
    session.dispatch(action);
    // A fault is shown at its field, if that is in sight.
    const isShown = (): boolean =>
      [...document.querySelectorAll('#panel .error')].some((error) => error.checkVisibility());
    session.verdictOn([action]).catch((fault) => isShown() || complain(inPlainWords(fault)));
  }
  const bar = buildBar(viewer, { edit, release: () => session.release() });
  byId('view-controls').before(bar.element);
  const step = (by: 1 | -1): void => void (bar.step(by) || edit('Steps', scaleSteps(by)));
  listenToShortcuts(session, {
    '[': () => step(-1),
    ']': () => step(1),
    // A presenter's clicker sends these.
    pageup: () => step(-1),
    pagedown: () => step(1),
    ' ': bar.togglePlay,
    d: () => diver.toggle(),
    g: commands.gallery,
    h: toggleControls,
    k: commands.keep,
    s: () => void saver.png(),
    v: commands.variations,
    '?': commands.help,
  });
  window.fractaline = apiOf(viewer);
}

async function open(picture: HTMLElement): Promise<void> {
  explainFailedDownloads();
  if (new URLSearchParams(location.search).has('embed'))
    window.fractaline = (await import('./embed/linked')).embedLink(picture);
  else start(picture);
}

open(byId('picture')).catch((error: unknown) =>
  byId('stage').replaceChildren(element('p', { className: 'apology', role: 'alert' }, messageOf(error))),
);

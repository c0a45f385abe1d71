import { lazy } from '../math/memo';
import { messageOf } from '../scene/errors';
import { apiOf } from '../viewer/api';
import type { FractalineViewer } from '../viewer/types';
import { Viewer } from '../viewer/viewer';
import { keepAddress, linkTo } from './address';
import { Diver } from './diver';
import { button, byId, element, openDialog, setText } from './dom';
import { acceptFiles } from './files';
import { buildGallery } from './gallery/gallery';
import { keep } from './gallery/kept';
import { Store } from './gallery/store';
import { listenToShortcuts } from './keys';
import { complain, inPlainWords, note } from './messages';
import { togglePlay } from './panel/animation';
import { stepDepth } from './panel/depth';
import { buildPanel } from './panel/panel';
import { PRESETS } from './gallery/presets';
import { layOut } from './letterbox';
import { markPen } from './pen-mark';
import { Saver } from './saver';
import { Session } from './session';
import { showStatus } from './status';
import { buildToolbar } from './toolbar';

declare global {
  interface Window {
    fractaline: FractalineViewer;
  }
}

async function copyLink(viewer: Viewer): Promise<void> {
  try {
    await navigator.clipboard.writeText(linkTo(viewer.state));
    note('Link copied');
  } catch {
    complain('The browser would not let the page copy. The address bar holds the same link');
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

function start(viewer: Viewer): void {
  for (const id of ['toolbar', 'panel', 'status']) byId(id).hidden = false;
  viewer.notices.listen((error) => complain(inPlainWords(error)));
  const session = new Session(viewer);
  const saver = new Saver(viewer);
  const diver = new Diver(session);
  const panel = buildPanel(session, saver);
  const store = new Store();
  const openGallery = buildGallery(viewer, store);
  const keepScene = (): void => void keep(viewer, store).then(() => note('Kept in the gallery'), complain);
  const openHelp = (): void => openDialog(byId('help'));
  const chooseFile = acceptFiles(session, {
    entries: panel.showEntries,
    collection({ entries, faults }) {
      const added = `Added ${store.merge(entries)} of ${entries.length + faults.length} to the gallery`;
      if (faults.length) return complain(`${added}. ${faults.length} could not be read. ${faults[0]}`);
      note(added);
      openGallery();
    },
  });
  markPen(viewer);
  labelPointer(viewer);
  showStatus(viewer);
  keepAddress(session);
  session.forgetPast();

  const dive = button('Dive', () => diver.toggle(), 'Zoom in along the edge of the curve (D)');
  const undo = button('Undo', () => session.undo(), 'Ctrl+Z');
  const redo = button('Redo', () => session.redo(), 'Ctrl+Shift+Z');
  buildToolbar([
    button('Gallery', openGallery, 'G'),
    button('Save', panel.toggleSave, 'Choose a size and save a picture'),
    button('Fit', () => viewer.fit(), 'Show the whole curve (F)'),
    dive,
    undo,
    redo,
    button('Keep', keepScene, 'Put this picture in your part of the gallery (K)'),
    button('Open', chooseFile, 'A scene, a saved PNG or SVG, an L-system as text, or a Fractint .l file'),
    button('Copy link', () => void copyLink(viewer)),
    button('Help', openHelp, '?'),
  ]);
  const updateToolbar = (): void => {
    setText(dive, diver.isDiving ? 'Stop' : 'Dive');
    [undo.disabled, redo.disabled] = [!session.canUndo, !session.canRedo];
  };
  session.changed.listen(updateToolbar);
  diver.changed.listen(updateToolbar);
  updateToolbar();

  listenToShortcuts(session, {
    '[': () => stepDepth(session, -1),
    ']': () => stepDepth(session, 1),
    ' ': () => togglePlay(session),
    d: () => diver.toggle(),
    g: openGallery,
    k: keepScene,
    s: () => void saver.png(),
    '?': openHelp,
  });
  window.fractaline = apiOf(viewer);
}

async function open(picture: HTMLElement): Promise<void> {
  if (new URLSearchParams(location.search).has('embed'))
    window.fractaline = apiOf((await import('./embed')).embed(picture));
  else start(new Viewer(picture, PRESETS[0].scene, { keys: window, layOut }));
}

open(byId('picture')).catch((error: unknown) =>
  byId('stage').replaceChildren(element('p', { className: 'apology', role: 'alert' }, messageOf(error))),
);

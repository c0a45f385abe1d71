import { lazy } from '../math/memo';
import { messageOf } from '../scene/errors';
import { checkScene } from '../scene/scene';
import { apiOf } from '../viewer/api';
import type { FractalineViewer } from '../viewer/types';
import type { Viewer } from '../viewer/viewer';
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
import { markPen } from './pen-mark';
import { Saver } from './saver';
import { Session } from './session';
import type { Change } from './state/edit';
import { initialState } from './state/state';
import { showStatus } from './status';
import { buildToolbar } from './toolbar';

declare global {
  interface Window {
    fractaline: FractalineViewer;
  }
}

async function copyLink({ scene }: Session): Promise<void> {
  try {
    await navigator.clipboard.writeText(linkTo(scene));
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

function start(picture: HTMLElement): void {
  const session = new Session(picture, initialState(checkScene(PRESETS[0].scene), Date.now()));
  const { viewer } = session;
  for (const id of ['toolbar', 'panel', 'status']) byId(id).hidden = false;
  viewer.surface.refresh();
  viewer.notices.listen((error) => complain(inPlainWords(error)));
  const saver = new Saver(session);
  const diver = new Diver(session);
  const panel = buildPanel(session, saver);
  const store = new Store();
  const openGallery = buildGallery(session, store);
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

  const dive = button('Dive', () => diver.toggle(), 'Zoom in along the edge of the curve (D)');
  const undo = button('Undo', () => session.dispatch({ type: 'undo' }), 'Ctrl+Z');
  const redo = button('Redo', () => session.dispatch({ type: 'redo' }), 'Ctrl+Shift+Z');
  buildToolbar([
    button('Gallery', openGallery, 'G'),
    button('Save', panel.toggleSave, 'Choose a size and save a picture'),
    button('Fit', () => viewer.fit(), 'Show the whole curve (F)'),
    dive,
    undo,
    redo,
    button('Keep', keepScene, 'Put this picture in your part of the gallery (K)'),
    button('Open', chooseFile, 'A scene, a saved PNG or SVG, an L-system as text, or a Fractint .l file'),
    button('Copy link', () => void copyLink(session)),
    button('Help', openHelp, '?'),
  ]);
  const updateToolbar = (): void => {
    setText(dive, diver.isDiving ? 'Stop' : 'Dive');
    undo.disabled = !session.state.past.length;
    redo.disabled = !session.state.future.length;
  };
  session.changed.listen(updateToolbar);
  diver.changed.listen(updateToolbar);
  updateToolbar();

  // A fault is shown at its field, if that is in sight.
  const edit = (field: string, change: Change): void =>
    void session
      .edit(field, change)
      .catch(
        (fault) =>
          document.querySelector('.lil-root:not(.lil-closed) [aria-invalid]') ||
          complain(inPlainWords(fault)),
      );
  const step = (by: 1 | -1): void =>
    edit('steps' in session.scene.curve ? 'Steps' : 'Depth', (context) => stepDepth(context, by));
  listenToShortcuts(session, {
    '[': () => step(-1),
    ']': () => step(1),
    ' ': () => edit('Space', togglePlay),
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
  else start(picture);
}

open(byId('picture')).catch((error: unknown) =>
  byId('stage').replaceChildren(element('p', { className: 'apology', role: 'alert' }, messageOf(error))),
);

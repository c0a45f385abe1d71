import { GUI } from 'lil-gui';
import { animationsOf } from '../../scene/curve';
import type { FractintEntry } from '../../scene/notations/fractint';
import { byId, isNarrow } from '../dom';
import { holdThrough, letGo } from '../letterbox';
import type { Saver } from '../saver';
import type { Session } from '../session';
import { addVariationsButton } from '../variations/button';
import { addPlayer } from './animation';
import { addCurveMenu, sectionOf } from './curve';
import { listEntries } from './entries';
import { addFormats } from './formats';
import { addMakingControls } from './making';
import { addPageControls, addSize } from './page';
import { addPreview } from './preview';
import { addRotation } from './rotation';
import { Section } from './section';
import { addStyleControls } from './style';
import { addVideo } from './video';

interface Panel {
  /** Lists a Fractint file. */
  showEntries(fileName: string, entries: FractintEntry[]): void;
  /** Brings Save into sight, or closes it if it is there already. */
  toggleSave(): void;
}

// lil-gui's animation pins a folder's height until a transition ends, and one that never starts leaves it pinned.
GUI.prototype.openAnimated = GUI.prototype.open;

/** CSS pixels. */
const SWIPE = 20;

/** On a phone the title is the sheet's handle. */
function openBySwipe(gui: GUI): void {
  let from = 0;
  gui.$title.addEventListener('pointerdown', ({ clientY }) => (from = clientY));
  gui.$title.addEventListener('pointerup', ({ clientY, pointerType }) => {
    if (pointerType === 'touch' && isNarrow() && Math.abs(clientY - from) > SWIPE) gui.open(clientY < from);
  });
}

/** Most people want a size and a PNG. The rest is folded away. */
function addSaveControls(section: Section, saver: Saver): void {
  addSize(section, saver);
  section.buttons({ 'Save PNG': () => void saver.png() })[0].domElement.classList.add('primary');
  const page = section.fold('Page and lines');
  addPageControls(page);
  addPreview(page, saver);
  addFormats(section.fold('Other formats'), saver);
}

export function buildPanel(session: Session, saver: Saver): Panel {
  const gui = new GUI({ container: byId('panel'), title: 'Fractaline settings' });
  openBySwipe(gui);
  const add = (title: string): Section => new Section(gui.addFolder(title), session);
  const [entries, menu, curve] = [add('File'), add('Kind'), add('Curve')];
  const extras = ['Style', 'See how it is made', 'Animation and video'].map(add);
  const [style, making, animation] = extras;
  const save = add('Save');
  const sections = [entries, menu, curve, ...extras, save];
  entries.folder.hide();
  for (const { folder } of [menu, curve]) folder.domElement.classList.add('untitled');
  addCurveMenu(menu);
  addVariationsButton(menu.folder.controllers[0].domElement, session);
  addStyleControls(style);
  addRotation(style);
  addSaveControls(save, saver);
  for (const { folder } of [...extras, save]) folder.close();
  save.folder.domElement.classList.add('saving');

  let [type, animations] = ['', ''];
  function sync(): void {
    if (type !== session.scene.curve.type) {
      type = session.scene.curve.type;
      for (const section of [curve, making]) section.empty();
      sectionOf(session.scene.curve).addControls(curve);
      addMakingControls(making);
      if (!sectionOf(session.scene.curve).readsFiles) entries.folder.close();
    }
    if (animations !== (animations = animationsOf(session.scene.curve).join())) {
      animation.empty();
      addPlayer(animation);
      addVideo(animation, saver);
    }
    for (const section of sections) section.sync();
    document.title = [session.scene.title, 'Fractaline'].filter(Boolean).join(' · ');
  }
  session.changed.listen((action) => {
    if (action === 'tick') for (const section of [making, animation]) section.sync();
    else if (action === 'move') for (const section of [curve, style, animation, save]) section.sync();
    else sync();
  });
  gui.onOpenClose((changed) => {
    // The sheet has room for one section, and the preview's mark would outstay a Save that is out of sight.
    if (isNarrow() && !changed._closed && extras.some(({ folder }) => folder === changed))
      save.folder.close();
    if (gui._closed || save.folder._closed) letGo();
    sync();
    if (changed.parent && !changed._closed)
      requestAnimationFrame(() => changed.domElement.scrollIntoView({ block: 'nearest' }));
  });
  addEventListener('resize', letGo);
  // The viewer's own observer is older, so it has the new size by now.
  new ResizeObserver(() => save.sync()).observe(session.viewer.surface.canvas);
  // Save is last, and may open or grow below the panel's edge.
  const saving = save.folder.domElement;
  new ResizeObserver(() => save.folder._closed || saving.scrollIntoView({ block: 'nearest' })).observe(
    saving,
  );
  sync();

  return {
    showEntries(fileName, list) {
      gui.open();
      listEntries(entries, fileName, list);
    },
    toggleSave() {
      const { top } = saving.getBoundingClientRect();
      saving.scrollIntoView({ block: 'nearest' });
      const wasOutOfSight = Math.abs(saving.getBoundingClientRect().top - top) > 1;
      save.folder.open(gui._closed || save.folder._closed || wasOutOfSight);
      if (gui._closed) holdThrough(() => gui.open());
    },
  };
}

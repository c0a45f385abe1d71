import { GUI } from 'lil-gui';
import { lazy } from '../../math/memo';
import { animationsOf } from '../../scene/curve';
import type { FractintEntry } from '../../scene/notations/fractint';
import { Signal } from '../../viewer/waiting';
import { byId, isNarrow } from '../dom';
import { holdThrough, letGo } from '../letterbox';
import { complain } from '../messages';
import type { Saver } from '../saver';
import type { Session } from '../session';
import { addAnimationMenu } from './animation';
import { addCurveMenu, sectionOf } from './curve';
import { addMakingControls } from './making';
import { Section } from './section';
import { addStyleControls } from './style';

export interface Panel {
  /** Something was opened or closed. */
  readonly changed: Signal;
  isOpen(): boolean;
  isSaving(): boolean;
  toggle(): void;
  /** Brings Save into sight, or closes it if it is there already. */
  toggleSave(): void;
  /** Lists a Fractint file. */
  showEntries(fileName: string, entries: FractintEntry[]): Promise<void>;
}

// lil-gui's animation pins a folder's height until a transition ends, and one that never starts leaves it pinned.
GUI.prototype.openAnimated = GUI.prototype.open;

/** CSS pixels: the least swipe, and the end of Save that holds only its button. */
const SWIPE = 20;
const FOOT = 100;

/** On a phone the title is the sheet's handle. */
function openBySwipe(gui: GUI): void {
  let from = 0;
  gui.$title.addEventListener('pointerdown', ({ clientY }) => (from = clientY));
  gui.$title.addEventListener('pointerup', ({ clientY, pointerType }) => {
    if (pointerType === 'touch' && isNarrow() && Math.abs(clientY - from) > SWIPE) gui.open(clientY < from);
  });
}

export function buildPanel(session: Session, saver: Saver): Panel {
  const container = byId('panel');
  const gui = new GUI({ container, title: 'Settings' });
  const changed = new Signal();
  openBySwipe(gui);
  const sections = ['Save', 'File', 'Kind', 'Curve', 'Look', 'How it is made', 'Animation'].map(
    (title) => new Section(gui.addFolder(title), session),
  );
  const [save, entries, menu, curve, style, making, animation] = sections;
  for (const { folder } of [save, menu, curve, animation]) folder.domElement.classList.add('untitled');
  for (const { folder } of [save, making]) folder.close();
  entries.folder.hide();
  save.folder.domElement.classList.add('saving');
  menu.folder.domElement.classList.add('kind');
  animation.folder.domElement.classList.add('ruled');
  addCurveMenu(menu);
  addStyleControls(style);

  let type = '';
  let animations = '';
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
      addAnimationMenu(animation, 'Animation', 'None');
    }
    for (const section of sections) section.sync();
    document.title = [session.scene.title, 'Fractaline'].filter(Boolean).join(' · ');
  }
  session.changed.listen((action) => {
    if (action === 'tick') making.sync();
    else if (action === 'move') for (const section of [curve, style, save]) section.sync();
    else sync();
  });
  gui.onOpenClose((folder) => {
    if (!save.isOpen) letGo();
    sync();
    changed.emit();
    if (folder.parent && folder !== save.folder && !folder._closed)
      requestAnimationFrame(() => folder.domElement.scrollIntoView({ block: 'nearest' }));
  });
  addEventListener('resize', letGo);
  // The viewer's own observer is older, so it has the new size by now.
  new ResizeObserver(() => save.sync()).observe(session.viewer.surface.canvas);
  sync();

  // It is fetched on first use, to keep it out of the first load.
  const saveControls = lazy(async () => (await import('../save/save')).addSave(save, saver));
  async function openSave(): Promise<void> {
    const controls = await saveControls();
    if (gui._closed) holdThrough(() => gui.open());
    controls.open();
    container.scrollTop = 0;
  }

  return {
    changed,
    isOpen: () => !gui._closed,
    isSaving: () => save.isOpen,
    toggle: () => void gui.open(gui._closed),
    toggleSave() {
      const isInSight = container.scrollTop < save.folder.domElement.offsetHeight - FOOT;
      if (save.isOpen && isInSight) save.folder.close();
      else openSave().catch(complain);
    },
    async showEntries(fileName, list) {
      gui.open();
      (await import('./entries')).listEntries(entries, fileName, list);
    },
  };
}

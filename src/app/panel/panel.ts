import { GUI } from 'lil-gui';
import type { FractintEntry } from '../../scene/fractint';
import type { Insets } from '../../scene/view';
import { byId } from '../dom';
import type { Saver } from '../saver';
import type { Session } from '../session';
import { addCurveControls, addCurveMenu } from './curve';
import { listEntries } from './entries';
import { addMakingControls } from './making';
import { addSaveControls } from './save';
import { Section } from './section';
import { addStyleControls } from './style';

/** On a narrow screen the panel is a sheet at the foot. styles/page.css has the same width. */
const isNarrow = (): boolean => matchMedia('(max-width: 720px)').matches;

/** What the panel covers while it is open. */
export function panelInsets(): Insets {
  const panel = byId('panel');
  const { left, top } = panel.getBoundingClientRect();
  if (!panel.querySelector('.lil-root:not(.lil-closed)')) return { right: 0, bottom: 0 };
  return isNarrow() ? { right: 0, bottom: innerHeight - top } : { right: innerWidth - left, bottom: 0 };
}

/** Builds the panel, and returns a way to list a Fractint file in it. */
export function buildPanel(
  session: Session,
  saver: Saver,
): (fileName: string, entries: FractintEntry[]) => void {
  const gui = new GUI({ container: byId('panel'), title: 'Fractaline' });
  const sections: Section[] = [];
  const add = (title: string): Section =>
    sections[sections.push(new Section(gui.addFolder(title), session)) - 1];
  const [entries, menu, curve] = [add('File'), add('Kind'), add('Curve')];
  const [style, making, save] = [add('Style'), add('See how it is made'), add('Save')];
  entries.folder.hide();
  for (const { folder } of [menu, curve]) folder.domElement.classList.add('untitled');
  addCurveMenu(menu);
  addStyleControls(style);
  addSaveControls(save, saver);
  save.folder.close();
  gui.open(!isNarrow());

  let type: string | undefined;
  function sync(): void {
    if (type !== session.scene.curve.type) {
      type = session.scene.curve.type;
      addCurveControls(curve);
      addMakingControls(making);
    }
    for (const section of sections) section.sync();
  }
  session.changed.listen(({ cause }) => {
    if (cause === 'time') making.sync();
    if (cause !== 'load') return;
    if (!session.unfinished) for (const section of sections) section.clearErrors();
    sync();
  });
  addEventListener('resize', () => requestAnimationFrame(() => save.sync()));
  gui.onOpenClose(() => save.sync());
  // Folders change height as they open, and a phone's sheet with them.
  let covered = '';
  new ResizeObserver(() => {
    byId('status').parentElement!.style.setProperty('--panel-height', `${byId('panel').offsetHeight}px`);
    if (covered !== (covered = JSON.stringify(panelInsets()))) session.viewer.reframe(false);
  }).observe(byId('panel'));
  sync();

  return (fileName, list) => {
    gui.open();
    listEntries(entries, fileName, list);
  };
}

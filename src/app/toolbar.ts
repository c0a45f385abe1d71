import {
  CircleHelp,
  Download,
  Ellipsis,
  FolderOpen,
  LayoutGrid,
  PanelRight,
  Redo2,
  Share2,
  Shuffle,
  Star,
  Undo2,
  type IconNode,
} from 'lucide';
import { byId, element, isNarrow, NARROW } from './dom';
import { iconButton } from './icons';
import type { Panel } from './panel/panel';
import type { Session } from './session';

export type Commands = Record<'gallery' | 'variations' | 'open' | 'help' | 'keep' | 'share', () => void>;

const named = (label: string, icon: IconNode, onclick: () => void, title: string): HTMLButtonElement =>
  iconButton(label, icon, onclick, { title, className: 'once' });

/** What to start from, then Undo, and on the right what to do with the picture. On a phone the rarer ones are behind More. */
export function buildToolbar(session: Session, panel: Panel, commands: Commands): void {
  const gallery = named(
    'Gallery',
    LayoutGrid,
    commands.gallery,
    'Pictures to start from, and those you have kept (G)',
  );
  const variations = named(
    'Variations',
    Shuffle,
    commands.variations,
    'Curves like this one, to pick from (V)',
  );
  const open = named(
    'Open',
    FolderOpen,
    commands.open,
    'A scene, a saved PNG or SVG, an L-system as text, or a Fractint .l file',
  );
  const undo = iconButton('Undo', Undo2, () => session.dispatch({ type: 'undo' }), {
    title: 'Undo (Ctrl+Z)',
  });
  const redo = iconButton('Redo', Redo2, () => session.dispatch({ type: 'redo' }), {
    title: 'Redo (Ctrl+Shift+Z)',
  });
  const help = iconButton('Help', CircleHelp, commands.help, { title: 'Help (?)' });
  const settings = iconButton('Settings', PanelRight, panel.toggle, { title: 'Show or hide the settings' });
  const keep = named('Keep', Star, commands.keep, 'Put this picture in your part of the gallery (K)');
  const share = named('Share', Share2, commands.share, 'A link, or code for a web page');
  const save = named('Save', Download, panel.toggleSave, 'A picture, a plot, a video or data');
  save.classList.add('primary');

  const menu = element('div', { id: 'more', className: 'glass' });
  const expand = (isOpen: boolean): void => {
    more.ariaExpanded = String(isOpen);
    menu.hidden = !isOpen;
  };
  const more = iconButton('More', Ellipsis, () => expand(!!menu.hidden));
  menu.onclick = () => expand(false);
  for (const name of ['pointerdown', 'focusin'])
    addEventListener(
      name,
      ({ target }) => target === more || menu.contains(target as Node) || expand(false),
      true,
    );
  addEventListener('keydown', ({ key }) => key === 'Escape' && !menu.hidden && (expand(false), more.focus()));

  const group = (...items: HTMLElement[]): HTMLElement => element('div', {}, ...items);
  function arrange(): void {
    expand(false);
    if (isNarrow()) menu.append(variations, open, keep, share, help);
    const groups = isNarrow()
      ? [group(gallery, undo, redo), group(more, menu, save)]
      : [
          element('b', {}, 'Fractaline'),
          group(gallery, variations, open),
          group(undo, redo),
          group(help, settings),
          group(keep, share, save),
        ];
    groups.at(isNarrow() ? -1 : -2)!.className = 'right';
    byId('toolbar').replaceChildren(...groups);
  }
  matchMedia(NARROW).addEventListener('change', arrange);
  arrange();

  function update(): void {
    undo.disabled = !session.state.past.length;
    redo.disabled = !session.state.future.length;
    settings.ariaExpanded = String(panel.isOpen());
    save.ariaExpanded = String(panel.isSaving());
  }
  session.changed.listen(update);
  panel.changed.listen(update);
  update();
}

import { counted } from '../../scene/errors';
import type { FractintEntry } from '../../scene/notations/fractint';
import { element } from '../dom';
import { same } from '../state/edit';
import { openCurve } from '../state/opening';
import type { Section } from './section';

/** A list any longer is slow to build, and no one scrolls it: the search finds the rest. */
const LISTED = 2000;

/** Lists the entries of a Fractint file, and opens the first that is whole. */
export function listEntries(section: Section, fileName: string, entries: FractintEntry[]): void {
  section.empty();
  section.folder.show().open();
  // lil-gui's own `title` takes markup.
  section.folder.$title.textContent = `${fileName}: ${counted(entries.length, 'entry', 'entries')}`;

  const search = element('input', {
    type: 'search',
    placeholder: 'Search the entries',
    ariaLabel: 'Search the entries',
  });
  const list = element('select', { size: 6, ariaLabel: 'Entries' });
  const row = element('div', { className: 'entries' }, search, list);
  // Choosing the selected entry does nothing, so one that is no longer shown must not stay selected.
  section.custom(row, () => {
    const entry = list.value ? entries[Number(list.value)] : undefined;
    const { curve } = section.session.scene;
    if (entry && 'curve' in entry && !same(entry.curve, { ...curve, depth: entry.curve.depth }))
      list.selectedIndex = -1;
  });
  section.showFault('Entries', row);

  function listMatches(): void {
    const found = [...entries.entries()].filter(([, { name }]) =>
      name.toLowerCase().includes(search.value.trim().toLowerCase()),
    );
    const options = found
      .slice(0, LISTED)
      .map(([index, entry]) => new Option(entry.name + ('error' in entry ? ' (broken)' : ''), String(index)));
    list.replaceChildren(
      ...(options.length ? options : [element('option', { disabled: true }, 'No entry has that name')]),
    );
  }
  function openSelected(): void {
    const entry = entries[Number(list.value)];
    section.edit('Entries', (context) => {
      if ('error' in entry) throw new Error(`${entry.name}: ${entry.error}`);
      return openCurve(context, entry.curve);
    });
  }

  search.oninput = listMatches;
  list.onchange = openSelected;
  search.onkeydown = ({ key }) => {
    if ((key !== 'Enter' && key !== 'ArrowDown') || list.options[0].disabled) return;
    list.selectedIndex = 0;
    list.focus();
    openSelected();
  };

  listMatches();
  const firstWhole = entries.slice(0, LISTED).findIndex((entry) => 'curve' in entry);
  list.selectedIndex = Math.max(0, firstWhole);
  openSelected();
}

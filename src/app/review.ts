import type { Reading } from '../scene/notations/published/read';
import { formatRules } from '../scene/notations/published/rules';
import { splitLines } from '../scene/text';
import { byId, element, isNarrow } from './dom';
import { inPlainWords, remark } from './messages';
import './styles/review.css';

const PAUSE_MS = 700;

/** A text with numbered lines, some of which can be marked. */
function numberedText(text: string): {
  box: HTMLElement;
  area: HTMLTextAreaElement;
  mark(lines: number[]): void;
} {
  const area = element('textarea', {
    value: text,
    wrap: 'off',
    spellcheck: false,
    ariaLabel: 'The text as given',
  });
  const numbers = element('pre', { ariaHidden: 'true' });
  const marks = element('div');
  const box = element('div', { className: 'numbered' }, marks, numbers, area);
  const number = (): void => {
    area.rows = splitLines(area.value).length + 1;
    numbers.textContent = Array.from({ length: area.rows - 1 }, (_, i) => i + 1).join('\n');
  };
  area.addEventListener('input', number);
  number();
  const mark = (lines: number[]): void => {
    marks.replaceChildren();
    for (const line of lines) marks.appendChild(element('mark')).style.setProperty('--line', String(line));
  };
  return { box, area, mark };
}

/**
 * Shows what `read` understands of a text, or why it refuses it. The text stays below, with the lines at fault
 * marked, and is read again as it is corrected.
 */
export function review(name: string, text: string, read: (text: string) => Promise<Reading>): HTMLElement {
  const card = remark('');
  const { box, area, mark } = numberedText(text);
  const [notes, summary] = [element('p', { className: 'warning' }), element('summary')];
  const fold = element('details', {}, summary, box);
  card.classList.add('review');
  card.append(notes, fold);
  // On a phone it would cover the curve.
  if (isNarrow()) byId('panel').prepend(card);
  card.scrollIntoView({ block: 'nearest' });

  function show(role: string, heading: string, small: string[], lines: number[], label: string): void {
    card.role = role;
    card.firstChild!.textContent = heading;
    notes.textContent = small.join('\n');
    summary.textContent = `Correct the text${label}`;
    mark(lines);
  }
  async function attempt(): Promise<void> {
    try {
      const { curve, notes, unread } = await read(area.value);
      const understood = `Axiom ${curve.axiom}, angle ${curve.angle}°, depth ${curve.depth}\n${'dialect' in curve ? formatRules(curve) : curve.rules.join('\n')}`;
      const count = `${unread.length} ${unread.length > 1 ? 'lines' : 'line'}`;
      show('status', understood, notes, unread, unread.length ? `: ${count} not read in full` : '');
    } catch (error) {
      const [message, line] = /^(?:.*?Line (\d+))?.*/s.exec(inPlainWords(error))!;
      const [lines, label] = line ? [[Number(line)], ` at line ${line}`] : [[], ''];
      show('alert', `${name} was not opened. ${message}`, [], lines, label);
      fold.open = true;
      if (!area.matches(':focus')) box.querySelector('mark')?.scrollIntoView({ block: 'center' });
    }
  }
  let pause: ReturnType<typeof setTimeout> | undefined;
  area.oninput = () => {
    clearTimeout(pause);
    pause = setTimeout(() => card.isConnected && attempt(), PAUSE_MS);
  };
  void attempt();
  return card;
}

import { messageOf } from '../scene/errors';

import { element, TEXT_FIELDS } from './dom';
import { complain } from './messages';
import type { Lists } from './opener';
import type { Session } from './session';

/**
 * Whether a text that is pasted into a field is meant for the whole page: a link, JSON, or a rule with an axiom,
 * which has a name or a line of its own above. The answer cannot wait for the reader to be fetched.
 */
function isWholeThing(text: string): boolean {
  const head = text.slice(0, 2000);
  const rule = head.search(/→|[-=]>|(?<![\w.])\w["'\]]* ?[=:,] ?["']?[-+[\]\w]*[-+[]/);
  const hasAxiom =
    /axiom|\bstart|initiator|premise|ω|δ/i.test(head) || /^[-+[\]\w ]+\r?\n/m.test(head.slice(0, rule));
  return /#scene=|^\s*\{\s*"/.test(text) || (rule >= 0 && hasAxiom);
}

/** Opens what is dropped or pasted on the page, and returns a function that asks for a file. */
export function acceptFiles(session: Session, lists: Lists): () => void {
  const attempt = async (name: string, source: File | string): Promise<void> => {
    // Messages would lie behind a dialog.
    for (const dialog of document.querySelectorAll('dialog')) dialog.close();
    try {
      if (
        typeof source === 'string' &&
        (await (await import('./variations/palette')).takePalette(session, source))
      )
        return;
      await (await import('./opener')).open(session, lists, source, name);
    } catch (error) {
      complain(`${name} was not opened. ${messageOf(error)}`);
    }
  };
  const take = (event: Event, data: DataTransfer | null, name: string): void => {
    const [file, text] = [data?.files[0], data?.getData('text/plain') ?? ''];
    const field = event.target instanceof HTMLElement ? event.target.closest<HTMLElement>(TEXT_FIELDS) : null;
    // One colour is for the field itself.
    const isPalette = field?.closest('.lil-color') && !/^(#?\w*|rgb.*)$/.test(text.trim());
    if (!file && (!text.trim() || (field && !isPalette && !isWholeThing(text)))) return;
    event.preventDefault();
    field?.blur();
    // Text copied from a page or a PDF can come with a picture of itself.
    if (file && (event.type === 'drop' || !text.includes('\n'))) void attempt(file.name, file);
    else void attempt(name, text);
  };
  addEventListener('dragover', (event) => event.preventDefault());
  addEventListener('drop', (event) => take(event, event.dataTransfer, 'The dropped text'));
  addEventListener('paste', (event) => take(event, event.clipboardData, 'The pasted text'), {
    capture: true,
  });

  // It has no `accept`: iOS greys out any file whose extension it does not know, such as .l.
  const picker = element('input', { type: 'file', hidden: true });
  picker.onchange = () => {
    const [file] = picker.files!;
    if (file) void attempt(file.name, file);
    // So that the same file can be chosen again.
    picker.value = '';
  };
  document.body.append(picker);
  return () => picker.click();
}

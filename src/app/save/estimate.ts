import { delay } from '../../viewer/waiting';
import { inPlainWords } from '../messages';
import type { Section } from '../panel/section';

/** How long the inputs must rest before a size is estimated. */
const REST_MS = 400;

/**
 * Says how large a file will be, or why it would be refused, while the section is open. `inputs` gives what that depends
 * on, or a text to show instead. Returns a function that replaces the estimate by something better.
 */
export function addEstimate(
  section: Section,
  inputs: () => object | string,
  estimate: (signal: AbortSignal) => Promise<string>,
): (text: string) => void {
  let known = '';
  let text = '';
  let outdated = new AbortController();
  function tell(said: string): void {
    outdated.abort();
    text = said;
    section.sync();
  }
  section.aside(() => {
    const given = section.isOpen ? inputs() : '';
    if (known === (known = JSON.stringify(given))) return text;
    outdated.abort();
    if (typeof given === 'string') return (text = given);
    const { signal } = (outdated = new AbortController());
    void delay(REST_MS, signal)
      .then(() => (signal.aborted ? '' : estimate(signal).catch(inPlainWords)))
      .then((said) => signal.aborted || tell(said));
    return (text = 'Estimating its size…');
  }).role = 'status';
  return tell;
}

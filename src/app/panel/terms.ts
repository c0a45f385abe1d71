import { modelOf } from '../../curves/common/builder';
import { structureOf, termAt, type Structure } from '../../curves/curlicue/explore';
import { weakMemo } from '../../math/memo';
import type { CurlicueCurve } from '../../scene/curve';
import { counted, formatCount } from '../../scene/errors';
import { ARROWS, button, element, setText } from '../dom';
import type { Section } from './section';

/** A term's scale shows this many runs of its fraction's q steps. */
const RUNS = 6;

function describeFraction({ p, q }: NonNullable<Structure['fraction']>): string {
  if (q === 1n) return 'S is a whole number, so no step turns.';
  const name = `S is the fraction ${p}/${q}, so the curve`;
  return q % 2n
    ? `${name} repeats every ${formatCount(q)} steps and runs straight on. Zoom in to see them.`
    : `${name} closes after ${formatCount(2n * q)} steps, and then goes over itself.`;
}

function describe({ terms, fraction }: Structure, pressed: number): string {
  if (pressed < 0)
    return fraction
      ? describeFraction(fraction)
      : 'The marked term shapes this zoom. Large terms make spirals.';
  const { p, q } = terms[pressed];
  return `Up to this term S is ${p}/${q}. It shapes runs of ${counted(q, 'step')}.`;
}

const formatTerm = (term: bigint): string =>
  term < 1e7 ? String(term) : Number(term).toExponential(1).replace('+', '');

/** S's continued fraction, with the term for the present zoom marked. Pressing a term offers its fraction and its scale. */
export function addTerms(section: Section, curve: () => CurlicueCurve): void {
  const { session } = section;
  const { viewer } = session;
  const row = element('span', {
    className: 'terms',
    role: 'toolbar',
    ariaLabel: 'Terms of the continued fraction',
  });
  const meaning = element('span', { ariaLive: 'polite' });
  const readingFor = weakMemo(({ s, steps }: CurlicueCurve) => structureOf(s, steps));
  let structure: Structure;
  let buttons: HTMLButtonElement[] = [];
  let [pressed, marked] = [-1, -1];

  function list(): void {
    const { whole, terms, hasMore } = structure;
    [pressed, marked] = [-1, -1];
    buttons = terms.map(({ p, q }, i) =>
      button('', () => ((pressed = pressed === i ? -1 : i), section.sync()), `${p}/${q}`),
    );
    const end = hasMore ? ', …]' : ']';
    const items = buttons.flatMap((term, i) => [' ', element('span', {}, term, buttons[i + 1] ? ',' : end)]);
    row.replaceChildren(`S = [${whole}${terms.length ? ';' : end}`, ...items);
  }

  // There may be dozens, so they share one stop of the Tab key.
  row.onkeydown = (event) => {
    const [right, up] = ARROWS[event.key] ?? [];
    if (right === undefined) return;
    event.preventDefault();
    buttons[buttons.indexOf(event.target as HTMLButtonElement) + right - up!]?.focus();
  };
  const keepOneStop = (): void => {
    const stop =
      buttons.find((term) => term === document.activeElement) ?? buttons[pressed] ?? buttons[marked];
    for (const term of buttons) term.tabIndex = term === stop ? 0 : -1;
  };
  row.addEventListener('focusin', keepOneStop);

  section.custom(element('p', { className: 'aside' }, row, element('br'), meaning), () => {
    if (structure !== (structure = readingFor(curve()))) list();
    if (marked !== (marked = termAt(structure, viewer.view.size)))
      for (const [i, { term }] of structure.terms.entries())
        buttons[i].replaceChildren(element(i === marked ? 'mark' : 'span', {}, formatTerm(term)));
    for (const [i, term] of buttons.entries()) term.ariaPressed = String(i === pressed);
    keepOneStop();
    setText(meaning, describe(structure, pressed));
  });

  /** Every scale has its shapes at the curve's start, so the view stays in one place from term to term. */
  function goToScale(q: bigint): void {
    const steps = RUNS * Number(q);
    if (steps >= curve().steps) return viewer.fit();
    const start = modelOf({ ...session.scene, curve: { ...curve(), steps }, animation: undefined });
    viewer.moveTo(viewer.viewFor(start.framing(viewer.view.rotation)), true);
  }

  section.buttons(
    {
      'Draw the fraction': () => {
        const { p, q } = structure.terms[pressed];
        section.edit('S', () => ({ curve: { s: `${p}/${q}` } }));
        // From afar, a curve that repeats is a straight line. One that closes is seen whole.
        if (q % 2n) goToScale(q);
        buttons.at(-1)?.focus();
      },
      'Go to its scale': () => goToScale(structure.terms[pressed].q),
    },
    () => pressed >= 0,
  );
}

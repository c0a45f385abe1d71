import { modelOf } from '../../curves/common/builder';
import { structureOf, termAt, withTerm, type Structure } from '../../curves/curlicue/explore';
import type { Exact } from '../../math/expression';
import { weakMemo } from '../../math/memo';
import type { CurlicueCurve } from '../../scene/curve';
import { counted, describe as quoted, formatCount } from '../../scene/errors';
import { isWhole } from '../../scene/fields';
import { LIMITS } from '../../scene/limits';
import { ARROWS, button, element, setText } from '../dom';
import { faultAt } from '../state/state';
import { typedNumber } from './binding';
import type { Section } from './section';
import { TermField } from './term-field';

/** A term's scale shows this many runs of its fraction's q steps. */
const RUNS = 6;

function describeFraction({ p, q }: NonNullable<Structure['fraction']>): string {
  if (q === 1n) return 'S is a whole number, so no step turns.';
  const name = `S is the fraction ${p}/${q}, so the curve`;
  return q % 2n
    ? `${name} repeats every ${formatCount(q)} steps and runs straight on. Zoom in to see them.`
    : `${name} closes after ${formatCount(2n * q)} steps, and then goes over itself.`;
}

function describe({ terms, fraction }: Structure, chosen: number): string {
  if (chosen < 0)
    return fraction
      ? describeFraction(fraction)
      : 'Drag a term of S, or type one. A large term makes spirals.';
  const { p, q } = terms[chosen];
  return `Up to this term S is ${p}/${q}. It shapes runs of ${counted(q, 'step')}.`;
}

/** An empty text removes the term. */
function termIn(text: string): bigint | undefined {
  if (!text.trim()) return undefined;
  const term = typedNumber(text);
  if (!isWhole(term, 1, LIMITS.steps))
    throw new Error(`A term must be a whole number from 1 to 10¹⁵, not ${quoted(text)}`);
  return BigInt(term);
}

/** S's continued fraction, with the term for the present zoom marked. Each term can be edited, and offers its fraction and its scale. */
export function addTerms(section: Section, curve: () => CurlicueCurve): void {
  const { session } = section;
  const { viewer } = session;
  const structureFor = weakMemo(({ s, steps }: CurlicueCurve) => structureOf(s, steps));
  const structure = (): Structure => structureFor(curve());
  const fields: TermField[] = [];
  /** The term that was last given the focus, while S is as it left it. */
  let chosen = -1;
  let chosenIn: Exact | undefined;

  /** A gesture works on S as it found it, so that a term that it makes large and small again loses none after it. */
  let held: Exact | undefined;
  function setTerm(index: number, term?: bigint, isDrag = false): void {
    const s = withTerm(held ?? curve().s, index, term);
    if (isDrag) held ??= curve().s;
    if (chosen === index && term) chosenIn = s;
    section.edit('S', () => ({ curve: { s } }), { isDrag });
  }

  function fieldAt(index: number): TermField {
    const field = new TermField(`Term ${index + 1}`, {
      get: () => structure().terms.at(index)?.term ?? 1n,
      move(term) {
        if (term !== structure().terms[index].term) setTerm(index, term, true);
      },
      release() {
        held = undefined;
        session.release();
      },
      type(text) {
        section.attempt('Term', () => setTerm(index, termIn(text)));
        return !faultAt(session.state, 'Term');
      },
    });
    field.input.onfocus = () => {
      [chosen, chosenIn] = [index, curve().s];
      field.input.select();
      section.sync();
    };
    return field;
  }

  const whole = element('span');
  const more = element('span', {}, '…');
  const adder = button('+', () => setTerm(fields.length, 2n));
  adder.ariaLabel = adder.title = 'Add a term';
  const row = element(
    'div',
    { className: 'terms', role: 'group', ariaLabel: 'Terms of S’s continued fraction' },
    whole,
    more,
    adder,
  );
  // There may be dozens, so they share one stop of the Tab key.
  row.onkeydown = (event) => {
    const [right] = ARROWS[event.key] ?? [];
    const { selectionStart, selectionEnd, value } = event.target as HTMLInputElement;
    const isAtEnd = right === 1 ? selectionEnd === value.length : selectionStart === 0;
    if (!right || !isAtEnd) return;
    event.preventDefault();
    fields[fields.findIndex(({ input }) => input === event.target) + right]?.input.focus();
  };

  section.custom(row, () => {
    const { terms, hasMore } = structure();
    if (chosenIn !== curve().s || chosen >= terms.length) chosen = -1;
    while (fields.length > terms.length) fields.pop()!.input.remove();
    while (fields.length < terms.length) more.before(fields[fields.push(fieldAt(fields.length)) - 1].input);
    const marked = termAt(structure(), viewer.view.size);
    fields.forEach((field, i) => {
      field.show();
      field.input.tabIndex = i === (chosen < 0 ? marked : chosen) ? 0 : -1;
      field.input.classList.toggle('marked', i === marked);
      field.input.classList.toggle('chosen', i === chosen);
      field.input.title = i === marked ? 'This term shapes what you see at this zoom' : '';
    });
    setText(whole, `${structure().whole};`);
    more.hidden = !hasMore;
    adder.hidden = hasMore;
  });
  section.showFault('Term', row);
  section.aside(() => describe(structure(), chosen)).ariaLive = 'polite';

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
        const { p, q } = structure().terms[chosen];
        section.edit('S', () => ({ curve: { s: `${p}/${q}` } }));
        // From afar, a curve that repeats is a straight line. One that closes is seen whole.
        if (q % 2n) goToScale(q);
        adder.focus();
      },
      'Go to its scale': () => goToScale(structure().terms[chosen].q),
    },
    () => chosen >= 0,
  );
}

import { TRACE_SECONDS } from '../../curves/common/timeline';
import type { Swept } from '../../curves/curlicue/sweep';
import type { CurlicueCurve } from '../../scene/curve';
import { element } from '../dom';
import type { Change } from '../state/edit';
import { addSteps } from './depth';
import { nudgerOf } from './nudge';
import { setting, typedExpression, type Binding } from './binding';
import type { Section } from './section';
import { addTerms } from './terms';

const CONSTANTS = {
  π: 'pi',
  e: 'e',
  'φ, the golden ratio': 'phi',
  '√2': 'sqrt(2)',
  '√3': 'sqrt(3)',
  '√5': 'sqrt(5)',
  'ln 2': 'ln(2)',
  'γ, Euler’s constant': 'gamma',
  'δ, Feigenbaum’s constant': 'delta',
};

/** S's field, with a list of famous values in it, and its slider. They are shown while the curve has an S. */
export function addS(section: Section): void {
  const { session } = section;
  const s: Binding<string> = {
    get: ({ scene }) => String((scene.curve as Swept).s),
    set: (text) => ({ curve: { s: typedExpression(text) } }),
    when: ({ scene }) => 's' in scene.curve,
    hint: 'An exact expression, such as sqrt(2)/2, 355/113 or [0; 3, 7, 40, 2]',
  };
  // A datalist would list only the values that match the text.
  const options = Object.entries(CONSTANTS).map(([label, value]) => new Option(label, value));
  const famous = element('select', { ariaLabel: 'Famous S', title: 'Famous values' }, ...options);
  famous.onchange = () => section.edit('S', setting(s, famous.value));
  section.onSync(() => (famous.value = s.get(session.context)));
  section.text('S', s).$widget.append(element('span', { className: 'lil-option famous' }, famous));
  const hint = 'Slide a little to bend the curve, or far to change it. It springs back';
  section.slider(
    'Nudge',
    'S',
    nudgerOf(() => session.scene.curve as Swept),
    { when: s.when, hint },
  );
}

export function addCurlicue(section: Section): void {
  addS(section);
  addSteps(section);
  // Last, since its height changes under a drag of either slider.
  addTerms(section, () => section.session.scene.curve as CurlicueCurve);
}

/** So few that each can be seen. */
const STEPPED = 40;

/** A paused trace of the curve's first steps, in ink, for the bar to step. */
export const stepThrough: Change = ({ scene }) => {
  const steps = Math.min((scene.curve as Swept).steps, STEPPED);
  const style = { ...scene.style, shading: undefined, lineWidth: Math.max(3, scene.style.lineWidth) };
  const animation = {
    type: 'trace',
    time: (TRACE_SECONDS * Math.min(3, steps)) / (steps || 1),
    playing: false,
  };
  return { curve: { steps }, guides: { vertices: true }, scene: { style, animation }, view: 'fit' };
};

export function addCurlicueFormula(section: Section): void {
  section.aside(() => 'After n steps, the next heads along S·n(n − 1)/2 whole turns.');
  section.buttons({
    'Step through it': () => stepThrough,
    'Edit the formula': () => () => ({
      curve: { type: 'sum', phase: 's*n*(n-1)/2', start: 0 },
      view: 'stay',
    }),
  });
}

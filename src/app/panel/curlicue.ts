import type { Swept } from '../../curves/curlicue/sweep';
import type { CurlicueCurve } from '../../scene/curve';
import { addSteps } from './depth';
import { nudgerOf } from './nudge';
import { setting, type Binding } from './binding';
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

/** S's field and slider, and a list of famous values. They are shown while the curve has an S. */
export function addS(section: Section): void {
  const { session } = section;
  const s: Binding<string> = {
    get: ({ scene }) => String((scene.curve as Swept).s),
    set: (s) => ({ curve: { s } }),
    when: ({ scene }) => 's' in scene.curve,
    hint: 'An exact expression, such as sqrt(2)/2, 355/113 or [0; 3, 7, 40, 2]',
  };
  section.text(
    'S',
    s,
    nudgerOf(() => session.scene.curve as Swept),
  );
  const famous = (): string =>
    Object.values(CONSTANTS).find((value) => value === s.get(session.context)) ?? 'Choose…';
  section
    .menu('Famous S', { get: famous, when: s.when }, CONSTANTS)
    .onChange((value: string) => section.edit('S', setting(s, value)));
}

export function addCurlicue(section: Section): void {
  const { session } = section;
  const curve = (): CurlicueCurve => session.scene.curve as CurlicueCurve;
  addS(section);
  addSteps(section);
  section.aside(
    () =>
      'Step n, from 0, heads along S·n(n − 1)/2 turns. Slide S a little to bend the curve, or far to change it.',
  );
  section.buttons({
    'Edit the formula': () => () => ({
      curve: { type: 'sum', phase: 's*n*(n-1)/2', start: 0 },
      view: 'stay',
    }),
  });
  // Last, since its height changes under a drag of either slider.
  addTerms(section, curve);
}

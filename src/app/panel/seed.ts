import { curveField, numeric, setting, type Binding } from './binding';
import type { Section } from './section';

/** A field for the curve's seed, and a button that picks another. */
export function addSeed(section: Section, label: string, when?: Binding<number>['when']): void {
  const seed = { ...curveField('seed', undefined, 1), when };
  section.text('Seed', numeric(seed));
  const another = (): number =>
    (seed.get(section.session.context) + 1 + Math.floor(Math.random() * 99_998)) % 100_000;
  section.buttons({ [label]: () => setting(seed, another()) }, when);
}

import { fittedAt } from '../../scene/scene';
import type { Binding } from '../panel/binding';
import { atShowableDepth } from '../panel/depth';
import type { Section } from '../panel/section';
import { FIRST_LEVELS } from '../state/playing';
import '../styles/lesson.css';
import { addRule } from './rule';
import { addTable } from './table';

/** A figure stands upright and still, and the limit curve gives way to its first few levels until the figure goes. */
export const sideBySide: Binding<boolean> = {
  get: ({ scene }) => !!scene.guides?.levels,
  set(isOn, context) {
    const { curve } = context.scene;
    if (!isOn) return atShowableDepth(context, { guides: { levels: undefined } });
    const isLimit = 'depth' in curve && curve.depth === 'auto';
    return {
      ...(isLimit && { curve: { depth: FIRST_LEVELS }, memory: { depthForAuto: FIRST_LEVELS } }),
      guides: { levels: true },
      scene: { ...fittedAt(), animation: undefined },
    };
  },
};

/** For a curve with a depth. `unit` is its unit of length. */
export function addLesson(section: Section, unit: string): void {
  addRule(section);
  section
    .radios('Show', sideBySide, { 'One level': false, 'Side by side': true })
    .classList.add('unlabelled');
  addTable(section, unit);
}

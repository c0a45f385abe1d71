import { read } from '../../scene/fields';
import { fittedAt, turnOf } from '../../scene/scene';
import { principal, rotationField, turned } from '../../scene/view';
import type { Viewer } from '../../viewer/viewer';
import type { Changes, Context } from '../state/edit';
import type { Section } from './section';

/** A turn must show the curve this much larger to be worth more than a smaller turn. */
const WORTH = 1.003;

/** The whole number of degrees at which the fitted curve is largest. */
function bestRotation(viewer: Pick<Viewer, 'fitting'>): number {
  const best = (angles: number[]): number =>
    angles
      .map((angle) => ({ angle, size: viewer.fitting(angle).size }))
      .reduce((a, b) => (b.size * WORTH < a.size ? b : a)).angle;
  const outwards = (from: number, step: number, count: number): number[] =>
    Array.from({ length: count }, (_, i) => from + step * Math.ceil(i / 2) * (i % 2 ? 1 : -1));
  return best(outwards(best(outwards(0, 5, 36)), 1, 7));
}

export function addRotation(section: Section): void {
  const { viewer } = section.session;
  const set = (typed: number, { scene: { view } }: Context): Changes => {
    const rotation = principal(read(rotationField, typed, 'rotation'));
    return { scene: view ? { view: turned(view, rotation) } : fittedAt(rotation) };
  };
  const hint = 'Degrees to the left. Shift-drag the picture, or twist two fingers';
  section.number('Rotation', { get: ({ scene }) => turnOf(scene), set, hint }, -180, 180, 1);
  section.buttons({ 'Turn to fill the page': () => viewer.fit(bestRotation(viewer)) });
}

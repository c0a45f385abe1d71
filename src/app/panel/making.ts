import { kindOf } from '../../curves/kinds';
import { lazy } from '../../math/memo';
import type { Guides } from '../../scene/scene';
import { complain } from '../messages';
import { guideFor } from '../state/looks';
import { sectionOf } from './curve';
import { atShowableDepth } from './depth';
import type { Binding } from './binding';
import type { Section } from './section';

const guideField = <Name extends keyof Guides>(name: Name, hint?: string): Binding<Guides[Name]> => ({
  get: ({ scene }) => scene.guides?.[name],
  set: (value, context) => atShowableDepth(context, { guides: { [name]: value } }),
  hint,
});

/** The measures and guides that suit the current kind of curve. */
export function addMakingControls(section: Section): void {
  const { curve } = section.session.scene;
  const { unit, addMaking } = sectionOf(curve);
  addMaking?.(section);
  if (unit) {
    const lesson = section.group(() => true);
    const isAsked = !section.isOpen;
    // Its code is fetched when it is first opened.
    const fetch = lazy(() =>
      import('../lesson/lesson').then(({ addLesson }) => {
        addLesson(lesson, unit);
        section.sync();
        if (isAsked) section.folder.domElement.scrollIntoView({ block: 'nearest' });
      }, complain),
    );
    section.onSync(() => section.isOpen && void fetch());
  }
  if (kindOf(curve).levels?.converges)
    section.optionalColor(['Previous level', 'Its colour'], guideField('previousLevel'), guideFor);
  section.toggle('Mark vertices', {
    ...guideField('vertices', 'Dots show on sharp corners that are far enough apart'),
    when: () => !section.session.viewer.model.curve.shapes,
  });
}

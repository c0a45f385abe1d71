import { pensOf } from '../../export/plotter/pens';
import { read } from '../../scene/fields';
import { lineWidthIn, MM_PER_INCH, pensField, SCREEN_DPI } from '../../scene/page';
import { PALETTES } from '../../scene/palettes';
import type { Scene } from '../../scene/scene';
import { pageField, settingField, type Binding } from '../panel/binding';
import type { Section } from '../panel/section';
import { pickersOf } from '../panel/style';
import type { Saver } from '../saver';
import { paperOf } from './proof';
import { typedLength } from './page';

/** Pens to add to flat colours. They show on paper and on a dark ground. */
const SPARE_PENS = PALETTES['Woodcut (paper)'].colors.slice(1, -1).toReversed();

const isGradient = ({ style }: Scene): boolean => style.colors.length > 1 && style.blend !== 'bands';

/** Each pen once. */
const pensIn = (scene: Scene): string[] =>
  pensOf(scene.style, scene.page?.pens).slice(
    0,
    isGradient(scene) ? (scene.page?.pens ?? scene.style.colors.length) : undefined,
  );

/** A gradient is cut into that many. Flat colours are pens already, so some are added or dropped. */
export const pensBinding: Binding<number> = {
  get: ({ scene }) => pensIn(scene).length,
  set(given, { scene }) {
    const pens = read(pensField, given, 'pens');
    if (isGradient(scene)) return { page: { pens } };
    const colors = Array.from(
      { length: pens },
      (_, i) => scene.style.colors[i] ?? SPARE_PENS[(i - 1) % SPARE_PENS.length],
    );
    return { style: { colors }, page: { pens } };
  },
  hint: 'Each pen draws an equal share of the curve, in a layer of its own',
};

export function addPlot(section: Section, saver: Saver): void {
  const { session } = section;
  section.number('Pens', pensBinding, 1, 12, 1);
  const pickers = pickersOf(
    section,
    'Pen',
    () => pensIn(session.scene),
    (colors) => ({ style: { colors } }),
  );
  section.row('Their colours', pickers);
  section.text('Pen width', {
    get({ scene }) {
      const file = saver.svgOptions;
      const pixels = lineWidthIn(file, scene.style.lineWidth, session.viewer.surface.css);
      return `${Number(((pixels * MM_PER_INCH) / (file.dpi ?? SCREEN_DPI)).toPrecision(3))} mm`;
    },
    set: (text) => ({ page: { lineWidth: text.trim() ? typedLength(text, 'mm') : undefined } }),
    hint: 'Such as 0.3 mm. Detail that is finer than the pen is left out',
  });
  section.color('Paper', {
    ...settingField('paper'),
    get: paperOf,
    hint: 'Only to judge the pens by: the file has no background',
  });
  section.toggle('Every segment', pageField('everySegment', 'Keep even what is finer than the pen'));
}

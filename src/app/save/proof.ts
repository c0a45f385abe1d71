import { plotted } from '../../export/plotter/pens';
import { isDark } from '../../math/color';
import { lineWidthIn } from '../../scene/page';
import { shorterSide } from '../../scene/view';
import type { Section } from '../panel/section';
import type { Saver } from '../saver';
import type { Context } from '../state/edit';

/** In CSS pixels. A finer line would not show. */
const FINEST_SHOWN = 0.25;

export const paperOf = ({ scene: { style }, settings }: Context): string =>
  settings.paper ?? (isDark(style.background) ? '#ffffff' : style.background);

/** While Save is open, the screen shows what its file will: lines of the page's own width, an SVG's ink, or a plot's pens. */
export function showProof(section: Section, saver: Saver): void {
  const { viewer } = section.session;
  let shown = '';
  section.onSync(() => {
    const { context } = section.session;
    const { style, page } = context.scene;
    const { format } = context.settings;
    const { css } = viewer.surface;
    const file = saver.svgOptions;
    const onScreen = (lineWidthIn(file, style.lineWidth, css) * shorterSide(css)) / shorterSide(file);
    const lineWidth = Math.max(FINEST_SHOWN, onScreen);
    const background = paperOf(context);
    const differs =
      format === 'plot' || format === 'svg' || (format === 'png' && page?.lineWidth !== undefined);
    if (
      shown === (shown = section.isOpen && differs ? String([format, lineWidth, page?.pens, background]) : '')
    )
      return;
    if (!shown) return viewer.previewAs();
    viewer.previewAs((model) =>
      format === 'plot'
        ? { ...plotted(model, page?.pens), lineWidth, background }
        : { ...model, lineWidth, light: format === 'png' ? model.light : undefined },
    );
  });
}

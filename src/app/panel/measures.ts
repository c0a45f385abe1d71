import type { LevelledCurve } from '../../curves/common/levelled';
import { levelNameOf } from '../../curves/common/timeline';
import { kindOf } from '../../curves/kinds';
import type { Measures } from '../../engine/geometry/measure';
import { formatPower } from '../../scene/errors';
import { element, setText } from '../dom';
import type { Section } from './section';

const formatLength = (logLength: number): string =>
  logLength === Infinity ? 'endless' : formatPower(logLength * Math.log10(2), 5);

/** A table of the curve's length and area, now and in the limit. It is worked out only while it can be seen. */
export function addMeasures(section: Section, unit: string): void {
  const { session } = section;
  const rowOf = (): HTMLTableRowElement =>
    element('tr', {}, element('th', { scope: 'row' }), element('td'), element('td'));
  const heads = ['Length', 'Area'].map((name) => element('th', { scope: 'col' }, name));
  const rows = [rowOf(), rowOf()];
  const table = element(
    'table',
    { className: 'measures', title: 'Before corners are rounded' },
    element('caption', {}, `The unit of length is ${unit}.`),
    element('tr', {}, element('td'), ...heads),
    ...rows,
  );

  const sync = (): void => {
    if (!section.isOpen) return;
    const { scene, model } = session.viewer;
    const { now, first, limit } = kindOf(scene.curve).measure?.(scene, model.curve.tree.root) ?? {};
    const formatArea = (area?: number): string =>
      area === undefined
        ? ''
        : formatPower(Math.log10(area), 5) +
          (first?.area ? ` (${formatPower(Math.log10(area / first.area), 4)}×)` : '');
    const fill = (row: HTMLElement, name: string, measures?: Measures): void => {
      row.hidden = !measures;
      if (measures)
        [name, formatLength(measures.logLength), formatArea(measures.area)].forEach((text, i) =>
          setText(row.children[i], text),
        );
    };
    fill(rows[0], `Depth ${levelNameOf(scene) ?? (scene.curve as LevelledCurve).depth}`, now);
    fill(rows[1], 'Limit', limit);
    setText(heads[1], first?.area ? 'Area (× depth 0)' : 'Area');
    table.hidden = !now && !limit;
    heads[1].style.visibility = (now ?? limit)?.area === undefined ? 'hidden' : '';
  };
  section.custom(table, sync);
}

import type { Decimal } from 'decimal.js';
import type { LevelledCurve } from '../../curves/common/levelled';
import { COLUMNS, tableOf, type Column } from '../../curves/common/table';
import { kindOf } from '../../curves/kinds';
import { formatDecimal, formatLaw, formatNumber, formatSurd } from '../../math/closed-form';
import { formatHuge } from '../../scene/errors';
import { LIMITS } from '../../scene/limits';
import { element } from '../dom';
import { complain, note } from '../messages';
import type { Section } from '../panel/section';
import { FIRST_LEVELS, levelOf } from '../state/playing';

/** The table as it is read, and as a spreadsheet takes it. */
export interface Sheet {
  readonly columns: readonly Column[];
  readonly rows: readonly { readonly level: number; readonly cells: string[] }[];
  /** For each column, its formula in n and its limit. Either may be empty. */
  readonly laws: readonly (readonly [formula: string, limit: string])[];
  readonly unitArea?: string;
  readonly tsv: string;
}

/** A spreadsheet would take 4/3 for a date, so it gets a formula. The name of SQRT depends on its language. */
const asFormula = (exact?: string): string =>
  exact ? `=${exact.replace(/(\d*)√(\d+)/, (_, times, root) => `${times && `${times}*`}${root}^(1/2)`)}` : '';

/** Lists the levels from 0, a few at least, and the curve's own if that is far down. */
export function sheetOf(curve: LevelledCurve): Sheet {
  const { ruler: rulerOf, converges } = kindOf(curve).levels!;
  const ruler = rulerOf(curve);
  const { digits } = ruler;
  const table = tableOf(ruler, converges);
  const depth = curve.depth === 'auto' ? 0 : curve.depth;
  const listed = Math.max(FIRST_LEVELS, Math.min(depth, LIMITS.figureDepth));
  const levels = [...new Set([...Array(listed + 1).keys(), depth])];
  const rows = levels.flatMap((level) => {
    const row = table.rowAt(level);
    return row ? { level, row } : [];
  });
  const columns = COLUMNS.filter((column) =>
    rows.some(({ row, level }) => row[column] && (level || column !== 'Each')),
  );

  const format = (column: Column, value?: Decimal): string => {
    if (!value) return '';
    if (!value.isFinite()) return 'endless';
    return column === 'Segments' ? formatHuge(BigInt(value.round().toFixed())) : formatNumber(value, digits);
  };
  const laws = columns.map((column) => {
    const law = table.lawOf(column);
    const limit = table.limitOf(column);
    // An area is shown without its sign.
    const isNegative = limit?.lt(0) || rows.some(({ row }) => row[column]?.lt(0));
    const formula = law ? formatLaw(law, digits) : '';
    return [formula && isNegative ? `|${formula}|` : formula, format(column, limit)] as const;
  });

  const pair = (value?: Decimal): string[] =>
    !value
      ? ['', '']
      : value.isFinite()
        ? [formatDecimal(value.abs(), Math.min(15, digits)), asFormula(formatSurd(value.abs(), digits))]
        : ['endless', ''];
  const lines = [
    ['Level', ...columns.flatMap((column) => [column, `${column}, exact`])],
    ...rows.map(({ level, row }) => [level, ...columns.flatMap((column) => pair(row[column]))]),
    ['n', ...laws.flatMap(([formula]) => ['', formula])],
    ['Limit', ...columns.flatMap((column) => pair(table.limitOf(column)))],
  ];
  return {
    columns,
    rows: rows.map(({ level, row }) => ({
      level,
      cells: columns.map((column) => format(column, row[column])),
    })),
    laws,
    unitArea: table.unitArea && formatNumber(table.unitArea, digits),
    // A count is exact as it is.
    tsv: lines
      .map(
        (cells) =>
          `${cells
            .toSpliced(2, 1)
            .with(1, cells[1] || cells[2])
            .join('\t')}\n`,
      )
      .join(''),
  };
}

/** A long fraction may break after its slash. */
const cellOf = (text: string): HTMLElement =>
  element('td', {}, ...text.split(/(?<=\/)/).flatMap((part) => [part, element('wbr')]));
const rowOf = (name: string, cells: readonly string[]): HTMLElement =>
  element('tr', {}, element('th', { scope: 'row' }, name), ...cells.map(cellOf));
const headOf = (names: readonly string[]): HTMLElement =>
  element('tr', {}, ...names.map((name) => element('th', { scope: 'col' }, name)));

/** It is worked out only while it can be seen. */
export function addTable(section: Section, unit: string): void {
  const { viewer } = section.session;
  // What scrolls must be reachable by keyboard.
  const box = element('div', {
    className: 'measures',
    tabIndex: 0,
    role: 'group',
    ariaLabel: 'Sizes of the levels',
  });
  let known = '';
  let sheet: Sheet | undefined;
  let rows: HTMLElement[] = [];
  section.custom(box, () => {
    const { scene } = viewer;
    if (!section.isOpen || !('depth' in scene.curve)) return;
    if (known !== (known = JSON.stringify(scene.curve))) {
      const { columns, laws } = (sheet = sheetOf(scene.curve));
      rows = sheet.rows.map(({ level, cells }) => rowOf(String(level), cells));
      const lawRows = laws.flatMap((cells, i) => (cells.some(Boolean) ? rowOf(columns[i], cells) : []));
      box.replaceChildren(
        element('table', {}, headOf(['Level', ...columns]), ...rows),
        lawRows.length
          ? element('table', { className: 'laws' }, headOf(['Size', 'At level n', 'Limit']), ...lawRows)
          : '',
      );
    }
    rows.forEach(
      (row, i) => (row.ariaCurrent = String(sheet!.rows[i].level === Math.ceil(levelOf(scene) ?? -1))),
    );
  });
  section.aside(
    () =>
      `The unit of length is ${unit}.${sheet?.unitArea ? ` The unit of area is level 0’s, which is ${sheet.unitArea}.` : ''}`,
  );
  const copy = (): void =>
    void Promise.resolve()
      .then(() => navigator.clipboard.writeText(sheet!.tsv))
      .then(
        () => note('Table copied'),
        () => complain('The browser would not let the page copy. Select the table, and copy it yourself'),
      );
  section.buttons({ 'Copy the table': copy });
}

import { Levels } from '../../curves/common/grammar';
import { generatorGrammar } from '../../curves/generator';
import { kochAsGenerator } from '../../curves/koch';
import { memo } from '../../math/memo';
import { hasLimit } from '../../scene/curve';
import { formatDimension } from '../../scene/errors';
import { checkExact, exact, list, read } from '../../scene/fields';
import { unitEdge, type GeneratorCurve, type SegmentKind } from '../../scene/generator';
import { LIMITS } from '../../scene/limits';
import { element, setText } from '../dom';
import { atShowableDepth } from '../panel/depth';
import { settingField, type Binding } from '../panel/binding';
import type { Section } from '../panel/section';
import type { Context } from '../state/edit';
import { draftOf } from '../state/state';
import '../styles/editor.css';
import { Drawing } from './drawing';
import { rowOf, snapped, type Grid } from './grid';
import { isClosed, isPinned, polylinesOf, type Point, type Polyline, type Side } from './polyline';
import * as edits from './polyline';

const KIND_LABELS: Record<string, SegmentKind> = {
  Plain: 'plain',
  Mirrored: 'mirror',
  Reversed: 'reverse',
  'Mirrored and reversed': 'both',
  'Fixed: never replaced': 'fixed',
  'Gap: not drawn': 'gap',
};
const POLYGONS = {
  'A line': 1,
  'A triangle': 3,
  'A square': 4,
  'A pentagon': 5,
  'A hexagon': 6,
  'An octagon': 8,
  'A dodecagon': 12,
};
const SIDES: Record<string, Side> = { Generator: 'generator', Initiator: 'initiator' };
const SHAPES: Record<string, Grid['shape']> = { None: 'none', Square: 'square', Triangular: 'triangular' };
const FREE_NUDGE = 0.01;

const polygonOf = memo((sides: number): GeneratorCurve['initiator'] =>
  sides > 1 ? kochAsGenerator({ type: 'koch', depth: 0, sides, inward: false }).initiator : unitEdge(),
);

/** The drawing and the turns are one field: either replaces what the other left in the draft. */
const FIELD = 'Turns';

function parseTurns(text: string): (number | string)[] {
  const plain = text.replaceAll('°', '').trim();
  const items = plain.split(/[,;]/.test(plain) ? /\s*[,;]\s*/ : /\s+/).filter(Boolean);
  return items.map((item) => (String(Number(item)) === item ? Number(item) : item));
}

const turnsField: Binding<string> = {
  get: ({ scene }) => (scene.curve as GeneratorCurve).turns?.join(', ') ?? '',
  set(text, context) {
    const turns = read(list(exact, 'angles', 1, LIMITS.generatorSegments), parseTurns(text), 'turns');
    for (const turn of turns) checkExact('turns', turn);
    const { kinds } = context.scene.curve as GeneratorCurve;
    const curve = {
      turns,
      kinds: kinds?.length === turns.length ? kinds : undefined,
      points: undefined,
      scale: undefined,
    };
    return atShowableDepth(context, { curve });
  },
  hint: 'Degrees to turn left before each of several equal segments',
};

/** The drawing of a generator and its initiator, with the controls that go with it. */
export function addEditor(section: Section): void {
  const { session } = section;
  let selected = 1;
  const settings = (): Context['settings'] => session.context.settings;
  /** The fields of an edit that cannot be drawn yet. Further edits build on it. */
  function unfinished(): object | undefined {
    const edit = draftOf(session.state, FIELD);
    try {
      const fields = edit?.fault ? edit.change(session.context).curve : undefined;
      return fields && Object.fromEntries(Object.entries(fields).filter(([name]) => name !== 'depth'));
    } catch {
      // Turns that cannot be read stay in their field.
    }
  }
  const curve = (fields = unfinished()): GeneratorCurve =>
    (fields ? { ...session.scene.curve, ...fields } : session.scene.curve) as GeneratorCurve;
  const line = (): Polyline => polylinesOf(curve())[settings().edited];
  const segment = (index = selected): number => Math.min(index, line().kinds.length - 1);

  function change(fields: Partial<GeneratorCurve>, isDrag = false): void {
    const curve = { ...unfinished(), ...fields };
    section.edit(FIELD, (context) => atShowableDepth(context, { curve }), { isKept: true, isDrag });
  }
  function move(index: number, to: Point): void {
    if (!isPinned(line(), index)) change(edits.withPointAt(line(), index, snapped(to, settings())), true);
  }
  function add(index: number, isDrag = false): void {
    selected = segment(index) + 1;
    change(edits.withPointAfter(line(), segment(index)), isDrag);
  }
  const remove = (index: number): void => change(edits.withoutPoint(line(), index));

  section.radios('Edit', settingField('edited'), SIDES);
  const drawing = new Drawing({
    select(index) {
      selected = index;
      section.sync();
    },
    drag: move,
    nudge(index, [dx, dy]) {
      const [x, y] = line().points[index];
      const step = settings().shape === 'none' ? FREE_NUDGE : 1 / settings().divisions;
      const { height, shift } = rowOf(settings());
      move(index, [x + (dx + dy * shift) * step, y + dy * height * step]);
    },
    release() {
      session.release();
      section.sync();
    },
    add: (index) => add(index, true),
    remove: (index) => section.attempt('Add a point', () => remove(index)),
  });
  const dimension = element('span', { title: 'The similarity dimension' });
  const caption = element('p', {}, element('span', {}, 'Drag a point; a ring adds one'), dimension);
  const row = element('div', { className: 'editor' }, drawing.svg, caption);
  section.custom(row, () => {
    selected = Math.min(selected, line().points.length - (isClosed(line()) ? 2 : 1));
    drawing.draw(line(), selected, settings());
    // styles/editor.css widens the panel while it holds a large editor.
    row.classList.toggle('large', settings().isEnlarged);
    const value = unfinished() ? undefined : new Levels(generatorGrammar(curve())).dimension;
    const none = (): string =>
      unfinished() || hasLimit(curve()) ? 'No dimension' : 'It has no limit curve: a segment is too long';
    setText(dimension, value ? `Dimension ${formatDimension(value)}` : none());
  });

  section.showFault(FIELD, row);
  section.buttons({ 'Add a point': () => add(selected), 'Remove the point': () => remove(selected) });
  const start: Binding<number | string> = {
    get: () =>
      Object.values(POLYGONS).find((sides) => String(polygonOf(sides)) === String(curve().initiator)) ??
      'Your own shape',
    set: (sides) => ({
      curve: { initiator: polygonOf(sides as number), initiatorKinds: undefined },
      view: 'fit',
    }),
    hint: 'The initiator, whose edges the generator replaces',
  };
  section.choice('Start from', start, POLYGONS);
  // Tab selects each point that it passes, so the keyboard needs another way to come here with a segment.
  const which = section.menu('Segment', { get: () => segment() + 1 }, [1]).onChange((number: number) => {
    selected = number - 1;
    section.sync();
  });
  section.onSync(() => {
    const { kinds } = line();
    if (which.$widget.querySelectorAll('option').length !== kinds.length)
      which.options(kinds.map((_, i) => i + 1));
  });
  section
    .menu('Its kind', { get: () => line().kinds[segment()] ?? 'plain' }, KIND_LABELS)
    .onChange((kind: SegmentKind) => change(edits.withKind(line(), segment(), kind)));
  section
    .menu('Closed', { get: () => isClosed(line()), when: () => settings().edited === 'initiator' })
    .onChange((closed: boolean) => change(edits.withClosed(line(), closed)));
  const turns = section.text(FIELD, {
    ...turnsField,
    when: ({ settings }) => settings.edited === 'generator',
  });
  turns.$widget.querySelector('input')!.placeholder = 'None: set by points';
  const aids = section.fold('Grid and size');
  aids.choice('Grid', settingField('shape'), SHAPES);
  const cells = { ...settingField('divisions'), when: ({ settings }: Context) => settings.shape !== 'none' };
  aids.choice('Cells to an edge', cells, [2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 16]);
  aids.toggle('Enlarge', settingField('isEnlarged'));
}

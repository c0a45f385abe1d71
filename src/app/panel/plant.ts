import { colorOf, LEAF, type Shapes } from '../../engine/geometry/shapes';
import { weakMemo } from '../../math/memo';
import {
  formatConstants,
  numberOrText,
  typedConstants,
  typedPlantRules,
} from '../../scene/notations/typed-plant';
import { constantsOf, systemOf, type PlantCurve } from '../../scene/plant';
import { rulesIn } from '../../scene/rule';
import { same, type Changes, type Context } from '../state/edit';
import { curveField, styleField, typedExpression, typedNumber, type Binding } from './binding';
import { addDepth } from './depth';
import { addAngle, addNotes } from './lsystem';
import type { Section } from './section';
import { addSeed } from './seed';
import { pickersOf } from './style';

/** A constant's slider ends at the first of these that leaves room above its value. Past them come powers of ten. */
const ENDS = [0.1, 1, 2, 5, 10, 45, 90, 180, 360];
const ROOM = 1.1;
const DOWN = [0, -1, 0];

const plantOf = ({ scene }: Context): PlantCurve => scene.curve as PlantCurve;

const plantRulesField: Binding<string> = {
  get: (context) => plantOf(context).rules.join('\n'),
  set: (text) => ({ curve: { rules: typedPlantRules(text) }, memory: { notes: undefined } }),
  hint: 'One to a line, as in A(s) : s > 0.1 -> F(s)[+A(s*r)][-A(s*r)]. Or paste a whole definition',
};

function endsOf(value: number): [min: number, max: number] {
  const size = ROOM * Math.abs(value) || 1;
  const max = ENDS.find((end) => end >= size) ?? 10 ** Math.ceil(Math.log10(size));
  return [value < 0 ? -max : 0, max];
}

/** A slider for each constant. Its ends suit the value, but hold still while the slider itself moves that. */
function addConstants(outer: Section): void {
  const { session } = outer;
  const section = outer.group(() => true);
  const values = (): Map<string, number> => constantsOf(plantOf(session.context));
  let sliders = new Map<string, { ends: number[]; slid: Set<number> }>();
  outer.onSync(() => {
    const now = [...values()];
    const holds = ([name, value]: [string, number]): boolean =>
      !!sliders.get(name)?.slid.has(value) || same(sliders.get(name)?.ends, endsOf(value));
    if (now.length === sliders.size && now.every(holds)) return;
    section.empty();
    sliders = new Map();
    for (const [name, value] of now) {
      const [min, max] = endsOf(value);
      const slid = new Set<number>();
      const set = (value: number | string, context: Context): Changes => ({
        curve: { constants: { ...plantOf(context).constants, [name]: value } },
      });
      sliders.set(name, { ends: [min, max], slid });
      const field: Binding<string> = {
        get: (context) => String(plantOf(context).constants?.[name] ?? ''),
        set: (text, context) =>
          set(
            numberOrText(
              typedExpression(text)
                .trim()
                .replace(/^(-?\d+),(\d+)$/, '$1.$2'),
            ),
            context,
          ),
      };
      const step = max < 45 ? max / 500 : max > 360 ? max / 1000 : 0.1;
      section.text(name, field, {
        min,
        max: () => max,
        step,
        get: () => values().get(name) ?? 0,
        edit(value) {
          slid.add(value);
          return (context) => set(value, context);
        },
      });
    }
    section.sync();
  });
}

/** How many of the palette's colours the rules name, and whether there are leaves that take none. */
const colorsIn = weakMemo(({ paints, polygons }: Shapes) => {
  const drawn = polygons.filter(({ points }) => points.length).map(({ paint }) => colorOf(paint));
  const last = colorOf(paints.reduce((a, b) => Math.max(a, b), 0));
  return {
    count: 1 + drawn.reduce((most, color) => (color === LEAF ? most : Math.max(most, color)), last),
    hasLeaves: drawn.includes(LEAF),
  };
});

function addSwatches(section: Section): void {
  const { session } = section;
  const used = (): ReturnType<typeof colorsIn> | undefined => {
    const shapes = session.viewer.model.curve.shapes?.at(-1)?.shapes;
    return shapes && colorsIn(shapes);
  };
  const colors = (): string[] => session.scene.style.colors;
  const named = (): string[] =>
    Array.from({ length: used()?.count ?? 0 }, (_, i) => colors()[i] ?? colors().at(-1));
  const pickers = pickersOf(section, 'Rule colour', named, (own) => ({
    style: { colors: [...own, ...colors().slice(own.length)] },
  }));
  section.row('Its colours', pickers, {
    when: () => named().length > 0,
    hint: "The first, and each that ' takes after it",
  });
  section.color('Leaves', {
    ...styleField<string>('fill'),
    get: () => session.viewer.model.curve.leaf ?? '#000',
    when: () => !!used()?.hasLeaves,
  });
}

function addTropism(section: Section): void {
  const tropismOf = (context: Context): NonNullable<PlantCurve['tropism']> =>
    plantOf(context).tropism ?? { toward: DOWN, strength: 0 };
  const set = (fields: object, context: Context): Changes => ({
    curve: { tropism: { ...tropismOf(context), ...fields } },
  });
  const hint = 'How far each F bends the way that it is pulled, as by its weight or the wind';
  section.number(
    'Bend',
    {
      get: (context) => tropismOf(context).strength,
      set: (strength, context) => set({ strength }, context),
      hint,
    },
    -0.5,
    0.5,
    0.005,
  );
  section.text('Towards', {
    get: (context) => tropismOf(context).toward.join(', '),
    set: (text, context) =>
      set(
        {
          toward: text
            .trim()
            .split(/[,\s]+/)
            .map(typedNumber),
        },
        context,
      ),
    when: (context) => !!plantOf(context).tropism,
    hint: 'Right, up and towards you; 0, -1, 0 is down',
  });
}

const usesAngle = weakMemo((curve: PlantCurve) =>
  systemOf(curve).kinds.some(({ symbol, arity }) => !arity && '+-&^/\\'.includes(symbol)),
);

export function addPlant(section: Section): void {
  addDepth(section);
  addConstants(section);
  addAngle(section.group((context) => usesAngle(plantOf(context))));
  section.number(
    'Thickness',
    curveField('thickness', 'The widest line, as a share of the plant’s size'),
    0,
    0.15,
    0.001,
  );
  section.number('Turn', curveField('azimuth', 'Degrees about the stem'), -180, 180, 1);
  section.number('Tilt', curveField('elevation', 'Degrees towards you, to see it from above'), -90, 90, 1);
  addTropism(section);
  addSwatches(section);
  addSeed(section, 'New plant', (context) => plantOf(context).rules.some((rule) => rulesIn(rule)[0].weight));
  section.text('Axiom', curveField('axiom', 'The word to start from'));
  section.lines('Rules', plantRulesField, 'A(s) -> F(s)[+A(s*r)][-A(s*r)]', 9);
  addNotes(section);
  const rare = section.fold('Constants and context');
  rare.lines(
    'Constants',
    {
      get: (context) => formatConstants(plantOf(context)),
      set: (text) => ({ curve: { constants: typedConstants(text) } }),
      hint: 'One to a line. Each gets a slider',
    },
    'r = 0.6\nspread = 40',
  );
  rare.text('Ignore', curveField('ignore', 'The symbols that a context looks past'));
}

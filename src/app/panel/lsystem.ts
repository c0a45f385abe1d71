import { plantOf } from '../../curves/plant/from-lsystem';
import { evaluate } from '../../math/expression';
import { scalingBy } from '../../scene/actions';
import { actionsOf, symbolsOf, wordsOf, type Dialect, type LSystemCurve } from '../../scene/lsystem';
import { isLetter } from '../../scene/notations/published/meanings';
import { formatRules } from '../../scene/notations/published/rules';
import { typedAxiom, typedRules, withMeanings } from '../../scene/notations/typed';
import { button, element, setText } from '../dom';
import type { Change, Changes, Context } from '../state/edit';
import { addDepth } from './depth';
import { curveField, typedExpression, type Binding } from './binding';
import type { Section } from './section';
import { addSeed } from './seed';

const DIALECTS = { 'Books: f moves': 'book', 'Fractint: G moves': 'fractint' };
const WORDS = {
  draw: 'draws',
  move: 'moves',
  nothing: 'nothing',
  swap: 'swaps turns',
  turn: 'turns',
  scale: 'scales',
  color: 'colours',
};

const systemOf = ({ scene }: Context): LSystemCurve => scene.curve as LSystemCurve;

/** An edit of the words, which `read` takes from a text, or of what some symbols do. */
function reworded(
  context: Context,
  read?: typeof typedRules,
  text = '',
  actions?: Record<string, string>,
): Changes {
  const before = systemOf(context);
  const { opened = before, set } = context.memory.meanings ?? {};
  const meanings = { opened, set: { ...set, [before.dialect]: { ...set?.[before.dialect], ...actions } } };
  const notes: string[] = [];
  const curve = withMeanings({ ...before, ...read?.(text, before, meanings, notes) }, meanings, notes);
  return { curve: { choices: undefined, draw: undefined, ...curve }, memory: { meanings, notes } };
}

export const axiomField: Binding<string> = {
  ...curveField<string>('axiom', 'The word to start from'),
  set: (text, context) => reworded(context, typedAxiom, text),
};

export const rulesField: Binding<string> = {
  get: (context) => formatRules(systemOf(context)),
  set: (text, context) => reworded(context, typedRules, text),
  hint: 'One to a line, as in F -> F+F or F = F+F, or with weights, F -> (0.5) FF. Or paste a whole definition',
};

export const dialectField: Binding<string> = {
  ...curveField<string>('dialect'),
  set: (dialect, context) => reworded(context, () => ({ dialect: dialect as Dialect })),
};

/** A button for each symbol, which says what it does and changes that. */
function addSymbols(section: Section, curve: () => LSystemCurve): void {
  const row = element('div', { className: 'symbols', role: 'group', ariaLabel: 'What each symbol does' });
  const change = (symbol: string): void => {
    const cycle = symbol === '!' ? ['nothing', 'swap'] : ['nothing', 'draw', 'move'];
    const { verb = 'nothing' } = actionsOf(curve()).get(symbol) ?? {};
    const next = cycle[(cycle.indexOf(verb) + 1) % cycle.length];
    section.edit('Symbols', (context) => reworded(context, undefined, '', { [symbol]: next }));
  };
  let listed = '';
  section.custom(row, () => {
    const symbols = [...symbolsOf(wordsOf(curve()))]
      .filter((symbol) => isLetter(symbol) || symbol === '!' || curve().actions?.[symbol])
      .slice(0, 60);
    // The buttons stay while only their meanings change, so that the focus does.
    if (listed !== symbols.join(' '))
      row.replaceChildren(
        ...symbols.map((symbol) => button('', () => change(symbol), 'Press to change what it does')),
      );
    listed = symbols.join(' ');
    const actions = actionsOf(curve());
    symbols.forEach((symbol, i) => {
      const { verb = 'nothing', amount = '' } = actions.get(symbol) ?? {};
      setText(row.children[i], `${symbol} ${WORDS[verb]} ${verb === 'color' ? '' : amount}`.trim());
      row.children[i].className = verb;
    });
  });
  section.showFault('Symbols', row);
}

const degrees = (name: 'angle' | 'heading', hint: string): Binding<string> => ({
  get: (context) => String(systemOf(context)[name] ?? 0),
  set: (text) => ({ curve: { [name]: typedExpression(text.replace(/[°º◦˚]/, '')) } }),
  hint,
});

export function addAngle(section: Section): void {
  section.text('Angle', degrees('angle', 'Degrees that + and − turn; 360/7 is exact'), {
    min: 0,
    max: () => 180,
    step: 0.5,
    wide: true,
    get: () => evaluate(systemOf(section.session.context).angle).toNumber(),
    edit: (angle) => () => ({ curve: { angle } }),
  });
}

/** What was guessed or ignored in reading the words. */
export function addNotes(section: Section): void {
  const notes = element('p', { className: 'aside notes', role: 'status' });
  section.custom(notes, () => setText(notes, section.session.context.memory.notes?.join('\n') ?? ''));
}

/** It stands upright, in the same colours. */
export const makePlant: Change = (context) => {
  const { style, page, title } = context.scene;
  return {
    opens: {
      version: 1,
      title,
      curve: plantOf(systemOf(context)),
      style: { ...style, fill: undefined },
      page,
    },
  };
};

export function addLSystem(section: Section): void {
  const curve = (): LSystemCurve => systemOf(section.session.context);
  addDepth(section);
  addAngle(section);
  section.text('Axiom', axiomField);
  section.lines('Rules', rulesField, 'F -> F+F--F+F\nX = F[+X]-X');
  addSymbols(section, curve);
  addNotes(section);

  section.text('Length factor', {
    get: () => curve().actions?.['>']?.replace('scale ', '') ?? '1',
    set: (factor, context) => reworded(context, undefined, '', scalingBy(typedExpression(factor))),
    when: (context) => ['<', '>'].some((symbol) => symbolsOf(wordsOf(systemOf(context))).has(symbol)),
    hint: '> multiplies the step by it, and < divides',
  });
  addSeed(section, 'New plant', (context) => !!systemOf(context).choices);
  section.buttons({ 'Make it a plant': () => makePlant });
  const rare = section.fold('Heading and notation');
  rare.text('Heading', degrees('heading', 'Degrees at which the turtle starts; 90 grows a plant upwards'));
  rare.choice('Read as', dialectField, DIALECTS);
}

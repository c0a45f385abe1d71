import type { Exact } from '../../../math/expression';
import { scalingBy } from '../../actions';
import { refusal, type StatementPool } from './statement-pool';
import { effectIn, type Effect } from './legends';
import { quantityIn } from './numbers';
import { angleOf } from './settings';

/** The palette has this many places that an L-system can name. */
const INDICES = 16;
const PLAYGROUND_STEP = 10;

/** What a definition says that its symbols do. */
export interface Stated {
  readonly actions: Record<string, string>;
  /** Symbols that stand for others, such as brackets. */
  readonly aliases: Map<string, string>;
  /** Symbols that have a meaning. */
  readonly known: Set<string>;
  angle?: Exact;
  colors?: string[];
  /** Whether it names all the symbols that draw. */
  drawersGiven?: boolean;
}

type Effects = Map<string, Effect & { exact?: Exact }>;

const negated = (value: Exact): Exact => (typeof value === 'number' ? 0 - value : `-(${value})`);

/** The symbols of a list that some word holds. */
const listed = (list: string, present: ReadonlySet<string>): string[] =>
  (list.replace(/\b(and|or)\b/g, '').match(/F[lr]|[^\s,⟦⟧/]/gu) ?? []).filter(([one]) => present.has(one));

function effectsOf(pool: StatementPool, present: ReadonlySet<string>): Effects {
  const effects: Effects = new Map();
  for (const legend of pool.all) {
    const effect = legend.kind === 'legend' && effectIn(legend.value);
    if (!effect || (effect.isCall && legend.isComment)) continue;
    pool.use(legend, ' was read for what draws and turns', effect.isCall);
    if (/turn|left|right/.test(effect.verb) && !effect.isCall && /[*+] ?\w+\(/.test(legend.value))
      pool.notes.push(`Line ${legend.line}: its formula was not read, so ${legend.head} turns by the angle.`);
    const exact = quantityIn(effect.amount ?? '', pool.constants)?.exact;
    for (const symbol of listed(legend.head, present)) {
      if (effect.verb === 'roll')
        throw refusal(legend.line, 'Turns in 3D are read only as & ^ / and \\ in a plant’s rules');
      effects.set(symbol, { ...effect, exact });
    }
  }
  return effects;
}

function addPens(stated: Stated, effects: Effects, hasF: boolean): void {
  const firstPen = [...effects.values()].find(({ verb }) => verb === 'draw');
  const pen = effects.get('F') ?? (hasF ? undefined : firstPen);
  const unit = pen?.exact || PLAYGROUND_STEP;
  if (unit !== PLAYGROUND_STEP && pen?.isCall) stated.actions.f = `move ${PLAYGROUND_STEP}/${unit}`;
  for (const [symbol, { verb, exact, isCall }] of effects) {
    stated.drawersGiven ||= isCall;
    if ('+-[]'.includes(symbol) || !/draw|move|forward|nothing|swap/.test(verb)) continue;
    // "Move forward" lifts the pen only where something else is said to draw.
    const own = verb !== 'forward' ? verb : symbol === 'F' || (!firstPen && symbol !== 'f') ? 'draw' : 'move';
    const length = /draw|move/.test(own) && (isCall ? (exact ?? PLAYGROUND_STEP) : pen?.exact && exact);
    stated.actions[symbol] = length && length !== unit ? `${own} ${length}/${unit}` : own;
  }
}

function addTurns(stated: Stated, effects: Effects, named?: Exact, right?: Exact): void {
  const given = named ?? [...effects.values()].find(({ side, exact }) => side && exact)?.exact;
  const isMirrored = effects.get('+')?.verb === 'right';
  const turns = new Map<string, Exact>();
  if (given !== undefined) turns.set('+', isMirrored ? negated(given) : given);
  if (given !== undefined) turns.set('-', isMirrored ? given : negated(right ?? given));
  for (const [symbol, { verb, exact, side }] of effects) {
    const isSign = '+-'.includes(symbol);
    if (verb === 'push') stated.aliases.set(symbol, side ? '[+' : '[');
    else if (verb === 'pop') stated.aliases.set(symbol, side ? ']-' : ']');
    else if (verb === 'turn' && exact !== undefined) turns.set(symbol, exact);
    else if (verb === side && exact && !(isSign && named))
      turns.set(symbol, verb === 'left' ? exact : negated(exact));
    else if (verb === side && !isSign)
      stated.aliases.set(symbol, (verb === 'left') !== isMirrored ? '+' : '-');
  }
  const angle = (stated.angle = turns.get('+'));
  if (angle !== undefined && turns.get('-') === negated(angle)) turns.delete('-');
  for (const [symbol, degrees] of turns) if (symbol !== '+') stated.actions[symbol] = `turn ${degrees}`;
}

function addColors(stated: Stated, effects: Effects, pool: StatementPool, text: string): void {
  const painters = new Map([...new Set(text.match(/C\d/g))].sort().map((symbol) => [symbol, '']));
  for (const [symbol, { verb, amount = '' }] of effects) if (verb === 'color') painters.set(symbol, amount);
  // The turtle starts in the last colour, so that band is left for it.
  for (const [i, symbol] of [...painters.keys()].entries())
    stated.actions[symbol] = `color ${Math.round(((INDICES - 1) * (i + 0.5)) / (painters.size + 1))}`;
  const [color] = pool.every('color');
  const colors = [...painters.values(), color?.value.replace(/[⟦⟧]/g, '') ?? 'white'];
  if (painters.size && colors.every(Boolean)) stated.colors = colors;
  if (color) pool.use(color, ': its colour was left to the palette', !!stated.colors);
}

/** `text` is all of its words. */
export function statedIn(pool: StatementPool, text: string, isLiteral: boolean): Stated {
  const stated: Stated = { actions: {}, aliases: new Map(), known: new Set() };
  const [left, right] = [pool.number('left'), pool.number('right')];
  // Inkscape's extension has two angles, a step length and an order, and its own letters.
  const has = (name: RegExp): boolean => pool.all.some(({ head }) => name.test(head));
  if (!pool.isCode && ((left ?? right) !== undefined || (has(/^step length/i) && has(/^order/i)))) {
    for (const symbol of 'ABCDEFGHIJKL') stated.actions[symbol] = symbol <= 'F' ? 'draw' : 'move';
    [stated.actions.f, stated.drawersGiven] = ['nothing', true];
    if (/[A-EG-L]/.test(text)) pool.notes.push('As in Inkscape, A to F draw and G to L move.');
  }
  const present = new Set(`${text}+-f`);
  for (const verb of ['draw', 'move'] as const) {
    const list = pool.every(`${verb}s`).find(({ value }) => !/(?!and)[a-z]{3}|\(/.test(value));
    const symbols = listed(list?.value.replace(/[[\]]/g, '') ?? '', present);
    if (symbols.length) pool.use(list!, `: it was taken to say which symbols ${verb}`);
    if (symbols.length && verb === 'draw') [stated.actions.F, stated.drawersGiven] = ['nothing', true];
    for (const symbol of symbols) stated.actions[symbol] = verb;
  }
  const factor = /[<>]/.test(text) && pool.number('factor');
  if (factor) Object.assign(stated.actions, scalingBy(factor));
  if (pool.number('increment') && /[()]/.test(text))
    throw new Error('Brackets that change the turning angle are not supported');

  const effects = effectsOf(pool, present);
  const isDescribed = effects.get('+')?.exact || effects.get('[')?.exact;
  addPens(stated, effects, present.has('F'));
  addTurns(stated, effects, left ?? angleOf(pool, !isDescribed && !right, isLiteral) ?? right, right);
  addColors(stated, effects, pool, text);
  for (const symbol of [...Object.keys(stated.actions), ...stated.aliases.keys()]) stated.known.add(symbol);
  return stated;
}

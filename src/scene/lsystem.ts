import * as v from 'valibot';
import type { Budget } from '../math/syntax';
import { maxOf } from '../math/scalar';
import { parseAction, type Action } from './actions';
import { describe, FieldError, formatCount } from './errors';
import {
  accepting,
  checkExact,
  choice,
  exact,
  isRecord,
  list,
  real,
  record,
  text,
  whole,
  type Field,
} from './fields';
import { LIMITS } from './limits';

const DIALECTS = ['book', 'fractint'] as const;
export type Dialect = (typeof DIALECTS)[number];

/** One symbol of a word, with the number that follows it if it takes one. */
export interface Command {
  symbol: string;
  amount?: string;
}

const weightedWord = record({ weight: real(0, 1e9), word: text });
export type Choice = v.InferOutput<typeof weightedWord>;

const bySymbol = <Value>(value: Field<Value>): Field<Record<string, Value>> =>
  v.pipe(accepting<Record<string, unknown>>('an object of symbols', isRecord), v.record(v.string(), value));

export const lsystemFields = record({
  type: v.literal('lsystem'),
  axiom: text,
  rules: v.optional(
    accepting<Record<string, string>>(
      'an object of symbols and their words, such as { "F": "F+F" }',
      (input) => isRecord(input) && Object.values(input).every((word) => typeof word === 'string'),
    ),
    () => ({}),
  ),
  angle: v.optional(exact, 90),
  /** Degrees from +x at which the turtle starts; 0 if left out. */
  heading: v.optional(exact),
  depth: v.optional(whole(0, LIMITS.lsystemDepth), 4),
  dialect: v.optional(choice(DIALECTS), 'book'),
  /** The symbols that draw in the book dialect; "F" if left out. */
  draw: v.optional(text),
  /** What symbols do, where that is not what the dialect and `draw` say. */
  actions: v.optional(bySymbol(text)),
  /** Rules of which one is picked each time. */
  choices: v.optional(bySymbol(list(weightedWord, 'weighted words', 1, 64))),
  /** 1 if left out. */
  seed: v.optional(whole(0, 2 ** 32 - 1)),
});
export type LSystemCurve = v.InferOutput<typeof lsystemFields>;

// Books use C, < and / as plain symbols, so there only @, < and > take a number, and only if one follows.
const COMMAND: Record<Dialect, RegExp> = {
  book: /([@<>])([IQ]{0,2})(\d+\.?\d*|\.\d+)|\S/giu,
  fractint: /([@<>C\\/])(IQ|QI|I|Q|)([\d.]*)|\S/gu,
};

/** A symbol as the dialect sees it: any dash is a minus, and Fractint ignores case. */
export function normalize(word: string, dialect: Dialect): string {
  const plain = word.replace(/[−–—‐‑]/g, '-');
  return dialect === 'fractint' ? plain.replace(/[a-z]/g, (letter) => letter.toUpperCase()) : plain;
}

function amountOf(prefix: string, digits: string): string {
  const number = /^\d*\.?\d*/.exec(digits)![0].replace(/^\.?$/, '0');
  const rooted = /q/i.test(prefix) ? `sqrt(${number})` : number;
  return /i/i.test(prefix) ? `1/${rooted}` : rooted;
}

/** In the book dialect, a letter and then small letters or digits are one symbol, if that has a rule or an action. */
const NAME = /^[A-Za-z][a-z\d]{1,19}$/;

type Vocabulary = Pick<LSystemCurve, 'dialect'> &
  Partial<Pick<LSystemCurve, 'rules' | 'choices' | 'actions'>>;

/** Returns a function that splits a word. */
function splitterOf({ dialect, rules, choices, actions }: Vocabulary): (word: string) => Command[] {
  const names = Object.keys({ ...rules, ...choices, ...actions }).filter(
    (name) => dialect === 'book' && NAME.test(name),
  );
  const known = new Set(names);
  const longest = maxOf(
    names.map(({ length }) => length),
    1,
  );
  const command = new RegExp(COMMAND[dialect]);
  return (given) => {
    const [word, commands] = [normalize(given, dialect), [] as Command[]];
    command.lastIndex = 0;
    for (let match; (match = command.exec(word));) {
      const [all, symbol, prefix, digits] = match;
      let length = longest;
      while (length > 1 && !known.has(word.slice(match.index, match.index + length))) length--;
      const name = length > 1 ? word.slice(match.index, match.index + length) : all;
      commands.push(symbol ? { symbol, amount: amountOf(prefix, digits) } : { symbol: name });
      command.lastIndex = match.index + name.length;
    }
    return commands;
  };
}

/** One way to rewrite a symbol. */
export interface Production {
  readonly weight: number;
  readonly word: readonly Command[];
}

/** An L-system's words, as commands. */
export interface Words {
  readonly axiom: readonly Command[];
  readonly rules: ReadonlyMap<string, readonly Production[]>;
}

/** Each symbol that has a rule, with the words that it may become. A plain rule is a choice of one. */
export const choicesOf = ({ rules = {}, choices = {} }: Vocabulary): [string, Choice[]][] => [
  ...Object.entries(rules).map(([symbol, word]): [string, Choice[]] => [symbol, [{ weight: 1, word }]]),
  ...Object.entries(choices),
];

export function wordsOf(curve: Vocabulary & Pick<LSystemCurve, 'axiom'>): Words {
  const split = splitterOf(curve);
  const rules = choicesOf(curve).map(([symbol, choices]): [string, Production[]] => [
    normalize(symbol, curve.dialect),
    choices.map(({ weight, word }) => ({ weight, word: split(word) })),
  ]);
  return { axiom: split(curve.axiom), rules: new Map(rules) };
}

export const allWords = ({ axiom, rules }: Words): (readonly Command[])[] => [
  axiom,
  ...[...rules.values()].flat().map(({ word }) => word),
];

/** The symbols in its words that take no number, in the order in which they come. */
export const symbolsOf = (words: Words): Set<string> =>
  new Set(
    allWords(words).flatMap((word) =>
      word.flatMap(({ symbol, amount }) => (amount === undefined ? symbol : [])),
    ),
  );

/** The actions of symbols other than brackets, the usual turns and those that take a number. */
export function actionsOf({
  dialect,
  draw = 'F',
  actions = {},
}: Pick<LSystemCurve, 'dialect' | 'draw' | 'actions'>): Map<string, Action> {
  const [draws, moves] = dialect === 'fractint' ? ['FD', 'GM'] : [draw.replace(/[\s,]/g, ''), 'f'];
  return new Map<string, Action>([
    ['!', { verb: 'swap' }],
    ...[...moves].map((symbol) => [symbol, { verb: 'move' }] as const),
    ...[...draws].map((symbol) => [symbol, { verb: 'draw' }] as const),
    ...Object.entries(actions).map(
      ([symbol, text]) => [normalize(symbol, dialect), parseAction(text)] as const,
    ),
  ]);
}

/** What is wrong with a word, if anything, as the end of a sentence about it. */
export function wordProblem(word: string, dialect: Dialect): string | undefined {
  let open = 0;
  for (const { symbol, amount } of splitterOf({ dialect })(word)) {
    if (symbol === '[') open++;
    if (symbol === ']' && --open < 0) return 'has a ] with no [ before it';
    if (amount && amount.length > 100) return `has a number of more than 100 digits after ${symbol}`;
    if (amount && /^1\/[^1-9]*$/.test(amount)) return `divides by zero after ${symbol}`;
  }
  return open ? 'has a [ that is never closed' : undefined;
}

export function symbolProblem(symbol: string, dialect: Dialect): string | undefined {
  if (/^[^\s[\]]$/u.test(symbol) || (dialect === 'book' && NAME.test(symbol))) return undefined;
  return 'must replace a single symbol that is not a bracket';
}

/** The rules that tie an L-system's fields together. */
export function checkLSystem(curve: LSystemCurve, budget: Budget): void {
  const { axiom, angle, heading = 0, dialect, draw, actions = {}, choices = {} } = curve;
  const rules = choicesOf(curve).map(([symbol, some]) => [symbol, some.map(({ word }) => word)] as const);
  const texts = [...rules.flatMap(([, words]) => words), ...Object.values(actions)];
  const length = texts.reduce((total, word) => total + word.length + 1, axiom.length);
  if (length > LIMITS.lsystemSymbols)
    throw new FieldError(
      'curve.rules',
      `and the axiom may hold ${formatCount(LIMITS.lsystemSymbols)} characters, not ${formatCount(length)}`,
    );
  if (draw !== undefined && dialect !== 'book')
    throw new FieldError('curve.draw', 'goes only with the "book" dialect');
  checkExact('curve.angle', angle, budget);
  checkExact('curve.heading', heading, budget);
  for (const [symbol, action] of Object.entries(actions)) {
    if (symbolProblem(symbol, dialect))
      throw new FieldError(
        'curve.actions',
        `cannot be given to ${describe(symbol)}, which is not one symbol`,
      );
    checkExact('curve.actions', parseAction(action).amount ?? 0, budget);
  }
  for (const [symbol, some] of Object.entries(choices))
    if (!some.some(({ weight }) => weight))
      throw new FieldError('curve.choices', `for ${describe(symbol)} all weigh nothing`);

  const axiomProblem = wordProblem(axiom, dialect);
  if (axiomProblem) throw new FieldError('curve.axiom', axiomProblem);
  const seen = new Set<string>();
  for (const [symbol, words] of rules) {
    const twice = seen.has(normalize(symbol, dialect)) ? 'is given twice' : undefined;
    const problem =
      symbolProblem(symbol, dialect) ??
      twice ??
      words.map((word) => wordProblem(word, dialect)).find(Boolean);
    if (problem) throw new FieldError('curve.rules', `has a rule for ${describe(symbol)} that ${problem}`);
    seen.add(normalize(symbol, dialect));
  }
}

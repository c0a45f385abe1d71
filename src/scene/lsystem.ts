import * as v from 'valibot';
import type { Exact } from '../math/expression';
import { describe, FieldError, formatCount } from './errors';
import { accepting, checkExact, choice, exact, isRecord, record, text, whole, type Field } from './fields';
import { LIMITS } from './limits';

const DIALECTS = ['book', 'fractint'] as const;
export type Dialect = (typeof DIALECTS)[number];

export interface LSystemCurve {
  type: 'lsystem';
  axiom: string;
  rules: Record<string, string>;
  angle: Exact;
  /** Degrees from +x at which the turtle starts; 0 if left out. */
  heading?: Exact;
  depth: number;
  dialect: Dialect;
  /** The symbols that draw in the book dialect; "F" if left out. */
  draw?: string;
}

/** One symbol of a word, with the number that follows it if it takes one. */
export interface Command {
  symbol: string;
  amount?: string;
}

export const lsystemFields: Field<LSystemCurve> = record({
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
  heading: v.optional(exact),
  depth: v.optional(whole(0, LIMITS.lsystemDepth), 4),
  dialect: v.optional(choice(DIALECTS), 'book'),
  draw: v.optional(text),
});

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

export function splitWord(word: string, dialect: Dialect): Command[] {
  return [...normalize(word, dialect).matchAll(COMMAND[dialect])].map(([all, symbol, prefix, digits]) =>
    symbol ? { symbol, amount: amountOf(prefix, digits) } : { symbol: all },
  );
}

export function splitRules({
  rules,
  dialect,
}: Pick<LSystemCurve, 'rules' | 'dialect'>): Map<string, Command[]> {
  return new Map(
    Object.entries(rules).map(([symbol, word]) => [normalize(symbol, dialect), splitWord(word, dialect)]),
  );
}

export function drawingSymbols({ dialect, draw = 'F' }: Pick<LSystemCurve, 'dialect' | 'draw'>): Set<string> {
  return new Set(dialect === 'fractint' ? 'FD' : draw.replace(/[\s,]/g, ''));
}

/** What is wrong with a word, if anything, as the end of a sentence about it. */
export function wordProblem(word: string, dialect: Dialect): string | undefined {
  let open = 0;
  for (const { symbol, amount } of splitWord(word, dialect)) {
    if (symbol === '[') open++;
    if (symbol === ']' && --open < 0) return 'has a ] with no [ before it';
    if (amount && amount.length > 100) return `has a number of more than 100 digits after ${symbol}`;
    if (amount && /^1\/[^1-9]*$/.test(amount)) return `divides by zero after ${symbol}`;
  }
  return open ? 'has a [ that is never closed' : undefined;
}

export function symbolProblem(symbol: string): string | undefined {
  return /^[^\s[\]]$/u.test(symbol) ? undefined : 'must replace a single symbol that is not a bracket';
}

/** The rules that tie an L-system's fields together. */
export function checkLSystem({ axiom, rules, angle, heading = 0, dialect, draw }: LSystemCurve): void {
  const length = Object.values(rules).reduce((total, word) => total + word.length + 1, axiom.length);
  if (length > LIMITS.lsystemSymbols)
    throw new FieldError(
      'curve.rules',
      `and the axiom may hold ${formatCount(LIMITS.lsystemSymbols)} characters, not ${formatCount(length)}`,
    );
  if (draw !== undefined && dialect !== 'book')
    throw new FieldError('curve.draw', 'goes only with the "book" dialect');
  checkExact('curve.angle', angle);
  checkExact('curve.heading', heading);

  const axiomProblem = wordProblem(axiom, dialect);
  if (axiomProblem) throw new FieldError('curve.axiom', axiomProblem);
  const seen = new Set<string>();
  for (const [symbol, word] of Object.entries(rules)) {
    const twice = seen.has(normalize(symbol, dialect)) ? 'is given twice' : undefined;
    const problem = symbolProblem(symbol) ?? twice ?? wordProblem(word, dialect);
    if (problem) throw new FieldError('curve.rules', `has a rule for ${describe(symbol)} that ${problem}`);
    seen.add(normalize(symbol, dialect));
  }
}

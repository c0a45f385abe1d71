import { evaluate, type Exact } from '../../../math/expression';
import { describe } from '../../errors';
import { SURE, type Key } from './names';
import { quantityIn } from './numbers';
import type { Statement } from './statements';

/** One way to rewrite a symbol. The axiom is the word of no symbol. */
export interface Rule {
  symbol: string;
  word: string;
  weight?: number;
  line?: number;
}

const MAX_NOTES = 10;
/** So that a text of nothing but bad numbers is soon done with. */
const MAX_TRIES = 50;

/** A comment counts for less than any name outside one. */
export const weightOf = ({ sure, isComment }: Statement): number => sure - (isComment ? 2.5 : 0);

export const refusal = (line: number | undefined, why: string): Error =>
  new Error(line ? `Line ${line}: ${why}` : why[0].toUpperCase() + why.slice(1));

export function shortened(notes: Iterable<string>): string[] {
  const distinct = [...new Set(notes)];
  const more = distinct.length - MAX_NOTES;
  return more > 1 ? [...distinct.slice(0, MAX_NOTES), `${more} more notes are left out.`] : distinct;
}

/** Hands out a text's statements and records which were used, so that none is dropped in silence. */
export class StatementPool {
  /** Numbers that the text gives names to. */
  readonly constants = new Map<string, string>();
  readonly notes: string[] = [];
  readonly used: Set<Statement>;
  /** Whether its rules are in strings, so that what is bare may be a program's own business. */
  readonly isCode: boolean;

  constructor(readonly all: Statement[]) {
    this.used = new Set(all.filter(({ kind }) => kind === 'label'));
    this.isCode = all.some(({ kind, isQuoted }) => kind === 'rule' && isQuoted);
    for (const { head, value, isComment } of all)
      if (!isComment && /^[\d.]+f?,?$/.test(value))
        this.constants.set(head.replace(/.* /, ''), String(parseFloat(value)));
  }

  /** The statements of a kind, the surest first. */
  every(kind: Statement['kind']): Statement[] {
    return this.all.filter((one) => one.kind === kind).sort((a, b) => weightOf(b) - weightOf(a));
  }

  /** `guess` becomes a note unless the statement is sure. */
  use(statement: Statement, guess: string, isSure = weightOf(statement) >= SURE.named): void {
    this.used.add(statement);
    if (!isSure) this.notes.push(`Line ${statement.line}${guess}.`);
  }

  /** Uses the surest number of a kind that `fits`. */
  number(
    key: Key,
    fits?: (n: number, one: Statement) => boolean,
    among = this.every(key),
  ): Exact | undefined {
    for (const statement of among.slice(0, MAX_TRIES)) {
      const { exact, isPartial } = quantityIn(statement.value, this.constants) ?? {};
      if (exact === undefined || fits?.(evaluate(exact).toNumber(), statement) === false) continue;
      for (const other of among) if (other.value === statement.value) this.used.add(other);
      const taken = isPartial ? `only the first number of ${describe(statement.value)}` : exact;
      this.use(statement, `: ${taken} was taken as the ${key}`, isPartial ? false : undefined);
      return exact;
    }
  }

  /** A sentence on each thing that was guessed or skipped, and the lines on which something was skipped. */
  report(): { notes: string[]; unread: number[] } {
    const read = new Set([...this.used].map(({ line }) => line));
    const skips = new Map<number, string>();
    for (const statement of this.all.filter((one) => !this.used.has(one))) {
      const { kind, line, isComment, sure, value, text, source } = statement;
      // What looks like no rule or setting matters only if it is all that a line holds.
      const isSlight = sure <= SURE.likely && (value.length < 2 || /prose|number|unknown/.test(kind));
      const isChatter = isComment && (sure <= SURE.likely || /remark|unknown/.test(kind));
      if (skips.has(line) || isChatter || (isSlight && read.has(line))) continue;
      const shown = (read.has(line) ? text.replace(/,$/, '') : source).replace(/[⟦⟧‹›]/g, '"');
      const quoted = `“${shown.length > 40 ? `${shown.slice(0, 40)}…` : shown}”`;
      const part = `${kind === 'remark' ? 'the remark ' : ''}${quoted}`;
      skips.set(line, `Line ${line}${read.has(line) ? `: ${part} was skipped` : ` was skipped: ${quoted}`}.`);
    }
    // A program has many lines to skip, and they must not crowd out a guess.
    return { notes: [...shortened(this.notes), ...shortened(skips.values())], unread: [...skips.keys()] };
  }
}

import { describe } from './errors';

/*
 * The one grammar of a written rule. A plain L-system takes those that have no context, condition or parameter.
 *
 *     rule    = [ left "<" ] symbol [ ">" right ] [ ":" condition ] arrow ( word [ ":" weight ] | choices )
 *     choices = "(" number ")" word { "|" "(" number ")" word }
 *     arrow   = "→" | "->" | "-->" | "=>" | "="
 *
 * A context or a condition of * is none.
 */

export interface WrittenRule {
  readonly left?: string;
  readonly symbol: string;
  readonly right?: string;
  readonly condition?: string;
  readonly word: string;
  readonly weight?: string;
}

const PLAIN = /^(\S[^:]*?)\s*(?:→|[-−–]{1,2}>|=>?)\s*(.*)$/s;
/** In a condition, = compares. */
const CONDITIONAL = /^(\S[^:]*?)\s*:(.*?)(?:→|[-−–]{1,2}>|=>)\s*(.*)$/s;
const CONTEXTS = /^(?:([^<>]+)<(?=.))?\s*(\S[^>]*?)\s*(?:>(.+))?$/s;
const WEIGHTED = /^\((\d*\.?\d+(?:e-?\d+)?)\)(.*)$/s;

const given = (text?: string): string | undefined => (text?.trim() === '*' ? undefined : text?.trim());

/** One rule for each of a line's choices. Throws if it is no rule. */
export function rulesIn(line: string): WrittenRule[] {
  const text = line.trim();
  const [, head, condition, body] =
    CONDITIONAL.exec(text.replace(PLAIN, '')) ?? PLAIN.exec(text)?.toSpliced(2, 0, '*') ?? [];
  const [, left, symbol, right] = CONTEXTS.exec(head ?? '') ?? [];
  if (!symbol) throw new Error(`expected a rule such as F -> F+F or F = F+F, not ${describe(text)}`);
  const start = { left: given(left), symbol, right: given(right), condition: given(condition) };
  if (!WEIGHTED.test(body)) {
    const [, word = body, weight] = /^(.*):\s*([\w.(][^:]*)$/s.exec(body) ?? [];
    return [{ ...start, word: word.trim(), weight }];
  }
  return body.split(/\|\s*(?=\([\d.e-]+\))/).map((choice) => {
    const [, weight, word] = WEIGHTED.exec(choice) ?? [];
    if (!weight) throw new Error(`expected a weight such as (0.5), not ${describe(choice)}`);
    return { ...start, word: word.trim(), weight };
  });
}

const headOf = ({ left, symbol, right, condition }: WrittenRule): string =>
  [left && `${left} <`, symbol, right && `> ${right}`, condition && `: ${condition}`]
    .filter(Boolean)
    .join(' ');

export const formatRule = (rule: WrittenRule): string =>
  [headOf(rule), '->', rule.word, rule.weight && `: ${rule.weight}`].filter(Boolean).join(' ');

/** What a rule has that only a plant can read. */
export const plantFeatureOf = ({ left, symbol, right, condition }: WrittenRule): string | undefined =>
  /.\(/.test(symbol) ? 'parameters' : (left ?? right) ? 'a context' : condition && 'a condition';

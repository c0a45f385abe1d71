import { describe } from '../../errors';
import { refusal, weightOf, type StatementPool } from './statement-pool';
import { SURE } from './names';
import type { Rule } from './statement-pool';
import type { Statement } from './statements';

/** The axiom is the surest word that the rules or the turtle can do something with. */
export function axiomOf(pool: StatementPool): Rule | undefined {
  const rules = pool.all.filter(({ kind }) => kind === 'rule');
  const starts = new Set(['F', ...rules.map(({ head }) => head[0])]);
  const known = new Set([...starts, ...rules.flatMap(({ value }) => [...value])]);
  const continues = ({ kind, value, line }: Statement): boolean =>
    kind === 'word' && line > rules[0]?.line && /^[-+[\]]|^\w \w+$/.test(value);
  // A figure's letter, a page's number and a title can all look like words.
  const fits = (one: Statement): boolean =>
    [...one.value].some((symbol) => starts.has(symbol)) ||
    (weightOf(one) >= SURE.named && (one.value.match(/[\d,]/g) ?? []).every((digit) => known.has(digit)));
  // Each doubt weighs more than all those after it.
  const doubtsOf = ({ value, isQuoted }: Statement): boolean[] => [
    [...value].some((symbol) => /\p{L}/u.test(symbol) && !known.has(symbol)),
    pool.isCode && !isQuoted,
    /^([a-z]|\d+)$/.test(value),
    value === 'f',
    pool.isCode && !/[-+]/.test(value),
  ];
  const axiom = pool.all
    .filter((one) => /axiom|string|word|number/.test(one.kind) && fits(one) && !continues(one))
    .map((one) => ({
      one,
      score: doubtsOf(one).reduce((sum, doubt, i) => sum - Number(doubt) / 2 ** i, weightOf(one)),
    }))
    .sort((a, b) => b.score - a.score)[0]?.one;
  if (!axiom) return undefined;
  const { kind, head, value, line, isQuoted } = axiom;
  for (const other of pool.every('axiom')) {
    const isRival = other.head === head && other.isQuoted === isQuoted && other.sign !== 'gap';
    const [first, second] = [other.line, line].sort((a, b) => a - b);
    if (other.value.replaceAll(' ', '') === value.replaceAll(' ', '')) pool.used.add(other);
    else if (isRival && weightOf(other) === SURE.exact)
      throw refusal(second, `the axiom is given again, after line ${first}. Take one definition at a time`);
  }
  // Books put it bare, above the rules.
  const isUsual = !head[1] && /word|number/.test(kind) && !pool.isCode && line <= (rules[0]?.line ?? line);
  pool.use(axiom, `: ${describe(value)} was taken as the axiom`, isUsual || undefined);
  return { symbol: '', word: value, line };
}

/** With no axiom, it starts from the first rule that does more than lengthen its symbol. */
export function startOf(rules: Rule[]): string {
  if (rules.some(({ symbol }) => symbol === 'S') && !rules.some(({ word }) => word.includes('S'))) return 'S';
  return (rules.find(({ symbol, word }) => word.replaceAll(symbol, '').trim()) ?? rules[0]).symbol;
}

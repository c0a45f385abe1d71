import { describe } from '../../errors';
import { normalize, symbolProblem, wordProblem, type Dialect, type LSystemCurve } from '../../lsystem';
import { AS_A_PLANT, needsPlant } from './commands';
import { refusal, type Rule, type StatementPool } from './statement-pool';
import type { Statement } from './statements';

type Fields = Pick<LSystemCurve, 'rules' | 'choices'>;

const WEIGHT = String.raw`\d*\.\d+%?|\d+\/\d+|\d+%`;
const BRACKETED = String.raw`[({] ?(?:p ?= ?)?(?:${WEIGHT}|\d+) ?[)}]`;
/** (0.5) F, F (0.5), and the 0.5 that a PDF drops from above the arrow. */
const IN_HEAD = new RegExp(String.raw`^${BRACKETED}(?=.)|(?<=.)-* ?(?:${BRACKETED}|\d*\.\d+|\d+%)$`);
/** (0.5) word, 0.5 word, word : 0.5 and word (0.5). */
const IN_BODY = new RegExp(
  String.raw`^${BRACKETED}|^(?:${WEIGHT}):?(?= |$)|(?:: ?(?:${WEIGHT}|\d+)| ${BRACKETED})$`,
);

/** Takes a weight off a text, if it has one. */
function weighed(text: string, pattern: RegExp): [rest: string, weight?: number] {
  const [, top, percent, bottom = percent ? 100 : 1] =
    pattern.exec(text)?.[0].match(/([\d.]+)(%)?(?:\/(\d+))?/) ?? [];
  return [text.replace(pattern, '').trim(), top ? Number(top) / Number(bottom) : undefined];
}

/** A statement is several rules if bars part it, and each side has a weight. */
function rulesIn({ head, value, line }: Statement, beside?: number): Rule[] {
  const [name, inHead = beside] = weighed(head, IN_HEAD);
  const symbol = normalize(name.replace(/^([A-Z]) ([a-z])$|^\* ?< ?(\S) ?> ?\*$/, '$1$2$3'), 'book');
  if (/\w ?\(.*\)/.test(symbol)) throw needsPlant('Rules with parameters', symbol, line, AS_A_PLANT);
  if (/\S ?[<>] ?\S/.test(symbol)) throw needsPlant('Rules that depend on context', symbol, line, AS_A_PLANT);
  const problem = symbolProblem(symbol, 'book');
  if (problem) throw refusal(line, `the rule for ${describe(head)} ${problem}`);
  if (value.includes('→')) throw refusal(line, 'one rule runs into another. Put each on a line of its own');
  const sides = value.split(/(?<= |^)\|(?= |$)|\|(?=\()/).map((side) => weighed(side.trim(), IN_BODY));
  const words = sides.every(([, weight]) => weight !== undefined) ? sides : [weighed(value, IN_BODY)];
  return words.map(([word, weight = inHead]) => {
    return { symbol, weight, line, word: word.replace(/^([εϵλ∅*]|\(?(empty|nothing)\)?)$/, '') };
  });
}

/** Whether a word that has its line to itself may be more of a rule. A program indents such a string, or adds it. */
function follows(rule: Statement, last: Statement, { kind, value, source, indent }: Statement): boolean {
  if (!rule.isQuoted)
    return kind === 'word' && value === source.replace(/;$/, '') && !/^\(?[a-z]\)?$/.test(value);
  if (kind !== 'string') return false;
  const joint = /⟧([ +\\]*\n[ +]*)⟦[^⟧]*⟧[ +\\,;)}]*$/.exec(`${last.source}\n${source}`)?.[1];
  return !!joint && (joint.includes('+') || indent > rule.indent);
}

/** Joins each rule to the lines that continue it, but for one that was taken as the axiom. */
export function continueRules(pool: StatementPool): void {
  let [open, last]: (Statement | undefined)[] = [];
  for (const one of pool.all.filter(({ isComment }) => !isComment)) {
    const { kind, value, line } = one;
    if (open?.isQuoted && line === last!.line && kind !== 'rule') continue;
    if (!open || pool.used.has(one) || open.isQuoted !== pool.isCode || !follows(open, last!, one))
      open = kind === 'rule' ? one : undefined;
    else if (/^\w \w+$/.test(value))
      throw refusal(
        line,
        `expected a rule such as F → F+F, or a setting such as angle: 60, not ${describe(value)}`,
      );
    else {
      pool.use(one, ' was taken to continue the rule before it', open.isQuoted || !open.value);
      open.value += value;
    }
    last = one;
  }
}

/** The rules of a text, or those that it applies only for drawing. A symbol may have several if they have weights. */
export function rulesOf(pool: StatementPool, kind: 'rule' | 'interpretation'): Rule[] {
  const statements = pool.all.filter((one) => one.kind === kind);
  const weights = pool.all.filter((one) => one.kind === 'weight');
  const firsts = new Map<string, Rule>();
  const rules = statements.flatMap((statement, i) => {
    const beside = weights.length === statements.length && pool.number('weight', undefined, [weights[i]]);
    pool.use(statement, `: a rule for ${statement.head} was taken from it`);
    return rulesIn(statement, Number(beside) || undefined);
  });
  return rules.filter((rule) => {
    const { symbol, word, weight, line } = rule;
    const first = firsts.get(symbol);
    if (!first) return firsts.set(symbol, rule);
    if (first.weight !== undefined && weight !== undefined) return true;
    const advice = `For a random choice give each a weight, as in ${symbol} → (0.5) …`;
    if (first.word.replaceAll(' ', '') !== word.replaceAll(' ', ''))
      throw refusal(line, `${describe(symbol)} already has a rule. ${advice}`);
  });
}

/** Throws on a word that no turtle can walk, and takes the spaces out of any other. */
export function checkWord(rule: Rule, dialect: Dialect, notes: string[]): void {
  const { symbol, word, line } = rule;
  const problem = wordProblem(word, dialect);
  if (problem) throw refusal(line, `the ${symbol ? `rule for ${describe(symbol)}` : 'axiom'} ${problem}`);
  const advice = 'For a random choice, give each side a weight.';
  if (symbol && word.includes(' | '))
    notes.push(`| in the rule for ${symbol} was taken to turn round. ${advice}`);
  if (/^[-+]$/.test(symbol) && !/[-+]/.test(word))
    notes.push(`The rule for ${symbol} leaves no turn in its place.`);
  rule.word = word.replaceAll(' ', '');
}

/** Rules as a curve holds them. */
export function fieldsOf(list: Rule[], notes: string[]): Fields {
  const bySymbol = new Map<string, Rule[]>(list.map(({ symbol }) => [symbol, []]));
  for (const rule of list) bySymbol.get(rule.symbol)!.push(rule);
  const fields: Fields = { rules: {} };
  for (const [symbol, some] of bySymbol) {
    const { weight = 1 } = some[0];
    const isChance = !some[1] && weight < 1;
    if (isChance) some.push({ symbol, word: symbol, weight: Number((1 - weight).toFixed(9)) });
    if (isChance)
      notes.push(`${symbol} has one rule, of weight ${weight}, so the rest of the time it stays as it is.`);
    if (some[1])
      (fields.choices ??= {})[symbol] = some.map(({ weight, word }) => ({ weight: weight!, word }));
    else fields.rules[symbol] = some[0].word;
  }
  return fields;
}

const listOf = ({ rules, choices = {} }: Fields): Rule[] => [
  ...Object.entries(rules).map(([symbol, word]) => ({ symbol, word })),
  ...Object.entries(choices).flatMap(([symbol, some]) => some.map((choice) => ({ symbol, ...choice }))),
];

/** One rule to a line, as they are read. */
export const formatRules = (fields: Fields): string =>
  listOf(fields)
    .map(
      ({ symbol, weight, word }) =>
        `${symbol} → ${weight === undefined ? '' : `(${Number(weight.toFixed(6))}) `}${word}`,
    )
    .join('\n');

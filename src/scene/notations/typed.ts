import { checkCurve } from '../curve';
import { describe, messageOf } from '../errors';
import { normalize, symbolProblem, symbolsOf, wordsOf, type Dialect, type LSystemCurve } from '../lsystem';
import { plantFeatureOf, rulesIn } from '../rule';
import { splitLines } from '../text';
import { refuseUndrawn } from './published/commands';
import { refusal, type Rule } from './published/statement-pool';
import { guessActions, neededActions } from './published/meanings';
import { checkWord, fieldsOf } from './published/rules';

// What is typed in the panel. Unlike a pasted definition it is read by the strict grammar of ../rule.ts, one rule to a line.

const MAKE_A_PLANT = 'Press Make it a plant, and type it there';

/** Where the meanings of a curve's symbols come from, while its words are edited. */
export interface Meanings {
  /** The curve as it was opened. Going by it, and not by the last edit, a pause in typing changes nothing. */
  readonly opened: LSystemCurve;
  /** The actions that the user has set. */
  readonly set?: Partial<Record<Dialect, Record<string, string>>>;
}

/** Checks a word, and takes its spaces out. Odd symbols that the opened curve has are let pass. */
function checked(rule: Rule, { dialect }: LSystemCurve, known: Set<string>, notes: string[]): Rule {
  // Without spaces or a comma round it, "->" is a turn and a change of length.
  if (/[→=]|\s->\s|[,;]\s*\w+\s*->/.test(rule.word) && !known.has('='))
    throw refusal(rule.line, 'one rule runs into another. Put each on a line of its own');
  checkWord(rule, dialect, notes);
  if (dialect === 'book') refuseUndrawn(rule, known, `. ${MAKE_A_PLANT}`);
  return rule;
}

function plainRulesIn(text: string, line: number, dialect: Dialect): Rule[] {
  try {
    return rulesIn(text).map((rule) => {
      const feature = plantFeatureOf(rule);
      if (feature) throw new Error(`only a plant reads a rule with ${feature}. ${MAKE_A_PLANT}`);
      const symbol = normalize(rule.symbol, dialect);
      const problem = symbolProblem(symbol, dialect);
      if (problem) throw new Error(`the rule for ${describe(rule.symbol)} ${problem}`);
      const weight = Number(rule.weight);
      // A colon that no number follows is a symbol.
      const word = rule.weight && !(weight >= 0) ? `${rule.word}:${rule.weight}` : rule.word;
      return { symbol, word, line, weight: weight >= 0 ? weight : undefined };
    });
  } catch (error) {
    throw refusal(line, messageOf(error));
  }
}

type Words = Partial<Pick<LSystemCurve, 'axiom' | 'rules' | 'choices' | 'dialect'>>;

/** Throws on the first line that is no rule, and names it. */
export function typedRules(text: string, curve: LSystemCurve, { opened }: Meanings, notes: string[]): Words {
  const known = symbolsOf(wordsOf(opened));
  const firsts = new Map<string, Rule>();
  const rules = splitLines(text).flatMap((source, index) => {
    const bare = source.replace(known.has('/') ? /^\s*\/\/.*/ : /(^|\s)\/\/.*/, '').trim();
    return (bare ? plainRulesIn(bare, index + 1, curve.dialect) : []).map((rule) => {
      const { symbol, weight, line } = rule;
      if (/^(axiom|angle|depth|heading|seed)$/i.test(symbol) && !known.has(symbol))
        throw refusal(line, `${describe(symbol)} has a field of its own. Only rules go here`);
      const first = firsts.get(symbol);
      if (first && (first.weight === undefined || weight === undefined))
        throw refusal(
          line,
          `${describe(symbol)} has a rule on line ${first.line}. For a random choice give each a weight, as in ${symbol} -> (0.5) …`,
        );
      firsts.set(symbol, first ?? rule);
      return checked(rule, curve, known, notes);
    });
  });
  return { choices: undefined, ...fieldsOf(rules, notes) };
}

export const typedAxiom = (word: string, curve: LSystemCurve, { opened }: Meanings): Words => ({
  axiom: checked({ symbol: '', word }, curve, symbolsOf(wordsOf(opened)), []).word,
});

/** What each symbol of a curve does: as the user set it, else as it was opened, else as is usual, with a note. */
export function withMeanings(curve: LSystemCurve, { opened, set }: Meanings, notes: string[]): LSystemCurve {
  const own = set?.[curve.dialect];
  const before = symbolsOf(wordsOf(opened));
  const hasF = symbolsOf(wordsOf({ ...curve, actions: opened.actions })).has('F');
  // Where F comes or goes it is another system, and the old meanings would mislead.
  const isSame = curve.dialect === opened.dialect && (curve.dialect !== 'book' || before.has('F') === hasF);
  const { draw, actions } = isSame ? opened : ({} as LSystemCurve);
  const plain = checkCurve({ ...curve, draw, actions }) as LSystemCurve;
  const settled = new Set([...(isSame ? before : []), ...Object.keys({ ...actions, ...own })]);
  const guessed = curve.dialect === 'book' ? guessActions(plain, settled, notes) : {};
  return { ...plain, actions: neededActions({ ...plain, actions: { ...actions, ...guessed, ...own } }) };
}

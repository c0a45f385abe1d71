import { describe } from '../../errors';
import type { Stated } from './actions';
import { refusal, type Rule, type StatementPool } from './statement-pool';
import { quantityIn } from './numbers';

const COMMAND = /([-+FfG!_#;,])\(((?:[^()]|\([^()]*\)){1,40})\)/g;
/** The letter that begins its name, and its action. */
const COMMANDS: Record<string, string> = {
  '+': 'Lturn ',
  '-': 'Rturn -',
  F: 'Fdraw ',
  G: 'Gdraw ',
  f: 'Mmove ',
};

const unsupported = (what: string, { word, line }: Rule, advice = ''): Error =>
  refusal(line, `${what} are not supported, as in ${describe(word)}${advice}`);

/** A plant is read only from rules that stand one to a line, and not from a program or a table. */
export const AS_A_PLANT =
  '. To draw it as a plant, write its axiom as "axiom: …", and each rule on a line with ->';

export const needsPlant = (what: string, example: string, line: number | undefined, advice: string): Error =>
  refusal(line, `${what} need a plant, as in ${describe(example)}${advice}`);

/** Throws if a word needs a plant. `known` symbols have a meaning already. */
export function refuseUndrawn(
  { word, line }: Rule,
  known: ReadonlySet<string>,
  advice: string,
  aboutSwap = '',
): void {
  const bare = word.replace(/\([^()]*\)/g, '()');
  const has = (symbols: string): boolean => [...symbols].some((one) => bare.includes(one) && !known.has(one));
  if (has('()') && /(?<![&^\\/])\((?=[^()]*[\da-z])[^()]*\)/.test(word))
    throw needsPlant('Symbols with parameters', word, line, advice);
  if (has('&^\\/')) throw needsPlant('Turns in 3D', word, line, (!has('^\\/') && aboutSwap) || advice);
}

/** Rewrites words in the book dialect. A command with a constant, such as +(70), becomes a symbol with an action, such as L70. */
export function translate(
  rules: Rule[],
  interpretation: Rule[],
  pool: StatementPool,
  { actions, aliases, known }: Stated,
): void {
  // Where digits are symbols, a name must not run into them.
  const mark = [...rules, ...interpretation].some(({ symbol, word }) =>
    /\d/.test(symbol + word.replace(COMMAND, '')),
  )
    ? 'q'
    : '';
  const nameOf = (all: string, symbol: string, argument: string, rule: Rule): string => {
    const { exact, rest, isPartial } = quantityIn(argument, pool.constants) ?? {};
    if (exact === undefined || rest || isPartial) return all;
    if (symbol === rule.symbol && !interpretation.includes(rule))
      throw needsPlant(
        'Symbols with parameters',
        all,
        rule.line,
        `, where ${symbol} is also rewritten${AS_A_PLANT}`,
      );
    const command = COMMANDS[symbol];
    if (!command) pool.notes.push(`${symbol}(…) was ignored: elsewhere that sets a width or a colour.`);
    if (!command) return '';
    const digits = String(exact).replace(/\D/g, (sign) => 'pmdxbca'['.-/*()'.indexOf(sign)] ?? 'e');
    const name = `${command[0]}${mark}${digits.slice(0, 16)}${mark}`;
    actions[name] = command.slice(1) + (Number(exact) >= 0 ? exact : `(${exact})`);
    pool.notes.push('Each command with a constant became a symbol of its own, which no rule rewrites.');
    return name;
  };
  const rewrite = (rule: Rule): void => {
    rule.word = rule.word
      .replaceAll(' ', '')
      .replace(COMMAND, (all, symbol, argument) => nameOf(all, symbol, argument, rule));
    refuseUndrawn(rule, known, AS_A_PLANT, '. Where & swaps left and right, write "& => swapAngle()" too');
    rule.word = [...rule.word].map((symbol) => aliases.get(symbol) ?? symbol).join('');
  };
  const rewritten = new Set(rules.map(({ symbol }) => symbol));
  for (const rule of interpretation) {
    rewrite(rule);
    const action = new Map(Object.entries({ F: 'draw', f: 'move', '': 'nothing', ...actions })).get(
      rule.word,
    );
    if (action) actions[rule.symbol] = action;
    else if (![rule.symbol, ...rule.word].some((one) => rewritten.has(one)))
      aliases.set(rule.symbol, rule.word);
    else throw unsupported('Interpretations of several steps', rule, ', where symbols are also rewritten');
  }
  rules.forEach(rewrite);
}

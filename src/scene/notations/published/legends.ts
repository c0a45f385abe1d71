import { isProse } from './words';

/** What a legend, a sentence or a call says that a symbol does. `forward` leaves open whether it draws. */
export interface Effect {
  readonly verb: 'left' | 'right' | keyof typeof VERBS;
  /** A length, degrees or a colour. */
  readonly amount?: string;
  /** Whether it is written as anvaka's playground writes it, which leaves nothing to guess. */
  readonly isCall: boolean;
  /** For a bracket that also turns. */
  readonly side?: 'left' | 'right';
}

const VERBS = {
  roll: /^rotate[xy]\(/,
  color: /^(?:set|ch)color ?\(/,
  swap: /^swapangle/,
  push: /\b(?:push|save|store)/,
  pop: /\b(?:pop|restore)/,
  move: /^move ?\(|(?:move|forward|go).*(?:without|no[tn]?[- ]?(?:draw|line)|pen ?up)/,
  nothing: /nothing|no (?:action|draw)|not (?:correspond|draw)|ignored|^nul|^no-?op/,
  draw: /draw|^line\b|^(?!move|go).*forward/,
  forward: /\b(?:move|go)/,
  turn: /\bturn|rotat|left|right|clockwise/,
};

/** Reads descriptions such as "draw forward", `rotate(60)` and `turn_left`. A word of symbols has none. */
export function effectIn(description: string): Effect | undefined {
  const [first] = description.match(/[^\s⟦⟧]+/) ?? [''];
  if (!isProse(first) && !/^(?:pop|go|do|no)\b/i.test(first)) return undefined;
  const [sentence] = description
    .trim()
    .slice(0, 80)
    .split(/\. |(?<!\(⟦.*)⟧/);
  const text = sentence.replace('⟦', '').replaceAll('_', ' ').toLowerCase();
  const verb = (Object.keys(VERBS) as (keyof typeof VERBS)[]).find((verb) => VERBS[verb].test(text));
  const [, argument] = /^(?:draw|move|rotate[xyz]?|push|pop|\w+color|swapangle) ?\((.*)\)/.exec(text) ?? [];
  const side = /left|(?:anti|counter)[- ]?clock/.test(text)
    ? 'left'
    : /right|clockwise/.test(text)
      ? 'right'
      : undefined;
  // A number within a formula is not the amount.
  const amount = argument?.replace('⟧', '') ?? /(?<![\w.]|[*/+] ?)-?\d+(?:\.\d+)?/.exec(text)?.[0];
  return verb && { verb: (verb === 'turn' && side) || verb, amount, isCall: argument !== undefined, side };
}

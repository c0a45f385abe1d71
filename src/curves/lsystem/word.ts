import { wordsOf, type Command, type LSystemCurve } from '../../scene/lsystem';
import { variantsIn, wordOf, type Variant } from './variants';

/** Rules that remove symbols can take any number of rewritings to give one more. */
const MOST_REWRITINGS = 100_000;

/** The word at a depth, or its first `most` characters and an ellipsis. */
export function startOfWord(curve: LSystemCurve, depth: number, most: number): string {
  const { axiom, rules } = wordsOf(curve);
  const { choices, seed = 1 } = curve;
  let text = '';
  let work = 0;
  /** Says whether it came to the word's end. */
  function write(word: readonly Command[], variant: Variant): boolean {
    const nextIndex = choices ? variantsIn(variant, seed) : () => 0;
    return word.every(({ symbol, amount }) => {
      const rule = variant.generation < depth && amount === undefined ? rules.get(symbol) : undefined;
      if (text.length >= most || ++work > MOST_REWRITINGS) return false;
      if (!rule) return !!(text += symbol + (amount ?? ''));
      const child = { symbol, generation: variant.generation + 1, index: nextIndex() };
      return write(wordOf(rule, child, seed), child);
    });
  }
  return write(axiom, { symbol: '', generation: 0, index: 0 }) ? text : `${text}…`;
}

import type { ExactPlacement } from '../../engine/geometry/placement';
import { FieldError } from '../../scene/errors';
import type { Command, LSystemCurve, Words } from '../../scene/lsystem';
import type { Motions, DrawingState, Turtle } from './turtle';
import { variantsIn, wordOf, type Variant } from './variants';

/** A word with its symbols rewritten some number of times: what it draws, and its net effect on the turtle. */
export interface Expansion {
  readonly key: string;
  readonly net: Turtle;
  readonly children: readonly Child[];
}

/** A smaller expansion in its place, or else one segment in a colour. */
export interface Child {
  readonly at: ExactPlacement;
  readonly inner?: Expansion;
  readonly color: number;
  /** Whether a branch opens just before it. */
  readonly forks: boolean;
}

/** Expands each symbol once for each generation, variant and state, so the word itself is never built. */
export function expandAll(
  { axiom, rules }: Words,
  { depth, choices, seed = 1 }: LSystemCurve,
  motions: Motions,
  maxCommands: number,
): Map<string, Expansion> {
  const known = new Map<string, Expansion>();
  let work = 0;

  function expand(key: string, word: readonly Command[], variant: Variant, state?: DrawingState): Expansion {
    if ((work += word.length) > maxCommands)
      throw new FieldError('curve.depth', 'gives these rules too many different pieces to draw; lower it');
    const children: Child[] = [];
    const saved: { turtle: Turtle; children: number }[] = [];
    const nextIndex = choices ? variantsIn(variant, seed) : () => 0;
    let turtle = motions.start(state);
    for (const command of word) {
      const { position: shift, stride, state } = turtle;
      const forks = saved.at(-1)?.children === children.length;
      const rule =
        variant.generation < depth && command.amount === undefined ? rules.get(command.symbol) : undefined;
      if (rule) {
        const child = { symbol: command.symbol, generation: variant.generation + 1, index: nextIndex() };
        const key = `${child.symbol} ${child.generation} ${child.index} ${motions.keyOf(state)}`;
        const inner = known.get(key) ?? expand(key, wordOf(rule, child, seed), child, state);
        if (inner.children.length)
          children.push({ at: { turn: stride, shift, flip: 1 }, inner, color: state.color, forks });
        turtle = motions.follow(turtle, inner.net);
      } else if (command.symbol === '[') saved.push({ turtle, children: children.length });
      else if (command.symbol === ']') turtle = saved.pop()!.turtle;
      else {
        const move = motions.obey(turtle, command);
        if (move.drew) children.push({ at: { turn: move.drew, shift, flip: 1 }, color: state.color, forks });
        turtle = move.turtle;
      }
      motions.checkRange(turtle);
    }
    known.set(key, { key, net: turtle, children });
    return known.get(key)!;
  }

  expand('axiom', axiom, { symbol: '', generation: 0, index: 0 });
  return known;
}

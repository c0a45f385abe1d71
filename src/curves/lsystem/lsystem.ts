import { group, NOTHING } from '../../engine/geometry/group';
import type { Piece } from '../../engine/geometry/piece';
import { fromExact, type ExactPlacement } from '../../engine/geometry/placement';
import { segment } from '../../engine/geometry/segment';
import { tree, type Tree } from '../../engine/geometry/tree';
import { evaluate } from '../../math/expression';
import { log2 } from '../../math/fixed';
import { memo } from '../../math/memo';
import { maxOf, sum } from '../../math/scalar';
import type { Action } from '../../scene/actions';
import { FieldError } from '../../scene/errors';
import {
  actionsOf,
  allWords,
  wordsOf,
  type Command,
  type LSystemCurve,
  type Production,
  type Words,
} from '../../scene/lsystem';
import { levelledKind } from '../common/levelled';
import { sizesOf, type Ruler } from '../common/sizes';
import { expandAll, type Expansion } from './expansion';
import { COLORS, Motions } from './turtle';

/** The precision of the doubles that a walk uses, before any zoom asks for more. */
const FIRST_BITS = 64;
/** Past this many commands obeyed, a system has too many different pieces to open quickly. */
const MAX_COMMANDS = 500_000;

/**
 * Rounding errors multiply with every symbol of the unbuilt word, and where the step shrinks and grows again.
 * These many extra bits absorb them.
 */
function guardBits(words: Words, actions: Map<string, Action>, depth: number): number {
  const length = (word: readonly Command[], below: Map<string, bigint>): bigint =>
    word.reduce((total, { symbol }) => total + (below.get(symbol) ?? 1n), 1n);
  const longest = (productions: readonly Production[], below: Map<string, bigint>): bigint =>
    productions.map(({ word }) => length(word, below)).reduce((a, b) => (a > b ? a : b));
  let lengths = new Map<string, bigint>();
  for (let level = 0; level < depth; level++)
    lengths = new Map(
      [...words.rules].map(([symbol, productions]) => [symbol, longest(productions, lengths)]),
    );

  const bitsOf = memo((amount?: string) =>
    amount ? Math.abs(Math.log2(evaluate(amount).abs().toNumber() || 1)) : 0,
  );
  const factorOf = ({ symbol, amount }: Command): string | undefined =>
    symbol === '@' && amount
      ? amount
      : actions.get(symbol)?.verb === 'scale'
        ? actions.get(symbol)!.amount
        : undefined;
  const scaling = allWords(words).map((word) => sum(word.map((command) => bitsOf(factorOf(command)))));
  return Math.ceil(log2(length(words.axiom, lengths)) + Math.min(1100, (depth + 1) * maxOf(scaling)));
}

/** A piece, and the mean log₂ of its segments' lengths. */
interface Built {
  readonly piece: Piece;
  readonly stepSize: number;
}

function lsystemTree(curve: LSystemCurve): Tree {
  const [words, actions] = [wordsOf(curve), actionsOf(curve)];
  const commands = allWords(words).flat();
  const symbols = new Set(commands.map(({ symbol }) => symbol));
  const colored = commands.some(({ symbol, amount }) =>
    amount === undefined ? actions.get(symbol)?.verb === 'color' : 'C<>'.includes(symbol),
  );
  const guard = guardBits(words, actions, curve.depth);

  // Long numbers make each command dearer. A curve that passed is never refused later, when a zoom needs more bits.
  const maxCommands = MAX_COMMANDS / Math.max(1, guard / 600) ** 1.5;
  const expansions = memo((bits: number) =>
    expandAll(
      words,
      curve,
      new Motions(curve, symbols, bits + guard),
      bits === FIRST_BITS ? maxCommands : Infinity,
    ),
  );
  const exactChild = (key: string, index: number, bits: number): ExactPlacement => {
    const { turn, shift, flip } = expansions(bits).get(key)!.children[index].at;
    const cut = BigInt(guard);
    return { turn: [turn[0] >> cut, turn[1] >> cut], shift: [shift[0] >> cut, shift[1] >> cut], flip };
  };

  const built = new Map<Expansion, Built>();
  function build({ key, children }: Expansion): Built {
    const inners = children.map(({ inner, color }): Built => {
      return inner
        ? built.get(inner)!
        : { piece: segment(colored ? color / (COLORS - 1) : undefined), stepSize: 0 };
    });
    const total = inners.reduce((all, { piece }) => all + piece.count()!, 0n);
    let before = 0n;
    const share = (): number => Number((before << 64n) / total) / 2 ** 64;
    const parts = inners.map(({ piece }, i) => {
      const from = share();
      before += piece.count()!;
      const at = fromExact(children[i].at, FIRST_BITS + guard);
      return {
        piece,
        at,
        exact: (bits: number) => exactChild(key, i, bits),
        from,
        to: share(),
        weight: 2 ** (log2(piece.count()!) - log2(total)),
        reversed: false,
        forks: children[i].forks,
      };
    });
    const sizes = parts.map(
      ({ at, from, to }, i) => (to - from) * (inners[i].stepSize + Math.log2(at.scale || 1)),
    );
    return { piece: parts.length ? group(parts) : NOTHING, stepSize: sum(sizes) };
  }
  // The map lists every expansion after those inside it.
  for (const expansion of expansions(FIRST_BITS).values()) built.set(expansion, build(expansion));

  const { piece, stepSize } = built.get(expansions(FIRST_BITS).get('axiom')!)!;
  const filling = log2(piece.count()!) / Math.max(1, Math.log2(2 * piece.bounds.radius) - stepSize);
  return tree(piece, { colorDimension: colored ? 0 : Math.max(0, filling), isPile: filling > 2.001 });
}

/** A law is checked on at most this many levels. */
const MOST_PROOF = 24;

/** The counts of its symbols go by a linear recurrence, whose order bounds the levels that a law must hold for. */
function rulerOf(curve: LSystemCurve): Ruler {
  const order = Object.keys(curve.rules).length + 6;
  return {
    digits: 11,
    proof: curve.choices || order > MOST_PROOF ? undefined : order,
    at: memo((depth: number) => {
      try {
        return sizesOf(lsystemTree({ ...curve, depth }).root);
      } catch (error) {
        if (!(error instanceof FieldError)) throw error;
      }
    }),
  };
}

export const lsystem = levelledKind(lsystemTree, { converges: false, finest: () => 16, ruler: rulerOf });

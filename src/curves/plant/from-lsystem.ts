import { flatten } from '../../engine/geometry/segment-list';
import { evaluate } from '../../math/expression';
import { checkCurve } from '../../scene/curve';
import { actionsOf, allWords, wordsOf, type Command, type LSystemCurve } from '../../scene/lsystem';
import { segmentCounts } from '../../scene/notations/depth';
import type { PlantCurve } from '../../scene/plant';
import { formatRule } from '../../scene/rule';
import { lsystem } from '../lsystem/lsystem';
import { plant } from './plant';

const THICKNESS = 0.03;
/** A plant is checked against its L-system at the last level with at most this many segments. */
const CHECKED = 5000;
/** Names that mean nothing to a plant's turtle. */
const IDLE = /^(?![FGfg]$)(?:[A-Za-z][a-z\d]*|\d)$/;
const SPARE = [...'ABCDEHIJKLMNOPQRSTUVWXYZabcdehijkmnopqrstuvwxyz'];

const numberOf = (amount: string | number): number => Number(evaluate(amount).toNumber().toPrecision(12));

/** The axiom and the rules in a plant's notation. If the L-system changes its step, each symbol carries that as a parameter. */
function reworded(curve: LSystemCurve): Pick<PlantCurve, 'axiom' | 'rules'> {
  const words = wordsOf(curve);
  const actions = actionsOf(curve);
  const commands = allWords(words).flat();
  const verbOf = ({ symbol, amount }: Command): string | undefined =>
    amount === undefined
      ? actions.get(symbol)?.verb
      : symbol === '@'
        ? 'scale'
        : '\\/'.includes(symbol)
          ? 'turn'
          : 'color';
  const scales = commands.some((command) => verbOf(command) === 'scale');
  const spare = SPARE.filter((letter) => !commands.some(({ symbol }) => symbol === letter));
  const isOwn = (symbol: string): boolean => {
    const { verb, amount } = actions.get(symbol) ?? {};
    return (
      !amount &&
      (verb === 'draw' ? /^[FG]$/ : verb === 'move' ? /^[fg]$/ : verb ? /^$/ : /^[-+|[\]]$/).test(symbol)
    );
  };
  const names = new Map(
    [...words.rules.keys()].map((symbol) => [
      symbol,
      isOwn(symbol) || IDLE.test(symbol) ? symbol : spare.shift()!,
    ]),
  );
  /** What a symbol that is no command did goes with the symbol, so it is removed at the next level. */
  const removed = new Set<string>();

  function write(word: readonly Command[], length: string): string {
    const factors = [1];
    const lengthOf = (times = 1): string => {
      const factor = Number((times * factors.at(-1)!).toPrecision(12));
      return !scales || !length ? String(factor) : factor === 1 ? length : `${length}*${factor}`;
    };
    const module = (name: string): string => (scales && /\w/.test(name) ? `${name}(${lengthOf()})` : name);
    return word
      .map((command) => {
        const { symbol } = command;
        const verb = verbOf(command);
        const amount = command.amount ?? actions.get(symbol)?.amount;
        const name = command.amount === undefined ? names.get(symbol) : undefined;
        if (symbol === '[') factors.push(factors.at(-1)!);
        if (symbol === ']') factors.pop();
        if (verb === 'scale') factors[factors.length - 1] *= numberOf(amount!);
        if (command.amount === undefined && isOwn(symbol)) return module(symbol);
        const letter =
          verb === 'draw' ? 'G' : verb === 'move' ? 'g' : verb === 'turn' ? (symbol === '/' ? '-' : '+') : '';
        const value = verb === 'turn' ? numberOf(amount!) : letter && lengthOf(numberOf(amount ?? 1));
        if (!name) return letter && `${letter}(${value}${scales && names.has(letter) ? ',0,0' : ''})`;
        if (letter) removed.add(letter);
        return module(name) + (letter && `${letter}(${value},0)`);
      })
      .join('');
  }

  const rules = [...words.rules].flatMap(([own, productions]) => {
    const name = names.get(own)!;
    const symbol = scales && /\w/.test(name) ? `${name}(l)` : name;
    return productions.map(({ word, weight }) =>
      formatRule({ symbol, word: write(word, 'l'), weight: productions[1] && String(weight) }),
    );
  });
  const axiom = write(words.axiom, '');
  return { axiom, rules: [...rules, ...[...removed].map((letter) => `${letter}(x,y) ->`)] };
}

function drawsAlike(curve: LSystemCurve, made: PlantCurve): boolean {
  const counts = segmentCounts(curve, curve.depth);
  const depth = Math.max(
    0,
    counts.findLastIndex((count) => count <= CHECKED),
  );
  const own = flatten(lsystem.segments({ ...curve, depth, heading: 90 }));
  const other = flatten(plant.segments({ ...made, depth }));
  const slack = 1e-5 * own.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  return own.length === other.length && own.every((value, i) => Math.abs(value - other[i]) <= slack);
}

/** The same lines as a plant with a trunk, starting upwards. Throws if no plant draws them. Chance falls otherwise in a plant. */
export function plantOf(curve: LSystemCurve): PlantCurve {
  const { angle, depth, seed, choices } = curve;
  const made = checkCurve({
    type: 'plant',
    ...reworded(curve),
    angle,
    depth,
    seed,
    thickness: THICKNESS,
  }) as PlantCurve;
  if (choices || drawsAlike(curve, made)) return made;
  throw new Error(
    'A plant cannot draw this. It has no command that swaps left and right, no second heading, and no change of step that outlasts its rule',
  );
}

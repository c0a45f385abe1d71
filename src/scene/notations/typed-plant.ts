import { NAME } from '../../math/doubles';
import { describe, messageOf } from '../errors';
import type { PlantCurve } from '../plant';
import { formatRule, rulesIn, type WrittenRule } from '../rule';
import { splitLines } from '../text';
import { refusal } from './published/statement-pool';

/** Reads each line that is not empty or a comment, and names the one that `read` throws on. */
function byLine<Item>(text: string, read: (line: string) => Item[]): Item[] {
  return splitLines(text).flatMap((line, index) => {
    try {
      return /^\s*(\/\/ |$)/.test(line) ? [] : read(line);
    } catch (error) {
      throw refusal(index + 1, messageOf(error));
    }
  });
}

/** Weights are shares of their total. So that a lone rule of 0.3 applies three times in ten, it gets a fellow that changes nothing. */
export const withFellows = <Rule extends WrittenRule>(rules: readonly Rule[]): Rule[] =>
  rules.flatMap((rule) => {
    const rest = Number((1 - Number(rule.weight)).toFixed(9));
    const isLone = rules.every((other) => other === rule || !other.weight || other.symbol !== rule.symbol);
    return rest > 0 && isLone ? [rule, { ...rule, word: rule.symbol, weight: String(rest) }] : rule;
  });

export const typedPlantRules = (text: string): string[] => withFellows(byLine(text, rulesIn)).map(formatRule);

/** A plain number is kept as one, so that it can be varied. */
export const numberOrText = (text: string): number | string =>
  text && Number.isFinite(Number(text)) ? Number(text) : text;

export function typedConstants(text: string): PlantCurve['constants'] {
  const names = new Set<string>();
  const entries = byLine(text, (line) => {
    const [, name = '', value] = /^\s*(\S+?)\s*=\s*(.*?)\s*$/.exec(line) ?? [];
    if (!NAME.test(name))
      throw new Error(`expected a constant such as r = 0.6, not ${describe(line.trim())}`);
    if (names.size === names.add(name).size) throw new Error(`${describe(name)} is given twice`);
    return [[name, numberOrText(value)] as const];
  });
  return entries.length ? Object.fromEntries(entries) : undefined;
}

export const formatConstants = ({ constants = {} }: PlantCurve): string =>
  Object.entries(constants)
    .map(([name, value]) => `${name} = ${value}`)
    .join('\n');

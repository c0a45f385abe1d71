import * as v from 'valibot';
import { formulaOf, NAME, numberOf, type Formula } from '../math/doubles';
import type { Exact } from '../math/expression';
import { sum } from '../math/scalar';
import type { Budget } from '../math/syntax';
import { describe, FieldError, formatCount, messageOf } from './errors';
import { accepting, checkExact, exact, isRecord, list, real, record, shortText, text, whole } from './fields';
import { LIMITS } from './limits';
import { normalize } from './lsystem';
import { rulesIn, type WrittenRule } from './rule';

const degrees = v.optional(real(-3600, 3600), 0);

export const plantFields = record({
  type: v.literal('plant'),
  axiom: text,
  rules: v.optional(list(text, 'rules such as "A(s) -> F(s)[+A(s/2)]"', 0, LIMITS.plantRules), () => []),
  constants: v.optional(
    accepting<Record<string, Exact>>(
      'an object of names and their numbers or expressions, such as { "r": 0.6 }',
      (input) => isRecord(input) && Object.values(input).every((value) => v.is(exact, value)),
    ),
  ),
  angle: v.optional(exact, 90),
  depth: v.optional(whole(0, LIMITS.lsystemDepth), 4),
  seed: v.optional(whole(0, 2 ** 32 - 1), 1),
  /** The symbols that a context looks past. */
  ignore: v.optional(shortText(LIMITS.expressionLength), ''),
  tropism: v.optional(record({ toward: list(real(-1e6, 1e6), 'numbers', 3, 3), strength: real(-100, 100) })),
  azimuth: degrees,
  elevation: degrees,
  thickness: v.optional(real(0, 1), 0),
});
export type PlantCurve = v.InferOutput<typeof plantFields>;

/** A symbol with some number of parameters. Modules of one kind fit the same rules. */
export interface Kind {
  readonly symbol: string;
  readonly arity: number;
}

/** Each module as the index of its kind, and then all their parameters in turn. */
export interface Template {
  readonly kinds: readonly number[];
  readonly parameters: readonly Formula[];
}

/** Its formulas take the parameters of its left context, then its own, then those of its right context. */
export interface Rule extends Template {
  /** How a message names it. */
  readonly name: string;
  readonly left: readonly number[];
  readonly kind: number;
  readonly right: readonly number[];
  readonly condition?: Formula;
  readonly weight?: Formula;
}

export interface System {
  readonly kinds: readonly Kind[];
  readonly axiom: Template;
  readonly rules: readonly Rule[];
  readonly ignored: ReadonlySet<string>;
}

export interface Module {
  readonly symbol: string;
  readonly parameters: string[];
}

/** Splits a word into modules. A symbol is one character, or one of `names`, which are listed from the longest. */
export function modulesOf(given: string, names: readonly string[]): Module[] {
  const word = normalize(given, 'book');
  const modules: Module[] = [];
  for (let at = 0; at < word.length;) {
    const symbol =
      names.find((name) => word.startsWith(name, at)) ?? String.fromCodePoint(word.codePointAt(at)!);
    at += symbol.length;
    if (!symbol.trim()) continue;
    if (symbol === ')') throw new Error('a ) has no ( before it');
    if (/[→=]/.test(symbol)) throw new Error('one rule runs into another. Put each on a line of its own');
    if (symbol !== '(') {
      modules.push({ symbol, parameters: [] });
      continue;
    }
    const last = modules.at(-1);
    if (!last || last.parameters.length) throw new Error('a ( follows no symbol');
    for (let depth = 1, from = at; depth; at++) {
      if (at === word.length) throw new Error('a ( is never closed');
      depth += Number(word[at] === '(') - Number(word[at] === ')');
      if (depth > Number(word[at] === ',')) continue;
      if (at - from > LIMITS.expressionLength)
        throw new Error(`a parameter is over ${formatCount(LIMITS.expressionLength)} characters long`);
      last.parameters.push(word.slice(from, at).trim());
      from = at + 1;
    }
    if (last.parameters.join() === '') last.parameters.length = 0;
  }
  return modules;
}

/** A name of several letters is one symbol if it has a rule. */
export const namesIn = (rules: readonly WrittenRule[]): string[] =>
  rules.flatMap(({ symbol }) => /^[A-Za-z]\w+/.exec(symbol) ?? []).sort((a, b) => b.length - a.length);

function within<Value>(field: string, what: string, read: () => Value): Value {
  try {
    return read();
  } catch (error) {
    throw new FieldError(`curve.${field}`, `cannot be read: ${what}${messageOf(error)}`);
  }
}

export function constantsOf({ constants = {} }: Pick<PlantCurve, 'constants'>): Map<string, number> {
  const values = new Map<string, number>();
  for (const [name, source] of Object.entries(constants))
    within('constants', `in ${describe(name)}, `, () => {
      if (!NAME.test(name)) throw new Error('a name must be a letter, and then letters or digits');
      const value = numberOf(source, values);
      if (!Number.isFinite(value)) throw new Error(`the value is ${value}`);
      values.set(name, value);
    });
  return values;
}

/** Throws on what cannot be read, and names its rule. */
export function systemOf(curve: PlantCurve): System {
  const constants = constantsOf(curve);
  const written = curve.rules.flatMap((line, index) => {
    const name = `rule ${index + 1}, ${describe(line)}`;
    return within('rules', `in rule ${index + 1}, `, () => rulesIn(line)).map((rule) => ({ ...rule, name }));
  });
  const names = namesIn(written);
  const kinds: Kind[] = [];
  const indices = new Map<string, number>();

  function kindOf({ symbol, parameters: { length: arity } }: Module): number {
    const key = `${symbol} ${arity}`;
    if (!indices.has(key)) indices.set(key, kinds.push({ symbol, arity }) - 1);
    return indices.get(key)!;
  }

  function templateOf(word: string, parameters: string[]): Template {
    const modules = modulesOf(word, names);
    let open = 0;
    for (const { symbol } of modules)
      if ((open += Number(symbol === '[') - Number(symbol === ']')) < 0)
        throw new Error('a ] has no [ before it');
    if (open) throw new Error('a [ is never closed');
    return {
      kinds: modules.map(kindOf),
      parameters: modules.flatMap((module) =>
        module.parameters.map((text) => formulaOf(text, constants, parameters)),
      ),
    };
  }

  function ruleOf(rule: WrittenRule & { name: string }): Rule {
    const [left, own, right] = [rule.left, rule.symbol, rule.right].map((part) =>
      modulesOf(part ?? '', names),
    );
    const all = [...left, ...own, ...right];
    const parameters = all.flatMap((module) => module.parameters);
    const misnamed = parameters.find((name, i) => !NAME.test(name) || parameters.indexOf(name) < i);
    if (own.length !== 1) throw new Error('a rule must replace a single symbol');
    if (all.some(({ symbol }) => '[]'.includes(symbol)))
      throw new Error('a bracket cannot come before the arrow');
    if (misnamed !== undefined)
      throw new Error(`each parameter before the arrow needs a name of its own, not ${describe(misnamed)}`);
    const [condition, weight] = [rule.condition, rule.weight].map((source) => {
      if (source && source.length > LIMITS.expressionLength)
        throw new Error(`an expression is over ${formatCount(LIMITS.expressionLength)} characters long`);
      return source === undefined ? undefined : formulaOf(normalize(source, 'book'), constants, parameters);
    });
    return {
      name: rule.name,
      left: left.map(kindOf),
      kind: kindOf(own[0]),
      right: right.map(kindOf),
      condition,
      weight,
      ...templateOf(rule.word, parameters),
    };
  }

  return {
    kinds,
    axiom: within('axiom', '', () => templateOf(curve.axiom, [])),
    rules: written.map((rule) => within('rules', `in ${rule.name}, `, () => ruleOf(rule))),
    ignored: new Set(within('ignore', '', () => modulesOf(curve.ignore, names)).map(({ symbol }) => symbol)),
  };
}

export function checkPlant(curve: PlantCurve, budget: Budget): void {
  const texts = [curve.axiom, ...curve.rules, ...Object.entries(curve.constants ?? {}).map(String)];
  const length = sum(texts.map((one) => one.length));
  if (length > LIMITS.lsystemSymbols)
    throw new FieldError(
      'curve.rules',
      `with the axiom and the constants may hold ${formatCount(LIMITS.lsystemSymbols)} characters, not ${formatCount(length)}`,
    );
  checkExact('curve.angle', curve.angle, budget);
  systemOf(curve);
}

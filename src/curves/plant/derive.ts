import { randomStream } from '../../math/random';
import { FieldError, formatCount } from '../../scene/errors';
import { LIMITS } from '../../scene/limits';
import type { Rule, System, Template } from '../../scene/plant';

/** Each module as the index of its kind, and all their parameters in turn. */
export interface Word {
  readonly kinds: Uint16Array;
  readonly values: Float64Array;
}

/** The work between pauses. */
export const SLICE = 2 ** 15;
const PARAMETERS_PER_MODULE = 4;
const NONE = -1;

/** A word that is being written. */
class Writer {
  modules = 0;
  parameters = 0;
  kinds = new Uint16Array(256);
  values = new Float64Array(256);

  get word(): Word {
    return { kinds: this.kinds.subarray(0, this.modules), values: this.values.subarray(0, this.parameters) };
  }

  reserve(modules: number, parameters: number): void {
    if (this.modules + modules > this.kinds.length) {
      const kinds = new Uint16Array(2 * (this.modules + modules));
      kinds.set(this.kinds);
      this.kinds = kinds;
    }
    if (this.parameters + parameters > this.values.length) {
      const values = new Float64Array(2 * (this.parameters + parameters));
      values.set(this.values);
      this.values = values;
    }
  }

  /** Returns the first value that is not finite, if there is one. */
  write({ kinds, parameters }: Template, given: Float64Array): number | undefined {
    this.reserve(kinds.length, parameters.length);
    for (let i = 0; i < kinds.length; i++) this.kinds[this.modules++] = kinds[i];
    for (let i = 0; i < parameters.length; i++) {
      const value = parameters[i](given);
      if (!Number.isFinite(value)) return value;
      this.values[this.parameters++] = value;
    }
  }
}

/** For each module: the one before it on the way to the root, the next on its own branch, and where its parameters start. */
class Contexts {
  left = new Int32Array();
  right = new Int32Array();
  starts = new Int32Array();

  /** `roles` is 1 for the kinds that open a branch, −1 for those that close one, and 2 for those that are ignored. */
  constructor(
    private readonly roles: Int8Array,
    private readonly arities: Uint16Array,
  ) {}

  find({ kinds }: Word): void {
    const { length } = kinds;
    if (length > this.left.length)
      [this.left, this.right, this.starts] = [0, 1, 2].map(() => new Int32Array(Math.ceil(1.5 * length)));
    const { left, right, starts, roles, arities } = this;
    const forks: number[] = [];
    for (let at = 0, last = NONE, start = 0; at < length; start += arities[kinds[at++]]) {
      const role = roles[kinds[at]];
      left[at] = last;
      starts[at] = start;
      if (!role) last = at;
      else if (role === 1) forks.push(last);
      else if (role === -1) last = forks.pop()!;
    }
    for (let at = length - 1, next = NONE; at >= 0; at--) {
      const role = roles[kinds[at]];
      right[at] = next;
      if (!role) next = at;
      else if (role === 1) next = forks.pop()!;
      else if (role === -1) {
        forks.push(next);
        next = NONE;
      }
    }
  }
}

/** Rewrites a word, level after level, and a slice at a time. */
class Rewriter {
  /** In modules and parameters written, and rules tried. */
  work = 0;
  level = 0;
  word: Word;
  /** The next module of `word` to rewrite, and its first parameter. */
  at = 0;
  private start = 0;
  private out = new Writer();
  private spare = new Writer();
  private random!: () => number;
  private readonly arities: Uint16Array;
  private readonly rulesByKind: Rule[][];
  private readonly contexts?: Contexts;
  /** The parameters that a rule's formulas take. */
  private readonly given = new Float64Array(LIMITS.lsystemSymbols / 2);

  constructor(
    { kinds, axiom, rules, ignored }: System,
    private readonly seed: number,
  ) {
    this.arities = Uint16Array.from(kinds, ({ arity }) => arity);
    this.rulesByKind = kinds.map((_, kind) => rules.filter((rule) => rule.kind === kind));
    const roles = Int8Array.from(kinds, ({ symbol }) =>
      symbol === '[' ? 1 : symbol === ']' ? -1 : ignored.has(symbol) ? 2 : 0,
    );
    if (rules.some(({ left, right }) => left.length + right.length))
      this.contexts = new Contexts(roles, this.arities);
    const fault = this.spare.write(axiom, this.given);
    if (fault !== undefined)
      throw new FieldError('curve.axiom', `has a parameter that is not finite, but ${fault}`);
    this.word = this.spare.word;
  }

  advance(): void {
    if (!this.at) {
      this.random = randomStream(this.seed, this.level);
      this.contexts?.find(this.word);
    }
    const { out, arities, rulesByKind, given } = this;
    const { kinds, values } = this.word;
    for (const end = this.work + SLICE; this.at < kinds.length && this.work++ < end; this.at++) {
      const kind = kinds[this.at];
      const arity = arities[kind];
      const rule = rulesByKind[kind].length ? this.chosenOf(rulesByKind[kind]) : undefined;
      if (rule) {
        const fault = out.write(rule, given);
        if (fault !== undefined) throw this.faultIn(rule, `a value that is not finite, but ${fault}`);
        this.work += rule.kinds.length + rule.parameters.length;
      } else {
        out.reserve(1, arity);
        out.kinds[out.modules++] = kind;
        for (let i = 0; i < arity; i++) out.values[out.parameters++] = values[this.start + i];
        this.work += arity;
      }
      this.start += arity;
    }
    this.checkLimits();
    if (this.at < kinds.length) return;
    this.word = out.word;
    [this.out, this.spare] = [this.spare, out];
    this.out.modules = this.out.parameters = this.at = this.start = 0;
    this.level++;
  }

  private checkLimits(): void {
    const { modules, parameters } = this.out;
    const passed =
      modules > LIMITS.modules
        ? `${formatCount(LIMITS.modules)} modules`
        : parameters > PARAMETERS_PER_MODULE * LIMITS.modules
          ? `${formatCount(PARAMETERS_PER_MODULE * LIMITS.modules)} parameters`
          : this.work > LIMITS.rewriting && `${formatCount(LIMITS.rewriting)} steps of rewriting`;
    if (passed)
      throw new FieldError(
        'curve.depth',
        `takes this plant past the limit of ${passed}. A depth of ${this.level} would fit`,
      );
  }

  private faultIn({ name }: Rule, what: string): Error {
    return new FieldError('curve.rules', `give ${what}, in ${name}, on the way to depth ${this.level + 1}`);
  }

  /** The first that fits, or if that has a weight, any that fits and has one. It leaves its parameters in `given`. */
  private chosenOf(rules: readonly Rule[]): Rule | undefined {
    let chosen: Rule | undefined;
    let total = 0;
    let isByChance = false;
    for (let i = 0; i < rules.length; i++) {
      const rule = rules[i];
      if ((isByChance && !rule.weight) || !this.fits(rule)) continue;
      if (!rule.weight) return rule;
      isByChance = true;
      const weight = rule.weight(this.given);
      if (!(weight >= 0 && weight < Infinity)) throw this.faultIn(rule, `a weight of ${weight}`);
      // Each takes the place of those before it by its share of the weight so far.
      if (this.random() * (total += weight) < weight) chosen = rule;
    }
    if (chosen) this.fits(chosen);
    return chosen;
  }

  private fits({ left, kind, right, condition }: Rule): boolean {
    const { contexts, word, at } = this;
    this.work++;
    let first = at;
    for (let i = left.length - 1; i >= 0; i--)
      if ((first = contexts!.left[first]) === NONE || word.kinds[first] !== left[i]) return false;
    let count = 0;
    for (let i = 0; i < left.length; i++) count += this.arities[left[i]];
    for (let i = left.length - 1, module = at, end = count; i >= 0; i--) {
      module = contexts!.left[module];
      this.give(left[i], contexts!.starts[module], (end -= this.arities[left[i]]));
    }
    count = this.give(kind, this.start, count);
    for (let i = 0, module = at; i < right.length; i++) {
      if ((module = contexts!.right[module]) === NONE || word.kinds[module] !== right[i]) return false;
      count = this.give(right[i], contexts!.starts[module], count);
    }
    return !condition || !!condition(this.given);
  }

  /** Copies a module's parameters into `given`, and returns where they end. */
  private give(kind: number, from: number, to: number): number {
    for (const end = from + this.arities[kind]; from < end;) this.given[to++] = this.word.values[from++];
    return to;
  }
}

/** Yields the share that is done, taking each level to be twice the last. */
export function* derive(system: System, depth: number, seed: number): Generator<number, Word> {
  const rewriter = new Rewriter(system, seed);
  while (rewriter.level < depth) {
    yield 2 ** (rewriter.level - depth) * (1 + rewriter.at / (rewriter.word.kinds.length || 1));
    rewriter.advance();
  }
  return rewriter.word;
}

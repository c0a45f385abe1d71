import { CONSTANTS } from './constants';
import { counter, memo } from './memo';

const FUNCTIONS = ['sqrt', 'ln', 'exp'] as const;
/** Only a formula, which is an expression with variables, has these. */
const MORE_FUNCTIONS = ['sin', 'cos', 'floor', 'inverse'] as const;
export type Operator =
  '+' | '-' | '*' | '/' | '^' | (typeof FUNCTIONS)[number] | (typeof MORE_FUNCTIONS)[number];

/** Is told of each operation before it is worked out, and may refuse by throwing. */
export type Budget = (operator: Operator, digits: number) => void;

/** An expression as a tree. A leaf is a number as it was written, a constant's name, or a variable's. */
export type Syntax =
  | { readonly leaf: string; readonly operator?: undefined; readonly operands: readonly [] }
  | {
      readonly leaf?: undefined;
      readonly operator: Operator;
      readonly operands: readonly Syntax[];
      readonly budget?: Budget;
    };

export const leafOf = (leaf: string): Syntax => ({ leaf, operands: [] });

/** The reader's stack holds this many signs, functions and powers in one another, or half as many brackets. */
const DEEPEST = 2048;

export const isNumeral = (token = ''): boolean => /^\.?\d/.test(token);
const TOKEN = /(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?|[a-z]+|\S/g;

const SPELLINGS: [RegExp, string][] = [
  [/math\.(sqrt|ln)(2|10)\b/g, ' $1($2)'],
  [/math\.log\b/g, ' ln'],
  [/math\./g, ' '],
  [/π/g, ' pi '],
  [/[φϕ]/g, ' phi '],
  [/γ/g, ' gamma '],
  [/δ/g, ' delta '],
  [/√/g, ' sqrt '],
  [/[−–]/g, '-'],
  [/\*\*/g, '^'],
  [/[×·⋅]/g, '*'],
  [/÷/g, '/'],
];

/** "[3; 7, 16]" as "(3+1/(7+1/(16)))". Anything else in square brackets is left, to be refused. */
const expandContinuedFractions = (text: string): string =>
  text.replace(/\[\s*([-−]?\d+(?:\s*[;,]\s*\d+)*)\s*\]/g, (_, list: string) => {
    const terms = list.split(/[;,]/);
    return `(${terms.join('+1/(')}${')'.repeat(terms.length)}`;
  });

export function tokenize(source: string | number): string[] {
  const plain = SPELLINGS.reduce(
    (text, [from, to]) => text.replace(from, to),
    expandContinuedFractions(String(source).toLowerCase()),
  ).replace(/[⁰¹²³⁴-⁹]+/g, (digits) => `^${digits.normalize('NFKC')} `);
  // A comma is a decimal point, unless it may part two arguments.
  return (plain.includes('inverse') ? plain : plain.replace(/,(?=\d)/g, '.')).match(TOKEN) ?? [];
}

/** Reads by recursive descent, and puts each variable's tree in its place. Throws an error that says what is wrong. */
export function parse(
  source: string | number,
  variables: ReadonlyMap<string, Syntax> = new Map(),
  budget?: Budget,
): Syntax {
  const functions = variables.size ? [...FUNCTIONS, ...MORE_FUNCTIONS] : FUNCTIONS;
  // As in TeX, and in number theory.
  const plain = variables.size
    ? String(source)
        .replace(/\{/g, '(')
        .replace(/\}/g, ')')
        .replace(/(?<![a-z.])log(?![a-z\d])/gi, 'ln')
    : source;
  const tokens = tokenize(plain).flatMap((word) =>
    [...word].every((letter) => variables.has(letter)) ? [...word] : word,
  );
  let at = 0;
  let depth = 0;
  const take = (token: string): boolean => tokens[at] === token && ++at > 0;

  // Equal parts are one tree, and so are worked out once.
  const leaf = memo(leafOf);
  const idOf = memo<Syntax, number>(counter());
  const trees = new Map<string, Syntax>();
  function apply(operator: Operator, ...operands: Syntax[]): Syntax {
    const key = operator + operands.map(idOf);
    if (!trees.has(key)) trees.set(key, { operator, operands, budget });
    return trees.get(key)!;
  }

  function sum(): Syntax {
    for (let tree = product(); ;) {
      if (take('+')) tree = apply('+', tree, product());
      else if (take('-')) tree = apply('-', tree, product());
      else return tree;
    }
  }

  function product(): Syntax {
    for (let tree = signed(power); ;) {
      if (take('/')) tree = apply('/', tree, signed(power));
      else if (take('*') || /^[a-z(]/.test(tokens[at] ?? '')) tree = apply('*', tree, signed(power));
      else return tree;
    }
  }

  function signed(operand: () => Syntax): Syntax {
    if (++depth > DEEPEST)
      throw new Error('it is nested past the limit of 2,048 levels, where a bracket is two');
    const tree = take('-')
      ? apply('*', leaf('-1'), signed(operand))
      : take('+')
        ? signed(operand)
        : operand();
    depth--;
    return tree;
  }

  function power(): Syntax {
    const base = atom();
    return take('^') ? apply('^', base, signed(power)) : base;
  }

  function closed(tree: Syntax): Syntax {
    if (!take(')')) throw new Error('a closing bracket is missing');
    depth--;
    return tree;
  }

  function atom(): Syntax {
    const token = tokens[at++];
    if (token === undefined) throw new Error('it ends where a number should come');
    if (token === '(' || token === 'inverse') depth++;
    if (token === '(') return closed(sum());
    if (token === '[')
      throw new Error('a continued fraction is whole numbers in square brackets, as in [0; 3, 7, 40, 2]');
    if (isNumeral(token) || CONSTANTS.has(token)) return leaf(token);
    if (variables.has(token)) return variables.get(token)!;
    const name = functions.find((known) => known === token);
    if (name === 'inverse') {
      const value = take('(') && sum();
      if (!value || !take(','))
        throw new Error('inverse takes a number and a modulus, as in inverse(n, 997)');
      return closed(apply(name, value, sum()));
    }
    if (name) return apply(name, signed(atom));
    const known = [...variables.keys(), ...CONSTANTS.keys(), ...functions].join(', ');
    throw new Error(
      /^[a-z]/.test(token) ? `"${token}" is not one of ${known}` : `"${token}" is out of place`,
    );
  }

  const tree = sum();
  if (at < tokens.length) throw new Error(`"${tokens[at]}" is out of place`);
  return tree;
}

/** The variable of a formula. */
export const N = leafOf('n');

/**
 * Gives a tree's value from those of its operands, and remembers each. Where `opens` says no, it gets none of them.
 * It keeps a stack of its own, since a long sum or continued fraction is thousands of levels deep.
 */
export function folding<Value>(
  combine: (tree: Syntax, operands: Value[]) => Value,
  opens?: (tree: Syntax) => boolean,
): (root: Syntax) => Value {
  const known = new WeakMap<Syntax, Value>();
  return (root) => {
    for (const stack = [root]; !known.has(root);) {
      const tree = stack.at(-1)!;
      const operands = !opens || opens(tree) ? tree.operands : [];
      const next = operands.find((operand) => !known.has(operand));
      if (next) stack.push(next);
      else
        known.set(
          stack.pop()!,
          combine(
            tree,
            operands.map((operand) => known.get(operand)!),
          ),
        );
    }
    return known.get(root)!;
  };
}

export const isConstant = folding<boolean>((tree, operands) => tree !== N && operands.every(Boolean));

/** An expression in doubles, as a function of its parameters' values. Its text is read here, and never run. */
export type Formula = (values: Float64Array) => number;

/** A part that has no parameter in it is worked out at once. */
type Term = number | Formula;

type Combine = (a: Formula, b: Formula) => Formula;

/** How tightly each binds. Each has a closure of its own, so that the engine can inline its operation. */
const OPERATORS: Record<string, [binding: number, Combine]> = {
  '||': [1, (a, b) => (at) => +!!(a(at) || b(at))],
  '&&': [2, (a, b) => (at) => +!!(a(at) && b(at))],
  '==': [3, (a, b) => (at) => +(a(at) === b(at))],
  '!=': [3, (a, b) => (at) => +(a(at) !== b(at))],
  '<': [4, (a, b) => (at) => +(a(at) < b(at))],
  '>': [4, (a, b) => (at) => +(a(at) > b(at))],
  '<=': [4, (a, b) => (at) => +(a(at) <= b(at))],
  '>=': [4, (a, b) => (at) => +(a(at) >= b(at))],
  '+': [5, (a, b) => (at) => a(at) + b(at)],
  '-': [5, (a, b) => (at) => a(at) - b(at)],
  '*': [6, (a, b) => (at) => a(at) * b(at)],
  '/': [6, (a, b) => (at) => a(at) / b(at)],
  '%': [6, (a, b) => (at) => a(at) % b(at)],
  '^': [8, (a, b) => (at) => a(at) ** b(at)],
};
/** A sign binds less tightly than a power. */
const SIGN = 7;

/** As the book and Python write them. */
const SPELLINGS = new Map(
  '= ==,& &&,| ||,and &&,or ||,≠ !=,≤ <=,≥ >=,** ^,ln log,π pi'
    .split(',')
    .map((pair) => pair.split(' ') as [string, string]),
);
const FUNCTIONS =
  'abs acos asin atan atan2 ceil cos exp floor log max min pow round sign sin sqrt tan trunc'.split(' ');
const USUAL_CONSTANTS = new Map([
  ['pi', Math.PI],
  ['e', Math.E],
]);

export const NAME = /^[\p{L}_][\p{L}\d_]*$/u;
const TOKEN = /(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?|[\p{L}_][\p{L}\d_]*|[<>=!]=|&&|\|\||\*\*|\S/gu;
const NONE = new Float64Array();

const asFormula = (term: Term): Formula => (typeof term === 'number' ? () => term : term);

function combined(combine: Combine, a: Term, b: Term = 0): Term {
  const formula = combine(asFormula(a), asFormula(b));
  return typeof a === 'number' && typeof b === 'number' ? formula(NONE) : formula;
}

/** Reads by precedence climbing. A parameter hides a constant of its name. Throws an error that says what is wrong. */
export function formulaOf(
  source: string,
  constants: ReadonlyMap<string, number>,
  parameters: readonly string[] = [],
): Formula {
  const isOwn = (name: string): boolean => parameters.includes(name) || constants.has(name);
  const tokens = (source.match(TOKEN) ?? []).map((token) => (!isOwn(token) && SPELLINGS.get(token)) || token);
  let next = 0;
  const take = (token: string): boolean => tokens[next] === token && ++next > 0;
  const misplaced = (token?: string): Error =>
    new Error(token ? `"${token}" is out of place` : 'it ends too soon');

  function closed<Value>(value: Value): Value {
    if (!take(')')) throw misplaced(tokens[next]);
    return value;
  }

  function call(name: string): Term {
    if (!FUNCTIONS.includes(name)) throw new Error(`"${name}" is not one of ${FUNCTIONS.join(', ')}`);
    const apply = Math[name as 'max'];
    const terms = [binding(0)];
    while (take(',')) terms.push(binding(0));
    if (terms.length !== apply.length)
      throw new Error(`${name} takes ${apply.length > 1 ? 'two numbers' : 'one number'}`);
    return closed(combined((a, b) => (at) => apply(a(at), b(at)), terms[0], terms[1]));
  }

  function operand(): Term {
    const token = tokens[next++];
    if (token === '(') return closed(binding(0));
    if (token === '+') return binding(SIGN);
    if (token === '-') return combined((a) => (at) => -a(at), binding(SIGN));
    if (token === '!') return combined((a) => (at) => +!a(at), binding(SIGN));
    if (/^\.?\d/.test(token)) return Number(token);
    if (!token || !NAME.test(token)) throw misplaced(token);
    if (take('(')) return call(token);
    const index = parameters.indexOf(token);
    if (index >= 0) return (at) => at[index];
    const value = constants.get(token) ?? USUAL_CONSTANTS.get(token);
    if (value === undefined) throw new Error(`"${token}" is no parameter, and no constant has that name`);
    return value;
  }

  function binding(least: number): Term {
    for (let term = operand(); ;) {
      const [own, combine] = Object.hasOwn(OPERATORS, tokens[next]) ? OPERATORS[tokens[next]] : [0];
      if (!combine || own <= least) return term;
      next++;
      term = combined(combine, term, binding(own > SIGN ? SIGN : own));
    }
  }

  const term = binding(0);
  if (next < tokens.length) throw misplaced(tokens[next]);
  return asFormula(term);
}

export const numberOf = (source: string | number, constants: ReadonlyMap<string, number>): number =>
  formulaOf(String(source), constants)(NONE);

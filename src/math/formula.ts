import {
  add,
  divide,
  exp,
  floor,
  inverse,
  ln,
  multiply,
  power,
  Real,
  realOf,
  sin,
  sqrt,
} from './double-double';
import { valueOf } from './expression';
import { folding, isConstant, N, type Operator, type Syntax } from './syntax';

type Operation = (out: Real, a: Real, b: Real) => Real;

const OPERATIONS: Record<Operator, Operation> = {
  '+': add,
  '-': (out, a, b) => add(out, a, b, -1),
  '*': multiply,
  '/': divide,
  '^': power,
  sqrt,
  ln,
  exp,
  sin: (out, a) => sin(out, a),
  cos: (out, a) => sin(out, a, 1),
  floor,
  inverse,
};

/** A formula as a function of a whole n. It throws where it is undefined, and its result is good until the next call. */
export function compile(formula: Syntax): (n: number) => Real {
  const variable = new Real();
  const program: { operation: Operation; out: Real; a: Real; b: Real }[] = [];
  function registerOf(tree: Syntax, [a, b = a]: Real[]): Real {
    if (tree === N) return variable;
    if (isConstant(tree)) return realOf(valueOf(tree));
    const out = new Real();
    program.push({ operation: OPERATIONS[tree.operator!], out, a, b });
    return out;
  }
  const result = folding(registerOf, (tree) => !isConstant(tree))(formula);
  return (n) => {
    variable.hi = n;
    for (const { operation, out, a, b } of program) operation(out, a, b);
    return result;
  };
}

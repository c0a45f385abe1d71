import * as v from 'valibot';
import { valueOf } from '../math/expression';
import { compile } from '../math/formula';
import { polynomialOf, type Polynomial } from '../math/polynomial';
import { isConstant, N, parse, tokenize, type Budget, type Syntax } from '../math/syntax';
import { describe, FieldError, formatCount, messageOf } from './errors';
import { checkExact, exact, record, whole } from './fields';
import { LIMITS } from './limits';

export const sumFields = record({
  type: v.literal('sum'),
  /** In turns. This and the length are expressions in n and s. */
  phase: exact,
  length: v.optional(exact, '1'),
  s: v.optional(exact),
  /** The first n. */
  start: v.optional(whole(-LIMITS.steps, LIMITS.steps), 1),
  steps: whole(0, LIMITS.steps),
});
export type SumCurve = v.InferOutput<typeof sumFields>;

/** A sum's formulas, with its s put in. */
export interface Formulas {
  readonly phase: Syntax;
  readonly length: Syntax;
  /** Set if the phase is one. */
  readonly polynomial?: Polynomial;
  /** Set if the length does not depend on n. */
  readonly fixedLength?: number;
}

export const usesS = ({ phase, length }: Pick<SumCurve, 'phase' | 'length'>): boolean =>
  [phase, length].flatMap(tokenize).some((word) => /^[ns]*s[ns]*$/.test(word));

/** Throws if they cannot be read. */
export function formulasOf(curve: SumCurve, budget?: Budget): Formulas {
  const variables = new Map([
    ['n', N],
    ['s', parse(curve.s ?? 0, undefined, budget)],
  ]);
  const reading = <Value>(field: 'phase' | 'length', use: (tree: Syntax) => Value): [Syntax, Value] => {
    try {
      const tree = parse(curve[field], variables, budget);
      compile(tree);
      return [tree, use(tree)];
    } catch (error) {
      const problem = `must be an expression in n and s; ${describe(curve[field])} fails: `;
      throw new FieldError(`curve.${field}`, problem + messageOf(error));
    }
  };
  const [phase, polynomial] = reading('phase', (tree) =>
    polynomialOf(tree, Math.abs(curve.start) + curve.steps),
  );
  const [length, fixedLength] = reading('length', (tree) =>
    isConstant(tree) ? valueOf(tree).toNumber() : undefined,
  );
  return { phase, length, polynomial, fixedLength };
}

/** Whether the sum is a curlicue, or a circle or a line, in all but its place and size. */
export const isQuadratic = ({ polynomial, fixedLength }: Formulas): boolean =>
  !!polynomial && polynomial.degree <= 2 && fixedLength !== undefined;

export function checkSum(curve: SumCurve, budget: Budget): void {
  if (curve.s !== undefined) checkExact('curve.s', curve.s, budget);
  else if (usesS(curve)) throw new FieldError('curve.s', 'is required, since the formula uses it');
  const formulas = formulasOf(curve, budget);
  const length = Math.abs(formulas.fixedLength ?? 1);
  if (length < 1 / LIMITS.stepLength || length > LIMITS.stepLength)
    throw new FieldError(
      'curve.length',
      `must be from ${1 / LIMITS.stepLength} to ${LIMITS.stepLength}, not ${length}`,
    );
  if (curve.steps > LIMITS.summedSteps && !isQuadratic(formulas))
    throw new FieldError(
      'curve.steps',
      `must be at most ${formatCount(LIMITS.summedSteps)}, not ${formatCount(curve.steps)}, unless the phase is a polynomial of degree 2 or less and the length is constant`,
    );
}

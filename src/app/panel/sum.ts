import { repeatOf } from '../../curves/sum/sum';
import { asLoop } from '../../engine/geometry/loop';
import type { Piece } from '../../engine/geometry/piece';
import { listOf } from '../../engine/geometry/segment-list';
import { memo, weakMemo } from '../../math/memo';
import { folding, leafOf, N, parse, type Syntax } from '../../math/syntax';
import { formatCount } from '../../scene/errors';
import { LIMITS } from '../../scene/limits';
import { formulasOf, isQuadratic, usesS, type SumCurve } from '../../scene/sum';
import { addS } from './curlicue';
import { addSteps } from './depth';
import { curveField, numeric, typedExpression, type Binding } from './binding';
import type { Section } from './section';

const factsOf = weakMemo((curve: SumCurve) => {
  const formulas = formulasOf(curve);
  return { ...repeatOf(formulas), most: isQuadratic(formulas) ? LIMITS.steps : LIMITS.summedSteps };
});

const VARIABLES = new Map([
  ['n', N],
  ['s', leafOf('s')],
]);
const SIGNS: Record<string, string> = { '+': ' + ', '-': ' − ', '*': '·', '/': '/', '^': '^' };
const RANKS: Record<string, number> = { '+': 1, '-': 1, '*': 2, '/': 2, '^': 3 };

/** The text of a formula, in brackets if it binds less tightly than `least`. */
const bracketed = ({ operator }: Syntax, text: string, least: number): string =>
  operator && RANKS[operator] < least ? `(${text})` : text;

/** A formula as it was understood. So 1/2n shows as (1/2)·n. */
const typeset = folding<string>(({ leaf, operator, operands: [a, b] }, texts) => {
  if (!operator) return leaf === 'pi' ? 'π' : leaf;
  const rank = RANKS[operator];
  if (!rank) return `${operator}(${texts.join(', ')})`;
  const left = bracketed(a, texts[0], operator === '^' || (rank === 2 && a.operator === '/') ? 4 : rank);
  const right = bracketed(b, texts[1], rank + 1);
  return operator === '^' && /^\d+$/.test(right)
    ? left + right.replace(/\d/g, (digit) => '⁰¹²³⁴⁵⁶⁷⁸⁹'[+digit])
    : (a.leaf === '-1' ? '−' : left + SIGNS[operator]) + right;
});

function formulaOf({ phase, length, start, steps }: SumCurve): string {
  const [turns, factor] = [phase, length]
    .map((source) => parse(source, VARIABLES))
    .map((tree) => bracketed(tree, typeset(tree), 2));
  return `Σ ${factor === '1' ? '' : `${factor}·`}exp(2πi·${turns}) for n = ${formatCount(start)} to ${formatCount(start + steps - 1)}`;
}

/** The last vertex as a complex number, to five digits of the curve's size. A curve that closes is built for one period. */
export function endPointOf(root: Piece, steps: number): string {
  const list = listOf(root, 'steps');
  if (!list.count) return '0';
  const end = list.vertex(BigInt(steps) % list.count || list.count);
  const unit = 10 ** (Math.floor(Math.log10(root.bounds.radius)) - 4);
  const [real, imaginary, modulus] = [...end, Math.hypot(...end)].map((value) =>
    Number((Math.round(value / unit) * unit).toPrecision(8)),
  );
  const text = `${real} ${imaginary < 0 ? '−' : '+'} ${Math.abs(imaginary)}i, of modulus ${modulus}`;
  return modulus ? text.replace(/^-/, '−') : '0';
}

export const formulaField = (name: 'phase' | 'length', hint = ''): Binding<string> => ({
  get: ({ scene }) => String((scene.curve as SumCurve)[name]),
  set(text, { scene, memory }) {
    const curve = { ...(scene.curve as SumCurve), [name]: typedExpression(text) };
    const s = curve.s ?? memory.s ?? 'pi';
    return { curve: { [name]: text, s: usesS(curve) ? s : undefined }, memory: { s } };
  },
  hint: `${hint}. It may use n, s, sqrt, ln, exp, sin, cos, floor and inverse(a, p)`,
});

function addFormula(section: Section): void {
  section.text('Phase', formulaField('phase', 'The direction of step n, in whole turns'));
  section.text('Length', formulaField('length', 'The length of step n'));
  section.text('Start', numeric(curveField('start', 'The first n')));
}

export function addSum(section: Section): void {
  const { session } = section;
  const { viewer } = session;
  const curve = (): SumCurve => session.scene.curve as SumCurve;
  const facts = (): ReturnType<typeof factsOf> => factsOf(curve());
  addFormula(section);
  addS(section);
  addSteps(section, () => facts().most);

  function describeRepeat(): string {
    const { period, folds = 1 } = facts();
    if (!period) return '';
    const steps = period > 1 ? `${formatCount(period)} steps` : 'step';
    if (folds > 1) return `It closes after ${steps}, with ${formatCount(folds)}-fold symmetry.`;
    // With no symmetry to say so, only the sum of a period tells.
    if (curve().steps < period || viewer.isBusy) return `Its steps repeat every ${steps}.`;
    return asLoop(viewer.model.curve.tree.root)
      ? `It closes after ${steps}.`
      : `It repeats every ${steps}, and runs straight on.`;
  }

  // Last, since their height changes under a drag of either slider.
  const endFor = weakMemo((root: Piece) => memo((steps: number) => endPointOf(root, steps), 1));
  function describeEnd(): string {
    const { scene, model } = viewer;
    // In those, S is not the one in its field.
    const movesS = scene.animation?.type === 'sweep' || scene.animation?.type === 'morph';
    return movesS || scene.curve !== curve() ? '' : `= ${endFor(model.curve.tree.root)(curve().steps)}`;
  }
  section.aside(() => `${formulaOf(curve())}\n${describeEnd()}`).classList.add('formula');
  section.aside(describeRepeat);
  // The period is that of the typed S, which a sweep has left.
  const isSwept = (): boolean => session.scene.animation?.type === 'sweep';
  section.buttons(
    {
      'Draw one period'() {
        const changes = {
          curve: { steps: facts().period },
          scene: isSwept() ? { animation: undefined } : {},
        };
        return () => ({ ...changes, view: 'fit' });
      },
    },
    () => facts().period! <= facts().most && (facts().period !== curve().steps || isSwept()),
  );
}

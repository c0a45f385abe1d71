import type { Exact } from '../../math/expression';
import type { CurlicueCurve } from '../../scene/curve';
import { structureOf } from '../curlicue/explore';
import type { Dice, Mutation } from './dice';

/**
 * A continued fraction that draws well in this many steps. A large term makes spirals of that many steps, so one is
 * placed where the whole curve will show a handful of them. Smaller ones below it decorate their arms.
 */
export function surprise(steps: number, random: () => number): string {
  const between = (low: number, high: number): number => Math.round(low * (high / low) ** random());
  const terms: number[] = [];
  let [before, q] = [0, 1];
  const add = (term: number): void => {
    terms.push(term);
    [before, q] = [q, term * q + before];
  };
  const [spirals, large] = [between(4, 14), between(30, 200)];
  const below = Math.max(steps, 100) / spirals / large;
  while (2 * q < below)
    add(Math.min(Math.max(2, Math.round(below / q)), random() < 0.4 ? between(12, 60) : between(2, 9)));
  add(Math.max(2, Math.round(Math.max(steps, 100) / spirals / q)));
  // Enough more that it does not repeat, even with many more steps.
  while (q < 1000 * Math.max(steps, 100)) add(between(2, 9));
  return `[0; ${terms.join(', ')}]`;
}

/** Early terms make the texture, and stay. The last that the steps reach lay it out, and one of those changes. */
export function nearS(s: Exact, steps: number, dice: Dice): string {
  const reached = structureOf(s, steps).terms.filter((_, i, all) => (all[i - 1]?.q ?? 1n) <= steps);
  const terms = reached.map(({ term }) => Math.min(Number(term), steps));
  const from = Math.max(
    0,
    reached.findLastIndex(({ q }) => q < steps / 300),
  );
  const at = dice.whole(from, Math.max(from, terms.length - 1));
  terms[at] = Math.ceil((terms[at] ?? 1) * dice.factor(1.1, 2)) + dice.whole(0, 3);
  return `[0; ${[...terms, dice.whole(2, 9), dice.whole(2, 9)].join(', ')}]`;
}

export const curlicue: Mutation<CurlicueCurve> = {
  near: (curve, dice) => ({ ...curve, s: nearS(curve.s, curve.steps, dice) }),
  far(curve, dice) {
    const steps = Math.max(curve.steps, 2000);
    // One that is meant for fewer steps shows more spirals.
    if (dice.chance(0.6)) return { ...curve, steps, s: surprise(steps / dice.pick([1, 3, 8]), dice.random) };
    // This is [0; a, b, a, b, …], so each scale is like the last: lace for small terms, spirals of spirals for large.
    const [a, b] = [dice.whole(2, 20), dice.whole(2, dice.pick([6, 60, 90]))];
    return { ...curve, steps, s: `(sqrt(${a * b * (a * b + 4)}) - ${a * b})/${2 * a}` };
  },
};

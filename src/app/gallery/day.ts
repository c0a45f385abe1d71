import { repeatOf } from '../../curves/sum/sum';
import { gcd } from '../../math/modular';
import { checkCurve, type CurveInput } from '../../scene/curve';
import { formulasOf, type SumCurve } from '../../scene/sum';

/** With fewer folds a sum is a line or a scrawl, and with fewer steps it is bare. */
const LEAST = { folds: 6, steps: 300 };

/** John D. Cook's sum of the day. Two periods show how it goes on, if it does not close. */
export function curveOfDay(date: Date): CurveInput {
  const [month, day, year] = [date.getMonth() + 1, date.getDate(), date.getFullYear() % 100 || 100];
  const period = [month, day, year].map(BigInt).reduce((a, b) => (a * b) / gcd(a, b));
  return { type: 'sum', phase: `n/${month} + n^2/${day} + n^3/${year}`, steps: 2 * Number(period) };
}

/** The latest day, up to this one, whose sum closes into a rosette. */
export function lastClosingDay(today: Date): Date {
  for (const day = new Date(today); ; day.setDate(day.getDate() - 1)) {
    const { period = 0, folds = 1 } = repeatOf(formulasOf(checkCurve(curveOfDay(day)) as SumCurve)) ?? {};
    if (folds >= LEAST.folds && period >= LEAST.steps) return day;
  }
}

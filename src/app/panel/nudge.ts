import { fineOffset, type Swept } from '../../curves/curlicue/sweep';
import { decimals } from '../../math/constants';
import type { Slider } from './section';

/*
 * The slider of S moves it from where it stands, and springs back to the middle. Near the middle it moves evenly, in
 * fine steps, which bend the curve smoothly. From there it grows geometrically, to a half at each end.
 */
const EVEN = { reach: 0.4, fineSteps: 2 };
/** Only the fraction of S matters, so this far each way reaches every curve. */
const FURTHEST = 0.5;
const Real = decimals(80);

/** A nudge lives in S itself, as a last term such as " + 2.5e-9". */
function splitNudge(s: string): { base: string; offset: string } {
  const [, base = s, sign = '', digits = '0'] =
    /^(.*[^-+*/^\s(]) ([+-]) (\d(?:\.\d+)?e[-+]\d+)$/.exec(s) ?? [];
  return { base, offset: sign + digits };
}

/** S with the slider at `position`, from −1 to 1. */
function nudged(s: string, position: number, curve: Swept): string {
  const even = Math.min(fineOffset(curve, EVEN.fineSteps), FURTHEST / 10);
  const beyond = Math.max(0, Math.abs(position) - EVEN.reach) / (1 - EVEN.reach);
  const by = beyond
    ? Math.sign(position) * even * (FURTHEST / even) ** beyond
    : (even * position) / EVEN.reach;
  const { base, offset } = splitNudge(s);
  // With fewer places S would be a plain fraction, whose curve closes or runs straight.
  const places = 3 - Math.floor(Math.log10(even));
  const sum = new Real(by).toDecimalPlaces(places).plus(offset);
  return sum.isZero() ? base : `${base} ${sum.isNegative() ? '-' : '+'} ${sum.abs().toExponential()}`;
}

export function nudgerOf(curve: () => Swept): Slider {
  let held: { from: string; position: number; to: string } | undefined;
  // Any other edit of S lets go of it.
  const current = (): typeof held => (held?.to === String(curve().s) ? held : undefined);
  return {
    min: -1,
    max: () => 1,
    step: 0.002,
    get: () => current()?.position ?? 0,
    edit(position) {
      const from = current()?.from ?? String(curve().s);
      const to = nudged(from, position, curve());
      held = { from, position, to };
      return () => ({ curve: { s: to }, view: 'follow' });
    },
    release: () => (held = undefined),
  };
}

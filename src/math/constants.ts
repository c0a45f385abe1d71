import { Decimal } from 'decimal.js';
import { memo } from './memo';

/** decimal.js holds π and ln 10 to 1,025 digits and needs some of them as guard digits. */
export const MAX_DIGITS = 900;

/** Decimals of a given precision. The exponent limits turn runaway powers into 0 or Infinity at once. */
export const decimals = memo((precision: number) =>
  Decimal.clone({ defaults: true, precision, minE: -5000, maxE: 5000 }),
);

// No formula is known for Feigenbaum's δ (OEIS A006890).
const DELTA =
  '4.66920160910299067185320382046620161725818557747576863274565134300413433021131473713868974402394801381716' +
  '598485518981513440862714202793252231244298889089085994493546323671341153248171421994745564436582379320200' +
  '956105833057545861765222207038541064674949428498145339172620056875566595233987560382563722564800409510712' +
  '838906118447027758542854198011134401750024285853824983357155220522360872502916788603626745272133990571316';

/** Euler's γ by the Brent–McMillan series, whose error is about e^(−4n). */
function gamma(digits: number): Decimal {
  const Real = decimals(digits + 10);
  const n = Math.ceil(digits * 0.6) + 2;
  let weight = new Real(1);
  let term = Real.ln(n).neg();
  let [weights, terms] = [weight, term];
  for (let k = 1; k < 3.6 * n; k++) {
    weight = weight.times(n * n).div(k * k);
    term = term
      .times(n * n)
      .div(k)
      .plus(weight)
      .div(k);
    [weights, terms] = [weights.plus(weight), terms.plus(term)];
  }
  return new (decimals(digits))(terms.div(weights));
}

export const CONSTANTS: ReadonlyMap<string, (digits: number) => Decimal> = new Map([
  ['pi', memo((digits: number) => decimals(digits).acos(-1))],
  ['e', memo((digits: number) => decimals(digits).exp(1))],
  ['phi', memo((digits: number) => decimals(digits).sqrt(5).plus(1).div(2))],
  ['gamma', memo(gamma)],
  ['delta', (digits: number) => new (decimals(digits))(DELTA)],
]);

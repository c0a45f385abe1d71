import { evaluateFixed, type Exact } from './expression';
import { one, plus, times, type Complex } from './fixed';
import { memo } from './memo';

const GUARD_BITS = 32;
const pi = memo((bits: number) => evaluateFixed('pi', bits));

/** cos + i·sin of an angle in degrees, exact at right angles. Far faster than decimal.js's own pair. */
export function rotation(degrees: Exact, bits: number): Complex {
  const working = bits + GUARD_BITS;
  const rightAngle = 90n << BigInt(working);
  const angle = evaluateFixed(degrees, working);
  const radians = ((angle % rightAngle) * pi(working)) / (2n * rightAngle);

  let total = one(working);
  for (let term = total, n = 1n; term[0] || term[1]; n++) {
    const [re, im] = times(term, [0n, radians], working);
    term = [re / n, im / n];
    total = plus(total, term);
  }

  let [re, im] = [total[0] >> BigInt(GUARD_BITS), total[1] >> BigInt(GUARD_BITS)];
  for (let quarter = BigInt.asUintN(2, angle / rightAngle); quarter > 0n; quarter--) [re, im] = [-im, re];
  return [re, im];
}

import type { Exact } from '../../../math/expression';
import { describe } from '../../errors';
import { refusal, type StatementPool } from './statement-pool';
import { SURE } from './names';
import { exactOf, quantityIn } from './numbers';

/** A number with no sure name is not taken for a depth that has more segments than this. */
const LIKELY_SEGMENTS = 200_000;

/** With `isLiteral`, a small number is degrees, and not radians or Fractint's count of turns. */
export function angleOf(pool: StatementPool, mayGuess: boolean, isLiteral: boolean): Exact | undefined {
  const divisions = pool.number('divisions', (count) => count > 0);
  if (divisions) return exactOf(`360/(${divisions})`);
  const within = (least: number, most: number, among = pool.every('number')): Exact | undefined =>
    mayGuess ? pool.number('angle', (degrees) => degrees >= least && degrees <= most, among) : undefined;
  const [named, rules, { isCode }] = [pool.every('angle'), pool.every('rule'), pool];
  // Branches part at small angles, and curves turn at large ones.
  const angle =
    pool.number('angle', (degrees, { sure }) => sure >= SURE.named && (!!degrees || !isCode)) ??
    within(10, 179, named) ??
    (rules.some(({ value }) => value.includes('[')) ? within(15, 60) : within(45, 150)) ??
    within(15, 150);
  if (angle === undefined && !isCode && /^angle ?[:=] ?\w+$/i.test(named[0]?.source))
    throw refusal(named[0].line, `expected a number, not ${describe(named[0].value)}`);

  const given = named.find((one) => pool.used.has(one));
  if (typeof angle !== 'number' || !given || isLiteral || quantityIn(given.value)?.hasUnit) return angle;
  const takenAs = (what: string, degrees = `${angle}`): Exact | undefined => {
    pool.use(given, `: the angle ${angle} was taken as ${what}`, false);
    return exactOf(degrees);
  };
  if (angle % 1 && Math.abs(angle) < 2.5)
    return isCode ? takenAs('radians, not degrees', `${angle}*180/pi`) : takenAs('degrees, not radians');
  const isTerse = given.sign === 'gap' && rules[0]?.sign === 'equals';
  if (angle % 1 || angle < 3 || angle > (isTerse ? 40 : 16)) return angle;
  return isTerse && angle <= 16 && angle !== 15
    ? takenAs(`the number of turns in a circle, as in Fractint. For degrees, write ${angle}°`, `360/${angle}`)
    : takenAs('degrees; in Fractint it is the number of turns in a circle');
}

/** `counts` are the segments at each depth. A depth with no name stands beside an angle with none, or beside the rules. */
export function depthOf(pool: StatementPool, counts: number[]): number | undefined {
  const isLikely = (depth: number): boolean => depth > 1 && counts[depth] < LIKELY_SEGMENTS;
  const numbers = pool.every('number');
  const at = numbers.findIndex((one) => pool.used.has(one) && one.value.length > 1);
  const lines = new Set(pool.every('rule').map(({ line }) => pool.isCode && line));
  const near = [1, -1, 2, -2].map((step) => numbers[at + step]);
  const beside =
    at < 0
      ? numbers.filter(({ line }) => lines.has(line))
      : near.filter((one) => Math.abs(one?.line - numbers[at].line) < 3);
  const named = pool.number('depth', (depth, { sure, head }) =>
    sure < SURE.named || (pool.isCode && !head[1]) ? isLikely(depth) : Number.isInteger(depth),
  );
  return (named ?? pool.number('depth', isLikely, beside)) as number | undefined;
}

/** A program's heading, or a "start angle", may be measured from any axis, so it is left unread. */
export function headingOf(pool: StatementPool): Exact | undefined {
  if (pool.isCode) return undefined;
  const heading = pool.number('heading', (_, { head }) => /^(heading|initial \w+)$/i.test(head));
  const direction = pool.every('direction').find(({ isComment }) => !isComment);
  const [x, y, z] = direction?.value.match(/-?[\d.]+/g)?.map(Number) ?? [];
  if (heading !== undefined || y === undefined || (!x && !y)) return heading;
  pool.use(direction!, ': the third number of the direction was ignored, since the curve lies flat', !z);
  return Number(((Math.atan2(y, x) * 180) / Math.PI).toFixed(9));
}

import * as v from 'valibot';
import { countPowers, evaluate, evaluateFixed, type Exact } from '../math/expression';
import { divided, minus, one, plus, times, toPoint, type Complex } from '../math/fixed';
import { memo } from '../math/memo';
import { rotation } from '../math/rotation';
import { maxOf } from '../math/scalar';
import type { Budget } from '../math/syntax';
import { FieldError, formatCount } from './errors';
import { accepting, checkExact, choice, exact, isWhole, list, record, type Field } from './fields';
import { LIMITS } from './limits';

export const SEGMENT_KINDS = ['plain', 'mirror', 'reverse', 'both', 'fixed', 'gap'] as const;
export type SegmentKind = (typeof SEGMENT_KINDS)[number];
export type ExactPoint = [x: Exact, y: Exact];
export type Depth = number | 'auto';

/** Enough for every double that is derived from a generator; a deep zoom asks for more. */
export const BASE_BITS = 192;

export const isReplaced = (kind: SegmentKind): boolean => kind !== 'fixed' && kind !== 'gap';

export const depth = v.optional(
  accepting<Depth>(
    `"auto" or a whole number from 0 to ${formatCount(LIMITS.depth)}`,
    (input) => input === 'auto' || isWhole(input, 0, LIMITS.depth),
  ),
  'auto',
);

/** The initiator of a curve that is one edge. */
export const unitEdge = (): ExactPoint[] => [
  [0, 0],
  [1, 0],
];

const point = list(exact, 'coordinates', 2, 2) as Field<ExactPoint>;

export const generatorFields = record({
  type: v.literal('generator'),
  depth,
  initiator: v.optional(list(point, 'points', 2, LIMITS.initiatorPoints), unitEdge),
  initiatorKinds: v.optional(list(choice(SEGMENT_KINDS), 'kinds', 1, LIMITS.initiatorPoints)),
  turns: v.optional(list(exact, 'angles, one for each segment', 1, LIMITS.generatorSegments)),
  scale: v.optional(exact),
  points: v.optional(
    list(point, `points (${LIMITS.generatorSegments} segments)`, 2, LIMITS.generatorSegments + 1),
  ),
  kinds: v.optional(list(choice(SEGMENT_KINDS), 'kinds', 1, LIMITS.generatorSegments)),
});
export type GeneratorCurve = v.InferOutput<typeof generatorFields>;

export const fixedPoints = (points: readonly ExactPoint[], bits: number): Complex[] =>
  points.map(([x, y]) => [evaluateFixed(x, bits), evaluateFixed(y, bits)]);

/** The path of unit steps from (0, 0) that makes each turn and then steps. */
export function walkTurns(turns: readonly Exact[], bits: number): Complex[] {
  const turned = memo((angle: Exact) => rotation(angle, bits));
  const points: Complex[] = [[0n, 0n]];
  let heading = one(bits);
  for (const turn of turns) {
    heading = times(heading, turned(turn), bits);
    points.push(plus(points[points.length - 1], heading));
  }
  return points;
}

/** Points less the first, and scaled by a power of two to about unit size, so that any coordinates keep their digits. */
function fromStart(points: readonly ExactPoint[], bits: number): Complex[] {
  const start = points[0].map((value) => evaluate(value));
  const reaches = points.flatMap((point) =>
    point.map((value, axis) => evaluate(value).minus(start[axis]).abs().toNumber()),
  );
  const octaves = Math.round(Math.log2(maxOf(reaches) || 1));
  const extra = Math.abs(octaves) < 8 ? 0 : -octaves;
  const path = fixedPoints(points, bits + Math.max(0, extra));
  return path.map(
    (vertex) => minus(vertex, path[0]).map((value) => value >> BigInt(Math.max(0, -extra))) as never,
  );
}

/** The generator's points from (0, 0) to (1, 0). */
export function generatorPoints({ turns, points = [] }: GeneratorCurve, bits: number): Complex[] {
  const path = turns ? walkTurns(turns, bits) : fromStart(points, bits);
  const end = path[path.length - 1];
  if (Math.hypot(...toPoint(end, bits)) < 1e-12)
    throw new FieldError(
      turns ? 'curve.turns' : 'curve.points',
      'must not lead back to the start: a generator whose ends coincide cannot span an edge',
    );
  return path.map((vertex) => divided(vertex, end, bits));
}

function checkExpressions(curve: GeneratorCurve, budget: Budget): void {
  const sources = (['initiator', 'turns', 'scale', 'points'] as const).flatMap((name) =>
    [curve[name] ?? []].flat(2).map((source) => ({ field: `curve.${name}`, source })),
  );
  let powers = 0;
  for (const { field, source } of sources)
    if ((powers += countPowers(source)) > LIMITS.powers)
      throw new FieldError(field, `passes the limit of ${formatCount(LIMITS.powers)} uses of ^, ln and exp`);
  for (const { field, source } of sources) checkExact(field, source, budget);
}

function checkKinds(field: string, kinds: SegmentKind[] | undefined, segments: number): void {
  if (kinds && kinds.length !== segments)
    throw new FieldError(
      field,
      `must name one kind for each of the ${segments} segments, not ${kinds.length}`,
    );
}

/** The rules that tie a generator's fields together. */
export function checkGenerator(curve: GeneratorCurve, budget: Budget): void {
  if (!curve.turns === !curve.points) throw new FieldError('curve', 'must have either turns or points');
  if (curve.points && curve.scale !== undefined) throw new FieldError('curve.scale', 'goes only with turns');
  checkExpressions(curve, budget);
  const points = generatorPoints(curve, BASE_BITS).map((vertex) => toPoint(vertex, BASE_BITS));

  const lengths = points.slice(1).map(([x, y], i) => Math.hypot(x - points[i][0], y - points[i][1]));
  checkKinds('curve.kinds', curve.kinds, lengths.length);
  checkKinds('curve.initiatorKinds', curve.initiatorKinds, curve.initiator.length - 1);

  if (curve.scale !== undefined && Math.abs(evaluate(curve.scale).toNumber() / lengths[0] - 1) > 0.01)
    throw new FieldError(
      'curve.scale',
      `must be ${Number(lengths[0].toPrecision(7))} for these turns to span the edge, or be left out`,
    );
  const long = lengths.findIndex((length, i) => length > 1 - 1e-9 && isReplaced(curve.kinds?.[i] ?? 'plain'));
  if (curve.depth === 'auto' && long >= 0)
    throw new FieldError(
      'curve.depth',
      `cannot be "auto": segment ${long + 1} from the generator's start is as long as its edge or longer, ` +
        'so there is no limit curve. Give a whole number',
    );
}

import type { Decimal } from 'decimal.js';
import { decimals } from '../math/constants';
import { evaluate, type Exact } from '../math/expression';
import { toPoint } from '../math/fixed';
import { checkCurve, schemaOf, type Curve } from './curve';
import { describe, FieldError } from './errors';
import { isRecord } from './fields';
import { BASE_BITS, generatorPoints } from './generator';
import { constantsOf } from './plant';

const DIGITS = 80;
/**
 * Where S is a fraction the curve may close, and is then drawn and coloured only that far, unlike the frames beside it.
 * So S stays this share of the way off each end, which turns no step visibly.
 */
const HAIR = 1e-40;

/** The real numbers that are not exact ones. */
const IN_DOUBLES = /^(roughness|thickness|tropism|elevation|azimuth|constants)$/;

type Fields = Record<string, unknown>;

/** A generator's `scale` is only checked against its turns, and an L-system's heading may be left out. */
const comparable = (curve: Curve): Fields => ({
  ...('dialect' in curve && { heading: 0 }),
  ...curve,
  scale: undefined,
});

/** The first way in which two values differ, other than in their real numbers. */
function differenceOf(name: string, own: unknown, other: unknown, isReal: boolean): string | undefined {
  if (Array.isArray(own) && Array.isArray(other) && own.length !== other.length)
    return `it has ${other.length} ${name}, not ${own.length}`;
  if (typeof own === 'object' && typeof other === 'object')
    return Object.keys({ ...own, ...other })
      .map((key) =>
        differenceOf(
          isRecord(own) ? `${name}.${key}` : name,
          (own as Fields)[key],
          (other as Fields)[key],
          isReal,
        ),
      )
      .find(Boolean);
  if (own === other || (isReal && own !== undefined && other !== undefined)) return undefined;
  const [is, not] = [other, own].map((value) => (value === undefined ? 'nothing' : describe(value)));
  return `for ${name} it has ${is}, not ${not}`;
}

/** Undefined if one can morph into the other. */
function shapeDifference(curve: Curve, to: Curve): string | undefined {
  const [own, other, { reals = [] }] = [comparable(curve), comparable(to), schemaOf(curve)];
  return Object.keys({ type: 0, ...own, ...other })
    .map((name) => differenceOf(name, own[name], other[name], reals.includes(name)))
    .find(Boolean);
}

/** Checks the curve that a morph goes to, and fills in its defaults. */
export function checkTarget(curve: Curve, input: unknown): Curve {
  let to: Curve;
  try {
    to = checkCurve(input);
  } catch (error) {
    throw error instanceof FieldError
      ? new FieldError(error.field.replace('curve', 'animation.to'), error.problem)
      : error;
  }
  const difference = shapeDifference(curve, to);
  if (difference)
    throw new FieldError(
      'animation.to',
      `may differ from the curve only in its real numbers, but ${difference}`,
    );
  return to;
}

function mixed(from: unknown, to: unknown, way: Decimal): unknown {
  if (Array.isArray(from)) return from.map((value, i) => mixed(value, (to as unknown[])[i], way));
  if (isRecord(from))
    return Object.fromEntries(
      Object.keys(from).map((key) => [key, mixed(from[key], (to as Fields)[key], way)]),
    );
  if (from === to) return from;
  const [start, end] = [from, to].map((value) => new (decimals(DIGITS))(evaluate(value as Exact, DIGITS)));
  return end.minus(start).times(way).plus(start).toString();
}

/** A curve with its real numbers a share of the way to another's. */
export function between(curve: Curve, to: Curve, way: number): Curve {
  const hasS = 's' in curve;
  if (!hasS && (way === 0 || way === 1)) return way ? to : curve;
  const share = new (decimals(DIGITS))(way).plus(hasS ? (way < 1 ? HAIR : -HAIR) : 0);
  const [own, other] = [comparable(curve), comparable(to)];
  // A plant's constants may be expressions in one another.
  for (const ends of [own, other]) if (ends.constants) ends.constants = Object.fromEntries(constantsOf(ends));
  const numbered = (value: unknown): unknown =>
    JSON.parse(JSON.stringify(value), (_, part) => (typeof part === 'string' ? Number(part) : part));
  for (const name of schemaOf(curve).reals ?? []) {
    const value = mixed(own[name], other[name], share);
    own[name] = value !== undefined && IN_DOUBLES.test(name) ? numbered(value) : value;
  }
  return JSON.parse(JSON.stringify(own)) as Curve;
}

/** The ends of a morph. If one generator has turns and the other points, both are given by points. */
export function inOneForm(...ends: Curve[]): Curve[] {
  const generators = ends.filter((end) => 'initiator' in end);
  if (!generators.some(({ turns }) => turns) || !generators.some(({ points }) => points)) return ends;
  return generators.map((end) => {
    if (end.points) return end;
    const points = generatorPoints(end, BASE_BITS).map((point) => toPoint(point, BASE_BITS));
    return { ...end, points, turns: undefined, scale: undefined };
  });
}

/** What a morph goes to after an edit of its curve: the same real numbers, if they still fit. */
export function retargeted(curve: Curve, to: Curve): Curve | undefined {
  const reals = (schemaOf(curve).reals ?? []).map((name) => [name, (to as Fields)[name]]);
  const kept = JSON.parse(JSON.stringify({ ...curve, ...Object.fromEntries(reals), scale: undefined }));
  return shapeDifference(curve, kept) ? undefined : kept;
}

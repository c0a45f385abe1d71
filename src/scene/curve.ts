import * as v from 'valibot';
import { budgetOf } from '../math/expression';
import type { Budget } from '../math/syntax';
import { accepting, checkExact, choice, exact, flag, isRecord, read, real, record, whole } from './fields';
import { checkGenerator, depth, generatorFields, type GeneratorCurve } from './generator';
import { LIMITS } from './limits';
import { checkLSystem, lsystemFields, type LSystemCurve } from './lsystem';
import { checkPlant, plantFields, type PlantCurve } from './plant';
import { checkSum, sumFields, type SumCurve } from './sum';

const seed = v.optional(whole(0, 2 ** 32 - 1), 1);

const kochFields = record({
  type: v.literal('koch'),
  depth,
  sides: v.optional(whole(2, LIMITS.initiatorPoints - 1), 3),
  inward: v.optional(flag, false),
});
export type KochCurve = v.InferOutput<typeof kochFields>;

const dragonFields = record({
  type: v.literal('dragon'),
  depth,
  turn: v.optional(choice(['right', 'left']), 'right'),
});
export type DragonCurve = v.InferOutput<typeof dragonFields>;

const curlicueFields = record({
  type: v.literal('curlicue'),
  s: v.optional(exact, 'pi'),
  steps: v.optional(whole(0, LIMITS.steps), 10_000),
});
export type CurlicueCurve = v.InferOutput<typeof curlicueFields>;

const coastlineFields = record({
  type: v.literal('coastline'),
  depth,
  seed,
  roughness: v.optional(real(0, 1), 0.5),
});
export type CoastlineCurve = v.InferOutput<typeof coastlineFields>;

const snowfallFields = record({
  type: v.literal('snowfall'),
  seed,
  flakes: v.optional(whole(1, LIMITS.flakes), 60),
  /** Milliseconds between a flake's levels. */
  tick: v.optional(real(10, 10_000), 100),
  drift: v.optional(real(0, 1), 0),
});
export type SnowfallCurve = v.InferOutput<typeof snowfallFields>;

export type Curve =
  | GeneratorCurve
  | KochCurve
  | DragonCurve
  | CurlicueCurve
  | CoastlineCurve
  | SnowfallCurve
  | LSystemCurve
  | PlantCurve
  | SumCurve;

export type CurveType = Curve['type'];

/** A curve as a program may give it, with defaults left out. */
export type CurveInput = { [Type in CurveType]: { type: Type } & Partial<CurveOf<Type>> }[CurveType];
export type CurveOf<Type extends CurveType> = Extract<Curve, { type: Type }>;

export const ANIMATIONS = ['levels', 'trace', 'sweep', 'snow', 'morph', 'zoom'] as const;
export type AnimationType = (typeof ANIMATIONS)[number];

interface Schema<Own extends Curve> {
  readonly fields: v.GenericSchema<unknown, Own>;
  /** Throws unless the fields go together. */
  check?(curve: Own, budget: Budget): void;
  readonly animations: readonly AnimationType[];
  /** The fields that a morph may change. */
  readonly reals?: readonly string[];
  /** Whether a scene that names no animation gets the first. */
  readonly alwaysAnimated?: boolean;
}

const BY_LEVELS = ['levels', 'trace', 'zoom'] as const;

const SCHEMAS: { [Type in CurveType]: Schema<CurveOf<Type>> } = {
  koch: { fields: kochFields, animations: BY_LEVELS },
  dragon: { fields: dragonFields, animations: BY_LEVELS },
  curlicue: {
    fields: curlicueFields,
    check: ({ s }, budget) => checkExact('curve.s', s, budget),
    animations: ['trace', 'sweep'],
    reals: ['s'],
  },
  sum: { fields: sumFields, check: checkSum, animations: ['trace', 'sweep'], reals: ['s'] },
  generator: {
    fields: generatorFields,
    check: checkGenerator,
    animations: BY_LEVELS,
    reals: ['initiator', 'turns', 'points'],
  },
  lsystem: {
    fields: lsystemFields,
    check: checkLSystem,
    animations: ['levels', 'trace'],
    reals: ['angle', 'heading'],
  },
  plant: {
    fields: plantFields,
    check: checkPlant,
    animations: ['levels', 'trace'],
    reals: ['angle', 'thickness', 'tropism', 'elevation', 'azimuth', 'constants'],
  },
  coastline: { fields: coastlineFields, animations: BY_LEVELS, reals: ['roughness'] },
  snowfall: { fields: snowfallFields, animations: ['snow'], alwaysAnimated: true },
};

export const schemaOf = ({ type }: Pick<Curve, 'type'>): Schema<Curve> => SCHEMAS[type];

/** Only a curve that has an S can be swept, and only one that has real numbers can morph. */
export function animationsOf(curve: CurveInput): readonly AnimationType[] {
  const { animations, reals = [] } = schemaOf(curve);
  const own = animations.filter((type) => type !== 'sweep' || (curve as SumCurve).s !== undefined);
  return reals.some((name) => (curve as Record<string, unknown>)[name] !== undefined)
    ? [...own, 'morph']
    : own;
}

/** Checks a curve and fills in its defaults. */
export function checkCurve(input: unknown): Curve {
  const { type } = read(accepting<{ type: unknown }>('an object with a type', isRecord), input, 'curve');
  const schema = schemaOf({ type: read(choice(Object.keys(SCHEMAS) as CurveType[]), type, 'curve.type') });
  const curve = read(schema.fields, input, 'curve');
  schema.check?.(curve, budgetOf(LIMITS.arithmetic));
  return curve;
}

/** Whether a curve's levels close in on a limit curve, so that its depth may be "auto". */
export function hasLimit(curve: Curve): boolean {
  try {
    return 'depth' in checkCurve({ ...curve, depth: 'auto' });
  } catch {
    return false;
  }
}

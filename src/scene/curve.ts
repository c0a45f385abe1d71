import * as v from 'valibot';
import type { Exact } from '../math/expression';
import {
  accepting,
  checkExact,
  choice,
  exact,
  flag,
  isRecord,
  read,
  real,
  record,
  whole,
  type Field,
} from './fields';
import { checkGenerator, depth, generatorFields, type Depth, type GeneratorCurve } from './generator';
import { LIMITS } from './limits';
import { checkLSystem, lsystemFields, type LSystemCurve } from './lsystem';

export interface KochCurve {
  type: 'koch';
  depth: Depth;
  sides: number;
  inward: boolean;
}

export interface DragonCurve {
  type: 'dragon';
  depth: Depth;
  turn: 'right' | 'left';
}

export interface CurlicueCurve {
  type: 'curlicue';
  s: Exact;
  steps: number;
}

export interface CoastlineCurve {
  type: 'coastline';
  depth: Depth;
  seed: number;
  roughness: number;
}

export interface SnowfallCurve {
  type: 'snowfall';
  seed: number;
  flakes: number;
  /** Milliseconds between a flake's levels. */
  tick: number;
  drift: number;
}

export type Curve =
  GeneratorCurve | KochCurve | DragonCurve | CurlicueCurve | CoastlineCurve | SnowfallCurve | LSystemCurve;

export type CurveType = Curve['type'];

/** A curve as a program may give it, with defaults left out. */
export type CurveInput = { [Type in CurveType]: { type: Type } & Partial<CurveOf<Type>> }[CurveType];
export type CurveOf<Type extends CurveType> = Extract<Curve, { type: Type }>;

const seed = v.optional(whole(0, 2 ** 32 - 1), 1);

const CURVES: { [Type in CurveType]: Field<CurveOf<Type>> } = {
  koch: record({
    type: v.literal('koch'),
    depth,
    sides: v.optional(whole(2, LIMITS.initiatorPoints - 1), 3),
    inward: v.optional(flag, false),
  }),
  dragon: record({ type: v.literal('dragon'), depth, turn: v.optional(choice(['right', 'left']), 'right') }),
  curlicue: record({
    type: v.literal('curlicue'),
    s: v.optional(exact, 'pi'),
    steps: v.optional(whole(0, LIMITS.steps), 10_000),
  }),
  generator: generatorFields,
  lsystem: lsystemFields,
  coastline: record({ type: v.literal('coastline'), depth, seed, roughness: v.optional(real(0, 1), 0.5) }),
  snowfall: record({
    type: v.literal('snowfall'),
    seed,
    flakes: v.optional(whole(1, LIMITS.flakes), 60),
    tick: v.optional(real(10, 10_000), 100),
    drift: v.optional(real(0, 1), 0),
  }),
};

/** Checks a curve and fills in its defaults. */
export function checkCurve(input: unknown): Curve {
  const { type } = read(accepting<{ type: unknown }>('an object with a type', isRecord), input, 'curve');
  const fields = CURVES[read(choice(Object.keys(CURVES) as CurveType[]), type, 'curve.type')];
  const curve = read<Curve>(fields, input, 'curve');
  if (curve.type === 'generator') checkGenerator(curve);
  if (curve.type === 'lsystem') checkLSystem(curve);
  if (curve.type === 'curlicue') checkExact('curve.s', curve.s);
  return curve;
}

import { log2 } from '../../math/fixed';
import { weakMemo } from '../../math/memo';
import { clamp } from '../../math/scalar';
import { checkCurve, type Curve, type CurveOf, type CurveType } from '../../scene/curve';
import type { GeneratorCurve } from '../../scene/generator';
import { dragonAsGenerator } from '../dragon';
import { kindOf } from '../kinds';
import { kochAsGenerator } from '../koch';
import { curlicue } from './curlicue';
import { tidy, type Dice, type Mutation } from './dice';
import { generator } from './generator';
import { lsystem } from './lsystem';
import { plant } from './plant';
import { sum } from './sum';

export type Reach = keyof Mutation<Curve>;

const asGenerator = <Own>(convert: (curve: Own) => GeneratorCurve): Mutation<Own, Curve> => ({
  near: (curve, dice) => generator.near(convert(curve), dice),
  far: (curve, dice) => generator.far(convert(curve), dice),
});

const seed = (dice: Dice): number => dice.whole(1, 99_999);

const MUTATIONS: { [Type in CurveType]: Mutation<CurveOf<Type>, Curve> } = {
  koch: asGenerator(kochAsGenerator),
  dragon: asGenerator(dragonAsGenerator),
  curlicue,
  sum,
  generator,
  lsystem,
  plant,
  coastline: {
    near: (curve, dice) => ({ ...curve, seed: seed(dice) }),
    far: (curve, dice) => ({ ...curve, seed: seed(dice), roughness: tidy(dice.between(0.2, 1), 2) }),
  },
  snowfall: {
    near: (curve, dice) => ({ ...curve, seed: seed(dice) }),
    far: (curve, dice) => ({
      ...curve,
      seed: seed(dice),
      flakes: dice.whole(4, 15) ** 2,
      drift: dice.pick([0, 0.3, 0.8]),
    }),
  },
};

/** log₂ of the fewest and the most segments that a depth is chosen for. */
const DETAIL = { least: 8, most: 18 };
const detailOf = weakMemo((curve: Curve) => log2(kindOf(curve).segments(curve).count));

/** At the depth that gives it about as many segments as its parent, since its rules may grow at another pace. */
function asDetailed(curve: Curve, parent: Curve): Curve {
  // Where levels must be grown to be counted, the first few say little of the later ones.
  if (!('depth' in curve) || curve.depth === 'auto' || kindOf(curve).levels!.grow) return curve;
  const wanted = clamp(detailOf(parent), DETAIL.least, DETAIL.most);
  const [shallow, deep] = [2, 4].map((depth) => detailOf({ ...curve, depth }));
  const depth = Math.round(4 + (2 * (wanted - deep)) / (deep - shallow));
  return { ...curve, depth: clamp(depth || 1, 1, 40) };
}

/** A random neighbour of a curve. Throws if chance has made one that is not valid. */
export function mutated(curve: Curve, reach: Reach, dice: Dice): Curve {
  const mutation = MUTATIONS[curve.type] as Mutation<Curve>;
  return asDetailed(checkCurve(mutation[reach](curve, dice)), curve);
}

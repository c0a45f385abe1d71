import { evaluate } from '../../math/expression';
import type { PlantCurve } from '../../scene/plant';
import { tidy, type Dice, type Mutation } from './dice';

/** A small whole number may be a count or a delay. A ratio is applied at every level, so it changes least. */
function varied(value: number, dice: Dice, most: number): number {
  if (Number.isInteger(value) && Math.abs(value) < 6) return value;
  return Number((value * dice.factor(1, Math.abs(value) < 2 ? most ** 0.25 : most)).toPrecision(4));
}

function bred(curve: PlantCurve, dice: Dice, most: number): PlantCurve {
  const constants = Object.entries(curve.constants ?? {}).map(([name, value]) => [
    name,
    typeof value === 'number' && dice.chance(0.6) ? varied(value, dice, most) : value,
  ]);
  const isFlat = !/[&^/\\]/.test(curve.axiom + curve.rules.join().replace(/\([^()]*\)/g, ''));
  const { tropism } = curve;
  return {
    ...curve,
    constants: curve.constants && Object.fromEntries(constants),
    angle: varied(evaluate(curve.angle).toNumber(), dice, most),
    seed: dice.whole(1, 99_999),
    azimuth: isFlat ? curve.azimuth : dice.whole(-180, 180),
    tropism: tropism && { ...tropism, strength: tidy(tropism.strength * dice.factor(1, most ** 2)) },
  };
}

/** A leader with two or three side shoots, after Honda's model of a tree. */
function tree({ type, seed, ignore, elevation }: PlantCurve, dice: Dice): PlantCurve {
  const shoots = dice.pick([1, 2, 2]);
  const hasLeaves = dice.chance(0.5);
  const bud = `${'[&(spread)A(l*side)]/(twist)'.repeat(shoots)}&(lean)A(l*lead)`;
  return {
    type,
    seed,
    ignore,
    elevation,
    axiom: 'F(0.6)A(1)',
    rules: [
      `A(l) : l > 0.11 -> F(l/2)F(l/2)${bud}`,
      ...(hasLeaves ? ['A(l) -> F(l){-(25)f(0.11)+(50)f(0.11)+(130)f(0.11)}'] : []),
    ],
    constants: {
      spread: dice.whole(25, 70),
      lean: dice.whole(-25, 5),
      twist: dice.pick([137.5, 137.5, 90, 100, 170]),
      side: tidy(dice.between(0.58, shoots > 1 ? 0.68 : 0.78)),
      lead: tidy(dice.between(0.76, 0.87)),
    },
    angle: 90,
    depth: 18,
    tropism: { toward: [0, -1, 0], strength: tidy(dice.between(-0.12, 0.16)) },
    azimuth: dice.whole(-180, 180),
    thickness: tidy(dice.between(0.03, 0.06)),
  };
}

export const plant: Mutation<PlantCurve> = {
  near: (curve, dice) => bred(curve, dice, 1.35),
  far: (curve, dice) => (dice.chance(0.35) ? bred(curve, dice, 2) : tree(curve, dice)),
};

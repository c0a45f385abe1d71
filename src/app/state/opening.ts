import { LOOPS } from '../../curves/loops/loops';
import { animationsOf, type Curve, type CurveType } from '../../scene/curve';
import { withoutCaption } from '../../scene/page';
import { fittedAt, turnOf, type Scene, type Style } from '../../scene/scene';
import type { Change, Changes, Context } from './edit';
import { chosenIn, inLook, startOf } from './looks';

/** Opens a whole scene, as it is. */
export const openScene =
  (scene: Scene): Change =>
  () => ({ opens: scene, memory: { chosen: chosenIn(scene) } });

/** Opens another curve on the same page, fitted. With no look of its own, it is plain ink in the present palette. */
export function openCurve({ scene, memory }: Context, curve: Curve, rotation = 0, look?: Style): Changes {
  const { animation, page, style } = scene;
  const plain = { background: style.background, colors: style.colors, lineWidth: 1 };
  const { style: own, guides } = inLook(scene, look ?? plain, memory.chosen);
  const plays = animation?.playing && !LOOPS[animation.type] && animationsOf(curve).includes(animation.type);
  return {
    opens: {
      version: 1,
      curve,
      page: withoutCaption(page),
      style: own,
      guides: guides && { ...guides, levels: undefined },
      ...fittedAt(rotation),
      animation: plays ? { ...animation, time: 0 } : undefined,
    },
  };
}

/** Opens a kind of curve as it was left, so that a look at another loses no work. */
export function openKind(type: CurveType, context: Context): Changes {
  const last = context.memory.last[type] ?? startOf(type);
  return openCurve(context, last.curve, turnOf(last), last.style);
}

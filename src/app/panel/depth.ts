import { hasLimit } from '../../scene/curve';
import type { LevelledCurve } from '../../curves/common/levelled';
import { kindOf } from '../../curves/kinds';
import { formatCount } from '../../scene/errors';
import type { Guides } from '../../scene/scene';
import { LIMITS } from '../../scene/limits';
import type { Changes, Context } from '../state/edit';
import { atDepth, finestLevel } from '../state/playing';
import { curveField, numeric, setting } from './binding';
import type { Section } from './section';

export function addDepth(section: Section): void {
  const { session } = section;
  const curve = (): LevelledCurve => session.scene.curve as LevelledCurve;
  const converges = kindOf(curve()).levels!.converges;
  // The slider stretches to hold a typed depth, and then holds still under a drag.
  let slid: LevelledCurve['depth'] | undefined;
  let typed = 0;
  function last(): number {
    const { depth } = curve();
    if (depth !== slid) [slid, typed] = [depth, depth === 'auto' ? 0 : depth];
    return Math.max(finestLevel(curve()) + 3, typed + Number(converges));
  }
  const hint = converges
    ? `0 to ${formatCount(LIMITS.depth)}, or "auto" for the limit curve`
    : `0 to ${LIMITS.lsystemDepth}`;
  section.text('Depth', numeric({ ...curveField('depth', hint), set: atDepth }), {
    min: 0,
    step: 1,
    max: last,
    get: () => (curve().depth === 'auto' ? last() : (curve().depth as number)),
    edit(position) {
      const depth = position === last() && hasLimit(curve()) ? 'auto' : position;
      slid = depth;
      return () => atDepth(depth);
    },
  });
}

export function addSteps(section: Section, most = (): number => LIMITS.steps): void {
  const steps = curveField<number>('steps', 'A whole number; 1e7 works too');
  const power = (): number => Math.log10(steps.get(section.session.context) || 1);
  // More powers of ten would crowd the notches, so the slider stretches only to hold a typed number.
  let top = 9;
  const field = { ...numeric(steps), get: (context: Context) => formatCount(steps.get(context)) };
  section.text('Steps', field, {
    min: 2,
    step: 0.1,
    wide: true,
    max: () => Math.min(Math.log10(most()), (top = Math.max(top, Math.ceil(power())))),
    get: power,
    edit: (power) => setting(steps, Number((10 ** power).toPrecision(2))),
  });
}

/** A generator with no limit curve is shown with about this many segments on each edge. */
const PLAIN_SEGMENTS = 300;

/** An edit, with a whole depth while "auto" cannot be shown: a limit curve has no vertices, and no level before it. */
export function atShowableDepth(
  { scene, memory }: Context,
  changes: { curve?: object; guides?: Guides },
): Changes {
  const curve = { ...scene.curve, ...changes.curve } as LevelledCurve;
  const wantsLimit = 'depth' in curve && (curve.depth === 'auto' || curve.depth === memory.depthForAuto);
  if (!wantsLimit) return changes;
  const isGuided =
    Object.values({ ...scene.guides, ...changes.guides }).some(Boolean) && scene.animation?.type !== 'levels';
  const at = (depthForAuto?: number): Changes => ({
    ...changes,
    curve: { ...changes.curve, depth: depthForAuto ?? 'auto' },
    memory: { depthForAuto },
  });
  if (hasLimit(curve) && !isGuided) return at(undefined);
  if (curve.depth !== 'auto') return changes;
  if (hasLimit(curve)) return at(Math.ceil(finestLevel(curve) / 3));
  const segments = 'initiator' in curve ? (curve.turns?.length ?? curve.points!.length - 1) : 4;
  return at(Math.ceil(Math.log(PLAIN_SEGMENTS) / Math.log(Math.max(2, segments))));
}

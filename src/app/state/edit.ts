import { kindOf } from '../../curves/kinds';
import type { Exact } from '../../math/expression';
import { animationsOf, checkCurve, type Curve, type CurveType } from '../../scene/curve';
import { inOneForm, retargeted } from '../../scene/morph';
import type { Meanings } from '../../scene/notations/typed';
import { checkScene, fittedAt, turnOf, type Animation, type Scene, type Style } from '../../scene/scene';
import type { Grid } from '../editor/grid';
import type { Side } from '../editor/polyline';
import { restyled } from './looks';

/** What lets an edit be turned back by hand, and is no part of the scene. Undo brings it back with the scene. */
export interface Memory {
  /** How each kind of curve was left. */
  readonly last: Partial<Record<CurveType, Scene>>;
  /** The fields of the style that the user has set, which outlast a change of curve. */
  readonly chosen: readonly string[];
  // The rest is forgotten when another curve opens.
  /** The colours before Flat. */
  readonly colors?: string[];
  /** A sum's S, while its formula has none. */
  readonly s?: Exact;
  /** A depth that stands in for "auto" until that can be shown again. */
  readonly depthForAuto?: number;
  /** Where a morph that is being made starts, and the animation that it put aside. */
  readonly morph?: { readonly from: Curve; readonly animation?: Animation };
  readonly meanings?: Meanings;
  /** What was guessed or ignored in reading an L-system. */
  readonly notes?: readonly string[];
}

export type Format = 'png' | 'svg' | 'plot' | 'video' | 'gif' | 'csv' | 'scene';

/** The panel's own choices, which Undo leaves alone. */
export interface Settings extends Grid {
  readonly edited: Side;
  readonly isEnlarged: boolean;
  /** What Save is set to write. */
  readonly format: Format;
  readonly numbersStrokes?: boolean;
  /** The colour on which a plot is shown. */
  readonly paper?: string;
  /** A video has the page's shape, and this many pixels on its shorter side. Left out, it is what suits the format. */
  readonly videoSide?: number;
  readonly fps: number;
  /** Left out, a video takes as long as suits it. */
  readonly seconds?: number;
}

/** What an edit reads. */
export interface Context {
  readonly scene: Scene;
  readonly memory: Memory;
  readonly settings: Settings;
}

/** What becomes of a view that the user has moved. It may follow the step that was nearest its centre. */
export type ViewRule = 'fit' | 'stay' | 'follow';

/** What an edit writes: some fields of any part. */
export interface Changes {
  /** Another scene, in place of this one. */
  readonly opens?: unknown;
  readonly scene?: Partial<Record<keyof Scene, unknown>>;
  readonly curve?: object;
  readonly style?: Partial<Style>;
  readonly guides?: object;
  readonly page?: object;
  readonly memory?: Partial<Memory>;
  readonly settings?: Partial<Settings>;
  /** Left out, it follows from the fields of the curve that change. */
  readonly view?: ViewRule;
}

/** A pure function, so that one which is refused can be tried again later. It throws on a bad value. */
export type Change = (context: Context) => Changes;

export interface Outcome extends Context {
  readonly view: ViewRule;
  readonly isOpened?: boolean;
}

/** Whether two values are the same JSON, in any order of fields. */
export function same(a: unknown, b: unknown): boolean {
  if (a === b || !a || !b || typeof a !== 'object' || typeof b !== 'object') return a === b;
  return Object.keys({ ...a, ...b }).every((key) => same(a[key as keyof object], b[key as keyof object]));
}

/** Any other field of a curve makes another shape. */
const SAME_SHAPE =
  /^(depth|steps|points|turns|scale|kinds|initiator|initiatorKinds|roughness|thickness|azimuth|elevation|flakes|tick|drift)$/;

function viewRuleOf(before: Curve, after: Curve): ViewRule {
  // Spaces, and the quotes round a number, change no shape.
  const textOf = (curve: Curve, name: string): string =>
    JSON.stringify([curve[name as keyof Curve]]).replace(/[ "]/g, '');
  const differs = (name: string): boolean => textOf(before, name) !== textOf(after, name);
  const changed = Object.keys({ ...before, ...after }).filter(differs);
  if (!changed.every((name) => SAME_SHAPE.test(name))) return 'fit';
  // Levels that close in on no limit each have a size of their own.
  if (changed.includes('depth') && !kindOf(after).levels!.converges) return 'fit';
  return 'steps' in before && 'steps' in after && after.steps < before.steps ? 'follow' : 'stay';
}

/** An edited curve, with the animation that it had if that can go on. */
export function animated(curve: Curve, animation?: Animation): Pick<Scene, 'curve' | 'animation'> {
  const lostLimit = animation?.type === 'zoom' && 'depth' in curve && curve.depth !== 'auto';
  if (!animation || lostLimit || !animationsOf(curve).includes(animation.type))
    return { curve, animation: undefined };
  if (!animation.to) return { curve, animation };
  const [near, far] = inOneForm(curve, animation.to);
  const to = retargeted(near, far);
  return to ? { curve: near, animation: { ...animation, to } } : { curve, animation: undefined };
}

/** Makes an edit. Throws on a bad one. */
export function applied(before: Outcome, change: Change): Outcome {
  const { scene: old, memory } = before;
  const changes = change(before);
  const settings = { ...before.settings, ...changes.settings };
  if (changes.opens) {
    const kept = { last: { ...memory.last, [old.curve.type]: old }, chosen: memory.chosen };
    const scene = checkScene(changes.opens);
    return { scene, memory: { ...kept, ...changes.memory }, settings, view: 'fit', isOpened: true };
  }

  const scene = checkScene({
    ...old,
    ...(changes.curve && animated(checkCurve({ ...old.curve, ...changes.curve }), old.animation)),
    ...(changes.style && restyled(old, { ...old.style, ...changes.style })),
    ...(changes.guides && { guides: { ...old.guides, ...changes.guides } }),
    ...(changes.page && { page: { ...old.page, ...changes.page } }),
    ...changes.scene,
  });
  // An endless zoom has coordinates of its own.
  const leavesPlane = (scene.animation?.type === 'zoom') !== (old.animation?.type === 'zoom');
  // So has a figure of levels, and they change with its depth.
  const figureOf = ({ guides, curve }: Scene): unknown =>
    guides?.levels && 'depth' in curve ? curve.depth : undefined;
  const isLaidOutAnew = figureOf(scene) !== figureOf(old);
  const rule = leavesPlane || isLaidOutAnew ? 'fit' : (changes.view ?? viewRuleOf(old.curve, scene.curve));
  const framed = rule === 'fit' ? { ...scene, ...fittedAt(turnOf(scene)) } : scene;
  const chosen = [...new Set([...memory.chosen, ...Object.keys(changes.style ?? {})])];
  return {
    ...before,
    scene: same(framed, old) ? old : framed,
    memory: { ...memory, chosen, ...changes.memory },
    settings,
    view: rule === 'stay' || before.view === 'fit' ? before.view : rule,
  };
}

import * as v from 'valibot';
import { BLENDS } from '../math/color';
import { ANIMATIONS, animationsOf, checkCurve, schemaOf, type Curve, type CurveInput } from './curve';
import { describe, FieldError } from './errors';
import {
  choice,
  color,
  flag,
  isRecord,
  list,
  read,
  real,
  record,
  shortText,
  takes,
  type Field,
} from './fields';
import { parseJson } from './json';
import { LIMITS } from './limits';
import { checkTarget } from './morph';
import { refuseIfs } from './notations/ifs';
import { checkPage, pageFields, type Page } from './page';
import { DEFAULT_PALETTE } from './palettes';
import { checkSize, fileText } from './text';
import { rotationField, rotationOf, viewFields, type View } from './view';

const styleFields = record({
  background: v.optional(color, DEFAULT_PALETTE.background),
  colors: v.optional(list(color, 'colours', 1, LIMITS.colors), DEFAULT_PALETTE.colors),
  lineWidth: v.optional(real(0.5, 20), 1),
  /** "smooth" if left out. */
  blend: v.optional(choice([...BLENDS])),
  /** "ink" if left out. In light, brightness shows how much curve falls on a pixel. */
  shading: v.optional(choice(['ink', 'light'])),
  /** For light: stops above or below the automatic exposure. */
  exposure: v.optional(real(-20, 20)),
  /** "place" if left out: along the curve. By "density", in light, the palette runs from the faintest pixels to the densest. */
  colorBy: v.optional(choice(['place', 'density'])),
  /** How far corners are rounded, from 0 to 1. */
  corners: v.optional(real(0, 1)),
  /** The colour inside a closed curve, by the non-zero rule. */
  fill: v.optional(color),
});
export type Style = v.InferOutput<typeof styleFields>;

/** Marks that show how a curve is made. */
const guideFields = record({
  /** The colour in which the level before this one is drawn over it. */
  previousLevel: v.optional(color),
  vertices: v.optional(flag),
  /** Levels 0 to the depth, side by side. */
  levels: v.optional(flag),
});
export type Guides = v.InferOutput<typeof guideFields>;

const animationFields = record({
  type: choice(ANIMATIONS),
  /** Seconds from the start. */
  time: v.optional(real(0, 1e9), 0),
  playing: v.optional(flag, true),
  /** How many of its seconds pass in one. 1 if left out. */
  speed: v.optional(real(0.01, 100)),
  /** What a morph goes to. */
  to: v.optional(v.unknown() as Field<Curve>),
});
export type Animation = v.InferOutput<typeof animationFields>;

export interface Scene {
  version: 1;
  title?: string;
  curve: Curve;
  view?: View;
  /** How the curve is fitted while there is no view. */
  fit?: { rotation: number };
  style: Style;
  guides?: Guides;
  animation?: Animation;
  page?: Page;
}

/** A scene as a program may give it, with defaults left out. */
export interface SceneInput {
  version: 1;
  title?: string;
  curve: CurveInput;
  view?: { x: string | number; y: string | number; size: number; rotation?: number };
  fit?: Scene['fit'];
  style?: Partial<Style>;
  guides?: Guides;
  animation?: Pick<Animation, 'type'> & Partial<Omit<Animation, 'to'>> & { to?: CurveInput };
  page?: Page;
}

const sceneFields = record({
  version: v.literal(1, takes('1')),
  title: v.optional(shortText(LIMITS.title)),
  curve: v.unknown(),
  view: v.optional(viewFields),
  fit: v.optional(record({ rotation: rotationField })),
  style: v.optional(styleFields, {}),
  guides: v.optional(guideFields),
  animation: v.optional(animationFields),
  page: v.optional(pageFields),
});

function checkAnimation(animation: Animation, curve: Curve): Animation {
  const [{ type, to }, allowed] = [animation, animationsOf(curve)];
  if (type === 'zoom' && !('depth' in curve && curve.depth === 'auto'))
    throw new FieldError(
      'animation.type',
      `cannot be "zoom": only a limit curve holds ever smaller copies of itself, and ${allowed.includes(type) ? 'that needs the depth "auto"' : `the type "${curve.type}" has none`}`,
    );
  if (!allowed.includes(type))
    throw new FieldError(
      'animation.type',
      `must be ${allowed.map(describe).join(' or ')} for a ${curve.type}, not "${type}"`,
    );
  if ((type === 'morph') !== (to !== undefined))
    throw new FieldError(
      'animation.to',
      to === undefined ? 'is required for a morph' : 'goes only with a morph',
    );
  return type === 'morph' ? { ...animation, to: checkTarget(curve, to) } : animation;
}

function checkFigure({ curve, animation }: Scene): void {
  const refuse = (problem: string): never => {
    throw new FieldError('guides.levels', problem);
  };
  if (!('depth' in curve))
    return refuse(
      `needs a curve with a depth, such as a Koch snowflake, a dragon, a generator or an L-system. A ${curve.type} has no levels`,
    );
  if (curve.depth === 'auto' || curve.depth > LIMITS.figureDepth)
    refuse(`needs a whole depth from 0 to ${LIMITS.figureDepth}, not ${describe(curve.depth)}`);
  if (animation?.type === 'morph')
    refuse('cannot go with a morph. Show one level, or grow or trace them all');
}

/** Checks a scene object and returns a copy with its defaults filled in. */
export function checkScene(input: unknown): Scene {
  if (isRecord(input) && typeof input.version === 'number' && input.version > 1)
    throw new FieldError(
      'version',
      `is ${input.version}: the scene comes from a newer Fractaline, and this one reads version 1`,
    );
  const fields = read(sceneFields, input);
  const scene: Scene = { ...fields, curve: checkCurve(fields.curve) };
  if (scene.page) checkPage(scene.page);
  const { animations, alwaysAnimated } = schemaOf(scene.curve);
  if (alwaysAnimated) scene.animation ??= { type: animations[0], time: 0, playing: true };
  scene.animation &&= checkAnimation(scene.animation, scene.curve);
  if (scene.guides?.levels) checkFigure(scene);
  // What is accepted here must open again once it is saved. Going through text also detaches it from the caller.
  const text = JSON.stringify(scene);
  checkSize('A scene', text.length, LIMITS.sceneBytes);
  return JSON.parse(text) as Scene;
}

export type Framed = Pick<Scene, 'view' | 'fit'>;

export const turnOf = ({ view, fit }: Framed): number => rotationOf(view ?? fit);

/** The fields that leave a scene's curve fitted, and turned by `rotation`. */
export const fittedAt = (rotation = 0): Framed => ({
  view: undefined,
  fit: rotation ? { rotation } : undefined,
});

/** A scene that is seen in this view. */
export const seenIn = (scene: Scene, view: View): Scene & { view: View } => ({
  ...scene,
  view,
  fit: undefined,
});

export const paused = (animation?: Animation): Animation | undefined =>
  animation && { ...animation, playing: false };

/** The JSON that a picture holds. Its animation is paused, so that it opens at the frame that was saved. */
export const embeddedJson = (scene: Scene): string =>
  JSON.stringify({ ...scene, animation: paused(scene.animation) });

/** Reads JSON text into a checked scene with its defaults filled in. */
export function parseScene(text: string): Scene {
  const json = fileText('A scene', text, LIMITS.sceneBytes);
  if (!json.trimStart().startsWith('{')) refuseIfs(json);
  return checkScene(parseJson(json));
}

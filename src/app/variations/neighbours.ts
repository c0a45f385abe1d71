import { modelOf, prepare } from '../../curves/common/builder';
import { Cache } from '../../curves/common/cache';
import { timelineOf } from '../../curves/common/timeline';
import { Dice } from '../../curves/mutations/dice';
import { mutated, type Reach } from '../../curves/mutations/mutations';
import type { Model } from '../../engine/view/model';
import { randomStream } from '../../math/random';
import { pause } from '../../math/task';
import { schemaOf, type Curve } from '../../scene/curve';
import { FieldError } from '../../scene/errors';
import { withoutCaption } from '../../scene/page';
import { fittedAt, turnOf, type Scene } from '../../scene/scene';
import { areTwins, hasFitDimension, isShapely, lookOf } from './looks';

/** After this many misses in a row, a curve is taken to have no more neighbours within a reach. */
const PATIENCE = 30;

export interface Neighbour {
  readonly scene: Scene;
  readonly model: Model;
}

/** The scene with another curve, whole and fitted. */
function withCurve(parent: Scene, curve: Curve): Scene {
  const guides = parent.guides && { ...parent.guides, levels: undefined };
  const scene = {
    ...parent,
    curve,
    guides,
    title: undefined,
    page: withoutCaption(parent.page),
    ...fittedAt(turnOf(parent)),
  };
  const time = schemaOf(curve).alwaysAnimated && timelineOf(scene).duration / 2;
  return { ...scene, animation: time ? { ...parent.animation!, time } : undefined };
}

/** Scenes worth a look, and unlike each other. Far ones follow when near ones run out. A seed always gives the same. */
export async function* neighboursOf(
  parent: Neighbour,
  reach: Reach,
  seed: number,
  signal?: AbortSignal,
): AsyncGenerator<Neighbour & { reach: Reach }, void> {
  const dice = new Dice(randomStream(seed, 0));
  const seen = [await lookOf(parent.model)];

  async function attempt(reach: Reach): Promise<Neighbour | undefined> {
    const [scene, cache] = [withCurve(parent.scene, mutated(parent.scene.curve, reach, dice)), new Cache()];
    await prepare(scene, cache, signal);
    const model = modelOf(scene, cache);
    if (!hasFitDimension(model, parent.model)) return;
    const look = await lookOf(model);
    if (!isShapely(look, seen[0]) || seen.some((other) => areTwins(look, other))) return;
    seen.push(look);
    return { scene, model };
  }

  for (const within of [reach, 'far'] as const)
    for (let misses = 0; misses < PATIENCE; await pause(signal)) {
      // Chance also makes curves that cannot be drawn.
      const found = await attempt(within).catch((error) => {
        if (!(error instanceof FieldError)) throw error;
      });
      misses = found ? 0 : misses + 1;
      if (found) yield { ...found, reach: within };
    }
}

import type { CurveInput, CurveType } from '../scene/curve';
import { PALETTES } from '../scene/palettes';
import type { SceneInput } from '../scene/scene';
import data from './presets.json';

export interface Preset {
  readonly name: string;
  readonly scene: SceneInput;
}

type Entry = Omit<SceneInput, 'version'> & { name: string; palette?: string };

/** The gallery. The first is what the app opens with. */
export const PRESETS: Preset[] = (data as unknown as Entry[]).map(({ name, palette, style, ...scene }) => ({
  name,
  scene: { version: 1, ...scene, style: { ...(palette && PALETTES[palette]), ...style } },
}));

/** What choosing a kind of curve in the menu shows first. */
export function startingCurve(type: CurveType): CurveInput {
  if (type === 'generator')
    return {
      type,
      depth: 4,
      initiator: [
        [0, 0],
        [1, 0],
        [1, -1],
        [0, -1],
        [0, 0],
      ],
      turns: [0, 72, -144, 72],
    };
  return PRESETS.find(({ scene }) => scene.curve.type === type)!.scene.curve;
}

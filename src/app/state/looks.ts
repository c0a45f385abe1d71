import { formatColor, gradient, isDark } from '../../math/color';
import { PALETTES } from '../../scene/palettes';
import type { CurveType } from '../../scene/curve';
import { checkScene, type Scene, type SceneInput, type Style } from '../../scene/scene';
import { PRESETS } from '../gallery/presets';

/** A fill to go with a style. It takes the first colour, since a palette's middle one is often pale and would give a grey. */
export const fillFor = ({ background, colors }: Style): string =>
  formatColor(gradient([background, colors[0]], 'smooth')(0.3));

/** Near the background, so that the level before lies behind the curve and makes no mesh with it. */
export const guideFor = ({ background }: Style): string =>
  formatColor(
    gradient([background, isDark(background) ? '#fff' : '#000'], 'smooth')(isDark(background) ? 0.42 : 0.28),
  );

/** A scene's new style. The fill, which came with the style `from`, and the guide follow it unless the user picked them. */
export function restyled(scene: Scene, style: Style, from = scene.style): Pick<Scene, 'style' | 'guides'> {
  const { fill } = from;
  const isLeftBehind =
    style.background !== from.background && PRESETS.some((preset) => preset.scene.style?.fill === fill);
  // A plant's fill is its leaves, which no palette replaces.
  const follows =
    !('thickness' in scene.curve) && fill && fill === style.fill && (fill === fillFor(from) || isLeftBehind);
  const { guides } = scene;
  return {
    style: follows ? { ...style, fill: fillFor(style) } : style,
    guides:
      guides?.previousLevel === guideFor(scene.style)
        ? { ...guides, previousLevel: guideFor(style) }
        : guides,
  };
}

/** Where the gallery's first of a kind is no place to start one's own from. */
const STARTS: Partial<Record<CurveType, Partial<SceneInput>>> = {
  generator: {
    curve: {
      type: 'generator',
      depth: 4,
      initiator: [
        [0, 0],
        [1, 0],
        [1, -1],
        [0, -1],
        [0, 0],
      ],
      turns: [0, 72, -144, 72],
    },
    style: { ...PALETTES.Orchid, lineWidth: 1.5, blend: 'loop' },
  },
  lsystem: { style: { lineWidth: 2 } },
};

/** What the menu first opens for a kind of curve. */
export const startOf = (type: CurveType): Scene =>
  checkScene({ ...PRESETS.find(({ scene }) => scene.curve.type === type)!.scene, ...STARTS[type] });

/** The fields of a scene's style that someone must have set: none for a look of the gallery's. */
export function chosenIn({ curve, style }: Scene): string[] {
  const differing = (look?: Partial<Style>): string[] => {
    const other: Partial<Style> = { lineWidth: 1, ...look };
    const names = Object.keys({ ...other, ...style }) as (keyof Style)[];
    return names.filter((name) => String(other[name]) !== String(style[name]));
  };
  return PRESETS.some(({ scene }) => !differing(scene.style).length)
    ? []
    : differing(startOf(curve.type).style);
}

/** A scene in another look, but for the fields that were chosen. */
export function inLook(
  scene: Scene,
  look: Style,
  chosen: readonly string[],
): Pick<Scene, 'style' | 'guides'> {
  // Colours may be lost on another background, so the two go together.
  const names = chosen.flatMap((name) =>
    name === 'colors' || name === 'background' ? ['colors', 'background'] : name,
  );
  const own = Object.fromEntries(names.map((name) => [name, scene.style[name as keyof Style]]));
  return restyled(scene, { ...look, ...own }, 'fill' in own ? scene.style : look);
}

import { PALETTES } from '../../scene/palettes';
import type { SceneInput } from '../../scene/scene';
import data from './presets.json';

export interface Preset {
  /** Its name in lower-case ASCII, which is also its thumbnail's. */
  readonly id: string;
  readonly name: string;
  readonly scene: SceneInput;
  /** Its curve is only an example, which gives way to the sum of a recent day. */
  readonly isDated?: boolean;
}

type Entry = Omit<SceneInput, 'version'> & { name: string; palette?: string; isDated?: boolean };

const SPELLED: Record<string, string> = { π: 'pi', φ: 'phi', γ: 'gamma', '√': 'root ' };

const idOf = (name: string): string =>
  name
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^ -~]/g, (sign) => SPELLED[sign] ?? '')
    .replace(/\W+/g, '-');

const presetOf = ({ name, isDated, palette, style, ...scene }: Entry): Preset => ({
  id: idOf(name),
  name,
  isDated,
  scene: { version: 1, ...scene, style: { ...(palette && PALETTES[palette]), ...style } },
});

/** The gallery, under its headings. */
export const GROUPS = Object.entries(data as unknown as Record<string, Entry[]>).map(
  ([heading, entries]) => ({
    heading,
    presets: entries.map(presetOf),
  }),
);

/** The first is what the app opens with. */
export const PRESETS = GROUPS.flatMap(({ presets }) => presets);

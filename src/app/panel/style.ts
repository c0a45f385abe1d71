import { Minus, Plus } from 'lucide';
import { asLoop } from '../../engine/geometry/loop';
import { LIMITS } from '../../scene/limits';
import { DEFAULT_PALETTE, PALETTES } from '../../scene/palettes';
import type { Style } from '../../scene/scene';
import { element } from '../dom';
import { iconButton } from '../icons';
import { same, type Changes, type Context } from '../state/edit';
import { fillFor } from '../state/looks';
import { styleField, type Binding } from './binding';
import { addRotation } from './rotation';
import { longColor, type Section } from './section';

const COLORINGS = {
  Gradient: 'smooth',
  'Gradient that loops': 'loop',
  Bands: 'bands',
  Flat: 'flat',
} as const;

export const coloringField: Binding<Style['blend'] | 'flat'> = {
  get: ({ scene: { style } }) => (style.colors.length === 1 ? 'flat' : (style.blend ?? 'smooth')),
  set(blend, { scene, memory }) {
    const { colors } = scene.style;
    if (blend === 'flat') return { style: { colors: [colors[colors.length >> 1]] }, memory: { colors } };
    return {
      style: colors.length > 1 ? { blend } : { blend, colors: memory.colors ?? DEFAULT_PALETTE.colors },
    };
  },
};

/** Pickers side by side, one for each of some colours. */
export function pickersOf(
  section: Section,
  noun: string,
  get: () => readonly string[],
  set: (colors: string[]) => Changes,
): HTMLElement {
  const pickers = element('span', { className: 'pickers' });
  const picker = (index: number): HTMLInputElement => {
    const input = element('input', { type: 'color', ariaLabel: `${noun} ${index + 1}` });
    input.oninput = () => {
      const changes = set(get().with(index, input.value));
      section.edit('Colours', () => changes, { isDrag: true });
    };
    input.onchange = input.onblur = () => section.session.release();
    return input;
  };
  section.onSync(() => {
    const colors = get();
    if (pickers.children.length !== colors.length)
      pickers.replaceChildren(...colors.map((_, i) => picker(i)));
    pickers.querySelectorAll('input').forEach((input, i) => (input.value = longColor(colors[i])));
  });
  return pickers;
}

function addColors(section: Section): void {
  const colors = (): string[] => section.session.scene.style.colors;
  const set = (colors: string[]): void => section.edit('Colours', () => ({ style: { colors } }));
  const pickers = pickersOf(section, 'Colour', colors, (colors) => ({ style: { colors } }));
  const fewer = iconButton('One colour fewer', Minus, () => set(colors().slice(0, -1)));
  const more = iconButton('One colour more', Plus, () => set([...colors(), colors()[0]]));
  const hint = 'Paste hex colours, or a palette’s address, anywhere on the page';
  section.row('Colours', element('div', { className: 'colors' }, pickers, fewer, more), { hint });
  section.onSync(() => {
    fewer.disabled = colors().length === 1;
    more.disabled = colors().length === LIMITS.colors;
  });
}

/** A stroke of a palette's colours on its background. */
function swatchOf(name: string): HTMLElement[] {
  const { background, colors } = PALETTES[name];
  const swatch = element('span', { className: 'swatch' });
  swatch.style.cssText = `background: ${background}; --stroke: linear-gradient(90deg, ${colors[0]} 0, ${colors})`;
  return [swatch];
}

function addPalettes(section: Section): void {
  const names = Object.keys(PALETTES);
  const palette: Binding<string | undefined> = {
    get: ({ scene }) =>
      names.find((name) =>
        same(PALETTES[name], { background: scene.style.background, colors: scene.style.colors }),
      ),
    set: (name) => ({ style: PALETTES[name!] }),
  };
  section
    .radios('Palette', palette, Object.fromEntries(names.map((name) => [name, name])), swatchOf)
    .classList.add('palettes', 'unlabelled');
}

export function addStyleControls(section: Section): void {
  const isLines = (): boolean => !section.session.viewer.model.curve.shapes;
  addPalettes(section);
  const shading = styleField(
    'shading',
    'In light, brightness shows how much curve falls on each pixel',
    'ink',
  );
  const isLight = (context: Context): boolean => isLines() && shading.get(context) === 'light';
  section.radios('Shading', { ...shading, when: isLines }, { Ink: 'ink', Light: 'light' });
  const colorBy = styleField(
    'colorBy',
    'The palette runs along the curve, or from the faintest pixels to the densest',
    'place',
  );
  section.radios('Colour by', { ...colorBy, when: isLight }, { Place: 'place', Density: 'density' });
  const exposure = styleField('exposure', 'Stops above or below the automatic exposure', 0);
  section.number('Exposure', { ...exposure, when: isLight }, -4, 4, 0.1);
  section.number('Line width', styleField('lineWidth', 'In pixels of the screen'), 0.5, 20, 0.25);
  const isClosed = (): boolean => isLines() && !!asLoop(section.session.viewer.model.curve.tree.root);
  section.optionalColor(['Fill', 'Fill colour'], { ...styleField<string>('fill'), when: isClosed }, fillFor);

  const colors = section.fold('Your own colours');
  addColors(colors);
  colors.choice('Colouring', coloringField, COLORINGS);
  colors.color('Background', styleField('background'));
  const shape = section.fold('Corners and rotation');
  shape.number(
    'Round corners',
    { ...styleField('corners', 'They show once segments are a few pixels long', 0), when: isLines },
    0,
    1,
    0.05,
  );
  addRotation(shape);
}

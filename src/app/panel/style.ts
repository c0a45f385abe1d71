import { asLoop } from '../../engine/geometry/loop';
import { LIMITS } from '../../scene/limits';
import { DEFAULT_PALETTE, PALETTES } from '../../scene/palettes';
import type { Style } from '../../scene/scene';
import { button, element } from '../dom';
import { fillFor } from '../state/looks';
import { styleField, type Binding } from './binding';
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

/** A picker for each colour along the curve, and buttons for more or fewer. */
function addSwatches(section: Section): void {
  const { session } = section;
  const colors = (): string[] => session.scene.style.colors;
  const set = (colors: string[], isDrag = false): void =>
    section.edit('Colours', () => ({ style: { colors } }), { isDrag });
  const pickers = element('span', { className: 'pickers' });
  const fewer = button('−', () => set(colors().slice(0, -1)), 'One colour fewer; a single one draws flat');
  const more = button('+', () => set([...colors(), colors()[0]]), 'One colour more');
  const picker = (index: number): HTMLInputElement => {
    const input = element('input', { type: 'color', ariaLabel: `Colour ${index + 1}` });
    input.oninput = () => set(colors().with(index, input.value), true);
    input.onchange = input.onblur = () => session.release();
    return input;
  };
  const title = 'Paste hex colours, or a palette’s address, anywhere on the page';
  const name = element('span', {}, 'Colours');
  section.custom(element('div', { className: 'swatches', title }, name, pickers, fewer, more), () => {
    if (pickers.children.length !== colors().length)
      pickers.replaceChildren(...colors().map((_, i) => picker(i)));
    pickers.querySelectorAll('input').forEach((input, i) => (input.value = longColor(colors()[i])));
    fewer.disabled = colors().length === 1;
    more.disabled = colors().length === LIMITS.colors;
  });
}

export function addStyleControls(section: Section): void {
  const names = Object.keys(PALETTES);
  const palette: Binding<string> = {
    get: ({ scene }) =>
      names.find((name) => String(PALETTES[name].colors) === String(scene.style.colors)) ?? 'Custom',
    set: (name) => ({ style: PALETTES[name] }),
  };
  const shading = styleField(
    'shading',
    'In light, brightness shows how much curve falls on each pixel',
    'ink',
  );
  section.choice('Shading', shading, { Ink: 'ink', Light: 'light' });
  const exposure = styleField('exposure', 'Stops above or below the automatic exposure', 0);
  section.number('Exposure', { ...exposure, when: (at) => shading.get(at) === 'light' }, -4, 4, 0.1);
  section.choice('Palette', palette, names);
  addSwatches(section);
  section.choice('Colouring', coloringField, COLORINGS);
  section.color('Background', styleField('background'));
  section.number('Line width, px', styleField('lineWidth'), 0.5, 20, 0.25);
  section.number(
    'Round corners',
    styleField('corners', 'They show once segments are a few pixels long', 0),
    0,
    1,
    0.05,
  );
  const isClosed = (): boolean => !!asLoop(section.session.viewer.model.curve.tree.root);
  section.optionalColor(['Fill', 'Fill colour'], { ...styleField<string>('fill'), when: isClosed }, fillFor);
}

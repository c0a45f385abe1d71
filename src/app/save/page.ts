import { formatCount } from '../../scene/errors';
import {
  lengthIn,
  liesLengthways,
  MM_PER_INCH,
  SCREEN_DPI,
  sidesOf,
  SIZES,
  type Length,
  type Page,
  layoutOf,
  type SizeName,
} from '../../scene/page';
import type { Saver } from '../saver';
import type { Context } from '../state/edit';
import { numeric, pageField, typedNumber, type Binding } from '../panel/binding';
import type { Section } from '../panel/section';

const LABELS: Partial<Record<SizeName, string>> = {
  screen: 'Screen',
  '2x': '2× screen',
  '4x': '4× screen',
  Square: 'Square post, 1:1',
  Upright: 'Upright post, 4:5',
  Letter: 'US Letter',
  Poster: 'Poster, 36 × 24 in',
};

export const unitOf = (length: Length): string => (typeof length === 'number' ? 'px' : length.slice(-2));
export const formatLength = (length: Length): string => `${parseFloat(String(length))} ${unitOf(length)}`;
export const typedLength = (text: string, unit: string): Length => lengthIn(text, unit, typedNumber);

const size = pageField<Page['size']>('size', undefined, '2x');
const isCustom = (context: Context): boolean => Array.isArray(size.get(context));

export function addSize(section: Section, saver: Saver): void {
  const sides = ({ scene }: Context): readonly [Length, Length] =>
    sidesOf(scene.page) ?? [saver.layout.width, saver.layout.height];
  const names = Object.keys(SIZES).map((name) => [LABELS[name as SizeName] ?? name, name]);
  section.choice<string>(
    'Size',
    {
      get: (at) => (isCustom(at) ? 'Custom' : String(size.get(at))),
      set: (name, at) => ({ page: { size: name === 'Custom' ? sides(at) : name } }),
    },
    { ...Object.fromEntries(names), Custom: 'Custom' },
  );
  const portrait = {
    ...pageField('portrait', undefined, false),
    when: (at: Context) => liesLengthways(size.get(at)),
  };
  section.radios('Orientation', portrait, { Landscape: false, Portrait: true });
  ['Width', 'Height'].forEach((label, axis) =>
    section.text(label, {
      get: (at) => formatLength(sides(at)[axis]),
      set: (text, at) => ({
        page: { size: sides(at).with(axis, typedLength(text, unitOf(sides(at)[axis]))) },
      }),
      when: isCustom,
    }),
  );
  section.aside(() => {
    const isVector = section.session.context.settings.format !== 'png';
    const { width, height, dpi, paper } = isVector ? saver.svgOptions : saver.layout;
    const millimetres = paper ?? [width, height].map((side) => (side * MM_PER_INCH) / (dpi ?? SCREEN_DPI));
    const pixels = isVector
      ? `${millimetres.map(Math.round).join(' × ')} mm`
      : `${formatCount(width)} × ${formatCount(height)} pixels${dpi ? ` at ${dpi} DPI` : ''}`;
    return isCustom(section.session.context) ? `${pixels}. Type sides in px, mm, cm or in.` : pixels;
  });
}

export function addLines(section: Section): void {
  const width = pageField<Length>('lineWidth', undefined, '');
  const isGiven = (at: Context): boolean => !['', 'finest'].includes(width.get(at) as string);
  const kind: Binding<Length> = {
    get: (at) => (isGiven(at) ? 2 : width.get(at)),
    set: (start) => ({ page: { lineWidth: start || undefined } }),
    hint: 'Thinner lines show finer detail',
  };
  section.choice('Lines', kind, { 'As on screen': '', Finest: 'finest', 'In px or mm': 2 });
  section.text('Their width', {
    get: (at) => formatLength(width.get(at)),
    set: (text, at) => width.set(typedLength(text, unitOf(width.get(at))), at),
    when: isGiven,
    hint: 'Such as 2 px or 0.3 mm',
  });
}

export function addTitle(section: Section): void {
  section
    .text('Title', {
      get: ({ scene }) => scene.title ?? '',
      set: (title) => ({ scene: { title: title.trim() || undefined } }),
      hint: 'It names the tab and the saved files',
    })
    .$widget.querySelector('input')!.placeholder = 'Names the file';
}

export function addCaption(section: Section): void {
  const caption: Binding<string> = {
    ...pageField('caption', 'A line of text beneath the picture', ''),
    set: (text) => ({ page: { caption: text.trim() || undefined } }),
  };
  section.text('Caption', caption).$widget.querySelector('input')!.placeholder = 'Set beneath the curve';
}

export function addMarginAndDpi(section: Section): void {
  section.text('Margin', {
    get: ({ scene: { page } }) => (page?.margin === undefined ? 'auto' : formatLength(page.margin)),
    set(text, { scene }) {
      const isAuto = /^\s*(auto)?\s*$/i.test(text);
      return {
        page: { margin: isAuto ? undefined : typedLength(text, unitOf(sidesOf(scene.page)?.[0] ?? 0)) },
      };
    },
    hint: 'What Fit leaves clear, such as 15 mm',
  });
  const dpiOf = ({ scene }: Context): number | undefined => layoutOf(scene.page, { width: 1, height: 1 }).dpi;
  const when = (at: Context): boolean => !!dpiOf(at) && at.settings.format === 'png';
  section.text('DPI', numeric({ ...pageField('dpi'), get: dpiOf, when }));
}

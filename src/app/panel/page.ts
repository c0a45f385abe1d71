import { formatCount } from '../../scene/errors';
import {
  lengthIn,
  liesLengthways,
  sidesOf,
  SIZES,
  type Length,
  type Page,
  layoutOf,
  type SizeName,
} from '../../scene/page';
import type { Saver } from '../saver';
import type { Context } from '../state/edit';
import { numeric, pageField, typedNumber, type Binding } from './binding';
import type { Section } from './section';

const LABELS: Partial<Record<SizeName, string>> = {
  screen: 'Screen',
  '2x': '2× screen',
  '4x': '4× screen',
  Square: 'Square post, 1:1',
  Upright: 'Upright post, 4:5',
  Letter: 'US Letter',
  Poster: 'Poster, 36 × 24 in',
};

const unitOf = (length: Length): string => (typeof length === 'number' ? 'px' : length.slice(-2));
const formatLength = (length: Length): string => `${parseFloat(String(length))} ${unitOf(length)}`;
const typedLength = (text: string, unit: string): Length => lengthIn(text, unit, typedNumber);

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
  section.toggle('Portrait', {
    ...pageField<boolean>('portrait'),
    when: (at) => liesLengthways(size.get(at)),
  });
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
    const { width, height, dpi } = saver.layout;
    const pixels = `${formatCount(width)} × ${formatCount(height)} pixels${dpi ? ` at ${dpi} DPI` : ''}`;
    return isCustom(section.session.context) ? `${pixels}. Type sides in px, mm, cm or in.` : pixels;
  });
}

function addLines(section: Section): void {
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

export function addPageControls(section: Section): void {
  section.text('Title', {
    get: ({ scene }) => scene.title ?? '',
    set: (title) => ({ scene: { title: title.trim() || undefined } }),
    hint: 'It names the tab and the saved files',
  });
  const dpiOf = ({ scene }: Context): number | undefined => layoutOf(scene.page, { width: 1, height: 1 }).dpi;
  section.text('DPI', numeric({ ...pageField('dpi'), get: dpiOf, when: (at) => !!dpiOf(at) }));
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
  addLines(section);
  section.toggle('Transparent', pageField('transparent'));
}

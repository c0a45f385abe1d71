import * as v from 'valibot';
import { FieldError, formatCount } from './errors';
import { accepting, choice, flag, read, real, record, shortText, whole, type Field } from './fields';
import { LIMITS } from './limits';
import { fitted, shorterSide, USUAL_MARGIN, type Framing, type Size, type View } from './view';

/** CSS pixels to the inch. */
export const SCREEN_DPI = 96;
export const MM_PER_INCH = 25.4;
const PRINT_DPI = 300;

/** Pixels, or text such as "0.3mm" or "8in". */
export type Length = number | string;

/** Multiples of the screen, or a width and a height. */
export const SIZES = {
  screen: 1,
  '2x': 2,
  '4x': 4,
  '720p': [1280, 720],
  '1080p': [1920, 1080],
  '4K': [3840, 2160],
  '8K': [7680, 4320],
  Square: [1080, 1080],
  Upright: [1080, 1350],
  A5: ['210mm', '148mm'],
  A4: ['297mm', '210mm'],
  A3: ['420mm', '297mm'],
  A2: ['594mm', '420mm'],
  A1: ['841mm', '594mm'],
  A0: ['1189mm', '841mm'],
  Letter: ['11in', '8.5in'],
  Poster: ['36in', '24in'],
} as const;
export type SizeName = keyof typeof SIZES;

const PHYSICAL = /^(\d+\.?\d*|\.\d+)(mm|in)$/;

export const length = accepting<Length>(
  'pixels, or a length such as "10mm" or "0.5in"',
  (input) =>
    (Number.isFinite(input) && (input as number) >= 0) || (typeof input === 'string' && PHYSICAL.test(input)),
);

// The command's flags and the viewer's options take the same values.
export const dpiField = whole(10, 2400);
export const pensField = whole(1, LIMITS.colors);
export const secondsField = real(0.01, LIMITS.videoSeconds);
export const fpsField = real(1, 120);

/** How a scene is saved. */
export const pageFields = record({
  /** A name, or a width and a height. Twice the screen if left out. */
  size: v.optional(
    v.lazy((input): Field<SizeName | [Length, Length]> =>
      Array.isArray(input)
        ? v.strictTuple([length, length], 'must be a width and a height')
        : choice(Object.keys(SIZES) as SizeName[]),
    ),
  ),
  /** Stands up a named size that lies lengthways. */
  portrait: v.optional(flag),
  dpi: v.optional(dpiField),
  /** What a fit leaves clear. */
  margin: v.optional(length),
  /** Left out, lines scale with the picture. */
  lineWidth: v.optional(v.lazy((input) => (input === 'finest' ? v.literal('finest') : length))),
  transparent: v.optional(flag),
  /** Plain text, set beneath the curve. */
  caption: v.optional(shortText(LIMITS.caption)),
  /** For a plotter: how many colours a gradient is cut into, and whether to keep segments that are finer than the pen. */
  pens: v.optional(pensField),
  everySegment: v.optional(flag),
});
export type Page = v.InferOutput<typeof pageFields>;

/** A page as it is for another picture. */
export const withoutCaption = (page?: Page): Page | undefined => page && { ...page, caption: undefined };

export const isPhysical = (length?: Length): length is string =>
  typeof length === 'string' && PHYSICAL.test(length);

export const millimetresOf = (length: string): number =>
  Number((parseFloat(length) * (length.endsWith('in') ? MM_PER_INCH : 1)).toFixed(6));

/** A length as it was typed: in `unit`, unless it names its own. Other text is passed on, for a check to name. */
export function lengthIn(text: string, unit: string, numberIn: (digits: string) => unknown): Length {
  const [, digits, own = unit] = /^(.*?) ?(px|mm|cm|in|")?$/s.exec(text.trim().toLowerCase())!;
  const value = numberIn(digits);
  if (typeof value !== 'number') return text;
  return own === 'px'
    ? value
    : own === 'cm'
      ? `${Number((10 * value).toFixed(6))}mm`
      : `${value}${own === '"' ? 'in' : own}`;
}

export function liesLengthways(size: Page['size'] = '2x'): boolean {
  const sides = typeof size === 'string' && SIZES[size];
  return typeof sides === 'object' && parseFloat(`${sides[0]}`) > parseFloat(`${sides[1]}`);
}

/** Undefined for a multiple of the screen. */
export function sidesOf({ size = '2x', portrait }: Page = {}): readonly [Length, Length] | undefined {
  if (Array.isArray(size)) return size;
  const sides = SIZES[size];
  if (typeof sides === 'number') return undefined;
  return portrait && liesLengthways(size) ? [sides[1], sides[0]] : sides;
}

/** A page in pixels. */
export interface Layout extends Size {
  /** Set if the page has a physical size. */
  readonly dpi?: number;
  /** The paper's exact sides, which whole pixels only come near. */
  readonly paper?: readonly [number, number];
  readonly margin?: number;
  readonly lineWidth?: number;
}

/** `screen` is in device pixels. */
export function layoutOf(page: Page | undefined, screen: Size): Layout {
  const { size = '2x', margin, lineWidth } = page ?? {};
  const times = sidesOf(page) ? 0 : (SIZES[size as SizeName] as number);
  const sides = sidesOf(page) ?? [times * screen.width, times * screen.height];
  const dpi = page?.dpi ?? (sides.some(isPhysical) ? PRINT_DPI : SCREEN_DPI);
  const pixels = (length: Length): number =>
    isPhysical(length) ? (millimetresOf(length) / MM_PER_INCH) * dpi : length;
  const [width, height] = sides.map((side) => (isPhysical(side) ? Math.round(pixels(side)) : side));
  return {
    width,
    height,
    dpi: page?.dpi || [...sides, margin, lineWidth].some(isPhysical) ? dpi : undefined,
    paper: sides.every(isPhysical) ? (sides.map(millimetresOf) as [number, number]) : undefined,
    margin: margin === undefined ? undefined : pixels(margin),
    lineWidth: lineWidth === undefined ? undefined : lineWidth === 'finest' ? 1 : pixels(lineWidth),
  };
}

/** In a file's pixels: its own, or that of a screen's lines, scaled with the picture. */
export const lineWidthIn = (file: Size & { lineWidth?: number }, onScreen: number, screen: Size): number =>
  file.lineWidth ?? (onScreen * shorterSide(file)) / shorterSide(screen);

export function checkImageSize(size: Size): void {
  for (const side of ['width', 'height'] as const) read(whole(1, LIMITS.imageSide), size[side], side);
}

/** In pixels. */
export const lineWidthField = v.optional(real(0.01, 2000));

export function checkMargin({ width, height, margin = 0 }: Layout): void {
  if (2 * margin >= Math.min(width, height))
    throw new FieldError('page.margin', 'leaves no room on the page');
}

/** Throws unless a page's fields go together. */
export function checkPage(page: Page): void {
  const layout = layoutOf(page, { width: 1000, height: 1000 });
  const { width, height, lineWidth, dpi } = layout;
  const side = [width, height].find((side) => !Number.isInteger(side) || side < 1 || side > LIMITS.imageSide);
  const at = dpi ? ` at ${dpi} DPI` : '';
  if (side !== undefined)
    throw new FieldError(
      'page.size',
      `must be a whole 1 to ${formatCount(LIMITS.imageSide)} pixels a side, not ${formatCount(side)}${at}`,
    );
  // The room on a multiple of the screen is known only where it is saved.
  if (sidesOf(page)) checkMargin(layout);
  if (!v.safeParse(lineWidthField, lineWidth).success)
    throw new FieldError(
      'page.lineWidth',
      `must be 0.01 to 2,000 pixels, not ${Number(lineWidth!.toPrecision(3))}${at}`,
    );
}

/** The view that fits a curve on a page. Its ink stays out of the margin, or with none given, on the page. */
export function fittedOn(framing: Framing, { width, height, margin, lineWidth = 0 }: Layout): View {
  const [size, reach] = [{ width, height }, lineWidth * (framing.reach ?? 1 / 2)];
  const usual = USUAL_MARGIN * shorterSide(size);
  if (margin === undefined && reach <= usual) return fitted(framing, size);
  return fitted(framing, size, (margin ?? usual / 2) + reach);
}

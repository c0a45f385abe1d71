import { isDark } from '../../math/color';
import { sum } from '../../math/scalar';
import { offsetOf, rotationOf, shorterSide, type Inset, type Size, type View } from '../../scene/view';
import type { Caption, Label, Model } from './model';

// The screen, a PNG and an SVG each set these same texts. The last may have no font at hand, so widths are estimates.

export const FONT = 'Helvetica, Arial, Liberation Sans, DejaVu Sans, sans-serif';
/** In sizes of type. The first holds for the widest of those fonts. */
export const LETTER_WIDTH = 0.58;
export const LINE_HEIGHT = 1.35;

/** Shares of the page's shorter side. */
const CAPTION = { size: 0.032, margin: 0.045 };
/** In pixels. Smaller type cannot be seen, and of larger, browsers lose the outline. */
const SIZES = { least: 1, most: 4000 };

/** A label in an image's pixels from its top left, turned to the left by some degrees about that point. */
export type PlacedLabel = Label & { readonly degrees: number };

export interface Lettering {
  readonly color: string;
  readonly labels: readonly PlacedLabel[];
  /** The caption lies on a band of the background, from this row down, which hides the curve and the labels. */
  readonly band: number;
  readonly caption: readonly PlacedLabel[];
}

/** In sizes of type. Capitals are wide, and ideographs and emoji are square. */
export const widthOf = (text: string): number =>
  sum(
    [...text].map((letter) => (letter >= '\u2e80' ? 1.1 : /[\p{Lu}mw@%]/u.test(letter) ? 0.8 : LETTER_WIDTH)),
  );

/** Breaks at spaces, and within a word only if that is longer than a line. */
function wrapped(text: string, width: number): string[] {
  const lines = [''];
  for (const word of text.split(/[\s\p{Cc}]+/u).filter(Boolean)) {
    if (lines.at(-1)) {
      if (widthOf(`${lines.at(-1)} ${word}`) > width) lines.push('');
      else lines[lines.length - 1] += ' ';
    }
    for (const letter of word)
      if (widthOf(lines.at(-1) + letter) > width) lines.push(letter);
      else lines[lines.length - 1] += letter;
  }
  return lines;
}

function captionIn(
  { text, margin = CAPTION.margin }: Caption,
  page: Size,
): Pick<Lettering, 'band' | 'caption'> {
  const side = shorterSide(page);
  const size = CAPTION.size * side;
  const clear = side * Math.max(margin, CAPTION.size / 2);
  const lines = wrapped(text, (page.width - 2 * clear) / size);
  const top = page.height - clear - lines.length * LINE_HEIGHT * size;
  return {
    band: Math.round(top - size / 2),
    caption: lines.map((text, i) => ({
      text,
      x: page.width / 2,
      y: top + size * (1 + i * LINE_HEIGHT),
      size,
      degrees: 0,
    })),
  };
}

/** What a fit must leave for a caption. The fit's own margin then lies within the band. */
export function insetFor(caption: Caption, page: Size): Inset {
  const { margin = CAPTION.margin } = caption;
  return {
    top: 0,
    bottom: page.height - captionIn(caption, page).band + (CAPTION.size - margin) * shorterSide(page),
  };
}

/** For a whole image. Undefined if it has no text. */
export function letteringOf(model: Model, view: View, page: Size): Lettering | undefined {
  if (!model.labels && !model.caption) return undefined;
  const side = shorterSide(page);
  const labels = (model.labels ?? []).flatMap((label) => {
    const [right, up] = offsetOf({ x: String(label.x), y: String(label.y) }, view).map(
      (share) => share * side,
    );
    const size = (label.size * side) / view.size;
    const reach = size * (widthOf(label.text) / 2 + 1);
    const isInSight = Math.abs(right) < page.width / 2 + reach && Math.abs(up) < page.height / 2 + reach;
    if (!isInSight || size < SIZES.least || size > SIZES.most) return [];
    return { ...label, x: page.width / 2 + right, y: page.height / 2 - up, size, degrees: rotationOf(view) };
  });
  return {
    color: isDark(model.background) ? '#e9ebf4' : '#1c1f2b',
    labels,
    ...(model.caption ? captionIn(model.caption, page) : { band: page.height, caption: [] }),
  };
}

/** As SVG has them, on the screen and in a file. */
export const groupAttributes = ({ color }: Lettering): Record<string, string> => ({
  fill: color,
  'font-family': FONT,
  'text-anchor': 'middle',
});

export function textAttributes({ x, y, size, isBold, degrees }: PlacedLabel): Record<string, string> {
  const [left, top] = [x, y].map((value) => value.toFixed(2));
  return {
    x: left,
    y: top,
    'font-size': size.toFixed(2),
    ...(isBold && { 'font-weight': 'bold' }),
    ...(degrees && { transform: `rotate(${-degrees} ${left} ${top})` }),
  };
}

import { gradient, isDark, parseColor } from '../../math/color';
import { weakMemo } from '../../math/memo';
import { colorOf, GRADIENT, LEAF, paintOf } from '../geometry/shapes';
import type { Layer } from './model';

/** Each shade is darker by this share. */
const DARKER = 0.055;

export const usualLeaf = (background: string): string => (isDark(background) ? '#6fb264' : '#5f9443');

/** The colour of each paint. */
export const paintsOf = weakMemo(({ colors, blend, leaf }: Layer): [number, number, number][] => {
  const colorAt = gradient(colors, blend);
  return Array.from({ length: paintOf(LEAF + 1) }, (_, paint) => {
    if (paint < GRADIENT) return colorAt(paint / (GRADIENT - 1));
    const color = colorOf(paint);
    const bytes = parseColor(color === LEAF ? leaf! : (colors[color] ?? colors.at(-1)));
    return bytes.map((byte) => Math.round(byte * (1 - DARKER * (paint - paintOf(color))))) as typeof bytes;
  });
});

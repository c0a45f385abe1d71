import { formatColor, isDark, lumaOf } from '../../math/color';
import { counted } from '../../scene/errors';
import { LIMITS } from '../../scene/limits';
import { DEFAULT_PALETTE, PALETTES } from '../../scene/palettes';
import type { Style } from '../../scene/scene';
import { note } from '../messages';
import type { Session } from '../session';

/** Opacity is dropped: it comes last after a #, and first after 0x. */
const MARKED = /(?:#|\b0x(?:ff(?=\w{6}\b))?)(?:([\da-f]{6})(?:[\da-f]{2})?|([\da-f]{3})[\da-f]?)\b/gi;
const RGB = /rgba?\( ?(\d{1,3})[ ,]+(\d{1,3})[ ,]+(\d{1,3})(?:[ ,/]+[\d.]+%?)? ?\)/g;
const ADDRESS = /^\s*(?:https?:\/\/)?[\w.-]+\.[a-z]+([/?#]\S*)\s*$/i;
/** Scenes, pictures and L-systems may name colours too. */
const MORE_THAN_COLORS = /"curve"|<svg|axiom|[+→]|[-=]>/i;
/** In levels of 255: a line that is nearer than this to its ground is hard to see. */
const FAINT = 50;

/** As in CSS, more than 255 counts as 255. */
const byteOf = (digits: string): number => Math.min(255, Number(digits));

/** The colours in a palette or an address, which may have none. Undefined for any other text. */
export function paletteIn(given: string): string[] | undefined {
  if (given.length > 20_000 || given.includes('#scene=')) return undefined;
  const text = given
    .toLowerCase()
    .replace(RGB, (_, red, green, blue) => formatColor([byteOf(red), byteOf(green), byteOf(blue)]));
  const path = ADDRESS.exec(text)?.[1].replace(/%\w\w/g, '-');
  if (path) {
    const runs = path.match(/\b([\da-f]{6})+\b/g)?.join('') ?? '';
    // Six digits alone are more often a page's number.
    return runs.length > 6 ? runs.match(/.{6}/g)!.map((hex) => `#${hex}`) : [];
  }
  // Among words, "decade" is no colour unless it is quoted.
  const isList = !/\w/.test(text.replace(MARKED, '').replace(/\b[\da-f]{6}\b/g, ''));
  const marked = text.replace(isList ? /\b(?=\w{6}\b)/g : /["'](?=\w{6}["'])/g, '#');
  const colors = [...marked.matchAll(MARKED)].map(([, long, short]) => `#${long ?? short}`);
  if (MORE_THAN_COLORS.test(text) || colors.length < (isList ? 1 : 2)) return undefined;
  // Code often gives each colour in several forms.
  return isList ? colors : [...new Set(colors)];
}

/** A style in other colours. Its ground changes only if most of them would be lost on it. */
export function recolored(style: Style, colors: string[]): Style {
  if (!colors.length)
    throw new Error('This address holds no scene and no hex colours. Copy the colours themselves');
  if (colors.length > LIMITS.colors)
    throw new Error(`A palette may have ${LIMITS.colors} colours, not ${colors.length}`);
  const faint = colors.filter((color) => Math.abs(lumaOf(color) - lumaOf(style.background)) < FAINT);
  if (2 * faint.length <= colors.length) return { ...style, colors };
  const { background } = isDark(style.background) ? PALETTES['Woodcut (paper)'] : DEFAULT_PALETTE;
  return { ...style, colors, background };
}

/** Recolours the scene if the text is a palette, and says whether it was. */
export async function takePalette(session: Session, text: string): Promise<boolean> {
  const colors = paletteIn(text);
  if (!colors) return false;
  await session.edit('Pasted colours', ({ scene }) => ({
    style: { colors, background: recolored(scene.style, colors).background },
  }));
  note(`Took ${counted(colors.length, 'colour')}`);
  return true;
}

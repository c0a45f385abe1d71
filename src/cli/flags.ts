import type { parseArgs } from 'node:util';
import { describe } from '../scene/errors';
import { read, whole } from '../scene/fields';
import { LIMITS } from '../scene/limits';
import {
  checkPage,
  dpiField,
  fpsField,
  isPhysical,
  layoutOf,
  length,
  lengthIn,
  millimetresOf,
  pensField,
  secondsField,
  sidesOf,
  SIZES,
  type Length,
  type Page,
  type SizeName,
} from '../scene/page';

export const EXPORT_FLAGS = {
  output: { type: 'string', short: 'o' },
  width: { type: 'string' },
  height: { type: 'string' },
  paper: { type: 'string' },
  portrait: { type: 'boolean' },
  dpi: { type: 'string' },
  fit: { type: 'boolean' },
  margin: { type: 'string' },
  'line-width': { type: 'string' },
  transparent: { type: 'boolean' },
  plotter: { type: 'boolean' },
  pens: { type: 'string' },
  'every-segment': { type: 'boolean' },
  strokes: { type: 'boolean' },
  seconds: { type: 'string' },
  fps: { type: 'string' },
} as const;

export type Flags = ReturnType<typeof parseArgs<{ options: typeof EXPORT_FLAGS }>>['values'];

/** Flags that mean something for only some formats. */
const ONLY_FOR: Partial<Record<keyof Flags, string[]>> = {
  plotter: ['svg'],
  pens: ['svg'],
  'every-segment': ['svg'],
  strokes: ['csv'],
  seconds: ['mp4', 'webm', 'gif'],
  fps: ['mp4', 'webm', 'gif'],
  transparent: ['png', 'svg'],
};

export const DEFAULT_SIZE = { width: 1280, height: 720 };
export const PAPERS = (Object.keys(SIZES) as SizeName[]).filter((size) => isPhysical(sidesOf({ size })?.[0]));

/** Text that is not a number is passed on, so that the error can quote it. */
export const numeric = (text: string): number | string =>
  /^(\d+\.?\d*|\.\d+)$/.test(text) ? Number(text) : text;

export function checkFlags(flags: Flags, format: string): void {
  for (const [name, formats] of Object.entries(ONLY_FOR))
    if (flags[name as keyof Flags] !== undefined && !formats.includes(format))
      throw new Error(`--${name} goes only with .${formats.join(' or .')}`);
  if (flags.paper && (flags.width ?? flags.height))
    throw new Error('give --paper, or --width and --height, not both');
  if (!flags.plotter && (flags.pens ?? flags['every-segment']))
    throw new Error('--pens and --every-segment go only with --plotter');
  timingOf(flags);
}

function sideOf(flag: string, text?: string): Length | undefined {
  if (text === undefined) return undefined;
  const side = lengthIn(text, 'px', numeric);
  return isPhysical(side) ? side : read(whole(1, LIMITS.imageSide), side, flag);
}

const scaled = (side: Length, times: number): Length =>
  isPhysical(side) ? `${Number((millimetresOf(side) * times).toFixed(2))}mm` : Math.round(side * times) || 1;

function sizeOf({ width, height, paper, portrait }: Flags, page: Page): Pick<Page, 'size' | 'portrait'> {
  if (paper !== undefined) {
    const size = PAPERS.find((name) => name.toLowerCase() === paper.toLowerCase());
    if (!size) throw new Error(`--paper must be one of ${PAPERS.join(', ')}, not ${describe(paper)}`);
    return { size, portrait };
  }
  if (width === undefined && height === undefined) {
    if (portrait && Array.isArray(page.size))
      throw new Error('--portrait goes with --paper, not with a page that gives its own sides');
    return portrait ? { size: sidesOf(page) ? page.size : '720p', portrait } : {};
  }
  if (portrait) throw new Error('--portrait goes with --paper, not with --width or --height');
  const [across, up] = [sideOf('--width', width), sideOf('--height', height)];
  if (!sidesOf(page)) return { size: [across ?? DEFAULT_SIZE.width, up ?? DEFAULT_SIZE.height] };
  // One side alone keeps the page's shape.
  const layout = layoutOf(page, DEFAULT_SIZE);
  const [wide, tall] = layout.paper ?? [layout.width, layout.height];
  return { size: [across ?? scaled(up!, wide / tall), up ?? scaled(across!, tall / wide)] };
}

/** The scene's page, with whatever the flags say instead. */
export function pageWith(flags: Flags, page: Page = {}): Page {
  const sized = { ...page, ...sizeOf(flags, page) };
  const lengthOf = (name: 'margin' | 'line-width', unit: string): Length =>
    read(length, lengthIn(flags[name]!, unit, numeric), `--${name}`);
  const changed: Page = {
    ...sized,
    ...(flags.dpi !== undefined && { dpi: read(dpiField, numeric(flags.dpi), '--dpi') }),
    ...(flags.margin !== undefined && {
      margin: lengthOf('margin', isPhysical(sidesOf(sized)?.[0]) ? 'mm' : 'px'),
    }),
    ...(flags['line-width'] !== undefined && {
      lineWidth: flags['line-width'] === 'finest' ? 'finest' : lengthOf('line-width', 'px'),
    }),
    ...(flags.transparent && { transparent: true }),
    ...(flags.pens !== undefined && { pens: read(pensField, numeric(flags.pens), '--pens') }),
    ...(flags['every-segment'] && { everySegment: true }),
  };
  checkPage(changed);
  return changed;
}

export const timingOf = ({ seconds = '10', fps = '30' }: Flags): { seconds: number; fps: number } => ({
  seconds: read(secondsField, numeric(seconds), '--seconds'),
  fps: read(fpsField, numeric(fps), '--fps'),
});

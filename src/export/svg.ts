import { segmentsOf, type VisibleSegment } from '../engine/probes/visible';
import { inkReach, type Model } from '../engine/view/model';
import type { Viewport } from '../engine/view/viewport';
import type { DrawList } from '../engine/walk/draw-list';
import { walk } from '../engine/walk/walk';
import { inSlices, pause } from '../math/task';
import { FieldError, formatCount } from '../scene/errors';
import { LIMITS } from '../scene/limits';
import { MM_PER_INCH, SCREEN_DPI } from '../scene/page';
import { embeddedJson, type Scene } from '../scene/scene';
import { plotted } from './plotter/pens';
import { Plot } from './plotter/plot';
import { fillOf, LayerWriter } from './svg-layer';
import { shapeElements } from './svg-shapes';
import { inertJson, withTexts } from './svg-text';

/** How many pixels the path may stray from the curve: the finest of these that keeps the file light, else the first. */
const TOLERANCES = [1.5, 1, 0.5];
const LIGHT_SEGMENTS = 300_000;
/** Finer than any segment that Float32 tells from a point. */
const EVERY_SEGMENT = 0.004;
const BYTES_PER_SEGMENT = 14;
const INKSCAPE = ' xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape"';

export interface SvgOptions {
  readonly scene: Scene;
  readonly lineWidth: number;
  readonly transparent?: boolean;
  readonly plotter?: boolean;
  /** Pixels to the inch: it sets the physical size, unless `paper` gives that in millimetres. */
  readonly dpi?: number;
  readonly paper?: readonly [number, number];
  readonly signal?: AbortSignal;
  onProgress?(share: number): void;
  /** Gets a plot's strokes and metres, in words. */
  onReport?(report: string): void;
}

/** A draw list, and how many pixels it may stray from the curve. */
type SvgList = DrawList & { readonly tolerance: number; readonly margin: number };
type Lister = (tolerance: number) => Promise<SvgList>;

const isTooLarge = ({ cut, segments }: DrawList): boolean => cut || segments > LIMITS.svgSegments;

/** libxml2, and so librsvg, gives up 10 MB after it last emptied its buffer, which it does only in a long run of text. */
function padded(elements: string[]): string[] {
  let since = 0;
  return elements.map((element) => {
    if ((since += element.length) < 2 ** 20) return element;
    since = 0;
    return `${element}${' '.repeat(8192)}\n`;
  });
}

function tooLarge(segments: number, cut: boolean): Error {
  const megabytes = Math.round((segments * BYTES_PER_SEGMENT) / 1e6);
  const size = cut
    ? 'more overlapping segments than can be listed'
    : `${formatCount(segments)} segments or more, about ${megabytes} MB`;
  return new Error(
    `This SVG would hold ${size}; the limit is ${formatCount(LIMITS.svgSegments)}. ` +
      'Lower its width and height, or the depth or steps',
  );
}

async function finestList(listAt: Lister, [tolerance, ...finer] = TOLERANCES): Promise<SvgList> {
  const list = await listAt(tolerance);
  const isLight = ({ segments, cut }: DrawList): boolean => !cut && segments <= LIGHT_SEGMENTS;
  const better = finer.length && isLight(list) && (await finestList(listAt, finer));
  return better && isLight(better) ? better : list;
}

/** A plot follows the curve to the width of its pen, or as nearly as the limit on segments allows. */
async function plotterList(listAt: Lister, model: Model, { lineWidth, scene }: SvgOptions): Promise<SvgList> {
  if (scene.page?.everySegment) {
    if (model.curve.tree.root.count() === undefined)
      throw new FieldError(
        'curve.depth',
        'must be a whole number to plot every segment: "auto" has no last level',
      );
    return listAt(EVERY_SEGMENT);
  }
  let list = await listAt(Number(lineWidth.toPrecision(2)));
  while (isTooLarge(list) && list.tolerance < Math.max(TOLERANCES[0], 4 * lineWidth))
    list = await listAt(Number((1.5 * list.tolerance).toPrecision(2)));
  return list;
}

/** The lines that an SVG will hold, beside any shapes. Throws if that is too much. */
export async function svgListOf(model: Model, viewport: Viewport, options: SvgOptions): Promise<SvgList> {
  const { lineWidth, plotter, signal } = options;
  const drawn = plotter
    ? plotted(model, options.scene.page?.pens)
    : { ...model, layers: model.layers.filter(({ shapes }) => !shapes) };
  const limit = plotter && { maxSegments: LIMITS.svgSegments };
  // A line outside the frame can reach over half a pixel into it. A plotter's pen must stay on the page.
  const margin = plotter ? 0 : Math.max(0, inkReach(model.curve) * lineWidth - 0.5);
  const listAt: Lister = async (tolerance) => ({
    ...(await walk(drawn, viewport, { tolerance, margin, mode: 'path', signal, ...limit })),
    tolerance,
    margin,
  });
  let list = await (plotter ? plotterList(listAt, model, options) : finestList(listAt));
  // A wide line hides what is finer than it.
  if (!plotter && lineWidth > 1 && isTooLarge(list)) list = await listAt(Math.round(15 * lineWidth) / 10);
  if (isTooLarge(list)) throw tooLarge(list.segments, list.cut);
  return list;
}

/** The paths that fill the curve, if it has a fill. */
export function fillIn({ outline, model, viewport: { width, height } }: DrawList): string[] {
  const points = outline?.map((value, i) => (i % 2 ? height / 2 - value : width / 2 + value));
  return points ? fillOf(points, model.fill!, { left: 0, right: width, bottom: 0, top: height }) : [];
}

export async function encodeSvg(model: Model, viewport: Viewport, options: SvgOptions): Promise<Blob> {
  const { scene, lineWidth, transparent, plotter, dpi = SCREEN_DPI, signal, onProgress } = options;
  const list = await svgListOf(model, viewport, options);
  const { tolerance, layers } = list;

  let written = 0;
  async function eachSegment(
    { instances }: DrawList['layers'][number],
    add: (segment: VisibleSegment) => void,
  ): Promise<void> {
    for (const segments of segmentsOf(instances, viewport, list.margin)) {
      // A curlicue's count is an estimate until its lines are made.
      if ((written += segments.length) > LIMITS.svgSegments) throw tooLarge(written, false);
      segments.forEach((segment) => add(segment));
      onProgress?.(Math.min(1, written / list.segments) * (plotter ? 0.3 : 1));
      await pause(signal);
    }
  }

  const { width, height } = viewport;
  const perPixel = MM_PER_INCH / dpi;
  let about = `Drawn by Fractaline, within ${tolerance} px (${(tolerance * perPixel).toPrecision(2)} mm) of the curve.`;
  let body: string[];
  if (plotter) {
    const plot = new Plot(lineWidth);
    for (const layer of layers) await eachSegment(layer, plot.adderFor(layer));
    const { elements, report } = await plot.finish(
      perPixel,
      (share) => (onProgress?.(0.3 + 0.7 * share), pause(signal)),
    );
    [body, about] = [elements, `${about} ${report}.`];
    options.onReport?.(report);
  } else {
    body = fillIn(list);
    for (const layer of layers) {
      const writer = new LayerWriter(layer, lineWidth);
      await eachSegment(layer, (segment) => writer.add(segment));
      body = body.concat(writer.elements());
    }
    body = body.concat(await inSlices(shapeElements(model.curve, viewport, lineWidth), signal));
    body = withTexts(body, model, viewport);
    if (!transparent)
      body.unshift(`<rect width="${width}" height="${height}" fill="${model.background}"/>\n`);
  }
  onProgress?.(1);

  const [across, up] =
    options.paper ?? [width, height].map((pixels) => Math.floor(pixels * perPixel * 1e6 + 1e-3) / 1e6);
  const head = [
    '<?xml version="1.0" encoding="UTF-8"?>\n',
    `<svg xmlns="http://www.w3.org/2000/svg"${plotter ? INKSCAPE : ''} width="${across}mm" height="${up}mm" viewBox="0 0 ${width} ${height}">\n`,
    `<desc>${about}</desc>\n`,
    `<metadata id="fractaline-scene">${inertJson(embeddedJson(scene))}</metadata>\n`,
  ];
  return new Blob([...head, padded(body).join(''), '</svg>\n'], { type: 'image/svg+xml' });
}

/** The JSON text of the scene in an SVG, or in a saved web page. */
export function sceneInSvg(svg: string): string {
  const marker = svg.indexOf('id="fractaline-scene"');
  if (marker < 0)
    throw new Error('This SVG holds no scene: it was not saved by Fractaline, or another program removed it');
  const start = svg.indexOf('>', marker) + 1;
  const end = svg.indexOf('<', start);
  if (!start || end < 0) throw new Error('This SVG is damaged or cut short, and its scene cannot be read');
  // Editors may write the quotes back as entities.
  return svg.slice(start, end).replaceAll('&quot;', '"').replaceAll('&apos;', "'");
}

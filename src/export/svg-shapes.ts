import { compose, placement } from '../engine/geometry/placement';
import { GRADIENT, OUTLINE, paint } from '../engine/geometry/shapes';
import type { Layer } from '../engine/view/model';
import { paintsOf } from '../engine/view/paints';
import type { Viewport } from '../engine/view/viewport';
import { placeIn } from '../engine/walk/shapes';
import { formatColor } from '../math/color';
import { clamp, mix } from '../math/scalar';
import type { Task } from '../math/task';
import { formatCount } from '../scene/errors';
import { penStyle } from './svg-layer';
import { coordinate, MAX_POINTS } from './svg-path';

/** librsvg loads a million elements. */
const MOST_ELEMENTS = 900_000;
/** A gradient is cut into flat colours of this many paints. */
const PAINTS_PER_SHADE = 4;
/** In pixels. A line whose radius changes by less is a stroke. */
const TAPER = 0.05;

const listed = (...values: number[]): string => values.map((value) => coordinate(value)).join(' ');

/** The hull of two discs, of which neither holds the other. */
function outlineOf(x0: number, y0: number, r0: number, x1: number, y1: number, r1: number): string {
  const heading = Math.atan2(y1 - y0, x1 - x0);
  const side = Math.acos((r0 - r1) / Math.hypot(x1 - x0, y1 - y0));
  const on = (x: number, y: number, radius: number, angle: number): string =>
    listed(x + radius * Math.cos(heading + angle), y + radius * Math.sin(heading + angle));
  // Each cap is two arcs, since the centre of a half circle is badly fixed by its rounded ends.
  const arc = (x: number, y: number, radius: number, ...angles: number[]): string =>
    angles.map((angle) => `A${listed(radius, radius)} 0 0 1 ${on(x, y, radius, angle)}`).join('');
  return `M${on(x0, y0, r0, side)}${arc(x0, y0, r0, Math.PI, -side)}L${on(x1, y1, r1, -side)}${arc(x1, y1, r1, 0, side)}Z`;
}

/** A layer's shapes in the order in which they are painted. A line of one width is a stroke, and one that tapers is filled. */
export function* shapeElements(layer: Layer, viewport: Viewport, lineWidth: number): Task<string[]> {
  if (!layer.shapes) return [];
  const { width, height } = viewport;
  const colors = paintsOf(layer).map(formatColor);
  const elements = [`<g ${penStyle(lineWidth)}>\n`];
  let [style, data]: [string, string[]] = ['', []];

  /** Neighbours in one style share a path. */
  function add(own: string, d: string, isAlone = false): void {
    if (own !== style || isAlone || 6 * data.length > MAX_POINTS) {
      if (data.length) elements.push(`<path ${style} d="${data.join('')}"/>\n`);
      if (elements.length > MOST_ELEMENTS)
        throw new Error(
          `This SVG would hold over ${formatCount(MOST_ELEMENTS)} paths, which other programs cannot open. Lower the depth`,
        );
      [style, data] = [own, []];
    }
    data.push(d);
  }

  function addLine(
    color: string,
    x0: number,
    y0: number,
    r0: number,
    x1: number,
    y1: number,
    r1: number,
  ): void {
    const isDisc = Math.hypot(x1 - x0, y1 - y0) <= r0 - r1;
    if (r0 - r1 > TAPER && !isDisc) return add(`fill="${color}"`, outlineOf(x0, y0, r0, x1, y1, r1));
    const own = 2 * r0 > lineWidth ? ` stroke-width="${coordinate(2 * r0)}"` : '';
    add(`stroke="${color}"${own}`, `M${listed(x0, y0)}L${isDisc ? listed(x0, y0) : listed(x1, y1)}`);
  }

  function line([x0, y0, paint0, r0, x1, y1, paint1, r1]: Float64Array): void {
    const isGradient = paint0 < GRADIENT && layer.colors.length > 1;
    const shades = isGradient ? Math.abs(paint1 - paint0) / PAINTS_PER_SHADE : 1;
    const cuts = Math.ceil(clamp(shades, 1, Math.max(1, Math.hypot(x1 - x0, y1 - y0) / 2)));
    const endAt = (share: number): [number, number, number] => [
      width / 2 + mix(x0, x1, share),
      height / 2 + mix(y0, y1, share),
      Math.max(lineWidth / 2, mix(r0, r1, share)),
    ];
    for (let i = 0; i < cuts; i++) {
      const middle = mix(paint0, paint1, (i + 0.5) / cuts);
      const shade = isGradient
        ? Math.min(GRADIENT - 1, PAINTS_PER_SHADE * Math.round(middle / PAINTS_PER_SHADE))
        : Math.round(middle);
      addLine(colors[shade], ...endAt(i / cuts), ...endAt((i + 1) / cuts));
    }
  }

  function polygon(points: number[], paint: number): void {
    const corners = points.slice(0, -2).map((value, i) => coordinate(value + (i % 2 ? height : width) / 2));
    add(`fill="${colors[paint]}" stroke="${colors[paint + OUTLINE]}"`, `M${corners.join(' ')}Z`, true);
  }

  for (const placed of layer.shapes) {
    const at = compose(placement(1, 0, 0, 0, -1), placeIn(placed, viewport));
    const window = {
      at,
      halfWidth: width / 2 + lineWidth,
      halfHeight: height / 2 + lineWidth,
      drawnTo: layer.drawnTo,
    };
    yield* paint(placed.shapes, window, { line, polygon });
  }
  add('', '');
  return [...elements, '</g>\n'];
}

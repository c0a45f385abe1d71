import { withoutShapes, type Layer, type Model } from '../../engine/view/model';
import { formatColor, gradient, stopsOf } from '../../math/color';

/** A gradient is cut into `count` colours, or else as many as it has. A loop then ends with its first pen again. */
export function pensOf(
  { colors, blend = 'smooth' }: Pick<Layer, 'colors'> & Partial<Pick<Layer, 'blend'>>,
  count = colors.length,
): string[] {
  if (blend === 'bands' || colors.length === 1) return [...colors];
  const length = count + Number(blend === 'loop');
  const colorAt = gradient(stopsOf(colors, blend), 'smooth');
  return Array.from({ length }, (_, i) => formatColor(colorAt(length > 1 ? i / (length - 1) : 0.5)));
}

/** A model as a plotter draws it: in ink, with a few pens, and with no fill, widths, dots or text. */
export function plotted(model: Model, count?: number): Model {
  const layers = model.layers.map((layer) => ({
    ...withoutShapes(layer),
    dots: false,
    pens: pensOf(layer, count),
  }));
  return {
    ...model,
    layers,
    curve: layers.at(-1)!,
    fill: undefined,
    light: undefined,
    labels: undefined,
    caption: undefined,
  };
}

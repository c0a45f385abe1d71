import { exposureOf } from '../engine/probes/exposure';
import { grainOf } from '../engine/probes/grain';
import type { Model } from '../engine/view/model';
import type { Viewport } from '../engine/view/viewport';
import { isDark, lumaOf } from '../math/color';
import { clamp, mix, sum } from '../math/scalar';
import { lightPenOf } from './light-pen';
import type { Pen } from './pen';

// Matters of taste: the greatest push in stops, the greatest relief, and the share of brightness that is given up for detail.
const PUSH = 1.5;
const RELIEF = 0.4;
const SHORTFALL = 0.07;

/** The deviation of the blur that is as bright as a pen. It is measured, and under a disc's w/4, which has no tails. */
const spreadOf = (width: number): number => Math.sqrt(Math.max(1, width) ** 2 / 29 + 1 / 9);

/** How far a pixel lies from the background in linear light, to scale. It is the twin of shaders/tonemap.glsl. */
function toneOf(line: number, background: string): (weight: number, push: number, gain: number) => number {
  const ground = lumaOf(background);
  const peak = isDark(background) ? 255 : 0;
  return (weight, push, gain) => {
    const opacity = Math.min(1, gain * (1 - (1 + 4 * weight * 2 ** (push / (1 + weight / 2))) ** -1.2));
    const color = mix(peak, line, (1 + (1.5 * weight ** 3) / (8 + weight ** 2)) ** -0.5);
    return Math.abs((mix(ground, color, opacity) + 14) ** 2.4 - (ground + 14) ** 2.4);
  };
}

/**
 * A print is light with more pixels than the screen that it must look like. Finer lines are dimmer, so their faint end is
 * pushed, and if that is not enough the pen grows. Only the view and the pixel count, so all tiles get the same.
 */
export async function fittedPen(model: Model, viewport: Viewport, pen: Pen): Promise<Pen> {
  if (pen.shading === 'ink' || !pen.print) return pen;
  const { scale, finest, widest } = pen.print;
  const { colors } = model.curve;
  const tone = toneOf(sum(colors.map(lumaOf)) / colors.length, model.background);
  const onScreen = Math.max(1, model.lineWidth);
  const blur = [spreadOf(finest), scale * spreadOf(onScreen)];
  const octave = Math.floor(Math.log2(viewport.view.size));
  const grains = [
    await grainOf(model, viewport, octave, blur),
    await grainOf(model, viewport, octave + 1, blur),
  ];

  async function brightnessOf(pixel: number, width: number, push = 0, relief = 0): Promise<number> {
    const seen = { ...viewport, pixel: pixel * viewport.pixel };
    const { stops, faintest, lift } = await exposureOf(model, seen, Math.max(1, width));
    const toneAt = (logDensity: number, ridge: number): number => {
      const weight = 2 ** Math.min(20, logDensity + 2 * Math.log2(pixel) + stops);
      return tone(weight + (lift * weight) / Math.max(weight, faintest), push, 1 + relief * ridge);
    };
    return sum(grains.map((grain) => grain(pixel * spreadOf(width), toneAt)));
  }

  /** From 0 for the screen's line, enlarged, to 1 for half of that. */
  const fineness = (width: number): number => clamp(Math.log2((scale * onScreen) / Math.max(1, width)), 0, 1);
  // From step 0 to 1 the push grows, and from 1 to 2 the pen.
  const settingsAt = (step: number): [width: number, push: number, relief: number] => {
    const width = finest * (widest / finest) ** Math.max(0, step - 1);
    return [width, PUSH * (1 - pen.crispness) * Math.min(1, step), RELIEF * fineness(width)];
  };
  const wanted = (await brightnessOf(scale, onScreen)) * (1 - SHORTFALL * fineness(onScreen));
  let step = 0;
  for (let stride = 1; stride > 1e-3; stride /= 2)
    if ((await brightnessOf(1, ...settingsAt(step + stride))) < wanted) step += stride;
  const [width, push, relief] = settingsAt(step);
  return { ...pen, ...lightPenOf(width, pen.crispness, scale), push, relief };
}

import type { Lod } from '../engine/geometry/lines';
import type { Outline } from '../engine/walk/outline';
import type { Pen } from './pen';

type Extent = Pick<Lod, 'segments' | 'length'>;

// What drawing costs, where one short hairline costs 1. These are SwiftShader's ratios: only there do they matter much.
const PER_SAMPLE = { hairline: 1 / 60, stroke: 1 / 15, fetch: 1 / 130 };
const PER_STROKE = 3;

export const hairlinesCost = ({ segments, length }: Extent, scale: number): number =>
  segments + length * scale * PER_SAMPLE.hairline;

export const strokesCost = ({ segments, length }: Extent, scale: number, { width }: Pen): number =>
  segments * PER_STROKE + (width + 1) * (segments * (width + 1) + length * scale) * PER_SAMPLE.stroke;

export const lightCost = ({ segments, length }: Extent, scale: number): number =>
  1.5 * segments + 4 * length * scale * PER_SAMPLE.hairline;

/** The samples that a mask marks: a band along the lines, within their circle. */
export const areaNear = ({ length }: Extent, scale: number, { reach }: Pen): number =>
  Math.min(4 * (scale + reach) ** 2, (length * scale + reach) * (2 * reach + 24));

// Each of these is for one sample or pixel of a pass.
export const tapsCost = (taps: number): number => 2 * taps * PER_SAMPLE.fetch;
export const dilationCost = (steps: number): number => (steps + 2) * PER_SAMPLE.fetch;
export const resolveCost = (taps: number): number => (2 + 8 * taps + 4 * taps ** 2) * PER_SAMPLE.fetch;

export const fillCost = (outline: Outline, pixels: number): number =>
  outline.length / 20 + 3 * pixels * PER_SAMPLE.fetch;

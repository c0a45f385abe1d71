import { read, whole } from '../scene/fields';
import { LIMITS } from '../scene/limits';
import type { Size } from '../scene/view';

/** CSS pixels to the inch. */
export const SCREEN_DPI = 96;
export const MM_PER_INCH = 25.4;

export function checkImageSize(size: Size): void {
  for (const side of ['width', 'height'] as const) read(whole(1, LIMITS.imageSide), size?.[side], side);
}

import { atOnce } from '../../math/task';
import { FieldError } from '../../scene/errors';
import { systemOf, type PlantCurve } from '../../scene/plant';
import { derive } from './derive';

/** The word at a depth, or its first `most` characters and an ellipsis. Parameters have four digits. */
export function startOfPlant(curve: PlantCurve, depth: number, most: number): string {
  const system = systemOf(curve);
  let [text, start] = ['', 0];
  try {
    const { kinds, values } = atOnce(derive(system, depth, curve.seed));
    for (const kind of kinds) {
      if (text.length >= most) return `${text}…`;
      const { symbol, arity } = system.kinds[kind];
      const own = Array.from(values.subarray(start, (start += arity)), (value) =>
        Number(value.toPrecision(4)),
      );
      text += arity ? `${symbol}(${own})` : symbol;
    }
    return text;
  } catch (error) {
    // It may be deeper than the plant that is shown.
    if (error instanceof FieldError) return `(${error.message})`;
    throw error;
  }
}

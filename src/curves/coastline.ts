import { fromNumber } from '../math/fixed';
import { randomStream } from '../math/random';
import type { CoastlineCurve } from '../scene/curve';
import type { Grammar, Shape } from './grammar';

// A scene holds only the seed, so these numbers and the order of the draws are part of the format.
// Only arithmetic and sqrt are used: other functions round differently from browser to browser.
const GENERATORS = 48;
const CORNERS = 10;

type Point = readonly [number, number];

/** A pool of random generators, each naming the ones that replace its segments. It is finite, so buffers are shared. */
export function coastlineGrammar({ seed, roughness }: CoastlineCurve): Grammar {
  const random = randomStream(seed, 0);
  const between = (low: number, high: number): number => low + (high - low) * random();

  const shape = (points: Point[]): Shape => ({
    points: (bits) => points.map(([x, y]) => [fromNumber(x, bits), fromNumber(y, bits)]),
    next: points.slice(1).map(() => Math.floor(random() * GENERATORS)),
    kinds: points
      .slice(1)
      .map(() => (['plain', 'mirror', 'reverse', 'both'] as const)[Math.floor(random() * 4)]),
  });

  /** A point near the middle of a segment, pushed to one side. */
  const bend = ([x0, y0]: Point, [x1, y1]: Point): Point => {
    const along = between(0.38, 0.62);
    const across = (random() < 0.5 ? -1 : 1) * between(0.25, 1) * (0.08 + 0.36 * roughness);
    return [x0 + (x1 - x0) * along - (y1 - y0) * across, y0 + (y1 - y0) * along + (x1 - x0) * across];
  };

  const generators = Array.from({ length: GENERATORS }, () => {
    const middle = bend([0, 0], [1, 0]);
    return shape([[0, 0], bend([0, 0], middle), middle, bend(middle, [1, 0]), [1, 0]]);
  });

  // Corners at random distances in directions that go once round, each turned from the last by 36°.
  const [cos, sin] = [(1 + Math.sqrt(5)) / 4, Math.sqrt(10 - 2 * Math.sqrt(5)) / 4];
  const stretch = between(1.1, 1.6);
  let [x, y] = [1, 0];
  const corners = Array.from({ length: CORNERS }, (): Point => {
    [x, y] = [x * cos + y * sin, y * cos - x * sin];
    const distance = between(0.5, 1);
    return [x * distance * stretch, y * distance];
  });
  return { initiator: shape([...corners, corners[0]]), generators };
}

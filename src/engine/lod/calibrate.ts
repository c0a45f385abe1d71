import { clamp } from '../../math/scalar';
import type { Node } from '../geometry/node';
import { compose, placement, placeX, placeY, turnBy, type Placement } from '../geometry/placement';
import { capsuleOf } from './proxy';
import { Sketch } from './sketch';

/*
 * A capsule takes the ink of its piece's hull, alone. But a hull has bays, and neighbours hide parts of it: the arrowhead
 * shows only its triangles' flat sides, and the Koch curve its peaks. So a stretch of each lod is drawn small, as capsules
 * and as the curve itself, and the capsules' radii are scaled until both take the same ink.
 */

/** The stretch is from the middle of the lod, and takes about a millisecond. */
const STRETCH = { capsules: 32, chords: 4096 };
/** The pen's radius in cells. Over such a stretch, counting them is good to about 1%. */
const PEN = 3;
/** Thin pens draw a lod with radii from 0.7 to about 1.1 times its error. Under wider ones, capsules' radii matter less. */
const PEN_PER_ERROR = 0.9;
/** The grid wraps round, so a stretch of any shape fits. */
const SIDE = 256;
/** Any angle that keeps a lattice out of step with the grid. */
const ASKEW = turnBy(19);

interface Shape {
  readonly at: Placement;
  /** x0, y0, x1 and y1 of each. */
  readonly lines: ArrayLike<number>;
  readonly radius: number;
}

/** The cells that some shapes cover. */
function inkOf(shapes: readonly Shape[]): number {
  const sketch = new Sketch(SIDE);
  let ink = 0;
  for (const { at, lines, radius } of shapes)
    for (let i = 0; i < lines.length; i += 4)
      ink += sketch.draw(
        placeX(at, lines[i], lines[i + 1]),
        placeY(at, lines[i], lines[i + 1]),
        placeX(at, lines[i + 2], lines[i + 3]),
        placeY(at, lines[i + 2], lines[i + 3]),
        radius,
      );
  return ink;
}

/** What to multiply the radii of a lod's capsules by. */
export function thicknessOf(nodes: readonly Node[], error: number): number {
  const fitted = nodes.filter(({ piece }) => capsuleOf(piece).chords);
  const zoom = compose(ASKEW, placement(PEN / (PEN_PER_ERROR * error), 0, 0, 0));
  const [curve, capsules]: Shape[][] = [[], []];
  const first = Math.max(0, (fitted.length - STRETCH.capsules) >> 1);
  for (let i = first, count = 0; i < fitted.length && count < STRETCH.chords; i++) {
    const [at, { line, radius, chords }] = [compose(zoom, fitted[i].at), capsuleOf(fitted[i].piece)];
    curve.push({ at, lines: chords!, radius: PEN });
    capsules.push({ at, lines: line, radius: PEN + at.scale * radius });
    count += chords!.length / 4;
  }
  if (!curve.length) return 1;
  const bare = inkOf(capsules.map((capsule) => ({ ...capsule, radius: PEN })));
  const added = inkOf(capsules) - bare;
  return added > 0 ? clamp((inkOf(curve) - bare) / added, 0, 2) : 1;
}

import { mix } from '../math/scalar';
import { offsetOf, panned, type View } from '../scene/view';

const GLIDE_MS = 130;

/** Eases the picture after a view that has jumped. The scene has its new view at once; only the screen lags. */
export class Glide {
  private readonly began = performance.now();

  constructor(private readonly from: View) {}

  /** The view to show now on the way to `to`, or undefined once it has arrived. */
  towards(to: View): View | undefined {
    // It starts a frame in, so that input shows at once.
    const left = (1 - (performance.now() - this.began + 16) / GLIDE_MS) ** 3;
    if (left <= 0) return undefined;
    // Size and centre move in step, so the point under the pointer stays put.
    const [x, y] = offsetOf(this.from, to);
    return { ...panned(to, [x * left, y * left]), size: mix(to.size, this.from.size, left) };
  }
}

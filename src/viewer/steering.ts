import type { Model } from '../engine/view/model';
import { clamp } from '../math/scalar';
import { LIMITS } from '../scene/limits';
import { panned, principal, rotationOf, turned, zoomed, type Offset, type View } from '../scene/view';

export const SNAP = { every: 15, within: 3 };

interface Steered {
  readonly view: View;
  readonly model: Model;
  moveTo(view: View, glide?: boolean): void;
  fit(): void;
}

/** Turns what gestures ask for into views, within the curve's limits. With `glide`, the picture eases there. */
export class Steering {
  constructor(private readonly viewer: Steered) {}

  pan(offset: Offset, glide = false): void {
    this.viewer.moveTo(panned(this.viewer.view, offset), glide);
  }

  zoom(factor: number, anchor: Offset, glide = false): void {
    const { view, model } = this.viewer;
    const { smallestView, root } = model.curve.tree;
    const largest = Math.min(LIMITS.largestView, Math.max(view.size, 1e6 * root.bounds.radius));
    const size = clamp(view.size / factor, Math.min(view.size, smallestView(view)), largest);
    if (size !== view.size) this.viewer.moveTo(zoomed(view, size, anchor), glide);
  }

  get rotation(): number {
    return rotationOf(this.viewer.view);
  }

  /** Turns to about `degrees`: a multiple of `SNAP.every` if one is near, and otherwise a tenth of a degree. */
  turnTo(degrees: number, anchor?: Offset): void {
    const notch = Math.round(degrees / SNAP.every) * SNAP.every;
    const rotation = Math.abs(degrees - notch) <= SNAP.within ? notch : Math.round(10 * degrees) / 10;
    if (principal(rotation) !== this.rotation) this.viewer.moveTo(turned(this.viewer.view, rotation, anchor));
  }

  fit(): void {
    this.viewer.fit();
  }
}

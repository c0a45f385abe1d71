import { mix } from '../math/scalar';
import { offsetOf, panned, type View } from '../scene/view';
import { nextFrame, prefersStillness } from './waiting';

const GLIDE_MS = 130;

/** Eases the picture after a view that has jumped. The scene has its new view at once; only the screen lags. */
export class Glide {
  /** The view on the screen. */
  private shown?: View;
  /** Set while it is under way. */
  private start?: { view: View; to: View; time: number };

  constructor(private readonly onFrame: () => void) {}

  get isGliding(): boolean {
    return !!this.start;
  }

  /** Sets off from the view on the screen, and calls `onFrame` until it has arrived. */
  async begin(to: View): Promise<void> {
    if (!this.shown || prefersStillness()) return this.stop();
    const start = (this.start = { view: this.shown, to, time: performance.now() });
    for (await nextFrame(); this.start === start; await nextFrame()) this.onFrame();
  }

  stop(): void {
    this.start = undefined;
  }

  /** The view to show now on the way to `to`. Any other view than it set off for ends it. */
  towards(to: View): View {
    const { start } = this;
    // It starts a frame in, so that input shows at once.
    const left = start ? (1 - (performance.now() - start.time + 16) / GLIDE_MS) ** 3 : 0;
    if (start?.to !== to || left <= 0) {
      this.stop();
      return (this.shown = to);
    }
    // Size and centre move in step, so the point under the pointer stays put.
    const [x, y] = offsetOf(start.view, to);
    return (this.shown = { ...panned(to, [x * left, y * left]), size: mix(to.size, start.view.size, left) });
  }
}

import { clamp } from '../math/scalar';
import { nextFrame } from './waiting';

/** The longest step of an animation, so that a hidden tab does not skip ahead. */
const LONGEST_FRAME_MS = 500;

interface Animated {
  isPlaying(): boolean;
  isBusy(): boolean;
  /** Resolves once the present frame is on the screen; if `held`, in full detail. */
  shown(held: () => boolean): Promise<void>;
  advance(milliseconds: number): void;
}

/** Runs an animation in real time, skipping the frames that the machine has no time for. */
export class Clock {
  private running = false;
  private holds = 0;

  constructor(private readonly animated: Animated) {}

  /** Runs for as long as the animation plays. */
  async start(): Promise<void> {
    if (this.running) return;
    const { animated } = this;
    this.running = true;
    for (let last = performance.now(); animated.isPlaying();) {
      await animated.shown(() => this.holds > 0);
      const now = await nextFrame();
      if (this.holds || animated.isBusy() || !animated.isPlaying()) continue;
      animated.advance(clamp(now - last, 0, LONGEST_FRAME_MS));
      last = now;
    }
    this.running = false;
  }

  /** Stays on the present frame until `wait` is over. */
  async hold(wait: Promise<void>): Promise<void> {
    this.holds++;
    await wait;
    this.holds--;
  }
}

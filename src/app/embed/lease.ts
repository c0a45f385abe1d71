import { paused } from '../../scene/scene';
import type { Viewer } from '../../viewer/viewer';

/** A picture must rest this long before its still is taken. */
const REST_MS = 250;
/** Embeds that the browser has just turned away try again within this long, and so not all at once. */
const RETRY_MS = 600;

/**
 * A page may have only 16 WebGL contexts, or 8 on Android, and the browser takes the oldest away for a new one. So an embed gives
 * its own back while it is off screen. If the browser takes it, a still stands in until the reader touches it.
 */
export class Lease {
  private isOnScreen = true;
  private holds = 0;
  private isAwaited = false;
  private wasPlaying = false;
  /** What the still shows. */
  private pictured: unknown[] = [];
  private timer?: ReturnType<typeof setTimeout>;

  constructor(
    private readonly viewer: Viewer,
    private readonly picture: HTMLElement,
  ) {
    const { canvas } = viewer.surface;
    new IntersectionObserver((changes) => this.see(changes.at(-1)!.isIntersecting)).observe(canvas);
    canvas.addEventListener('webglcontextlost', () => {
      // A browser paints a lost canvas white.
      canvas.style.opacity = '0';
      this.isAwaited = false;
      // More animations than contexts would take them from each other for ever.
      if (this.isOnScreen && this.pictured.length && viewer.scene.animation?.playing) {
        viewer.owner.tick(paused(viewer.owner.scene.animation)!);
        this.pictured = this.subject;
      }
      setTimeout(() => this.update(), Math.random() * RETRY_MS);
    });
    canvas.addEventListener('webglcontextrestored', () => (this.isAwaited = false));
    viewer.statusChanged.listen(() => queueMicrotask(() => this.update()));
  }

  /** Has the context for as long as some work takes, even off screen. */
  async hold<Result>(work: () => Promise<Result>): Promise<Result> {
    const { viewer } = this;
    this.holds++;
    try {
      this.update();
      await viewer.statusChanged.until(() => !viewer.painter.isLost || viewer.life.signal.aborted);
      return await work();
    } finally {
      this.holds--;
      this.update();
    }
  }

  private get subject(): unknown[] {
    const { model, view, surface } = this.viewer;
    return [model, view, surface.device.width, surface.device.height];
  }

  private get isPictured(): boolean {
    return this.subject.every((value, i) => value === this.pictured[i]);
  }

  /** An animation rests off screen. */
  private see(isOnScreen: boolean): void {
    const { animation } = this.viewer.owner.scene;
    this.isOnScreen = isOnScreen;
    if (animation && (isOnScreen ? this.wasPlaying : animation.playing)) {
      this.wasPlaying = !isOnScreen;
      this.viewer.owner.tick({ ...animation, playing: isOnScreen });
    }
    this.update();
  }

  private takeStill(): void {
    const { viewer } = this;
    if (viewer.painter.isLost || !viewer.isSettled || viewer.painter.failure || this.isPictured) return;
    const still = viewer.painter.still();
    if (!still) return;
    this.picture.style.background = `url(${still}) 0 0 / 100% 100%`;
    this.pictured = this.subject;
  }

  private update(): void {
    const { viewer } = this;
    const { painter, surface } = viewer;
    const { lender } = painter.renderer.gpu;
    if (viewer.life.signal.aborted || this.isAwaited) return;
    if (painter.isLost) {
      this.isAwaited = this.holds > 0 || (this.isOnScreen && !this.isPictured);
      if (this.isAwaited) lender?.restoreContext();
    } else if (!this.isOnScreen && !this.holds) {
      this.takeStill();
      this.isAwaited = true;
      lender?.loseContext();
    } else {
      if (painter.isShown) surface.canvas.style.opacity = '';
      clearTimeout(this.timer);
      if (this.pictured.length) this.timer = setTimeout(() => this.takeStill(), REST_MS);
      else this.takeStill();
    }
  }
}

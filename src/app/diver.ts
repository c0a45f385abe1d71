import { hasLimit } from '../scene/curve';
import { Dive } from '../viewer/dive';
import { nextFrame, Signal } from '../viewer/waiting';
import { complain, note, remark } from './messages';
import type { Session } from './session';

/** Doublings of the zoom in a second: it sets off gently, and gathers speed so that 1e-300 is minutes away. */
const SPEED = { first: 0.8, gain: 0.06, top: 4 };

/** Runs a dive on the viewer until it reaches the bottom, or there is any input. */
export class Diver {
  readonly changed = new Signal();
  private running?: AbortController;
  /** The input that stopped the last dive must not also begin the next. */
  private justStopped = false;

  constructor(private readonly session: Session) {
    session.changed.listen((action) => ['move', 'tick', 'release'].includes(action) || this.stop());
    const interrupt = (event: Event): void => {
      if (event instanceof KeyboardEvent && event.repeat) return;
      this.justStopped = this.isDiving;
      this.stop();
    };
    for (const name of ['pointerdown', 'wheel', 'keydown'])
      addEventListener(name, interrupt, { capture: true, passive: true });
  }

  get isDiving(): boolean {
    return !!this.running;
  }

  toggle(): void {
    if (this.running) this.stop();
    else if (!this.justStopped) this.run().catch(complain);
    this.justStopped = false;
  }

  private stop(): void {
    if (!this.running) return;
    this.running.abort();
    this.running = undefined;
    this.changed.emit();
  }

  /** At a whole depth there is more to see in the limit curve. */
  private arrive(): void {
    const { session } = this;
    const { curve } = session.scene;
    if (!('depth' in curve) || curve.depth === 'auto' || !hasLimit(curve))
      return note('The dive has reached the finest detail');
    const goOn = (): void =>
      void session
        .edit('Depth', ({ scene }) =>
          hasLimit(scene.curve) ? { curve: { depth: 'auto' }, scene: { animation: undefined } } : {},
        )
        .then(() => this.run())
        .catch(complain);
    remark(`Depth ${curve.depth} has no finer detail`, { 'Go on into the limit curve': goOn });
  }

  private async run(): Promise<void> {
    const { viewer } = this.session;
    const { signal } = (this.running = new AbortController());
    this.changed.emit();
    const dive = new Dive();
    const began = await nextFrame();
    try {
      for (let last = began, isFirst = true; !signal.aborted;) {
        await viewer.statusChanged.until(() => viewer.painter.isShown);
        const now = await nextFrame();
        const speed = Math.min(SPEED.top, SPEED.first + (SPEED.gain * (now - began)) / 1000);
        const { model, view } = viewer;
        const next = await dive.step(model, view, viewer.surface.css, (speed * (now - last)) / 1000);
        last = now;
        if (signal.aborted) return;
        if (!next) return this.arrive();
        this.session.dispatch({ type: 'move', to: { view: next, fit: undefined }, isStep: isFirst });
        isFirst = false;
      }
    } finally {
      if (!signal.aborted) this.stop();
    }
  }
}

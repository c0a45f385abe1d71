import { modelOf } from '../curves/common/builder';
import { advanced } from '../curves/common/timeline';
import type { Nearest } from '../engine/probes/nearest';
import type { Model } from '../engine/view/model';
import { wholeViewport } from '../engine/view/viewport';
import { inSlices } from '../math/task';
import { describe, FieldError } from '../scene/errors';
import { checkScene, fittedAt, seenIn, type Scene } from '../scene/scene';
import { fitted, sameView, shorterSide, type Framing, type View } from '../scene/view';
import { Clock } from './clock';
import { pngOf, snapshotOf, svgOf, type ImageOptions, type Snapshot, type SvgOptions } from './exports';
import { listenToKeys, listenToPointers } from './gestures';
import { Glide } from './glide';
import { Modeller } from './modeller';
import { Painter } from './painter';
import { Steering } from './steering';
import { Surface } from './surface';
import { videoOf, type VideoOptions } from './video';
import { Signal } from './waiting';

/** What changed the scene: a load, a move of the view, an animation's clock, or the late refusal of a load. */
export type SceneChange = 'load' | 'view' | 'time' | 'refusal';

interface ViewerOptions {
  /** Where keys are heard; the canvas if left out. */
  readonly keys?: Window;
  /** Shapes the canvas for a scene, and says how a curve is fitted on it. */
  layOut?(scene: Scene, surface: Surface): (framing: Framing) => View;
}

/** Holds the scene, and passes each change of it along:  Steering, Clock → scene → model → Glide → Painter. */
export class Viewer {
  readonly sceneChanged = new Signal<SceneChange>();
  /** Something else that a status line shows has changed. */
  readonly statusChanged = new Signal();
  readonly notices = new Signal<unknown>();
  readonly surface: Surface;
  readonly painter: Painter;

  /** The scene as given. With no view, it is fitted, and stays so as the canvas and the curve change. */
  state!: Scene;
  model!: Model;
  fittedView!: View;
  /** The view that fits a box. */
  viewFor!: (framing: Framing) => View;
  /** Set while the scene's model is on its way: the scene that `model` and the picture still show, and the end of the wait. */
  pending?: { readonly shown: Scene; readonly done: Promise<void> };
  readonly modeller = new Modeller(() => this.statusChanged.emit());

  /** A view that is not painted until it is known to be kept. */
  private onTrial?: View;
  private readonly life = new AbortController();
  private readonly glide = new Glide(() => this.repaint(true));
  private readonly clock = new Clock({
    isPlaying: () => !!this.state.animation?.playing && !this.painter.failure && !this.life.signal.aborted,
    shown: (held) =>
      this.statusChanged.until(() => (held() ? this.isSettled : !this.pending && this.painter.isShown)),
    advance: (milliseconds) => this.advance(milliseconds),
  });

  constructor(
    element: HTMLElement,
    input: unknown,
    private readonly options: ViewerOptions = {},
  ) {
    const { signal } = this.life;
    // A bad scene is refused before the page is touched.
    modelOf(checkScene(input), this.modeller.cache);
    this.surface = new Surface(element, () => this.reframe(true), signal);
    this.painter = new Painter(this.surface.canvas, signal);
    this.painter.changed.listen(() => this.statusChanged.emit());
    this.painter.failed.listen((error) => this.notices.emit(error));
    this.surface.attach();
    const steering = new Steering(this);
    listenToPointers(this.surface.canvas, steering, signal);
    listenToKeys(options.keys ?? this.surface.canvas, steering, signal);
    this.load(input);
  }

  get view(): View {
    return this.state.view ?? this.fittedView;
  }

  get isSettled(): boolean {
    return !this.pending && !this.onTrial && !this.glide.isGliding && this.painter.isFinished;
  }

  /**
   * Shows a scene, or throws and leaves the old one. `moving` says that another is likely to follow at once.
   * If the scene has a view, the old picture stays until `keepsView` answers, and on a no the curve is fitted.
   */
  load(input: unknown, moving = false, keepsView?: () => Promise<boolean>): void {
    this.life.signal.throwIfAborted();
    this.adopt(checkScene(input), 'load', () => {
      const { view } = this.state;
      this.glide.stop();
      this.onTrial = keepsView && view;
      this.reframe(moving);
      if (keepsView && view) void this.endTrial(view, keepsView(), moving);
    });
    void this.clock.start();
    this.sceneChanged.emit('load');
  }

  scene(): Scene {
    const { version, title, curve, view, ...rest } = seenIn(this.state, this.view);
    return JSON.parse(JSON.stringify({ version, title, curve, view, ...rest })) as Scene;
  }

  /** The scene as it is seen now. */
  snapshot(): Snapshot {
    this.life.signal.throwIfAborted();
    this.surface.refresh();
    return snapshotOf(this.pending?.shown ?? this.state, this.surface.css, this.model, this.viewFor);
  }

  async settled(): Promise<void> {
    this.surface.refresh();
    await this.clock.hold(this.statusChanged.until(() => this.isSettled || this.life.signal.aborted));
    if (this.painter.failure) throw this.painter.failure;
  }

  moveTo(view: View, glide = false): void {
    if (sameView(view, this.view)) return;
    if (glide) void this.glide.begin();
    else this.glide.stop();
    this.state = seenIn(this.state, view);
    this.repaint(true);
    this.sceneChanged.emit('view');
  }

  fit(rotation = this.view.rotation): void {
    this.state = { ...this.state, ...fittedAt(rotation) };
    this.glide.stop();
    this.reframe(false);
    this.sceneChanged.emit('view');
  }

  /** The view that would fit the curve, turned by `rotation`. */
  fitting(rotation?: number): View {
    return this.viewFor(this.model.framing(rotation));
  }

  /** Fits again, if the view is fitted, after the canvas has changed. */
  reframe(moving: boolean): void {
    const { surface, options } = this;
    this.viewFor = options.layOut?.(this.state, surface) ?? ((framing) => fitted(framing, surface.css));
    this.fittedView = this.fitting(this.state.view ? 0 : this.state.fit?.rotation);
    this.repaint(moving);
  }

  /** The segment nearest to a point from the canvas's top left, within `reach` of the line's edge. All are in CSS pixels. */
  async pick(x: number, y: number, reach = 5, signal = this.life.signal): Promise<Nearest | undefined> {
    this.life.signal.throwIfAborted();
    this.surface.refresh();
    for (const [name, value] of Object.entries({ x, y }))
      if (!Number.isFinite(value))
        throw new FieldError(name, `must be a number of pixels, not ${describe(value)}`);
    const [{ state, model, view }, { css }] = [this, this.surface];
    // Anything else is many curves, whose segments have no order.
    if (!('depth' in state.curve || 'steps' in state.curve)) return undefined;
    const pointer = {
      view,
      pixel: view.size / shorterSide(css),
      offset: [x - css.width / 2, css.height / 2 - y] as const,
      reach: reach + model.lineWidth / 2,
    };
    const { nearestTo } = await import('../engine/probes/nearest');
    return inSlices(nearestTo(model.curve, pointer), signal);
  }

  async exportPng(options: ImageOptions, snapshot = this.snapshot()): Promise<Blob> {
    return pngOf(this.painter.renderer, snapshot, options);
  }

  async exportSvg(options: SvgOptions, snapshot = this.snapshot()): Promise<Blob> {
    return svgOf(snapshot, options);
  }

  async exportVideo(options: VideoOptions, snapshot = this.snapshot()): Promise<Blob> {
    return videoOf(this.painter.renderer, snapshot, options);
  }

  dispose(): void {
    if (this.life.signal.aborted) return;
    this.life.abort(new Error('The viewer was disposed'));
    this.glide.stop();
    this.modeller.stop();
    this.painter.dispose(this.life.signal.reason);
  }

  /** Takes a scene at once, and calls `show` when its model is in place. If that is refused late, the last scene comes back. */
  private adopt(scene: Scene, cause: SceneChange, show: () => void): void {
    const [made, shown] = [this.modeller.modelOf(scene), this.pending?.shown ?? this.state];
    const take = (model: Model): void => {
      [this.pending, this.model] = [undefined, this.painter.renderer.drawable(model)];
      show();
    };
    this.state = scene;
    if (!(made instanceof Promise)) return take(made);
    const done = made.then((model) => {
      if (!model || this.pending?.done !== done) return;
      take(model);
      this.sceneChanged.emit(cause);
    });
    this.pending = { shown, done };
    // A page that opens on a link must not first show the scene that it began with.
    this.painter.withdraw();
    done.catch((error) => {
      if (this.pending?.done !== done) return;
      this.pending = undefined;
      this.refuse(shown, error);
      this.reframe(false);
      this.sceneChanged.emit('refusal');
    });
    this.statusChanged.emit();
  }

  /** An animation stops, or it would come to the same fault. */
  private refuse({ animation, ...scene }: Scene, error: unknown): void {
    this.state = animation ? { ...scene, animation: { ...animation, playing: false } } : scene;
    this.notices.emit(error);
  }

  private async endTrial(view: View, verdict: Promise<boolean>, moving: boolean): Promise<void> {
    // The painter will meet the same fault, and report it.
    const isKept = await verdict.catch(() => true);
    if (this.onTrial !== view) return;
    this.onTrial = undefined;
    if (isKept || this.state.view !== view) this.repaint(moving);
    else this.fit();
  }

  private advance(milliseconds: number): void {
    const animation = advanced(this.state, this.state.animation!, milliseconds);
    try {
      this.adopt({ ...this.state, animation }, 'time', () => this.reframe(animation.playing));
    } catch (error) {
      this.refuse(this.state, error);
    }
    this.sceneChanged.emit('time');
  }

  private repaint(moving: boolean): void {
    if (this.life.signal.aborted || this.onTrial || (this.pending && this.painter.withdraw())) return;
    const { device, pixelRatio } = this.surface;
    const viewport = wholeViewport(this.glide.towards(this.view), device);
    this.painter.show({ model: this.model, viewport, pixelRatio, moving });
    this.statusChanged.emit();
  }
}

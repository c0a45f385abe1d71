import { modelOf } from '../curves/common/builder';
import { advanced } from '../curves/common/timeline';
import type { Nearest } from '../engine/probes/nearest';
import type { Model } from '../engine/view/model';
import { wholeViewport } from '../engine/view/viewport';
import { weakMemo } from '../math/memo';
import { inSlices } from '../math/task';
import { describe, FieldError } from '../scene/errors';
import { fittedAt, type Animation, type Framed, type Scene } from '../scene/scene';
import { fitted, sameView, shorterSide, type Framing, type View } from '../scene/view';
import { Clock } from './clock';
import { snapshotOf, type Snapshot } from './exports';
import { listenToKeys, listenToPointers } from './gestures';
import { Glide } from './glide';
import { Overlay } from './lettering';
import { Modeller } from './modeller';
import { Painter } from './painter';
import { Steering } from './steering';
import { Surface } from './surface';
import { nextFrame, Signal } from './waiting';

/** Who keeps the scene. A viewer asks it for each change, and shows only what it is then given. */
export interface Owner {
  /** The scene that was last asked for, which may not be shown yet. */
  readonly scene: Scene;
  /** Whether it is about to give another. */
  readonly isBusy?: boolean;
  /** Where keys are heard; the canvas if left out. */
  readonly keys?: Window;
  /** Rejects if the scene is refused. */
  load(input: unknown): Promise<void>;
  move(to: Framed): void;
  tick(animation: Animation): void;
  /** Shapes the canvas for a scene, and says how a curve is fitted on it. */
  layOut?(scene: Scene, surface: Surface): (framing: Framing) => View;
}

/** Shows a scene:  Steering, Clock → owner → scene and model → Glide → Painter. */
export class Viewer {
  /** The picture, or something that a status line shows, has changed. */
  readonly statusChanged = new Signal();
  readonly notices = new Signal<unknown>();
  readonly life = new AbortController();
  readonly surface: Surface;
  readonly painter: Painter;
  readonly modeller = new Modeller(() => this.heedWork());

  /** With no view, it is fitted, and stays so as the canvas changes. */
  scene!: Scene;
  model!: Model;
  fittedView!: View;
  /** The view that fits a box. */
  viewFor!: (framing: Framing) => View;

  private isWithdrawn = false;
  private readonly overlay: Overlay;
  /** What is shown in place of a model for a moment. */
  private passing?: { readonly of: Model; readonly model: Model; readonly view?: View };
  private preview?: (model: Model) => Model;
  private readonly glide = new Glide(() => this.repaint(true));
  private readonly clock = new Clock({
    isPlaying: () => !!this.scene.animation?.playing && !this.painter.failure && !this.life.signal.aborted,
    isBusy: () => this.isBusy,
    shown: (held) =>
      this.statusChanged.until(() => (held() ? this.isSettled : !this.isBusy && this.painter.isShown)),
    advance: (milliseconds) => this.owner.tick(advanced(this.scene, this.scene.animation!, milliseconds)),
  });

  constructor(
    element: HTMLElement,
    scene: Scene,
    readonly owner: Owner,
  ) {
    const { signal } = this.life;
    // A bad scene is refused before the page is touched.
    const model = modelOf(scene, this.modeller.cache);
    // A size that comes before the first picture is the page being laid out, and no drag.
    this.surface = new Surface(element, () => this.reframe(!!this.painter.result.model), signal);
    this.overlay = new Overlay(this.surface.canvas);
    this.painter = new Painter(this.surface.canvas, signal);
    this.painter.changed.listen(() => this.statusChanged.emit());
    this.painter.failed.listen((error) => this.notices.emit(error));
    this.surface.attach();
    const steering = new Steering(this);
    listenToPointers(this.surface.canvas, steering, signal);
    listenToKeys(owner.keys ?? this.surface.canvas, steering, signal);
    this.show(scene, false, model);
  }

  get view(): View {
    return this.scene.view ?? this.fittedView;
  }

  /** Whether another scene is on its way. */
  get isBusy(): boolean {
    return !this.life.signal.aborted && (this.modeller.progress !== undefined || !!this.owner.isBusy);
  }

  get isSettled(): boolean {
    return (
      !this.isBusy && !this.glide.isGliding && this.passing?.of !== this.model && this.painter.isFinished
    );
  }

  /** With no model, only the view has changed. `moving` says that another is likely to follow at once. */
  show(scene: Scene, moving: boolean, model?: Model): void {
    this.scene = scene;
    if (model) this.model = this.painter.renderer.drawable(model);
    if (model || !scene.view) this.reframe(moving);
    else this.repaint(moving);
    void this.clock.start();
  }

  /** Has the screen show each model in another look, or with none as it is. Exports are not affected. */
  previewAs(preview?: (model: Model) => Model): void {
    this.preview = preview && weakMemo(preview);
    this.repaint(false);
  }

  /** Shows the way to the present model and view, as shares from 0 to 1. The scene is there already, and any other ends it. */
  async arriveBy(
    frameAt: (share: number) => { model: Model; view?: View },
    milliseconds: number,
  ): Promise<void> {
    const { model, painter } = this;
    const isOver = (): boolean => this.model !== model || this.life.signal.aborted;
    const began = performance.now();
    try {
      for (let share = 0; share < 1 && !isOver(); share = (performance.now() - began) / milliseconds) {
        const frame = frameAt(share);
        this.passing = { of: model, model: painter.renderer.drawable(frame.model), view: frame.view };
        this.repaint(true);
        await this.statusChanged.until(() => painter.isShown || isOver());
        await nextFrame();
      }
    } finally {
      if (this.passing?.of === model) this.passing = undefined;
      if (!isOver()) this.repaint(false);
    }
  }

  /** Waits for the scene that was asked for, and gives it as it is then seen. */
  async snapshot(signal?: AbortSignal): Promise<Snapshot> {
    const wake = (): void => this.statusChanged.emit();
    signal?.addEventListener('abort', wake);
    if (this.isBusy) await this.statusChanged.until(() => !this.isBusy || !!signal?.aborted);
    signal?.removeEventListener('abort', wake);
    signal?.throwIfAborted();
    this.life.signal.throwIfAborted();
    this.surface.refresh();
    return snapshotOf(this.scene, this.surface.css, this.model, this.viewFor);
  }

  async settled(): Promise<void> {
    this.surface.refresh();
    await this.clock.hold(this.statusChanged.until(() => this.isSettled || this.life.signal.aborted));
    if (this.painter.failure) throw this.painter.failure;
  }

  moveTo(view: View, glide = false): void {
    if (sameView(view, this.view)) return;
    if (glide) void this.glide.begin(view);
    this.owner.move({ view, fit: undefined });
  }

  fit(rotation = this.view.rotation): void {
    this.owner.move(fittedAt(rotation));
  }

  /** The view that would fit the curve, turned by `rotation`. */
  fitting(rotation?: number): View {
    return this.viewFor(this.model.framing(rotation));
  }

  /** The segment nearest to a point from the canvas's top left, within `reach` of the line's edge. All are in CSS pixels. */
  async pick(x: number, y: number, reach = 5, signal = this.life.signal): Promise<Nearest | undefined> {
    this.life.signal.throwIfAborted();
    this.surface.refresh();
    for (const [name, value] of Object.entries({ x, y }))
      if (!Number.isFinite(value))
        throw new FieldError(name, `must be a number of pixels, not ${describe(value)}`);
    const { scene, model, view } = this;
    const { css } = this.surface;
    // Anything else is many curves, whose segments have no order.
    if (!('depth' in scene.curve || 'steps' in scene.curve) || scene.guides?.levels) return undefined;
    const pointer = {
      view,
      pixel: view.size / shorterSide(css),
      offset: [x - css.width / 2, css.height / 2 - y] as const,
      reach: reach + model.lineWidth / 2,
    };
    const { nearestTo } = await import('../engine/probes/nearest');
    const radii = model.curve.shapes?.[0].shapes.radii;
    if (!radii) return inSlices(nearestTo(model.curve, pointer), signal);
    // Lines with widths of their own reach farther.
    const reachOf = (radius: number): number => Math.max(pointer.reach, reach + radius / pointer.pixel);
    const widest = radii.reduce((a, b) => Math.max(a, b), 0);
    const found = await inSlices(nearestTo(model.curve, { ...pointer, reach: reachOf(widest) }), signal);
    return found && Math.hypot(...found.away) <= reachOf(radii[2 * Number(found.segment)])
      ? found
      : undefined;
  }

  dispose(): void {
    if (this.life.signal.aborted) return;
    this.life.abort(new Error('The viewer was disposed'));
    this.glide.stop();
    this.overlay.remove();
    this.modeller.stop();
    this.painter.dispose(this.life.signal.reason);
  }

  /** A page that opens on a link must not first show the scene that it began with, unless the link is refused. */
  private heedWork(): void {
    if (this.isBusy) this.isWithdrawn = this.painter.withdraw();
    else if (this.isWithdrawn) this.repaint(false);
    this.statusChanged.emit();
  }

  private reframe(moving: boolean): void {
    const { surface, scene } = this;
    this.viewFor = this.owner.layOut?.(scene, surface) ?? ((framing) => fitted(framing, surface.css));
    this.fittedView = this.fitting(scene.view ? 0 : scene.fit?.rotation);
    this.repaint(moving);
  }

  private repaint(moving: boolean): void {
    this.isWithdrawn &&= this.isBusy;
    if (this.life.signal.aborted || this.isWithdrawn) return;
    const { device, pixelRatio } = this.surface;
    const { model: own = this.model, view = this.glide.towards(this.view) } =
      this.passing?.of === this.model ? this.passing : {};
    const viewport = wholeViewport(view, device);
    const model = this.preview?.(own) ?? own;
    this.painter.show({ model, viewport, pixelRatio, moving });
    this.overlay.show(model, viewport.view, this.surface.css);
    this.statusChanged.emit();
  }
}

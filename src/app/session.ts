import type { Swept } from '../curves/curlicue/sweep';
import type { Model } from '../engine/view/model';
import {
  checkScene,
  fittedAt,
  paused,
  turnOf,
  type Animation,
  type Framed,
  type Scene,
} from '../scene/scene';
import { beginsDrag } from '../viewer/gestures';
import { Viewer, type Owner } from '../viewer/viewer';
import { Signal } from '../viewer/waiting';
import { layOut } from './letterbox';
import { same, type Change, type Context } from './state/edit';
import { Follower, type Anchor } from './state/follow';
import { openScene } from './state/opening';
import { contextOf, reduce, type Action, type Edit, type State } from './state/state';

/** The reducer keeps the parts of a scene that it does not change. */
const haveOneModel = (a: Scene, b?: Scene): boolean => a.curve === b?.curve && a.animation === b.animation;

/** Holds the app's state, has the viewer follow it, and builds the curves that it asks for. */
export class Session implements Owner {
  readonly changed = new Signal<Action['type']>();
  readonly keys = window;
  readonly layOut = layOut;
  readonly viewer: Viewer;

  /** The scene whose model is being built. */
  private wanted?: Scene;
  private isHeld = false;
  private readonly follower = new Follower();

  constructor(
    element: HTMLElement,
    public state: State,
  ) {
    this.viewer = new Viewer(element, state.now.scene, this);
    // A twist is one step, however long it goes on.
    const { canvas } = this.viewer.surface;
    canvas.addEventListener('pointerdown', (event) => (this.isHeld = beginsDrag(event)));
    for (const name of ['pointerup', 'pointercancel']) canvas.addEventListener(name, () => this.release());
  }

  /** What was last asked for. */
  get context(): Context {
    return contextOf(this.state);
  }

  get scene(): Scene {
    return this.context.scene;
  }

  get isBusy(): boolean {
    return !!this.state.asked;
  }

  /** `model` is that of the scene which the action brings, if it is at hand. */
  dispatch(action: Action, model?: Model): void {
    const before = this.state;
    this.state = reduce(before, action);
    if (this.state === before) return;
    const { viewer } = this;
    if (action.type === 'move') viewer.show({ ...viewer.scene, ...action.to }, !!action.to.view);
    else this.follow(model);
    this.changed.emit(action.type);
    if (action.type !== 'move') viewer.statusChanged.emit();
  }

  /** Makes an edit that has no control to show its fault. Rejects if it is refused. */
  edit(field: string, change: Change): Promise<void> {
    const edit = { type: 'edit', field, change } as const;
    this.dispatch(edit);
    return this.verdictOn([edit]);
  }

  /** Waits for edits to be tried, and rejects if one is refused. */
  async verdictOn(edits: readonly Edit[]): Promise<void> {
    if (this.isBusy) await this.changed.until(() => !this.isBusy);
    const { now, refusal = [] } = this.state;
    const refused = now.draft
      .concat(refusal)
      .find((own) => edits.some(({ change }) => change === own.change));
    if (refused) throw refused.fault;
  }

  async load(input: unknown): Promise<void> {
    await this.edit('Scene', openScene(checkScene(input)));
  }

  move(to: Framed): void {
    this.dispatch({ type: 'move', to, isDrag: this.isHeld });
  }

  tick(animation?: Animation): void {
    this.dispatch({ type: 'tick', animation });
  }

  /** Ends a drag. */
  release(): void {
    this.isHeld = false;
    this.dispatch({ type: 'release' });
  }

  private follow(model?: Model): void {
    const { viewer } = this;
    const { now, asked, isDragging } = this.state;
    const isMoved = haveOneModel(now.scene, viewer.scene) && !same(now.scene, viewer.scene);
    if (model || isMoved) viewer.show(now.scene, !!(isDragging || now.scene.animation?.playing), model);
    const { scene } = this;
    if (haveOneModel(scene, viewer.scene)) {
      viewer.modeller.stop();
      this.wanted = undefined;
      if (asked) this.dispatch({ type: 'accept' });
    } else if (!haveOneModel(scene, this.wanted)) {
      const wanted = (this.wanted = scene);
      viewer.modeller.stop();
      void viewer.modeller.build(
        scene,
        (made) => this.take(wanted, made),
        (fault) => this.refuse(fault),
      );
    }
  }

  private take(wanted: Scene, model: Model): void {
    const { viewer, follower } = this;
    const { asked } = this.state;
    if (!asked) return this.follow(model);
    if (asked.view !== 'follow' || !asked.scene.view) return this.dispatch({ type: 'accept' }, model);
    const accept = (anchor?: Anchor): void => {
      if (this.wanted !== wanted) return;
      const { scene } = this;
      const view =
        scene.view &&
        follower.viewAfter(scene.view, anchor, viewer.model, model, (scene.curve as Swept).steps);
      this.dispatch({ type: 'accept', to: view ? { view } : fittedAt(turnOf(scene)) }, model);
    };
    follower.anchorIn(viewer.model, asked.scene.view).then(accept, () => accept());
  }

  private refuse(fault: unknown): void {
    this.wanted = undefined;
    if (this.isBusy) return this.dispatch({ type: 'refuse', fault });
    // An animation has come to a frame that cannot be built.
    this.tick(paused(this.viewer.scene.animation));
    this.viewer.notices.emit(fault);
  }
}

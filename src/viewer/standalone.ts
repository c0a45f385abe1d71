import { checkScene, paused, type Animation, type Framed, type Scene } from '../scene/scene';
import { Viewer, type Owner } from './viewer';

/** Keeps the scene of a viewer that has no app round it. */
export class Standalone implements Owner {
  readonly viewer: Viewer;
  scene: Scene;

  constructor(
    element: HTMLElement,
    input: unknown,
    readonly layOut?: Owner['layOut'],
  ) {
    this.scene = checkScene(input);
    this.viewer = new Viewer(element, this.scene, this);
  }

  async load(input: unknown): Promise<void> {
    await this.take(checkScene(input), false);
  }

  move(to: Framed): void {
    this.scene = { ...this.scene, ...to };
    this.viewer.show({ ...this.viewer.scene, ...to }, !!to.view);
  }

  tick(animation: Animation): void {
    this.take({ ...this.scene, animation }, animation.playing).catch((fault) => {
      // It would only come to the same fault again.
      this.scene = { ...this.scene, animation: paused(this.scene.animation) };
      this.viewer.show(this.scene, false);
      this.viewer.notices.emit(fault);
    });
  }

  private take(scene: Scene, moving: boolean): Promise<void> {
    const { viewer, scene: before } = this;
    this.scene = scene;
    return viewer.modeller.build(
      scene,
      (model) => viewer.show(this.scene, moving, model),
      (fault) => {
        this.scene = viewer.isBusy ? before : viewer.scene;
        throw fault;
      },
    );
  }
}

import { segmentListOf } from '../curves/common/segments';
import { timelineOf } from '../curves/common/timeline';
import type { Gif } from '../export/gif';
import { clamp } from '../math/scalar';
import { formatCount } from '../scene/errors';
import { fileNameOf } from '../scene/file-name';
import { gifRefusal } from '../scene/limits';
import { layoutOf, sidesOf, type Layout } from '../scene/page';
import { checkScene } from '../scene/scene';
import { shorterSide } from '../scene/view';
import { layOut, pngOf, svgOf, type ImageOptions, type Snapshot } from '../viewer/exports';
import { videoOf, type VideoOptions } from '../viewer/video';
import type { Viewer } from '../viewer/viewer';
import { Signal } from '../viewer/waiting';
import { deliver } from './deliver';
import { remark, withProgress, type Progress } from './messages';
import type { Session } from './session';
import type { Context } from './state/edit';

const CUT = 'Detail was cut: the curve covers itself too many times here';

type Saving = Progress & Pick<ImageOptions, 'onCut'>;

export const videoSideOf = ({ settings }: Context): number =>
  settings.videoSide ?? (settings.format === 'gif' ? 480 : 1080);

function moving(snapshot: Snapshot): Snapshot {
  if (snapshot.scene.animation || !snapshot.fit) return snapshot;
  throw new Error(
    'A video or GIF zooms from the whole curve to your view, or plays an animation. Zoom in, or choose an animation, first',
  );
}

/** The acts of saving. What they save is set by the scene's page. */
export class Saver {
  readonly plotted = new Signal<string>();
  /** The last save, with the message of its failure. Any change may have mended that, and so withdraws it. */
  private attempt?: { failure?: HTMLElement };

  private readonly viewer: Viewer;

  constructor(private readonly session: Session) {
    this.viewer = session.viewer;
    session.changed.listen((action) => {
      if (action === 'tick') return;
      this.attempt?.failure?.remove();
      this.attempt = undefined;
    });
  }

  get layout(): Layout {
    return layoutOf(this.session.scene.page, this.viewer.surface.device);
  }

  get options(): ImageOptions & Layout {
    return { ...this.layout, transparent: this.session.scene.page?.transparent };
  }

  /** An animation's own length, or for a zoom about a doubling in each second. */
  get seconds(): number {
    const { scene, view, fittedView } = this.viewer;
    const natural = scene.animation
      ? timelineOf(scene).duration / (scene.animation.speed ?? 1)
      : Math.log2(fittedView.size) - Math.log2(view.size);
    return this.session.context.settings.seconds ?? Math.round(clamp(natural, 3, 60));
  }

  get videoOptions(): VideoOptions {
    const { layout, seconds } = this;
    const { fps } = this.session.context.settings;
    const shorter = videoSideOf(this.session.context);
    const scale = Math.min(
      shorter / shorterSide(layout),
      (16 / 9) * (shorter / Math.max(layout.width, layout.height)),
    );
    // H.264 takes only even sides.
    const [width, height] = [layout.width, layout.height].map((side) =>
      Math.max(2, 2 * Math.round((side * scale) / 2)),
    );
    const lineWidth = layout.lineWidth && Math.max(1, layout.lineWidth * scale);
    return { width, height, seconds, fps, lineWidth };
  }

  png(): Promise<void> {
    const { width, height } = this.layout;
    return this.save(`Drawing ${formatCount(width)} × ${formatCount(height)}`, (snapshot, task) =>
      this.pngOf(snapshot, task),
    );
  }

  copyPng(): Promise<void> {
    return this.run('Copying', async (task) => {
      if (!navigator.clipboard?.write)
        throw new Error('This browser lets the page copy pictures only over HTTPS or on localhost');
      // Safari needs the clipboard to be claimed during the click, before the picture exists.
      const png = this.snapshot(task).then((snapshot) => this.pngOf(snapshot, task));
      const copying = navigator.clipboard.write([new ClipboardItem({ 'image/png': png })]);
      await Promise.all([png, copying]);
      return 'Picture copied';
    });
  }

  svg(plotter: boolean): Promise<void> {
    const onReport = (report: string): void => this.plotted.emit(report);
    return this.save(
      'Writing the SVG',
      (snapshot, task) => svgOf(snapshot, { ...this.svgOptions, ...task, plotter, onReport }),
      plotter ? '-plotter' : '',
    );
  }

  /** About how large the SVG will be. Rejects if it would be refused. */
  async svgBytes(plotter: boolean): Promise<number> {
    const snapshot = await this.viewer.snapshot();
    const { viewport, lineWidth } = layOut(snapshot, this.svgOptions);
    const { estimateSvg } = await import('../export/svg-size');
    return estimateSvg(snapshot.model, viewport, { lineWidth, plotter, scene: snapshot.scene });
  }

  video(): Promise<void> {
    return this.film((snapshot, options) => videoOf(this.viewer.painter.renderer, snapshot, options));
  }

  async gif(): Promise<void> {
    const refusal = gifRefusal(this.videoOptions);
    if (refusal) return void remark(refusal, { 'Save video instead': () => void this.video() });
    return this.film(async (snapshot, options) => {
      const parts: Blob[] = [];
      for await (const part of (await this.gifOf(snapshot, options)).parts) parts.push(new Blob([part]));
      return new Blob(parts, { type: 'image/gif' });
    });
  }

  /** About how large the GIF will be. Rejects if it would be refused. */
  async gifBytes(signal: AbortSignal): Promise<number> {
    return (await this.gifOf(moving(await this.viewer.snapshot(signal)), { ...this.videoOptions, signal }))
      .bytes;
  }

  csv(): Promise<void> {
    const { numbersStrokes } = this.session.context.settings;
    return this.save('Writing the CSV', async ({ scene }, task) =>
      (await import('../export/csv')).encodeCsv(segmentListOf(scene.curve), { ...task, numbersStrokes }),
    );
  }

  scene(): Promise<void> {
    return this.save(
      'Writing the scene',
      async ({ scene }) =>
        new Blob([`${JSON.stringify(checkScene(scene), null, 2)}\n`], { type: 'application/json' }),
    );
  }

  get svgOptions(): ImageOptions & Layout {
    const { page } = this.session.scene;
    // Vectors need no multiple of the screen, unless their lines are measured against it.
    const size = !sidesOf(page) && page?.lineWidth === undefined ? this.viewer.surface.css : {};
    return { ...this.options, ...size };
  }

  /** Waits for the curve that was asked for. If that is refused, the old one is not saved in its place. */
  private async snapshot({ signal }: Progress): Promise<Snapshot> {
    const asked = this.session.state.now.draft.filter(({ fault }) => !fault);
    const snapshot = await this.viewer.snapshot(signal);
    await this.session.verdictOn(asked);
    return snapshot;
  }

  private pngOf(snapshot: Snapshot, task: Saving): Promise<Blob> {
    const { painter } = this.viewer;
    return painter.exporting(
      (onCut) => pngOf(painter.renderer, snapshot, { ...this.options, ...task, onCut }),
      task.onCut,
    );
  }

  private async gifOf(snapshot: Snapshot, options: VideoOptions): Promise<Gif> {
    return (await import('../viewer/gif')).gifOf(this.viewer.painter.renderer, snapshot, options);
  }

  private film(make: (snapshot: Snapshot, options: VideoOptions) => Promise<Blob>): Promise<void> {
    const { seconds, fps } = this.videoOptions;
    const label = `Drawing ${formatCount(Math.round(seconds * fps))} frames`;
    return this.save(label, (snapshot, task) =>
      this.viewer.painter.exporting(
        (onCut) => make(moving(snapshot), { ...this.videoOptions, ...task, onCut }),
        task.onCut,
      ),
    );
  }

  private save(
    label: string,
    make: (snapshot: Snapshot, task: Saving) => Promise<Blob>,
    suffix = '',
  ): Promise<void> {
    return this.run(label, async (task) => {
      const snapshot = await this.snapshot(task);
      const stem = fileNameOf(this.viewer.scene) + suffix;
      const blob = await make(snapshot, task);
      return deliver(new File([blob], `${stem}.${/\/(\w+)/.exec(blob.type)![1]}`, { type: blob.type }));
    });
  }

  private async run(label: string, work: (task: Saving) => Promise<string>): Promise<void> {
    // A change made while it runs forgets it, so that its failure is not withdrawn before it is read.
    const attempt: typeof this.attempt = (this.attempt = {});
    attempt.failure = await withProgress(label, (task) => work({ ...task, onCut: () => task.warn(CUT) }));
  }
}

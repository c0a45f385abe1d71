import { segmentListOf } from '../curves/common/segments';
import { timelineOf } from '../curves/common/timeline';
import { encodeCsv } from '../export/csv';
import type { Gif } from '../export/gif';
import { clamp } from '../math/scalar';
import { formatCount } from '../scene/errors';
import { fileNameOf } from '../scene/file-name';
import { gifRefusal } from '../scene/limits';
import { layoutOf, sidesOf, type Layout } from '../scene/page';
import { checkScene } from '../scene/scene';
import { shorterSide } from '../scene/view';
import { layOut, type ImageOptions, type Snapshot } from '../viewer/exports';
import type { VideoOptions } from '../viewer/video';
import type { Viewer } from '../viewer/viewer';
import { Signal } from '../viewer/waiting';
import { embedCodeOf } from './address';
import { deliver } from './deliver';
import { remark, withProgress, type Task } from './messages';

const CUT = 'Detail was cut: the curve covers itself too many times here';

/** A video has the page's shape, and `side` pixels on its shorter side. With no `seconds` it takes as long as suits it. */
interface VideoSettings {
  readonly side: number;
  readonly isGif: boolean;
  readonly fps: number;
  readonly seconds?: number;
}

type Saving = Task & Pick<ImageOptions, 'onCut'>;

/** The acts of saving. What they save is set by the scene's page. */
export class Saver {
  videoSettings: VideoSettings = { side: 1080, isGif: false, fps: 30 };
  readonly plotted = new Signal<string>();
  /** The last save, with the message of its failure. Any change may have mended that, and so withdraws it. */
  private attempt?: { failure?: HTMLElement };

  constructor(private readonly viewer: Viewer) {
    viewer.sceneChanged.listen((cause) => cause === 'time' || this.forgetAttempt());
  }

  get layout(): Layout {
    return layoutOf(this.viewer.state.page, this.viewer.surface.device);
  }

  get options(): ImageOptions & Layout {
    return { ...this.layout, transparent: this.viewer.state.page?.transparent };
  }

  get snapshot(): Snapshot {
    return this.viewer.snapshot();
  }

  /** An animation's own length, or for a zoom about a doubling in each second. */
  get seconds(): number {
    const { state, view, fittedView } = this.viewer;
    const natural = state.animation
      ? timelineOf(state).duration / (state.animation.speed ?? 1)
      : Math.log2(fittedView.size) - Math.log2(view.size);
    return this.videoSettings.seconds ?? Math.round(clamp(natural, 3, 60));
  }

  get videoOptions(): VideoOptions {
    const { layout, seconds } = this;
    const { side: shorter, fps } = this.videoSettings;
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

  setVideo(changes: Partial<VideoSettings>): void {
    this.videoSettings = { ...this.videoSettings, ...changes };
    this.forgetAttempt();
  }

  png(): Promise<void> {
    const { options } = this;
    const label = `Drawing ${formatCount(options.width)} × ${formatCount(options.height)}`;
    return this.save(label, (task) => this.viewer.exportPng({ ...options, ...task }, this.snapshot));
  }

  copyPng(): Promise<void> {
    return this.run('Copying', async (task) => {
      if (!navigator.clipboard?.write)
        throw new Error('This browser lets the page copy pictures only over HTTPS or on localhost');
      // Safari needs the clipboard to be claimed during the click, before the picture exists.
      const png = this.viewer.exportPng({ ...this.options, ...task }, this.snapshot);
      const copying = navigator.clipboard.write([new ClipboardItem({ 'image/png': png })]);
      await Promise.all([png, copying]);
      return 'Picture copied';
    });
  }

  copyEmbedCode(): Promise<void> {
    return this.run('Copying', async () => {
      if (!navigator.clipboard)
        throw new Error('This browser lets the page copy only over HTTPS or on localhost');
      await navigator.clipboard.writeText(embedCodeOf(this.viewer.state, this.layout));
      return 'Embed code copied';
    });
  }

  svg(plotter: boolean): Promise<void> {
    const onReport = (report: string): void => this.plotted.emit(report);
    return this.save(
      'Writing the SVG',
      (task) => this.viewer.exportSvg({ ...this.svgOptions, ...task, plotter, onReport }, this.snapshot),
      plotter ? '-plotter' : '',
    );
  }

  /** About how large the SVG will be. Rejects if it would be refused. */
  async svgBytes(plotter: boolean): Promise<number> {
    const { snapshot, svgOptions } = this;
    const { viewport, lineWidth } = layOut(snapshot, svgOptions);
    const { estimateSvg } = await import('../export/svg-size');
    return estimateSvg(snapshot.model, viewport, { lineWidth, plotter, scene: snapshot.scene });
  }

  video(): Promise<void> {
    return this.film((options, snapshot) => this.viewer.exportVideo(options, snapshot));
  }

  async gif(): Promise<void> {
    const refusal = gifRefusal(this.videoOptions);
    if (refusal) return void remark(refusal, { 'Save video instead': () => void this.video() });
    return this.film(async (options, snapshot) => {
      const parts: Blob[] = [];
      for await (const part of (await this.gifOf(options, snapshot)).parts) parts.push(new Blob([part]));
      return new Blob(parts, { type: 'image/gif' });
    });
  }

  /** About how large the GIF will be. Rejects if it would be refused. */
  async gifBytes(signal: AbortSignal): Promise<number> {
    await this.viewer.pending?.done;
    signal.throwIfAborted();
    return (await this.gifOf({ ...this.videoOptions, signal }, this.movingSnapshot)).bytes;
  }

  csv(): Promise<void> {
    return this.save('Writing the CSV', (task) => encodeCsv(segmentListOf(this.viewer.state.curve), task));
  }

  scene(): Promise<void> {
    const text = `${JSON.stringify(checkScene(this.snapshot.scene), null, 2)}\n`;
    return this.save('Writing the scene', async () => new Blob([text], { type: 'application/json' }));
  }

  private get svgOptions(): ImageOptions & Layout {
    const { state, surface } = this.viewer;
    // Vectors need no multiple of the screen, unless their lines are measured against it.
    const size = !sidesOf(state.page) && state.page?.lineWidth === undefined ? surface.css : {};
    return { ...this.options, ...size };
  }

  private get movingSnapshot(): Snapshot {
    if (!this.viewer.state.animation && !this.viewer.state.view)
      throw new Error(
        'A video or GIF zooms from the whole curve to your view, or plays an animation. Zoom in, or choose an animation, first',
      );
    return this.snapshot;
  }

  private async gifOf(options: VideoOptions, snapshot: Snapshot): Promise<Gif> {
    return (await import('../viewer/gif')).gifOf(this.viewer.painter.renderer, snapshot, options);
  }

  private film(make: (options: VideoOptions, snapshot: Snapshot) => Promise<Blob>): Promise<void> {
    const options = this.videoOptions;
    const label = `Drawing ${formatCount(Math.round(options.seconds * options.fps))} frames`;
    return this.save(label, (task) => make({ ...options, ...task }, this.movingSnapshot));
  }

  private save(label: string, make: (task: Saving) => Promise<Blob>, suffix = ''): Promise<void> {
    const stem = fileNameOf(this.viewer.state) + suffix;
    return this.run(label, async (task) => {
      const blob = await make(task);
      return deliver(new File([blob], `${stem}.${/\/(\w+)/.exec(blob.type)![1]}`, { type: blob.type }));
    });
  }

  private async run(label: string, work: (task: Saving) => Promise<string>): Promise<void> {
    // A change made while it runs forgets it, so that its failure is not withdrawn before it is read.
    const attempt: typeof this.attempt = (this.attempt = {});
    attempt.failure = await withProgress(label, (task) => work({ ...task, onCut: () => task.warn(CUT) }));
  }

  private forgetAttempt(): void {
    this.attempt?.failure?.remove();
    this.attempt = undefined;
  }
}

import type { Size } from '../scene/view';

/** A canvas that fills an element, and its size in CSS and in device pixels. */
export class Surface {
  readonly canvas = document.createElement('canvas');
  css: Size = { width: 1, height: 1 };
  device: Size = this.css;
  pixelRatio = 1;

  constructor(
    private readonly element: HTMLElement,
    private readonly onResize: () => void,
    private readonly signal: AbortSignal,
  ) {
    const { canvas } = this;
    canvas.tabIndex = 0;
    canvas.setAttribute('role', 'img');
    canvas.setAttribute('aria-label', 'Fractal. Arrow keys pan, plus and minus zoom, F fits.');
    // Containment keeps the canvas's own pixels from sizing an element that takes its size from its content.
    canvas.style.cssText =
      'display:block;width:100%;height:100%;contain:size;contain-intrinsic-size:640px 480px;touch-action:none;cursor:grab';
  }

  attach(): void {
    this.element.append(this.canvas);
    this.measure();
    const observer = new ResizeObserver(() => this.refresh());
    observer.observe(this.canvas);
    this.watchPixelRatio();
    this.signal.addEventListener('abort', () => {
      observer.disconnect();
      this.canvas.remove();
    });
  }

  /** Takes note of a new size now, ahead of the observer. */
  refresh(): void {
    if (this.measure()) this.onResize();
  }

  private measure(): boolean {
    const [width, height] = [this.canvas.clientWidth || 640, this.canvas.clientHeight || 480];
    if (width === this.css.width && height === this.css.height && devicePixelRatio === this.pixelRatio)
      return false;
    const inDevice = (length: number): number => Math.max(1, Math.round(length * devicePixelRatio));
    this.css = { width, height };
    this.device = { width: inDevice(width), height: inDevice(height) };
    this.pixelRatio = devicePixelRatio;
    return true;
  }

  private watchPixelRatio(): void {
    const changed = (): void => {
      this.refresh();
      this.watchPixelRatio();
    };
    matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener('change', changed, {
      once: true,
      signal: this.signal,
    });
  }
}

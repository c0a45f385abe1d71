import type { Size } from '../scene/view';

/** A canvas that fills an element, and its size in CSS and in device pixels. */
export class Surface {
  readonly canvas = document.createElement('canvas');
  css: Size = { width: 1, height: 1 };
  device: Size = this.css;
  pixelRatio = 1;
  /** The device pixels that the browser last gave the canvas. At 125%, rounding can be one off, which would blur it. */
  private given?: Size & { pixels?: ResizeObserverSize };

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
    const observer = new ResizeObserver(([{ devicePixelContentBoxSize }]) => {
      const { clientWidth, clientHeight } = this.canvas;
      this.given = { width: clientWidth, height: clientHeight, pixels: devicePixelContentBoxSize?.[0] };
      this.refresh();
    });
    const knowsPixels = 'devicePixelContentBoxSize' in ResizeObserverEntry.prototype;
    observer.observe(this.canvas, { box: knowsPixels ? 'device-pixel-content-box' : 'content-box' });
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

  /** Says whether its size has changed. */
  measure(): boolean {
    const before = JSON.stringify([this.css, this.device, this.pixelRatio]);
    const width = this.canvas.clientWidth || 640;
    const height = this.canvas.clientHeight || 480;
    const pixels =
      this.given?.width === width && this.given.height === height ? this.given.pixels : undefined;
    // An emulated device gives CSS pixels.
    const inDevice = (length: number, given = 0): number =>
      given && Math.abs(given - length * devicePixelRatio) < 1 + devicePixelRatio / 2
        ? given
        : Math.max(1, Math.round(length * devicePixelRatio));
    this.css = { width, height };
    this.device = { width: inDevice(width, pixels?.inlineSize), height: inDevice(height, pixels?.blockSize) };
    this.pixelRatio = devicePixelRatio;
    return before !== JSON.stringify([this.css, this.device, this.pixelRatio]);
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

import { FLOATS_PER_SEGMENT, HATCH, NO_VERTEX, type Lines } from '../../engine/geometry/lines';
import { RADIUS } from './detail';
import { Sink, type StepFrame } from './sink';

/** A line that is merged from several is no longer a single step, so its radius is not 0. */
const SOME = 1e-30;

/** A share of the shortest line. Two runs whose ends are nearer than this differ only by rounding. */
const SAME_POINT = 0.01;
/** In gaps. With less, the thinnest pen leaves pinholes between hairlines that fill an area. */
const HATCH_RADIUS = 1 / 3;

/** Keeps the lines that cover the same pixels as the path, each with the radius of what it stands for. */
export class InkSink extends Sink {
  /** Shorter moves are merged. */
  private readonly shortest = this.detail.shortest * this.scale;
  // In the unit circle: where the next line starts, and where the path is, how far it has gone since, and its radius.
  private startX = NaN;
  private startY = NaN;
  private startAlong = 0;
  private x = NaN;
  private y = NaN;
  private along = 0;
  private travelled = 0;
  private radius = 0;

  /** Breaks the path, unless the way is so short that it is only the difference between two levels. */
  moveTo(x: number, y: number, along: number): void {
    const toX = (x - this.circle.x) * this.scale;
    const toY = (y - this.circle.y) * this.scale;
    const gap = Math.sqrt((toX - this.x) ** 2 + (toY - this.y) ** 2);
    if (gap < SAME_POINT * this.shortest) {
      this.x = toX;
      this.y = toY;
      return;
    }
    if (gap <= this.detail.maxGap * this.scale) return this.lineTo(x, y, along, NO_VERTEX);
    this.flush();
    this.startX = this.x = toX;
    this.startY = this.y = toY;
    this.startAlong = this.along = along;
  }

  lineTo(x: number, y: number, along: number, radius: number): void {
    const toX = (x - this.circle.x) * this.scale;
    const toY = (y - this.circle.y) * this.scale;
    const own = radius > 0 ? radius * this.scale : radius;
    this.radius = this.travelled ? Math.max(this.radius, own, SOME) : own;
    this.travelled += Math.sqrt((toX - this.x) ** 2 + (toY - this.y) ** 2);
    this.x = toX;
    this.y = toY;
    this.along = along;
    if ((toX - this.startX) ** 2 + (toY - this.startY) ** 2 >= this.shortest ** 2) this.flush();
  }

  follow(steps: Float64Array, length: number, from: number, to: number, radius: number): void {
    const { scale } = this;
    const [step, own, each] = [length * scale, radius * scale, (to - from) / steps.length];
    // A line ends half a step past this on average. Without that allowance, pairs of steps lose their corners.
    const squared = Math.max(0, this.shortest - step / 2) ** 2;
    // This loop is most of a curlicue's time, and is twice as fast on locals as on fields.
    let { startX, startY, startAlong, travelled } = this;
    let dx = this.x - startX;
    let dy = this.y - startY;
    let merged = Math.max(travelled && this.radius, own, SOME);
    for (let at = 0; at < steps.length;) {
      dx += steps[at++] * scale;
      dy += steps[at++] * scale;
      travelled += step;
      if (dx * dx + dy * dy < squared) continue;
      const along = from + at * each;
      const whole = travelled > step ? this.widened(merged, travelled, dx * dx + dy * dy) : own;
      this.line(startX, startY, dx, dy, startAlong, along - startAlong, whole);
      startX += dx;
      startY += dy;
      startAlong = along;
      dx = dy = travelled = 0;
      merged = own || SOME;
    }
    this.x = (this.startX = startX) + dx;
    this.y = (this.startY = startY) + dy;
    this.startAlong = startAlong;
    this.along = to;
    this.travelled = travelled;
    this.radius = travelled > step ? merged : own;
  }

  copy(lines: Lines, { x, y, dx, dy, length, along, next }: StepFrame): void {
    for (let at = 0; at < lines.length; at += FLOATS_PER_SEGMENT / 2) {
      const toX = x + lines[at] * dx - lines[at + 1] * dy;
      const toY = y + lines[at] * dy + lines[at + 1] * dx;
      const toAlong = along + (next - along) * lines[at + 2];
      if (at % FLOATS_PER_SEGMENT)
        this.lineTo(toX, toY, toAlong, lines[at + 3] > 0 ? lines[at + 3] * length : NO_VERTEX);
      else this.moveTo(toX, toY, toAlong);
    }
  }

  fillTo(x: number, y: number, _: number, gap: number): void {
    // A fan that hardly opens is a plain line.
    if (this.detail.mode === 'path' || gap < this.detail.spacing / 2)
      return this.lineTo(x, y, this.along, NO_VERTEX);
    this.flush();
    const [toX, toY] = [(x - this.circle.x) * this.scale, (y - this.circle.y) * this.scale];
    if (this.write(this.x, this.y, toX - this.x, toY - this.y, this.along, 0)) {
      this.lines[this.end - 5] = HATCH_RADIUS * gap * this.scale;
      this.lines[this.end - 1] = HATCH;
    }
    this.startX = this.x = toX;
    this.startY = this.y = toY;
    this.startAlong = this.along;
  }

  override finish(): Lines {
    this.flush();
    return super.finish();
  }

  /** A path that is longer than its chord has strayed from it, as a step's spiral does. */
  private widened(radius: number, travelled: number, squaredChord: number): number {
    const detour = Math.sqrt(Math.max(0, travelled * travelled - squaredChord));
    return Math.min(radius + RADIUS * Math.min(this.shortest, detour), this.detail.maxRadius * this.scale);
  }

  private flush(): void {
    if (!this.travelled) return;
    const { startX, startY, startAlong, along } = this;
    const dx = this.x - startX;
    const dy = this.y - startY;
    const radius =
      this.radius > 0 ? this.widened(this.radius, this.travelled, dx * dx + dy * dy) : this.radius;
    this.line(startX, startY, dx, dy, startAlong, along - startAlong, radius);
    this.startX = this.x;
    this.startY = this.y;
    this.startAlong = along;
    this.travelled = 0;
  }

  private line(
    x: number,
    y: number,
    dx: number,
    dy: number,
    along: number,
    further: number,
    radius: number,
  ): void {
    const kept = this.write(x, y, dx, dy, along, further);
    if (!kept) return;
    this.lines[this.end - 5] = radius || kept.enter === 0 ? radius : NO_VERTEX;
    this.lines[this.end - 1] = radius || kept.leave === 1 ? radius : NO_VERTEX;
  }
}

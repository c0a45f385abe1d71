import { FLOATS_PER_SEGMENT, type Lines } from '../../engine/geometry/lines';
import { Sink, type StepFrame } from './sink';

/** Keeps the path's weight. Short moves are summed into a point at their centroid, until the path has gone a cell away. */
export class LightSink extends Sink {
  private readonly squaredCell = (this.detail.spacing * this.scale) ** 2;
  // In the unit circle: the path's end, where the present sum began, and its weight and moments.
  private x = NaN;
  private y = NaN;
  private along = 0;
  private startX = NaN;
  private startY = NaN;
  private weight = 0;
  private sumX = 0;
  private sumY = 0;
  private sumAlong = 0;

  moveTo(x: number, y: number, along: number): void {
    this.x = (x - this.circle.x) * this.scale;
    this.y = (y - this.circle.y) * this.scale;
    this.along = along;
  }

  lineTo(x: number, y: number, along: number): void {
    this.add((x - this.circle.x) * this.scale, (y - this.circle.y) * this.scale, along, along - this.along);
  }

  follow(steps: Float64Array, length: number, from: number, to: number): void {
    const { scale, squaredCell } = this;
    const each = (2 * (to - from)) / steps.length;
    if (this.clips) {
      for (let at = 0; at < steps.length; at += 2)
        this.add(this.x + steps[at] * scale, this.y + steps[at + 1] * scale, this.along + each, each);
      return;
    }
    // This loop is most of a curlicue's time. It is `add`, on locals.
    this.flush();
    const lines = this.reserve(steps.length / 2);
    const areLong = (length * scale) ** 2 > squaredCell;
    let { x, y, end } = this;
    for (let at = 0; at < steps.length; end += FLOATS_PER_SEGMENT) {
      const first = at;
      const startX = x;
      const startY = y;
      let dx = steps[at++] * scale;
      let dy = steps[at++] * scale;
      let sumX = dx;
      let sumY = dy;
      for (; !areLong && at < steps.length; at += 2) {
        const toX = dx + steps[at] * scale;
        const toY = dy + steps[at + 1] * scale;
        if (toX * toX + toY * toY > squaredCell) break;
        sumX += dx + (dx = toX);
        sumY += dy + (dy = toY);
      }
      x += dx;
      y += dy;
      const share = 1 / (at - first);
      lines[end] = areLong ? startX : startX + sumX * share;
      lines[end + 1] = areLong ? startY : startY + sumY * share;
      lines[end + 2] = from + (first * each) / 2;
      lines[end + 3] = 0;
      lines[end + 4] = areLong ? x : lines[end];
      lines[end + 5] = areLong ? y : lines[end + 1];
      lines[end + 6] = from + (at * each) / 2;
      lines[end + 7] = ((at - first) * each) / 2;
    }
    this.x = x;
    this.y = y;
    this.along = to;
    this.end = end;
  }

  copy(lines: Lines, { x, y, dx, dy, along, next }: StepFrame): void {
    for (let at = 0; at < lines.length; at += FLOATS_PER_SEGMENT / 2) {
      const toX = x + lines[at] * dx - lines[at + 1] * dy;
      const toY = y + lines[at] * dy + lines[at + 1] * dx;
      const toAlong = along + (next - along) * lines[at + 2];
      if (!(at % FLOATS_PER_SEGMENT)) this.moveTo(toX, toY, toAlong);
      else
        this.add(
          (toX - this.circle.x) * this.scale,
          (toY - this.circle.y) * this.scale,
          toAlong,
          lines[at + 3] * (next - along),
        );
    }
  }

  fillTo(x: number, y: number, weight: number): void {
    this.add((x - this.circle.x) * this.scale, (y - this.circle.y) * this.scale, this.along, weight);
  }

  override finish(): Lines {
    this.flush();
    return super.finish();
  }

  private add(toX: number, toY: number, toAlong: number, weight: number): void {
    const { x, y, along, squaredCell } = this;
    this.x = toX;
    this.y = toY;
    this.along = toAlong;
    if ((toX - x) ** 2 + (toY - y) ** 2 > squaredCell) {
      const kept = this.write(x, y, toX - x, toY - y, along, toAlong - along);
      if (kept) this.lines[this.end - 1] = weight * (kept.leave - kept.enter);
      return;
    }
    if (!((toX - this.startX) ** 2 + (toY - this.startY) ** 2 <= squaredCell)) {
      this.flush();
      this.startX = x;
      this.startY = y;
    }
    this.weight += weight;
    this.sumX += (weight * (x + toX)) / 2;
    this.sumY += (weight * (y + toY)) / 2;
    this.sumAlong += (weight * (along + toAlong)) / 2;
  }

  private flush(): void {
    const { weight } = this;
    if (weight > 0 && this.write(this.sumX / weight, this.sumY / weight, 0, 0, this.sumAlong / weight, 0))
      this.lines[this.end - 1] = weight;
    this.weight = this.sumX = this.sumY = this.sumAlong = 0;
  }
}

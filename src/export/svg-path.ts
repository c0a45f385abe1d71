/** Ends closer than this many pixels are one point. */
const JOIN = 0.02;
/** A vertex this close to the line through its neighbours is left out. */
const STRAIGHT = 1e-3;

export const coordinate = (value: number): string => String(Math.round(value * 100) / 100);

/** Builds a path's `d` from segments: it joins those that meet, merges those in line, and closes loops. */
export class PathData {
  private readonly done: string[] = [];
  private points: number[] = [];

  add(x0: number, y0: number, x1: number, y1: number): void {
    if (!this.endsAt(x0, y0)) {
      this.lift();
      this.points = [x0, y0];
    }
    const { points } = this;
    const n = points.length;
    if (n >= 4) {
      const [ux, uy] = [points[n - 2] - points[n - 4], points[n - 1] - points[n - 3]];
      const [vx, vy] = [x1 - points[n - 2], y1 - points[n - 1]];
      // Judged by where the new end lies against the old direction, so that a slow bend cannot add up.
      const off = Math.abs(ux * vy - uy * vx) / Math.min(Math.hypot(ux, uy), Math.hypot(vx, vy));
      if (ux * vx + uy * vy > 0 && off < STRAIGHT) points.length -= 2;
    }
    points.push(x1, y1);
  }

  toString(): string {
    this.lift();
    return this.done.join('');
  }

  private endsAt(x: number, y: number): boolean {
    return Math.abs(this.points.at(-2)! - x) < JOIN && Math.abs(this.points.at(-1)! - y) < JOIN;
  }

  private lift(): void {
    if (!this.points.length) return;
    const closed = this.points.length > 6 && this.endsAt(this.points[0], this.points[1]);
    const [x, y, ...rest] = (closed ? this.points.slice(0, -2) : this.points).map(coordinate);
    this.done.push(`M${x} ${y}L${rest.join(' ')}${closed ? 'Z' : ''}`);
    this.points = [];
  }
}

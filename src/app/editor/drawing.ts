import { maxOf, minOf } from '../../math/scalar';
import { isReplaced, type SegmentKind } from '../../scene/generator';
import { beginsDrag } from '../../viewer/gestures';
import { svgElement } from '../../viewer/lettering';
import { ARROWS } from '../dom';
import { rowOf, type Grid } from './grid';
import { isClosed, isPinned, type Point, type Polyline } from './polyline';

const [WIDTH, HEIGHT, MARGIN] = [280, 180, 26];
const MAX_GRID_DOTS = 1500;

/** What the user does in the drawing. Indices are of points; a segment has the index of its start. */
interface DrawingListener {
  select(index: number): void;
  drag(index: number, to: Point): void;
  /** By whole steps of the grid. */
  nudge(index: number, by: Point): void;
  release(): void;
  add(index: number): void;
  remove(index: number): void;
}

/** A polyline whose points can be handled by mouse, touch and keyboard. */
export class Drawing {
  readonly svg = svgElement('svg', {
    viewBox: `0 0 ${WIDTH} ${HEIGHT}`,
    class: 'drawing',
    role: 'group',
    'aria-label': 'Points',
  });
  private centre: Point = [0.5, 0];
  private scale = 1;
  private dragged?: { index: number; grabbedAt: Point; moved: boolean };
  private selected = 0;
  private redrawing = false;

  constructor(listener: DrawingListener) {
    const { svg } = this;
    const data = ({ target }: Event): DOMStringMap => (target as SVGElement).dataset;
    svg.onpointerdown = (event) => {
      const { point, segment, add } = data(event);
      if (!beginsDrag(event) || !(point ?? segment ?? add)) return;
      event.preventDefault();
      // A new point is picked up at once.
      if (add) listener.add(Number(add));
      else listener.select(Number(point ?? segment));
      this.focusSelected();
      if (segment) return;
      this.dragged = { index: this.selected, grabbedAt: [event.clientX, event.clientY], moved: false };
      svg.setPointerCapture(event.pointerId);
    };
    svg.onpointermove = ({ clientX, clientY }) => {
      const { dragged } = this;
      if (!dragged) return;
      // A click only selects: it must not round an exact point.
      dragged.moved ||= Math.hypot(clientX - dragged.grabbedAt[0], clientY - dragged.grabbedAt[1]) > 3;
      const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(
        (svg as SVGSVGElement).getScreenCTM()!.inverse(),
      );
      if (dragged.moved) listener.drag(dragged.index, this.toWorld([x, y]));
    };
    svg.onpointerup = svg.onpointercancel = () => {
      this.dragged = undefined;
      listener.release();
    };
    svg.addEventListener(
      'focusin',
      (event) => this.redrawing || !data(event).point || listener.select(Number(data(event).point)),
    );
    svg.onkeydown = (event) => {
      const way = ARROWS[event.key];
      if (way) listener.nudge(this.selected, way);
      else if (event.key === 'Delete' || event.key === 'Backspace') listener.remove(this.selected);
      else if (event.key === 'Enter' || event.key === 'Insert') listener.add(this.selected);
      else return;
      listener.release();
      event.preventDefault();
    };
  }

  draw(line: Polyline, selected: number, grid: Grid): void {
    // The frame holds still under a drag.
    if (!this.dragged) this.frame(line.points);
    this.selected = selected;
    const hadFocus = this.svg.contains(document.activeElement);
    const points = line.points.map((point) => this.toDrawing(point));
    const handles = isClosed(line) ? points.slice(0, -1) : points;
    this.svg.replaceChildren(
      this.gridDots(grid),
      ...line.kinds.flatMap((kind, i) => [
        ...markedSegment(points[i], points[i + 1], kind, i === Math.min(selected, line.kinds.length - 1)),
        ...handlesOf(points[i], points[i + 1], i),
      ]),
      ...handles.map(([cx, cy], i) =>
        svgElement('circle', {
          cx,
          cy,
          r: 5,
          class: `point ${isPinned(line, i) ? 'pinned' : ''} ${i === selected ? 'selected' : ''}`,
          tabindex: 0,
          role: 'button',
          'data-point': i,
          'aria-label': `Point ${i + 1}, at ${line.points[i].map((value) => value.toFixed(2)).join(', ')}`,
        }),
      ),
    );
    if (hadFocus) this.focusSelected();
  }

  private focusSelected(): void {
    this.redrawing = true;
    this.svg.querySelector<SVGElement>('.point.selected')?.focus({ preventScroll: true });
    this.redrawing = false;
  }

  private frame(points: readonly Point[]): void {
    const [xs, ys] = [0, 1].map((axis) => points.map((point) => point[axis]));
    const [left, right, bottom, top] = [minOf(xs), maxOf(xs), minOf(ys), maxOf(ys)];
    this.centre = [(left + right) / 2, (bottom + top) / 2];
    const scale = Math.min((WIDTH - 2 * MARGIN) / (right - left), (HEIGHT - 2 * MARGIN) / (top - bottom));
    this.scale = Number.isFinite(scale) ? scale : 100;
  }

  private toDrawing([x, y]: Point): Point {
    return [WIDTH / 2 + (x - this.centre[0]) * this.scale, HEIGHT / 2 - (y - this.centre[1]) * this.scale];
  }

  private toWorld([x, y]: Point): Point {
    return [this.centre[0] + (x - WIDTH / 2) / this.scale, this.centre[1] - (y - HEIGHT / 2) / this.scale];
  }

  private gridDots(grid: Grid): SVGElement {
    const cell = this.scale / grid.divisions;
    const { height, shift } = rowOf(grid);
    const [originX, originY] = this.toDrawing([0, 0]);
    let d = '';
    const isSparse = (WIDTH * HEIGHT) / cell ** 2 < MAX_GRID_DOTS;
    if (grid.shape !== 'none' && isSparse && Math.hypot(originX, originY) < 1e9)
      for (let row = Math.ceil((originY - HEIGHT) / (cell * height)); row * cell * height <= originY; row++)
        for (let x = (originX + row * shift * cell) % cell; x < WIDTH; x += cell)
          d += `M${x} ${originY - row * cell * height}h0`;
    return svgElement('path', { d, class: 'grid' });
  }
}

/** A segment, with a half arrow that shows which way, and on which side, the generator is laid along it. */
export function markedSegment(
  [x0, y0]: Point,
  [x1, y1]: Point,
  kind: SegmentKind,
  isSelected = false,
): SVGElement[] {
  const length = Math.hypot(x1 - x0, y1 - y0) || 1;
  const at = (along: number, left: number): Point => [
    x0 + ((x1 - x0) * along + (y1 - y0) * left) / length,
    y0 + ((y1 - y0) * along - (x1 - x0) * left) / length,
  ];
  const backwards = kind === 'reverse' || kind === 'both';
  const side = kind === 'plain' || kind === 'both' ? 7 : -7;
  const [tip, base] = backwards ? [7, 19] : [length - 7, length - 19];
  const state = `${kind} ${isSelected ? 'selected' : ''}`;
  const line = svgElement('path', { d: `M${x0} ${y0}L${x1} ${y1}`, class: `segment ${state}` });
  if (!isReplaced(kind) || length <= 24) return [line];
  return [
    line,
    svgElement('path', { d: `M${at(tip, 0)}L${at(base, side)}L${at(base, 0)}z`, class: `barb ${state}` }),
  ];
}

/** What selects a segment, and the ring that adds a point to it. */
function handlesOf([x0, y0]: Point, [x1, y1]: Point, index: number): SVGElement[] {
  const reach = svgElement('path', { d: `M${x0} ${y0}L${x1} ${y1}`, class: 'reach', 'data-segment': index });
  if (Math.hypot(x1 - x0, y1 - y0) <= 44) return [reach];
  return [
    reach,
    svgElement('circle', { cx: (x0 + x1) / 2, cy: (y0 + y1) / 2, r: 3, class: 'adder', 'data-add': index }),
  ];
}

import { listOf } from '../../engine/geometry/segment-list';
import { tipOf } from '../../engine/probes/tip';
import { wholeViewport } from '../../engine/view/viewport';
import { isDark } from '../../math/color';
import { modulo } from '../../math/scalar';
import { offsetOf, rotated, rotationOf, shorterSide } from '../../scene/view';
import { svgElement } from '../../viewer/lettering';
import type { Viewer } from '../../viewer/viewer';
import { stepOf, wholePart } from '../state/playing';

/** In CSS pixels: the least step whose turn is drawn, and the largest arc. */
const LEAST_STEP = 12;
const LARGEST_ARC = 44;

/** Where the last whole step of a paused trace began, and in degrees, the heading before it and its turn to the left. */
export function lastTurnOf({
  scene,
  model,
}: Viewer): { x: number; y: number; length: number; heading: number; turn: number } | undefined {
  const { root } = model.curve.tree;
  const step = wholePart(stepOf(scene, Number(root.count())) ?? 0);
  if (step < 2 || scene.animation!.playing) return undefined;
  const list = listOf(root, 'steps');
  const [[x0, y0], [x, y], [x1, y1]] = [2, 1, 0].map((back) => list.vertex(BigInt(step - back)));
  const heading = (Math.atan2(y - y0, x - x0) * 180) / Math.PI;
  const turn = modulo(Number(((Math.atan2(y1 - y, x1 - x) * 180) / Math.PI - heading).toFixed(1)), 360);
  return { x, y, length: Math.hypot(x1 - x, y1 - y), heading, turn };
}

/** A dashed line straight on, and an arc from there to the step that was taken. */
function turnMark(viewer: Viewer): SVGElement[] {
  const { view, surface } = viewer;
  const last = lastTurnOf(viewer);
  const side = shorterSide(surface.css);
  const pixels = ((last?.length ?? 0) * side) / view.size;
  if (!last || pixels < LEAST_STEP) return [];
  const [x, y] = offsetOf({ x: String(last.x), y: String(last.y) }, view).map((share) => share * side);
  const at = (radius: number, degrees: number): string => {
    const [right, up] = rotated([radius, 0], last.heading + rotationOf(view) + degrees);
    return `${x + right} ${-y - up}`;
  };
  const radius = Math.min(LARGEST_ARC, 0.6 * pixels);
  const arc = `M${at(0, 0)}L${at(radius, 0)}A${radius} ${radius} 0 ${Number(last.turn > 180)} 0 ${at(radius, last.turn)}z`;
  return [
    svgElement('path', { d: arc, class: 'arc' }),
    svgElement('path', { d: `M${at(0, 0)}L${at(1.6 * radius, 0)}`, class: 'straight' }),
  ];
}

/** Keeps a ring on the pen while a curve is traced, and shows the last turn of one that is made of steps. It is no part of the picture. */
export function markPen(viewer: Viewer, picture: HTMLElement): void {
  const marks = svgElement('svg', { id: 'marks', 'aria-hidden': 'true' });
  picture.append(marks);
  viewer.statusChanged.listen(() => {
    const { model, view, surface } = viewer;
    const [x, y] = tipOf(model.curve, wholeViewport(view, surface.css)) ?? [Infinity, Infinity];
    const ring =
      Math.abs(x) < innerWidth && Math.abs(y) < innerHeight
        ? [svgElement('circle', { id: 'pen-mark', cx: x, cy: -y, r: 7 })]
        : [];
    const all = [...turnMark(viewer), ...ring];
    if (all.length || marks.firstChild) marks.replaceChildren(...all);
    marks.style.color = isDark(model.background) ? '#fff' : '#000';
  });
}

import { tipOf } from '../engine/probes/tip';
import { wholeViewport } from '../engine/view/viewport';
import type { Viewer } from '../viewer/viewer';
import { byId } from './dom';

/** Keeps a ring on the pen while a curve is traced. It is no part of the picture. */
export function markPen(viewer: Viewer): void {
  const mark = byId('pen-mark');
  viewer.statusChanged.listen(() => {
    const { model, view, surface } = viewer;
    const [x, y] = tipOf(model.curve, wholeViewport(view, surface.css)) ?? [Infinity, Infinity];
    mark.hidden = Math.abs(x) > innerWidth || Math.abs(y) > innerHeight;
    if (!mark.hidden) mark.style.translate = `${x}px ${-y}px`;
  });
}

import { levelNameOf } from '../curves/common/timeline';
import { occupancyOf } from '../engine/probes/occupancy';
import type { Model } from '../engine/view/model';
import { formatDimension, formatPower } from '../scene/errors';
import type { View } from '../scene/view';
import type { Viewer } from '../viewer/viewer';
import { button, byId, element, setText } from './dom';
import { complain, describeCut } from './messages';
import { formatSegments, sectionOf } from './panel/curve';

/** The line at the foot of the page: figures, progress, and what the user should know about this view. */
export function showStatus(viewer: Viewer): void {
  const figures = element('span');
  const bar = element('progress', { hidden: true, ariaLabel: 'Drawing' });
  const warning = element('span', { className: 'warning', role: 'status' });
  const fit = button('Fit', () => viewer.fit());
  byId('status').append(figures, bar, warning, fit);

  /** The last view that was checked for the curve, and what was found. */
  let checked: { model: Model; view: View; empty: boolean } | undefined;
  const isOutOfView = (model: Model): boolean => checked?.model === model && checked.empty;

  function describeFigures(model: Model, view: View): string {
    const { scene } = viewer;
    const { root, dimension } = model.curve.tree;
    const level = levelNameOf(scene);
    const whole = viewer.fittedView;
    return [
      ...(level === undefined ? [] : [`Level ${level}`]),
      ...(sectionOf(scene.curve).counts?.(scene, model.curve.tree) ?? [
        formatSegments(root.count()) + (scene.guides?.levels ? ' in all' : ''),
      ]),
      `zoom ${formatPower(Math.log10(whole.size) - Math.log10(view.size), 2)}×`,
      ...(dimension ? [`dimension ${formatDimension(dimension)}`] : []),
    ].join(' · ');
  }

  function describeTrouble(model: Model, view: View): string {
    const { root, smallestView } = model.curve.tree;
    if (viewer.painter.isLost) return 'The graphics card was reset; waiting for it';
    const { ifEmpty } = sectionOf(viewer.scene.curve);
    const { shapes } = model.curve;
    if (shapes ? shapes.every(({ shapes }) => !shapes.order.length) : root.count() === 0n)
      return `This curve draws nothing${ifEmpty ? `. ${ifEmpty}` : ''}`;
    if (viewer.scene.style.shading === 'light' && !model.light && !shapes)
      return 'Drawn in ink: this graphics card cannot add light';
    if (view.size <= smallestView(view)) return 'This is the zoom limit';
    if (isOutOfView(model)) return 'The curve is out of view';
    return describeCut(viewer);
  }

  async function checkInSight(model: Model, view: View): Promise<void> {
    if (!viewer.isSettled || (checked?.model === model && checked.view === view)) return;
    const check = { model, view, empty: false };
    checked = check;
    // A fitted view has the curve in it, and an animation may not have got there yet.
    if (viewer.scene.view && !viewer.scene.animation?.playing)
      check.empty = !(await occupancyOf(model, view, viewer.surface.css, model.curve.root)).cells.includes(1);
    update();
  }

  function update(): void {
    const { model, view } = viewer;
    const { progress } = viewer.isBusy ? viewer.modeller : viewer.painter;
    bar.hidden = progress === undefined;
    bar.value = progress ?? 0;
    if (viewer.isBusy) return;
    checkInSight(model, view).catch(complain);
    setText(figures, describeFigures(model, view));
    setText(warning, describeTrouble(model, view));
    fit.hidden = !isOutOfView(model) && view.size > model.curve.tree.smallestView(view);
  }

  fit.hidden = true;
  viewer.statusChanged.listen(update);
}

import { fittedOn, layoutOf, lineWidthIn, sidesOf } from '../scene/page';
import type { Scene } from '../scene/scene';
import type { Framing, View } from '../scene/view';
import type { Surface } from '../viewer/surface';
import { byId } from './dom';

/** Takes room from the picture by `change`, and shows it smaller, just as it was framed, until it is let go. */
export function holdThrough(change: () => void): void {
  const { offsetWidth: width, offsetHeight: height, style } = byId('picture');
  change();
  const { clientWidth, clientHeight } = byId('stage');
  const scale = Math.min(clientWidth / width, clientHeight / height);
  style.cssText = `width: ${width}px; height: ${height}px; inset: 50% auto auto 50%; translate: -50% -50%; scale: ${scale}`;
}

export const letGo = (): void => byId('picture').removeAttribute('style');

/** Makes the canvas the scene's page: in its shape, if it has one, and with a fit that keeps to its margin. */
export function layOut(
  { curve, page, style, guides, animation }: Scene,
  surface: Surface,
): (framing: Framing) => View {
  const stage = byId('stage');
  const { width, height } = layoutOf(page, surface.device);
  const aspect = sidesOf(page) ? String(width / height) : '';
  // The bar would cover a picture's text, or the first of the steps that it counts, so it then lies beneath.
  const isStepped = 'steps' in curve && animation?.type === 'trace' && guides?.vertices;
  const isLettered = !!(guides?.levels || isStepped || (page?.caption && (animation || 'depth' in curve)));
  if (aspect !== stage.style.getPropertyValue('--aspect') || isLettered !== stage.matches('.lettered')) {
    letGo();
    stage.classList.toggle('lettered', isLettered);
    stage.classList.toggle('paged', !!aspect);
    stage.style.setProperty('--aspect', aspect);
    surface.measure();
  }
  const layout = layoutOf(page, surface.device);
  const lineWidth = lineWidthIn(layout, style.lineWidth, surface.css);
  return (framing) => fittedOn(framing, { ...layout, lineWidth });
}

import { Maximize2, Minimize2, Minus, Plus, Scan, Square, Telescope } from 'lucide';
import { Steering } from '../viewer/steering';
import type { Viewer } from '../viewer/viewer';
import type { Diver } from './diver';
import { byId } from './dom';
import { iconButton, setFace } from './icons';
import { letGo } from './letterbox';
import { dismiss, note } from './messages';

/** With the controls hidden, the button that brings them back shows for this long after the pointer moves. */
const AWAKE_MS = 2000;

/** Puts zoom, Fit and Dive on the picture. Returns a function that hides or shows all the app's controls. */
export function buildViewControls(viewer: Viewer, diver: Diver): () => void {
  const { classList } = document.body;
  const steering = new Steering(viewer);
  const zoom = (factor: number) => (): void => steering.zoom(factor, [0, 0], true);
  const zoomClass = 'bare zoom';
  const dive = iconButton('Dive', Telescope, () => diver.toggle(), {
    title: 'Dive: zoom in along the edge of the curve (D)',
  });
  diver.changed.listen(() =>
    diver.isDiving ? setFace(dive, 'Stop', Square) : setFace(dive, 'Dive', Telescope),
  );

  function toggle(): void {
    letGo();
    const isHidden = classList.toggle('projecting');
    setFace(hide, isHidden ? 'Show controls' : 'Hide controls', isHidden ? Minimize2 : Maximize2);
    hide.title = `${hide.textContent} (H)`;
    dismiss();
    if (isHidden)
      note(
        matchMedia('(pointer: coarse)').matches
          ? 'Touch the picture to find the way back'
          : 'Press H to show the controls',
      );
  }
  const hide = iconButton('Hide controls', Maximize2, toggle, {
    title: 'Hide controls (H)',
    className: 'bare once',
  });
  addEventListener(
    'keydown',
    ({ key }) =>
      key === 'Escape' &&
      classList.contains('projecting') &&
      !document.querySelector('dialog:modal') &&
      toggle(),
  );

  const controls = byId('view-controls');
  let sleep: ReturnType<typeof setTimeout> | undefined;
  for (const name of ['pointermove', 'pointerdown'])
    addEventListener(name, () => {
      clearTimeout(sleep);
      classList.add('awake');
      sleep = setTimeout(() => classList.remove('awake'), AWAKE_MS);
    });

  controls.append(
    iconButton('Zoom in', Plus, zoom(2), { title: 'Zoom in (+)', className: zoomClass }),
    iconButton('Zoom out', Minus, zoom(1 / 2), { title: 'Zoom out (−)', className: zoomClass }),
    iconButton('Fit', Scan, () => viewer.fit(), { title: 'Fit: show the whole curve (F)' }),
    dive,
    hide,
  );
  return toggle;
}

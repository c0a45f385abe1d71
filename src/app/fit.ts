import { fitted, shorterSide, type Framing, type Insets, type Size, type View } from '../scene/view';
import type { Viewer } from '../viewer/viewer';
import { byId } from './dom';

/** The toolbar and the status line, with a little air. */
const BARS = 56;

/** On a narrow screen the panel is a sheet at the foot. styles/page.css has the same width. */
export const isNarrow = (): boolean => matchMedia('(max-width: 720px)').matches;

function insets(): Insets {
  const panel = byId('panel');
  const { left, top } = panel.getBoundingClientRect();
  const clear = { right: 0, bottom: 0, bars: BARS };
  if (!panel.querySelector('.lil-root:not(.lil-closed)')) return clear;
  if (!isNarrow()) return { ...clear, right: innerWidth - left };
  // A picture that is about to be saved should not keep half its height empty for the sheet.
  return panel.querySelector('.saving:not(.lil-closed)') ? clear : { ...clear, bottom: innerHeight - top };
}

const exportFrame = (): Size | undefined =>
  byId('export-frame').hidden ? undefined : byId('export-frame').getBoundingClientRect();

/** Fits a curve into the frame that will be saved, if one is shown, and otherwise clear of the controls. */
export function fitInPage(framing: Framing, canvas: Size): View {
  const frame = exportFrame();
  if (!frame || framing.cover) return fitted(framing, canvas, insets());
  const view = fitted(framing, frame);
  return { ...view, size: (view.size * shorterSide(canvas)) / shorterSide(frame) };
}

/** Fits again whenever the room for the curve changes. */
export function keepFitted(viewer: Viewer): void {
  let room = '';
  const observer = new ResizeObserver(() => {
    const before = room;
    room = JSON.stringify([insets(), exportFrame()]);
    if (room !== before) viewer.reframe(false);
    document.querySelector('footer')!.style.setProperty('--panel-height', `${byId('panel').offsetHeight}px`);
  });
  for (const watched of [byId('panel'), byId('export-frame'), document.querySelector('.saving')!])
    observer.observe(watched);
}

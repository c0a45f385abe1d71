import type { Nearest } from '../engine/probes/nearest';
import { occupancyOf } from '../engine/probes/occupancy';
import { clamp } from '../math/scalar';
import type { Curve } from '../scene/curve';
import { formatCount } from '../scene/errors';
import { panned, principal, shorterSide, type Offset } from '../scene/view';
import type { Viewer } from '../viewer/viewer';
import { delay } from '../viewer/waiting';
import { byId } from './dom';
import { complain } from './messages';

/** The pointer rests this long before the curve is asked. */
const REST_MS = 60;
/** In CSS pixels: how far a press may slip and be a tap, how far a finger reaches, and the text's distance from its ring. */
const [SLIP, FINGER, GAP] = [8, 16, 14];
/** A longer number loses its middle. */
const MOST_DIGITS = 24;

function formatIndex(index: bigint): string {
  const [text, digits] = [formatCount(index), String(index).length];
  return digits > MOST_DIGITS
    ? `${text.slice(0, text.indexOf(',') + 5)}…${text.slice(-12)} (${formatCount(digits)} digits)`
    : text;
}

/** To about a pixel, as far as a double's digits go. */
function formatCoordinate(value: number, pixel: number): string {
  const digits = Math.floor(Math.log10(Math.abs(value))) - Math.floor(Math.log10(pixel)) + 1;
  return digits > 0 ? String(Number(value.toPrecision(Math.min(digits, 15)))) : '0';
}

function describe({ segment, x, y, heading }: Nearest, curve: Curve, pixel: number): string {
  const place = [x, y].map((value) => formatCoordinate(value, pixel)).join(', ');
  const degrees = principal(Number(((heading * 180) / Math.PI).toFixed(1)));
  const term = 'phase' in curve ? `, n = ${formatCount(BigInt(curve.start) + segment)}` : '';
  return `${'steps' in curve ? 'Step' : 'Segment'} ${formatIndex(segment)}${term}\nat (${place}), heading ${degrees}°`;
}

/** The point is in CSS pixels from the canvas's top left. */
async function isOnLimitCurve(
  { model, view, surface: { css } }: Viewer,
  [x, y]: Offset,
  reach = SLIP,
): Promise<boolean> {
  if (model.curve.tree.root.count() !== undefined) return false;
  const side = shorterSide(css);
  const centred = panned(view, [(x - css.width / 2) / side, (css.height / 2 - y) / side]);
  const near = { ...centred, size: (view.size * 2 * reach) / side };
  return (await occupancyOf(model, near, { width: 1, height: 1 })).cells.includes(1);
}

/** Tells which segment the mouse rests on, or a finger has tapped. Returns what hears the canvas's pointer events. */
export function labellerOf(viewer: Viewer): (event: PointerEvent) => void {
  const ring = byId('label');
  const text = ring.firstElementChild as HTMLElement;
  let asking = new AbortController();
  /** Where the mouse hovers, where a press began, and where the label was asked for. */
  let hover: PointerEvent | undefined, press: PointerEvent | undefined, shown: PointerEvent | undefined;
  const isNear = (a: PointerEvent, b?: PointerEvent): boolean =>
    !!b && Math.hypot(a.x - b.x, a.y - b.y) <= SLIP;

  function show(label: string, away: Nearest['away'], { x, y }: PointerEvent): void {
    const stage = byId('stage').getBoundingClientRect();
    const left = x + away[0];
    const top = y - away[1] - stage.top;
    text.textContent = label;
    ring.hidden = false;
    Object.assign(ring.style, { left: `${left}px`, top: `${top}px` });
    // Above the ring, where neither the cursor nor a finger covers it, and clear of the panel and the toolbar.
    const { offsetWidth: width, offsetHeight: height } = text;
    text.style.left = `${Math.max(0, clamp(left - width / 2, GAP / 2, stage.right - width - GAP / 2))}px`;
    text.style.top = `${top - height - GAP > 0 ? top - height - GAP : top + 2 * GAP}px`;
  }

  async function answer(event: PointerEvent, signal: AbortSignal): Promise<void> {
    await delay(REST_MS, signal);
    // The picture comes first.
    await viewer.statusChanged.until(() => viewer.isSettled || signal.aborted);
    if (signal.aborted || viewer.scene.animation?.playing) return;
    const reach = event.pointerType === 'touch' ? FINGER : undefined;
    const { x, y, width } = viewer.surface.canvas.getBoundingClientRect();
    const scale = viewer.surface.css.width / width;
    const point = [(event.x - x) * scale, (event.y - y) * scale] as const;
    const found = await viewer.pick(...point, reach, signal);
    const isOnLimit = !found && (await isOnLimitCurve(viewer, point, reach));
    signal.throwIfAborted();
    [ring.hidden, shown] = [true, event];
    const { scene, view, surface } = viewer;
    if (found) show(describe(found, scene.curve, view.size / shorterSide(surface.css)), found.away, event);
    else if (isOnLimit)
      show('The limit curve has no segments\nGive it a whole depth to number them', [0, 0], event);
  }

  /** Drops the last question, and asks another if there is a place. `stays` keeps the old answer up meanwhile. */
  function ask(event?: PointerEvent, stays = false): void {
    asking.abort();
    const { signal } = (asking = new AbortController());
    ring.hidden ||= !stays;
    if (event) answer(event, signal).catch((error) => signal.aborted || complain(error));
  }

  addEventListener('keydown', ({ key }) => key === 'Escape' && ask((hover = undefined)));

  // Whatever moves the picture leaves the label behind.
  const picture = (): unknown[] => [viewer.model, viewer.view, viewer.fittedView];
  let seen = picture();
  viewer.statusChanged.listen(() => {
    if (picture().some((value, i) => value !== seen[i])) ask(hover);
    seen = picture();
  });

  return (event) => {
    const { type, buttons, isPrimary, pointerType } = event;
    if (type === 'pointerdown') press = isPrimary ? event : undefined;
    if (!isNear(event, press)) press = undefined;
    if (type === 'pointerup') ask(press && event);
    else if (buttons) ask((hover = undefined));
    // A finger does not hover, and leaves as it lifts.
    else if (pointerType === 'touch') return;
    else if (type === 'pointermove') ask((hover = event), isNear(event, shown));
    else ask((hover = undefined));
  };
}

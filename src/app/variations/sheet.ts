import type { Reach } from '../../curves/mutations/mutations';
import { messageOf } from '../../scene/errors';
import { pngOf, snapshotOf } from '../../viewer/exports';
import { button, element, openDialog } from '../dom';
import type { Session } from '../session';
import '../styles/variations.css';
import { neighboursOf } from './neighbours';

const CARDS = 9;
const REACHES: Record<Reach, string> = { near: 'Near', far: 'Far' };

/** Builds the sheet of the scene's neighbours, and returns a function that opens it. */
export function buildSheet(session: Session): () => void {
  const { viewer } = session;
  /** The seed of each sheet that has been shown, so that Undo brings back the one that was picked from. */
  const seeds = new Map<string, number>();
  /** And the reach at which one was last picked from each curve. */
  const pickedAt = new Map<string, Reach>();
  let reach: Reach = 'near';
  let work = new AbortController();

  // The cards stay from sheet to sheet, and so does the focus.
  const cards = Array.from({ length: CARDS }, (_, i) =>
    element('button', { ariaLabel: `Variation ${i + 1}` }),
  );
  const grid = element('div', {}, ...cards);
  const remark = element('p', { className: 'remark', role: 'status' });

  async function draw(seed: number, signal: AbortSignal): Promise<void> {
    const parent = await viewer.snapshot(signal);
    const neighbours = neighboursOf(parent, reach, seed, signal);
    for (const card of cards) {
      const { value } = await neighbours.next();
      if (!value) throw new Error('No more were found. Press Others to try again');
      if (value.reach !== reach) remark.textContent = 'Few near ones would do, so far ones fill the sheet';
      const { scene, model } = value;
      const [width, height] = [card.clientWidth, card.clientHeight];
      const [size, scale] = [{ width, height }, Math.min(2, devicePixelRatio)];
      const lineWidth = scale * Math.max(0.75, scene.style.lineWidth / 3);
      const picture = await pngOf(viewer.painter.renderer, snapshotOf(scene, size, model), {
        width: Math.round(scale * width),
        height: Math.round(scale * height),
        lineWidth,
        signal,
      });
      signal.throwIfAborted();
      const src = URL.createObjectURL(picture);
      card.append(element('img', { src, alt: '', onload: () => URL.revokeObjectURL(src) }));
      card.ariaDisabled = null;
      card.onclick = () => {
        pickedAt.set(JSON.stringify(parent.scene.curve), reach);
        session
          .edit('Variation', () => ({ opens: scene }))
          .catch((error) => (remark.textContent = messageOf(error)));
      };
    }
  }

  function fill(anew = false): void {
    work.abort();
    const { signal } = (work = new AbortController());
    const subject = JSON.stringify([session.scene.curve, reach]);
    if (anew || !seeds.has(subject)) seeds.set(subject, Math.floor(Math.random() * 2 ** 32));
    for (const card of cards) {
      card.replaceChildren();
      [card.ariaDisabled, card.onclick] = ['true', null];
    }
    [grid.ariaBusy, remark.textContent, undo.ariaDisabled] = ['true', '', String(!session.state.past.length)];
    void draw(seeds.get(subject)!, signal)
      .catch((error) => signal.aborted || (remark.textContent = messageOf(error)))
      .then(() => signal.aborted || (grid.ariaBusy = null));
  }

  const choices = (Object.keys(REACHES) as Reach[]).map((own) => {
    const onchange = (): void => ((reach = own), fill());
    const input = element('input', { type: 'radio', name: 'reach', checked: own === reach, onchange });
    return element('label', {}, input, REACHES[own]);
  });
  function goBack(): void {
    session.dispatch({ type: 'undo' });
    const before = pickedAt.get(JSON.stringify(session.scene.curve));
    if (before) choices[Object.keys(REACHES).indexOf(before)].click();
  }
  // Ctrl+Z presses the `undo` of an open dialog.
  const undo = button('Undo', goBack, 'Ctrl+Z');
  undo.className = 'undo';
  const others = button('Others', () => fill(true));
  const form = element(
    'form',
    { method: 'dialog' },
    ...choices,
    others,
    undo,
    element('button', {}, 'Close'),
  );
  const dialog = element('dialog', { id: 'variations', className: 'glass', ariaLabel: 'Variations' });
  dialog.append(form, grid, remark);
  dialog.onclose = () => dialog.open || work.abort();
  document.body.append(dialog);

  let { serial } = session.state.now;
  session.changed.listen(() => {
    if (session.isBusy || serial === (serial = session.state.now.serial) || !dialog.open) return;
    // The scene has taken over the sheet's entry in the history, and Back must still only close the sheet.
    dialog.dispatchEvent(new Event('open', { bubbles: true }));
    fill();
  });

  return () => {
    openDialog(dialog);
    fill();
  };
}

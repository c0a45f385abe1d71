import { Dices, Redo2, Star, Undo2, X } from 'lucide';
import { modelOf, prepare } from '../../curves/common/builder';
import { Cache } from '../../curves/common/cache';
import type { Reach } from '../../curves/mutations/mutations';
import { weakMemo } from '../../math/memo';
import { messageOf } from '../../scene/errors';
import { withoutCaption } from '../../scene/page';
import { pngOf, snapshotOf } from '../../viewer/exports';
import { keyOf } from '../../viewer/gestures';
import { element, openDialog } from '../dom';
import { galleryOf } from '../gallery/gallery';
import { iconButton } from '../icons';
import { radiosOf } from '../radios';
import type { Session } from '../session';
import { same } from '../state/edit';
import '../styles/variations.css';
import { Sheets, type Card, type Sheet } from './history';
import { neighboursOf, type Neighbour } from './neighbours';

const CARDS = 9;
const REACHES: Reach[] = ['near', 'far'];

/** The sheet of the scene's neighbours. */
export const sheetOf = weakMemo((session: Session): { open(): void } => {
  const { viewer } = session;
  const sheets = new Sheets();
  let work = new AbortController();
  const remark = element('p', { className: 'remark', role: 'status' });
  const say = (news: unknown): void => void (remark.textContent = messageOf(news));

  async function pick({ scene }: Card): Promise<void> {
    await session.edit('Variation', (context) => ({
      opens: { ...scene, page: withoutCaption(context.scene.page) },
    }));
    // The scene has taken over the sheet's entry in the history, and Back must still only close the sheet.
    holdEntry();
    add();
  }

  /** With no card, it keeps the picture. */
  async function keep(card?: Card): Promise<void> {
    say(await galleryOf(session).keep(card?.scene));
    if (card) card.isKept = true;
    showCards();
  }

  // The places stay from sheet to sheet, and so does the focus.
  const places = Array.from({ length: CARDS }, (_, i) => {
    const onCard = (act: (card: Card) => Promise<void>) => (): void => {
      const card = sheets.current!.cards.at(i);
      if (card) act(card).catch(say);
    };
    const face = element('button', {
      ariaLabel: `Variation ${i + 1}`,
      className: 'once',
      onclick: onCard(pick),
    });
    const star = iconButton(`Keep variation ${i + 1}`, Star, onCard(keep), {
      title: 'Keep it in the gallery (K)',
    });
    return { box: element('div', {}, face, star), face, star, shown: undefined as Card | undefined };
  });
  const grid = element('div', { className: 'sheet' }, ...places.map(({ box }) => box));

  function showCards(): void {
    places.forEach((place, i) => {
      const card = sheets.current!.cards.at(i);
      place.face.ariaDisabled = place.star.ariaDisabled = String(!card);
      place.star.classList.toggle('starred', !!card?.isKept);
      if (place.shown === (place.shown = card)) return;
      const src = card && URL.createObjectURL(card.picture);
      place.face.replaceChildren(
        src ? element('img', { src, alt: '', onload: () => URL.revokeObjectURL(src) }) : '',
      );
    });
  }

  function pictureOf({ scene, model }: Neighbour, signal: AbortSignal): Promise<Blob> {
    const size = { width: places[0].box.clientWidth, height: places[0].box.clientHeight };
    const scale = Math.min(2, devicePixelRatio);
    return pngOf(viewer.painter.renderer, snapshotOf(scene, size, model), {
      width: Math.round(scale * size.width),
      height: Math.round(scale * size.height),
      lineWidth: scale * Math.max(0.75, scene.style.lineWidth / 3),
      signal,
    });
  }

  async function finish({ parent, reach, seed, cards }: Sheet, signal: AbortSignal): Promise<void> {
    if (cards.length === CARDS) return;
    const shown = await viewer.snapshot(signal);
    const cache = new Cache();
    const isShown = viewer.scene === parent;
    if (!isShown) await prepare(parent, cache, signal);
    const model = isShown ? shown.model : modelOf(parent, cache);
    let index = 0;
    for await (const found of neighboursOf({ scene: parent, model }, reach, seed, signal)) {
      if (index++ < cards.length) continue;
      if (found.reach !== reach) say('Few near ones would do, so far ones fill the sheet');
      const picture = await pictureOf(found, signal);
      signal.throwIfAborted();
      cards.push({ scene: found.scene, picture });
      showCards();
      if (cards.length === CARDS) return;
    }
    throw new Error('No more were found. Press Others to try again');
  }

  function show(): void {
    work.abort();
    const { signal } = (work = new AbortController());
    const sheet = sheets.current!;
    reaches.show(REACHES.indexOf(sheet.reach));
    undo.ariaDisabled = String(!sheets.beside(-1));
    redo.ariaDisabled = String(!sheets.beside(1));
    place.textContent = sheets.place;
    grid.ariaBusy = 'true';
    say('Press one to go on from it. Its star keeps it.');
    showCards();
    void finish(sheet, signal)
      .catch((error) => signal.aborted || say(error))
      .then(() => signal.aborted || (grid.ariaBusy = null));
  }

  function add(reach = sheets.current?.reach ?? 'near'): void {
    const seed = Math.floor(Math.random() * 2 ** 32);
    sheets.add({ parent: session.scene, serial: session.state.now.serial, reach, seed, cards: [] });
    if (dialog.open) show();
  }

  /** Goes to the sheet before or after. The picture goes too if only a pick lies between, so no other edit is undone from here. */
  function go(by: 1 | -1): void {
    const sheet = sheets.beside(by);
    if (!sheet) return;
    const { past, now, future } = session.state;
    const [other, later] = by < 0 ? [past.at(-1), now] : [future.at(0), future.at(0)];
    if (other?.serial === sheet.serial && later?.field === 'Variation')
      session.dispatch({ type: by < 0 ? 'undo' : 'redo' });
    sheets.go(by);
    show();
    void session.verdictOn([]).then(holdEntry);
  }

  const reaches = radiosOf('How unlike it', ['Near', 'Far'], (index) => add(REACHES[index]));
  const place = element('span');
  // Ctrl+Z presses the "undo" of an open dialog.
  const undo = iconButton('Undo', Undo2, () => go(-1), {
    title: 'The sheet before (Ctrl+Z)',
    className: 'bare undo',
  });
  const redo = iconButton('Redo', Redo2, () => go(1), {
    title: 'The sheet after (Ctrl+Shift+Z)',
    className: 'bare redo',
  });
  const others = iconButton('Others', Dices, () => add(), { title: 'Nine more', className: '' });
  const close = iconButton('Close', X, () => dialog.close());
  const dialog = element(
    'dialog',
    { id: 'variations', className: 'glass', ariaLabel: 'Variations' },
    element('form', { method: 'dialog' }, reaches.group, others, undo, redo, close),
    grid,
    element('div', { className: 'foot' }, remark, place),
  );
  const holdEntry = (): void =>
    void (dialog.open && dialog.dispatchEvent(new Event('open', { bubbles: true })));
  dialog.onclose = () => dialog.open || work.abort();
  dialog.onkeydown = (event) => {
    if (keyOf(event) !== 'k' || event.ctrlKey || event.metaKey || event.repeat) return;
    const under = (state: string): Card | undefined => places.find(({ box }) => box.matches(state))?.shown;
    keep(under(':hover') ?? under(':has(:focus-visible)')).catch(say);
  };
  document.body.append(dialog);

  return {
    open() {
      const { curve, style } = sheets.current?.parent ?? {};
      if (!same(curve, session.scene.curve) || !same(style, session.scene.style)) add();
      openDialog(dialog);
      show();
    },
  };
});

import { X } from 'lucide';
import { formatCollection, type Kept } from '../../scene/collection';
import { messageOf } from '../../scene/errors';
import { LIMITS } from '../../scene/limits';
import { checkScene, type Scene } from '../../scene/scene';
import type { Viewer } from '../../viewer/viewer';
import { deliver } from '../deliver';
import { button, element } from '../dom';
import { iconButton } from '../icons';
import { sectionOf } from '../panel/curve';
import { cardOf, thumbnailOf } from './card';
import { newId, pictureOf, StorageFull, type Store } from './store';

const nameOf = ({ title, curve }: Scene): string => title ?? sectionOf(curve).label;

interface Entry {
  readonly element: HTMLElement;
  update(kept: Kept): void;
}

/** As a JPEG, which takes a tenth of a PNG's room in storage. */
async function asDataUrl(png: Blob): Promise<string> {
  const image = await createImageBitmap(png);
  const canvas = element('canvas', { width: image.width, height: image.height });
  canvas.getContext('2d')!.drawImage(image, 0, 0);
  return canvas.toDataURL('image/jpeg', 0.75);
}

/** Keeps a scene at once, and adds its thumbnail when that is drawn. Says what it did. */
export async function keep(viewer: Viewer, store: Store, scene: Scene): Promise<string> {
  const picture = pictureOf(checkScene(scene));
  const twin = store.list().find((kept) => pictureOf(kept.scene) === picture);
  if (twin) return `Kept in the gallery already, as ${nameOf(twin.scene)}`;
  const kept: Kept = { version: 1, id: newId(), keptAt: Date.now(), scene };
  store.put(kept);
  try {
    const thumbnail = await asDataUrl(await thumbnailOf(viewer, kept.scene));
    const latest = store.get(kept.id);
    if (latest) store.put({ ...latest, thumbnail });
  } catch (cause) {
    const reason = cause instanceof StorageFull ? 'This browser has no room left for one' : messageOf(cause);
    throw new Error(`Kept in the gallery, but without a thumbnail. ${reason}`, { cause });
  }
  return 'Kept in the gallery';
}

/** The user's part of the gallery. */
export function keptSection(
  store: Store,
  open: (scene: Scene) => void,
): { section: HTMLElement; show(): void } {
  const cards = element('div', { className: 'cards' });
  const status = element('p', { className: 'remark', role: 'status' });
  /** Messages at the foot of the page would lie behind the dialog. */
  const guarded = (work: () => unknown) => async (): Promise<void> => {
    try {
      await work();
    } catch (error) {
      status.replaceChildren(element('span', { role: 'alert' }, messageOf(error)));
    }
  };

  function entryOf({ id, scene }: Kept): Entry {
    const { card, image } = cardOf(scene, () => open(store.get(id)?.scene ?? scene));
    const name = element('input', { type: 'text', ariaLabel: 'Name', maxLength: LIMITS.title });
    // Another tab may have changed the entry since it was listed.
    name.onchange = guarded(() => {
      const latest = store.get(id);
      if (latest) store.put({ ...latest, scene: { ...latest.scene, title: name.value.trim() || undefined } });
    });
    const remove = guarded(() => {
      const latest = store.get(id);
      store.remove(id);
      if (!latest) return;
      const undo = button(
        'Undo',
        guarded(() => (store.put(latest), undoable.remove())),
      );
      undo.className = 'undo';
      const undoable = element('span', {}, `Removed ${nameOf(latest.scene)} `, undo);
      status.append(undoable);
      undo.focus();
    });
    const cross = iconButton('Remove', X, remove);
    return {
      element: element('div', { className: 'kept' }, card, name, cross),
      update({ scene, thumbnail }) {
        if (thumbnail && !image.src) image.src = thumbnail;
        card.ariaLabel = `Open ${nameOf(scene)}`;
        cross.ariaLabel = `Remove ${nameOf(scene)}`;
        name.placeholder = nameOf(scene);
        // Only a new title replaces what is being typed.
        const { title = '' } = scene;
        if (name.defaultValue !== title) name.value = name.defaultValue = title;
      },
    };
  }

  const about = element('p', { className: 'remark' });
  const backUp = button(
    'Back up',
    guarded(() =>
      deliver(
        new File([formatCollection(store.raw())], 'fractaline-collection.json', { type: 'application/json' }),
      ),
    ),
  );
  backUp.className = 'once';
  let shown = new Map<string, Entry>();
  const show = guarded(() => {
    const [entries, stored] = [store.list(), store.raw().length];
    // Cards stay in place, so that typing and clicking in them go on.
    const before = shown;
    shown = new Map(entries.map((kept) => [kept.id, before.get(kept.id) ?? entryOf(kept)]));
    for (const [id, entry] of before) if (!shown.has(id)) entry.element.remove();
    entries.forEach((kept, i) => {
      const entry = shown.get(kept.id)!;
      entry.update(kept);
      if (cards.children[i] !== entry.element) cards.insertBefore(entry.element, cards.children.item(i));
    });
    backUp.hidden = !stored;
    const unread = stored - entries.length;
    about.textContent = stored
      ? `These live only in this browser, at ${location.host}, and it may clear them. Back up puts them in a file, which Open brings back.` +
        (unread
          ? ` ${unread} more cannot be read by this version. They stay stored, and go into the file.`
          : '')
      : 'Press Keep to store a picture here, in this browser.';
  });
  store.changed.listen(show);
  const head = element('header', {}, element('h3', {}, 'Yours'), backUp);
  return { section: element('section', {}, head, about, status, cards), show };
}

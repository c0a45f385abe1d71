import { weakMemo } from '../../math/memo';
import type { Collection } from '../../scene/collection';
import { withoutCaption } from '../../scene/page';
import { checkScene, type Scene, type SceneInput } from '../../scene/scene';
import { prefersStillness } from '../../viewer/waiting';
import { byId, element, openDialog } from '../dom';
import { complain, note } from '../messages';
import type { Session } from '../session';
import '../styles/gallery.css';
import { cardOf, still, thumbnailOf } from './card';
import { curveOfDay, lastClosingDay } from './day';
import { keep, keptSection } from './kept';
import { GROUPS } from './presets';
import { Store } from './store';

/** Made by `npm run thumbnails`. Inlined, the small ones would join the first load. */
const THUMBNAILS = import.meta.glob<string>('./thumbnails/*.webp', {
  eager: true,
  query: '?no-inline',
  import: 'default',
});

export interface Gallery {
  open(): void;
  /** Keeps a scene, or else the one that was asked for, once its curve is built. Says what it did. */
  keep(scene?: Scene): Promise<string>;
  /** Adds the scenes of a backup. */
  add(collection: Collection): void;
}

function buildGallery(session: Session): Gallery {
  const { viewer } = session;
  const store = new Store();
  const dialog = byId<HTMLDialogElement>('gallery');
  const open = (scene: SceneInput): void => {
    dialog.close();
    session.load(prefersStillness() ? still(checkScene(scene)) : scene).catch(complain);
  };
  const kept = keptSection(store, open);
  dialog.append(kept.section);

  for (const { heading, presets } of GROUPS) {
    const cards = presets.map(({ id, name, scene, isDated }) => {
      const day = isDated && lastClosingDay(new Date());
      const current = day ? { ...scene, curve: curveOfDay(day) } : scene;
      // The page that the user has set up is for whatever they print next.
      const { card, image } = cardOf(scene, () =>
        open({ ...current, page: withoutCaption(session.scene.page) }),
      );
      const redraw = async (): Promise<void> => {
        image.src = URL.createObjectURL(await thumbnailOf(viewer, checkScene(current)));
      };
      if (isDated) image.addEventListener('load', () => redraw().catch(complain), { once: true });
      image.src = THUMBNAILS[`./thumbnails/${id}.webp`];
      card.append(day ? `Cook’s sum for ${day.toLocaleDateString('en-GB', { dateStyle: 'medium' })}` : name);
      return card;
    });
    dialog.append(element('h3', {}, heading), element('div', { className: 'cards' }, ...cards));
  }

  function show(): void {
    kept.show();
    if (!dialog.open) openDialog(dialog);
  }

  return {
    open: show,
    async keep(scene) {
      if (!scene) await viewer.snapshot();
      return keep(viewer, store, scene ?? viewer.scene);
    },
    add({ entries, faults }) {
      const added = `Added ${store.merge(entries)} of ${entries.length + faults.length} to the gallery`;
      if (faults.length) return complain(`${added}. ${faults.length} could not be read. ${faults[0]}`);
      note(added);
      show();
    },
  };
}

export const galleryOf = weakMemo(buildGallery);

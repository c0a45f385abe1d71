import { checkScene, type SceneInput } from '../../scene/scene';
import { prefersStillness } from '../../viewer/waiting';
import { byId, element, openDialog } from '../dom';
import { complain } from '../messages';
import type { Session } from '../session';
import { cardOf, still, thumbnailOf } from './card';
import { keptSection } from './kept';
import { curveOfDay, GROUPS } from './presets';
import type { Store } from './store';

/** Made by `npm run thumbnails`. Inlined, the small ones would join the first load. */
const THUMBNAILS = import.meta.glob<string>('./thumbnails/*.webp', {
  eager: true,
  query: '?no-inline',
  import: 'default',
});

/** Fills the gallery, and returns a function that opens it. */
export function buildGallery(session: Session, store: Store): () => void {
  const dialog = byId<HTMLDialogElement>('gallery');
  const open = (scene: SceneInput): void => {
    dialog.close();
    session.load(prefersStillness() ? still(checkScene(scene)) : scene).catch(complain);
  };
  const kept = keptSection(store, open);
  dialog.append(kept.section);

  for (const { heading, presets } of GROUPS) {
    const cards = presets.map(({ id, name, scene, isDated }) => {
      const current = (): SceneInput => (isDated ? { ...scene, curve: curveOfDay(new Date()) } : scene);
      // The page that the user has set up is for whatever they print next.
      const { card, image } = cardOf(scene, () => open({ ...current(), page: session.scene.page }));
      const redraw = async (): Promise<void> => {
        image.src = URL.createObjectURL(await thumbnailOf(session.viewer, checkScene(current())));
      };
      if (isDated) image.addEventListener('load', () => redraw().catch(complain), { once: true });
      image.src = THUMBNAILS[`./thumbnails/${id}.webp`];
      card.append(name);
      return card;
    });
    dialog.append(element('h3', {}, heading), element('div', { className: 'cards' }, ...cards));
  }

  return () => {
    kept.show();
    if (!dialog.open) openDialog(dialog);
  };
}

import { ExternalLink } from 'lucide';
import { sceneFromLink, sceneToLink } from '../../scene/link';
import { checkScene } from '../../scene/scene';
import type { FractalineViewer } from '../../viewer/types';
import type { Viewer } from '../../viewer/viewer';
import { element } from '../dom';
import { PRESETS } from '../gallery/presets';
import { iconOf } from '../icons';
import { embed } from './embed';

const OPEN = 'Open in Fractaline';

/** A link to the app, which keeps up with the picture. */
function openerOf(viewer: Viewer): HTMLElement {
  const link = element(
    'a',
    { className: 'opener', target: '_blank', title: OPEN, ariaLabel: OPEN },
    iconOf(ExternalLink),
  );
  let aimed = '';
  const aim = (): void => {
    const { scene } = viewer.owner;
    // While it plays, its time alone is not worth a new link on every frame.
    if (
      aimed ===
      (aimed = JSON.stringify([
        scene.view,
        scene.fit,
        scene.curve,
        scene.animation?.playing || scene.animation,
      ]))
    )
      return;
    link.href = location.href.split(/[?#]/)[0] + sceneToLink(scene);
  };
  viewer.statusChanged.listen(aim);
  aim();
  return link;
}

/** Embeds the address's scene. Throws on a bad one. */
export function embedLink(picture: HTMLElement): FractalineViewer {
  // Nothing is kept, so a new scene may as well start afresh.
  addEventListener('hashchange', () => location.reload());
  const scene = location.hash ? sceneFromLink(location.hash) : checkScene(PRESETS[0].scene);
  const side = Number(new URLSearchParams(location.search).get('side'));
  return embed(picture, { scene, side: side > 0 ? side : undefined, extra: openerOf });
}

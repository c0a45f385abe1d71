import { Check, Code, Link, type IconNode } from 'lucide';
import { timelineOf } from '../curves/common/timeline';
import { sceneToLink } from '../scene/link';
import { layoutOf } from '../scene/page';
import type { Scene } from '../scene/scene';
import type { Size } from '../scene/view';
import { linkTo } from './address';
import { byId, element, openDialog } from './dom';
import { iconButton, iconOf } from './icons';
import type { Session } from './session';

/** An embedded picture's longer side, in CSS pixels. */
const EMBED_SIDE = 640;

/** HTML that shows a scene on another page, in the shape of `page`. An animation that has an end plays from its start. */
function embedCodeOf(scene: Scene, page: Size): string {
  const { animation, title } = scene;
  const rewound = animation?.playing && !timelineOf(scene).endless ? { ...animation, time: 0 } : animation;
  const scale = EMBED_SIDE / Math.max(page.width, page.height);
  const [width, height] = [page.width, page.height].map((side) => Math.max(1, Math.round(side * scale)));
  const attributes = Object.entries({
    src: `${location.href.split(/[?#]/)[0]}?embed${sceneToLink({ ...scene, animation: rewound })}`,
    title: title || 'A fractal',
    width,
    height,
    loading: 'lazy',
    style: `border:0;max-width:100%;height:auto;aspect-ratio:${width}/${height}`,
  });
  const escaped = (text: string): string => text.replace(/[&<>"'\n]/g, (sign) => `&#${sign.charCodeAt(0)};`);
  return `<iframe ${attributes.map(([name, value]) => `${name}="${escaped(String(value))}"`).join(' ')}></iframe>`;
}

/** A text to hand on, and a button that copies it. */
function offer(name: string, about: string, icon: IconNode, text: string): HTMLElement {
  const field = element('input', {
    type: 'text',
    readOnly: true,
    value: text,
    ariaLabel: name,
    onfocus: () => field.select(),
  });
  const status = element('p', { role: 'status' });
  async function copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(text);
      status.replaceChildren(iconOf(Check), `${name} copied`);
    } catch {
      field.focus();
      status.replaceChildren(
        'The browser would not let the page copy. The text is selected, for you to copy',
      );
    }
  }
  const copier = iconButton(`Copy ${name.toLowerCase()}`, icon, () => void copy(), {
    title: '',
    className: '',
  });
  return element(
    'section',
    {},
    element('h3', {}, name),
    element('p', {}, about),
    element('div', {}, field, copier),
    status,
  );
}

export function openShare({ scene, viewer }: Session): void {
  const dialog = byId<HTMLDialogElement>('share');
  const code = embedCodeOf(scene, layoutOf(scene.page, viewer.surface.device));
  const isLocal = /^(localhost|127\..*|\[::1\])$/.test(location.hostname);
  const warning =
    'This copy of Fractaline runs on your own computer, so both work only here. To send the picture to someone, save it: a PNG holds its scene.';
  dialog.replaceChildren(
    dialog.firstElementChild!,
    offer(
      'Link',
      'It holds the whole picture, and opens it in Fractaline as you see it now.',
      Link,
      linkTo(scene),
    ),
    offer(
      'Embed code',
      'HTML for your own web page. It shows the picture alone, to pan and zoom.',
      Code,
      code,
    ),
    element('p', { className: 'warning' }, isLocal ? warning : ''),
  );
  openDialog(dialog);
  dialog.querySelector<HTMLElement>('section button')!.focus();
}

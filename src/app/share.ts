import { Check, Code, FileDown, Link, type IconNode } from 'lucide';
import { rewound } from '../curves/common/timeline';
import { encodeHtml } from '../export/html';
import { escaped } from '../export/svg-text';
import { messageOf } from '../scene/errors';
import { fileNameOf } from '../scene/file-name';
import { sceneToLink } from '../scene/link';
import { layoutOf } from '../scene/page';
import type { Scene } from '../scene/scene';
import { shorterSide, type Size } from '../scene/view';
import { linkTo } from './address';
import { deliver } from './deliver';
import { byId, element, openDialog } from './dom';
import { iconButton, iconOf } from './icons';
import { NOT_DOWNLOADED } from './messages';
import type { Session } from './session';

/** An embedded picture's longer side, in CSS pixels. */
const EMBED_SIDE = 640;

/** HTML that shows a scene on another page, in the shape of `page`. Its lines weigh what they do in a picture of that `side`. */
function embedCodeOf(scene: Scene, page: Size, side: number): string {
  const { title } = scene;
  const scale = EMBED_SIDE / Math.max(page.width, page.height);
  const [width, height] = [page.width, page.height].map((side) => Math.max(1, Math.round(side * scale)));
  const attributes = Object.entries({
    src: `${location.href.split(/[?#]/)[0]}?embed&side=${side}${sceneToLink(rewound(scene))}`,
    title: title || 'A fractal',
    width,
    height,
    loading: 'lazy',
    style: `border:0;max-width:100%;height:auto;aspect-ratio:${width}/${height}`,
  });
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

function offerPage(scene: Scene, side: number): HTMLElement {
  const status = element('p', { role: 'status' });
  async function save(): Promise<string> {
    const response = await fetch('figure.js').catch(() => undefined);
    if (!response?.ok) throw new Error(NOT_DOWNLOADED);
    const page = encodeHtml(rewound(scene), await response.text(), side);
    return deliver(new File([page], `${fileNameOf(scene)}.html`, { type: page.type }));
  }
  const onclick = async (): Promise<void> => status.replaceChildren(await save().catch(messageOf));
  const about = 'The same live figure as one file, which needs no host. Upload it to a course, or send it.';
  const saver = iconButton('Save web page', FileDown, onclick, { title: '', className: 'once' });
  return element('section', {}, element('h3', {}, 'Web page'), element('p', {}, about), saver, status);
}

export function openShare({ scene, viewer }: Session): void {
  const dialog = byId<HTMLDialogElement>('share');
  const side = shorterSide(viewer.surface.css);
  const code = embedCodeOf(scene, layoutOf(scene.page, viewer.surface.device), side);
  const isLocal = /^(localhost|127\..*|\[::1\])$/.test(location.hostname);
  const warning =
    'This copy of Fractaline runs on your own computer, so the link and the embed work only here. The web page works anywhere.';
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
      'HTML for your own web page. It shows a live figure, to zoom, step and play.',
      Code,
      code,
    ),
    offerPage(scene, side),
    element('p', { className: 'warning' }, isLocal ? warning : ''),
  );
  openDialog(dialog);
  dialog.querySelector<HTMLElement>('section button')!.focus();
}

import type { Frame } from '../scene/view';

export const TEXT_FIELDS = 'textarea, input[type=text], input[type=search]';

/** The way that each arrow key points, with y up. */
export const ARROWS: Partial<Record<string, [x: number, y: number]>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

/** On a narrow screen the panel lies beneath the picture. styles/page.css has the same width. */
export const NARROW = '(max-width: 720px)';
export const isNarrow = (): boolean => matchMedia(NARROW).matches;

export const byId = <Type extends HTMLElement = HTMLElement>(id: string): Type =>
  document.getElementById(id) as Type;

/** Makes an element. Children that are strings stay text. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export const button = (label: string, onclick: () => void, title = ''): HTMLButtonElement =>
  element('button', { type: 'button', onclick, title }, label);

/** Leaves the DOM alone when nothing has changed: this runs on every frame. */
export function setText(target: Element, text: string): void {
  if (target.textContent !== text) target.textContent = text;
}

/** Lays an element that is centred on the picture over a frame. */
export function place({ style }: HTMLElement, { width, height, offset: [x, y] }: Frame): void {
  Object.assign(style, { width: `${width}px`, height: `${height}px`, translate: `${x}px ${-y}px` });
}

export function openDialog(dialog: HTMLDialogElement): void {
  dialog.onclick = ({ target, clientX: x, clientY: y }) => {
    const { left, right, top, bottom } = dialog.getBoundingClientRect();
    if (target === dialog && (x < left || x > right || y < top || y > bottom)) dialog.close();
  };
  dialog.showModal();
  dialog.dispatchEvent(new Event('open', { bubbles: true }));
}

/** The second half of a double click counts only on what the first half hit, and never on something of the class "once". */
export function guardDoubleClicks(): void {
  let first: Element | undefined;
  const guard = (event: MouseEvent): void => {
    const target = (event.target as Element).closest('button') ?? (event.target as Element);
    if (event.detail === 1) first = target;
    if (event.detail < 2 || (target === first && !target.closest('.once'))) return;
    event.stopPropagation();
    event.preventDefault();
  };
  for (const name of ['click', 'dblclick'] as const) addEventListener(name, guard, { capture: true });
}

import { createElement, type IconNode } from 'lucide';
import { button, element } from './dom';

export const iconOf = (icon: IconNode): SVGElement =>
  createElement(icon, { class: 'icon', 'aria-hidden': 'true' });

/** Leaves a button alone if it has that label already. */
export function setFace(target: HTMLElement, label: string, icon: IconNode): void {
  if (target.textContent !== label) target.replaceChildren(iconOf(icon), element('span', {}, label));
}

/** With the class "bare", only a screen reader and the tooltip give its label. */
export function iconButton(
  label: string,
  icon: IconNode,
  onclick: () => void,
  { title = label, className = 'bare' } = {},
): HTMLButtonElement {
  const made = Object.assign(button('', onclick, title), { className });
  setFace(made, label, icon);
  return made;
}

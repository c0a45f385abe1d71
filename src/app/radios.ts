import { element } from './dom';

export interface Radios {
  readonly group: HTMLElement;
  /** Checks the one at an index, or with −1 none. */
  show(index: number): void;
}

/** A group of choices that are all in sight. `faceOf` gives what each looks like. */
export function radiosOf(
  name: string,
  labels: readonly string[],
  choose: (index: number) => void,
  faceOf = (index: number): (Node | string)[] => [labels[index]],
): Radios {
  const inputs = labels.map((ariaLabel, index) =>
    element('input', { type: 'radio', name, ariaLabel, onchange: () => choose(index) }),
  );
  const faces = inputs.map((input, index) =>
    element('label', { title: labels[index] }, input, ...faceOf(index)),
  );
  return {
    group: element('div', { className: 'radios', role: 'radiogroup', ariaLabel: name }, ...faces),
    show: (index) => inputs.forEach((input, own) => (input.checked = own === index)),
  };
}

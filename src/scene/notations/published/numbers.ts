import { evaluate, type Exact } from '../../../math/expression';

interface Quantity {
  /** An angle is in degrees. */
  readonly exact?: Exact;
  readonly hasUnit: boolean;
  /** Whether it is only the start of a range or of a sum. */
  readonly isPartial: boolean;
  readonly rest: string;
}

const PI = { two: '(2*pi)', half: '(pi/2)', quarter: '(pi/4)', '': 'pi' };
const TERMS =
  /^(?:\d*\.?\d+(?:[eE][-+]?\d+)?|(?:pi|phi|sqrt|ln|exp|sin|cos)\b|[-+*/^)]|(?<![\d)i])\(| (?=[*/)])|(?<=[*/(]) ){1,60}/;
const UNIT = /^\)* ?\(?(°|deg(?:rees?)?\b|rad(?:ians?)?\b)\)?/i;

/** The number that a text begins with, as people and programs write it: 22,5 or 360/7, `radians(25)` or `Math.PI/3`. */
export function quantityIn(text: string, constants?: ReadonlyMap<string, string>): Quantity | undefined {
  const head = text.slice(0, 200);
  const plain = head
    .replace(/[⟦⟧]|\((?:float|double|int)\) ?|^[~≈] ?/g, '')
    .replace(
      /^(?!\d)[\w.:]*(?:rad|deg)\w*(?=\()|^degrees |(?<=\d)\.?_?f(?:32|64)?\b|(?<=\d)\.(?!\d|\.)/gi,
      '',
    )
    .replace(
      /(?:\b[a-z]\w*(?:\.|::))*(?:(?<![a-z])(?:(two|half|quarter)_|m_)?pi\b(?:\(\))?|π|\b(tau)\b)/gi,
      (_, part = '', tau) => PI[(tau ? 'two' : part.toLowerCase()) as keyof typeof PI],
    )
    .replace(/(\d) ?pi/, '$1*pi')
    .replace(/(?<=^|[*/(-] ?)[a-z_]\w*/gi, (name) => (name !== 'pi' && constants?.get(name)) || name)
    .replace(/^(-?\d+),(\d+)(?=°| |,?$)/, '$1.$2');
  const range = /^(\d*\.?\d+)°? ?(?:-|to|or|\.\.+|~) ?\d*\.?\d+(?![\d*/.]|[-+ ]*[A-Z])/.exec(plain);
  let terms = range?.[0] ?? TERMS.exec(plain)?.[0].replace(/[-+*/^( ]+$/, '') ?? '';
  while (terms.split(')').length > terms.split('(').length) terms = terms.slice(0, terms.lastIndexOf(')'));
  const [suffix = '', unit = ''] = UNIT.exec(plain.slice(terms.length)) ?? [];
  const after = plain.slice(terms.length + suffix.length);
  if (!/\d|pi|phi/.test(terms) || (!unit && /^[[A-Z]/.test(after))) return undefined;
  const expression = range?.[1] ?? terms;
  return {
    exact: exactOf(/pi/.test(terms) || /rad/i.test(unit) ? `(${expression})*180/pi` : expression),
    hasUnit: !!unit || /pi/.test(terms) || /^[^(]*(rad|deg)\w*\(/i.test(head),
    isPartial: !!range || (!unit && /^\)* ?[-+*/±]|^[a-z]/.test(after)),
    rest: (/⟦/.test(head) ? text.replace(/^(?:⟦[^⟧]*⟧|[^⟦]*)/, '') : after + text.slice(200)).trim(),
  };
}

/** A short decimal if the expression is one, and otherwise the expression, which stays exact. */
export function exactOf(expression: string): Exact | undefined {
  if (/^-?\d{1,9}(\.\d{1,6})?$/.test(expression)) return Number(expression);
  try {
    const value = evaluate(expression).toDecimalPlaces(25);
    return value.decimalPlaces() < 15 ? value.toNumber() : expression;
  } catch {
    return undefined;
  }
}

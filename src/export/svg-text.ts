import { groupAttributes, letteringOf, textAttributes, type PlacedLabel } from '../engine/view/lettering';
import type { Model } from '../engine/view/model';
import type { Viewport } from '../engine/view/viewport';

/** JSON in which nothing needs the escapes of XML or HTML, so that no text in a scene can become markup. */
export const inertJson = (json: string): string =>
  json.replace(/[<>&\u007f-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);

/** XML cannot hold some characters even as escapes. */
export const escaped = (text: string): string =>
  text.replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, ' ').replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);

const written = (attributes: Record<string, string>): string =>
  Object.entries(attributes)
    .map(([name, value]) => ` ${name}="${value}"`)
    .join('');

/** A picture's elements, with the model's labels and caption as real text. */
export function withTexts(picture: string[], model: Model, viewport: Viewport): string[] {
  const lettering = letteringOf(model, viewport.view, viewport);
  if (!lettering) return picture;
  const texts = (labels: readonly PlacedLabel[]): string[] => [
    `<g${written(groupAttributes(lettering))}>\n`,
    ...labels.map((label) => `<text${written(textAttributes(label))}>${escaped(label.text)}</text>\n`),
    '</g>\n',
  ];
  const labelled = lettering.labels.length ? picture.concat(texts(lettering.labels)) : picture;
  if (!model.caption) return labelled;
  const clip = `<clipPath id="above-caption"><rect width="${viewport.width}" height="${lettering.band}"/></clipPath>\n`;
  return [clip, '<g clip-path="url(#above-caption)">\n'].concat(labelled, '</g>\n', texts(lettering.caption));
}

import { LIMITS } from '../scene/limits';
import { parseScene, type Scene } from '../scene/scene';
import { decodeText } from '../scene/text';
import { isPng, sceneInPng } from './png';
import { sceneInSvg } from './svg';

/** A PNG or SVG may be huge, but its scene comes first and, with every character escaped, still fits in this. */
export const HEAD_BYTES = 8 * LIMITS.sceneBytes;

/** The scene in a JSON, PNG or SVG file, told apart by content. */
export function sceneInFile(bytes: Uint8Array): Scene {
  if (isPng(bytes)) return parseScene(sceneInPng(bytes));
  const text = decodeText(bytes);
  return parseScene(text.trimStart().startsWith('<') ? sceneInSvg(text) : text);
}

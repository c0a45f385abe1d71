import { isCollection } from '../scene/collection';
import { contentsOf, type Contents } from '../scene/contents';
import { LIMITS } from '../scene/limits';
import { parseScene, type Scene } from '../scene/scene';
import { checkSize, decodeText } from '../scene/text';
import { isPng, sceneInPng } from './png';
import { sceneInSvg } from './svg';

/** A PNG or SVG may be huge, but its scene comes first and, with every character escaped, still fits in this. */
const HEAD_BYTES = 8 * LIMITS.sceneBytes;

/** A saved web page holds its scene in the same way. */
const isSvg = (text: string): boolean =>
  text.trimStart().startsWith('<') && /<svg|id="fractaline-scene"/.test(text);

/** The scene in a JSON, PNG or SVG file, told apart by content. */
export function sceneInFile(bytes: Uint8Array): Scene {
  if (isPng(bytes)) return parseScene(sceneInPng(bytes));
  const text = decodeText(bytes);
  return parseScene(isSvg(text) ? sceneInSvg(text) : text);
}

export const contentsOfText = (text: string, name: string): Contents =>
  isSvg(text) ? { scene: parseScene(sceneInSvg(text)) } : contentsOf(text, name);

/** Reads any file that the app or the command opens. */
export async function contentsOfFile(file: File): Promise<Contents> {
  const bytesOf = async (blob: Blob): Promise<Uint8Array> => new Uint8Array(await blob.arrayBuffer());
  const head = await bytesOf(file.slice(0, HEAD_BYTES));
  if (isPng(head)) return { scene: sceneInFile(head) };
  const text = decodeText(head);
  if (isSvg(text)) return contentsOfText(text, file.name);
  // The command's files have no type, but pictures, videos and archives have a zero among their first bytes.
  if (/^(image|video|audio)\/|pdf|zip/.test(file.type) || text.slice(0, 16).includes('\0'))
    throw new Error('Of pictures, only a PNG or an SVG that was saved here holds a scene');
  // UTF-16 takes two bytes a character; the text itself is checked once it is decoded.
  if (isCollection(text)) checkSize('A collection', file.size, LIMITS.collectionBytes);
  else if (file.size > 2 * LIMITS.fractintBytes + 2)
    checkSize('A text file', file.size, LIMITS.fractintBytes);
  return contentsOf(file.size > HEAD_BYTES ? decodeText(await bytesOf(file)) : text, file.name);
}

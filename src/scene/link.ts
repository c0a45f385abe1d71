import { crc32 } from '../math/crc';
import { LIMITS } from './limits';
import { parseScene, type Scene } from './scene';
import { checkSize } from './text';

const PREFIX = '#scene=';

const checksum = (bytes: Uint8Array): string => crc32(bytes).toString(16).padStart(8, '0');

/** The address's fragment for a scene: its JSON in base64url, a dot, and the JSON's CRC-32. */
export function sceneToLink(scene: Scene): string {
  const bytes = new TextEncoder().encode(JSON.stringify(scene));
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
  return `${PREFIX}${base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '')}.${checksum(bytes)}`;
}

export function sceneFromLink(fragment: string): Scene {
  checkSize('A scene', Math.floor(fragment.length * 0.75) - 16, LIMITS.sceneBytes);
  const [, base64, check] = /^#scene=([\w-]*)\.([\da-f]{8})$/.exec(fragment) ?? [];
  if (base64 && base64.length % 4 !== 1) {
    const binary = atob(base64.replaceAll('-', '+').replaceAll('_', '/'));
    const bytes = Uint8Array.from(binary, (character) => character.charCodeAt(0));
    if (checksum(bytes) === check) return parseScene(new TextDecoder().decode(bytes));
  }
  throw new Error('This link is damaged or cut short. Ask for it again, whole');
}

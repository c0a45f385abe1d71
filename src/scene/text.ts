import { formatCount } from './errors';

/** Reads UTF-8 or UTF-16, with or without a byte-order mark, and takes anything else as Latin-1. */
export function decodeText(bytes: Uint8Array): string {
  // Scenes and .l files are mostly ASCII, so UTF-16 shows as zeros in every other byte.
  const head = bytes.subarray(0, 200);
  const zeros = (parity: number): number => head.filter((byte, i) => byte === 0 && i % 2 === parity).length;
  const marked = (first: number, second: number): boolean => bytes[0] === first && bytes[1] === second;
  if (marked(0xff, 0xfe) || zeros(1) > head.length / 4) return new TextDecoder('utf-16le').decode(bytes);
  if (marked(0xfe, 0xff) || zeros(0) > head.length / 4) return new TextDecoder('utf-16be').decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder('latin1').decode(bytes);
  }
}

export function checkSize(what: string, bytes: number, limit: number): void {
  if (bytes > limit)
    throw new Error(`${what} may hold up to ${limit / 2 ** 20} MB; this one has ${formatCount(bytes)} bytes`);
}

/** Checks a file's text, and drops its byte-order mark and whatever follows a Ctrl-Z. */
export function fileText(what: string, text: string, limit: number): string {
  if (typeof text !== 'string') throw new Error(`${what} must be given as text`);
  checkSize(what, text.length > limit ? text.length : new TextEncoder().encode(text).length, limit);
  return text.replace(/^\uFEFF/, '').split('\x1a', 1)[0];
}

export const splitLines = (text: string): string[] => text.split(/\r\n|[\r\n]/);

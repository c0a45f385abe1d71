const utf16 = (text) => Buffer.from(text, 'utf16le');

/** The ways in which editors save a text. */
export const ENCODINGS = Object.entries({
  'UTF-8': (text) => Buffer.from(text),
  'UTF-8 with a mark': (text) => Buffer.from(`\uFEFF${text}`),
  'UTF-16 LE': (text) => utf16(`\uFEFF${text}`),
  'UTF-16 BE': (text) => utf16(`\uFEFF${text}`).swap16(),
  'UTF-16 with no mark': utf16,
  'Latin-1': (text) => Buffer.from(text, 'latin1'),
  'CRLF and Ctrl-Z': (text) => Buffer.from(`${text.replaceAll('\n', '\r\n')}\x1a`),
  CR: (text) => Buffer.from(text.replaceAll('\n', '\r')),
  tabs: (text) => Buffer.from(text.replaceAll(' ', '\t')),
}).map(([name, encode]) => ({ name, encode }));

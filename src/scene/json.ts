import { decimals } from '../math/constants';
import { messageOf } from './errors';

/** Whether the nearest double to this number literal prints as another number. */
export const losesDigits = (literal: string): boolean =>
  /^-?\d+(\.\d+)?(e[+-]?\d+)?$/i.test(literal) && !new (decimals(20))(literal).eq(Number(literal));

/** Just past the string that opens at `start`. A regular expression would overflow the stack on a long one. */
function endOfString(json: string, start: number): number {
  let at = start + 1;
  while (json[at] !== '"') at += json[at] === '\\' ? 2 : 1;
  return at + 1;
}

/** `JSON.parse`, except that a number with more digits than a double holds arrives as text, whole. */
export function parseJson(text: string): unknown {
  try {
    JSON.parse(text);
  } catch (error) {
    throw new Error(`The scene is not valid JSON: ${messageOf(error).replace(/\s+/g, ' ')}`, {
      cause: error,
    });
  }
  let exact = '';
  let copied = 0;
  const quoteOrNumber = /"|-?\d[\d.e+-]*/gi;
  for (let match; (match = quoteOrNumber.exec(text));) {
    const [token] = match;
    if (token === '"') quoteOrNumber.lastIndex = endOfString(text, match.index);
    else if (losesDigits(token)) {
      exact += `${text.slice(copied, match.index)}"${token}"`;
      copied = quoteOrNumber.lastIndex;
    }
  }
  return JSON.parse(exact + text.slice(copied));
}

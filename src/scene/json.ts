import { decimals } from '../math/constants';
import { messageOf } from './errors';

/** Whether the nearest double to this number literal prints as another number. */
export const losesDigits = (literal: string): boolean =>
  /^-?\d+(\.\d+)?(e[+-]?\d+)?$/i.test(literal) && !new (decimals(20))(literal).eq(Number(literal));

/** `JSON.parse`, except that a number with more digits than a double holds arrives as text, whole. */
export function parseJson(text: string): unknown {
  try {
    JSON.parse(text);
  } catch (error) {
    throw new Error(`The scene is not valid JSON: ${messageOf(error).replace(/\s+/g, ' ')}`, {
      cause: error,
    });
  }
  const stringOrNumber = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.e+-]*/gi;
  return JSON.parse(text.replace(stringOrNumber, (token) => (losesDigits(token) ? `"${token}"` : token)));
}

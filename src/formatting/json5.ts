/** As much of JSON5 as a Prettier config tends to use. */

import { parseValue } from '../jsonc/parse/document';
import type { Json } from '../jsonc/value';

/** A comment, a string or a word. An unclosed one takes the rest, so no text is read twice. */
const TOKEN = /\/\/.*|\/\*[^]*?(?:\*\/|$)|"(?:\\.|[^"\\])*"?|'(?:\\.|[^'\\])*'?|[\w$]+/g;

/** Throws `BadInput` for more than JSON with comments, bare keys and single quotes. */
export function parseJson5(text: string): Json {
  const json = text.replace(TOKEN, (token) => {
    if (token.startsWith("'")) return JSON.stringify(token.slice(1, -1).replace(/\\(.)/g, '$1'));
    return /^(?!true$|false$|null$)[a-z_$]/i.test(token) ? `"${token}"` : token;
  });
  return parseValue('', json);
}

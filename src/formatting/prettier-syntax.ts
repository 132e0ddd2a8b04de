/** As much of JSON5, TOML and JavaScript as a Prettier config tends to use. Nothing is run. */

import { parseValue } from '../jsonc/parse/document';
import type { Json } from '../jsonc/value';

/** A comment, a string or a word. One that is not closed runs on, so that no text is read twice. */
const TOKEN = /\/\/.*|\/\*[^]*?(?:\*\/|$)|"(?:\\.|[^"\\])*"?|'(?:\\.|[^'\\])*'?|[\w$]+/g;

/** Throws `BadInput` for more than JSON with comments, bare keys and single quotes. */
export function parseJson5(text: string): Json {
  const json = text.replace(TOKEN, (token) => {
    if (token.startsWith("'")) return JSON.stringify(token.slice(1, -1).replace(/\\(.)/g, '$1'));
    return /^(?!true$|false$|null$)[a-z_$]/i.test(token) ? `"${token}"` : token;
  });
  return parseValue('', json);
}

/** Reads `key = value` at the top, in `[[overrides]]` and in `[overrides.options]`. */
export function parseToml(text: string): Json {
  type Table = Record<string, Json>;
  const overrides: Table[] = [];
  const top: Table = { overrides };
  let table = top;
  const bare = text.replace(/"[^"\n]*"|'[^'\n]*'|#.*/g, (token) =>
    token.startsWith('#') ? '' : token,
  );
  const statements = /^[ \t]*(?:\[+([\w.]+)\]|([a-zA-Z]+)[ \t]*=[ \t]*(\[[^\]=]*\]|.+))/gm;
  for (const [, header, key = '', value = ''] of bare.matchAll(statements)) {
    if (header === undefined) {
      table[key] = parseJson5(value.startsWith('{') ? value.replaceAll('=', ':') : value);
      continue;
    }
    table = {};
    const override = overrides.at(-1);
    if (header === 'overrides') overrides.push(table);
    else if (header === 'overrides.options' && override) override.options = table;
  }
  return top;
}

const LITERAL_OPTION =
  /\b(printWidth|tabWidth|useTabs|bracketSpacing|objectWrap|endOfLine)['"]?\s*:\s*(\d+|true|false|'\w+'|"\w+")\s*[,}]/g;

/** The exported object if it is all literals, or else the literal options ahead of any overrides. */
export function optionsInCode(text: string): Json {
  const code = text.replace(TOKEN, (token) => (token.startsWith('/') ? '' : token));
  try {
    return parseJson5(
      code
        .slice(code.search(/(?:=|default)\s*\{/), code.lastIndexOf('}') + 1)
        .replace(/^[^{]*/, ''),
    );
  } catch {
    const [top = ''] = code.split(/\boverrides\b/, 1);
    const options = [...top.matchAll(LITERAL_OPTION)];
    return Object.fromEntries(
      options.map(([, name = '', value = '']) => [name, parseJson5(value)]),
    );
  }
}

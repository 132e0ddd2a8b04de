import { escapeForLog } from './escape';

// Names from the workspace are a stranger's text. In Markdown they appear only as code.

/** Longer messages and paths are cut, so that one name can't use up a whole report. */
const MAX_SPAN_LENGTH = 1000;

/** For names within a sentence. */
const MAX_NAMES = 3;
const MAX_NAME_LENGTH = 200;

/** Text that GitHub turns into no mention, reference, link, tag or emphasis. */
function isPlain(text: string): boolean {
  return /^[\w ,.;:'"()/?-]*$/.test(text) && !/_|:\/|www\.|gh-\d/i.test(text);
}

function backticksAround(text: string, least: number): string {
  const runs = text.match(/`+/g) ?? [];
  return '`'.repeat(runs.reduce((length, run) => Math.max(length, run.length + 1), least));
}

export function code(text: string, maxLength = MAX_SPAN_LENGTH): string {
  const cut = text.length > maxLength ? `${text.slice(0, maxLength)}…` : text;
  const ticks = backticksAround(cut, 1);
  const padding = ticks.length > 1 ? ' ' : '';
  return ticks + padding + escapeForLog(cut) + padding + ticks;
}

/**
 * A message whose names stand in backticks. A name may hold backticks itself, so unless all that
 * is outside them is plain, the whole message becomes code.
 */
export function prose(message: string): string {
  const line = escapeForLog(message);
  const outside = line.split('`').filter((_, index) => index % 2 === 0);
  const paired = line.split('`').length % 2 === 1 && !line.includes('``');
  return paired && outside.every(isPlain) && line.length <= MAX_SPAN_LENGTH ? line : code(line);
}

/** `text` is empty or ends with a newline. */
export function fenced(language: string, text: string): string {
  const fence = backticksAround(text, 3);
  return `${fence}${language}\n${text}${fence}`;
}

export function folded(title: string, content: string): string {
  return `<details><summary>${title}</summary>\n\n${content}\n\n</details>`;
}

/** As many of the lines as fit in `maxBytes`, then one that counts the rest. */
export function cutList(lines: readonly string[], maxBytes: number): string {
  let size = 0;
  const shown = lines.filter((line) => (size += Buffer.byteLength(line) + 1) <= maxBytes);
  const rest = lines.length - shown.length;
  return [...shown, ...(rest > 0 ? [`- and ${rest} more`] : [])].join('\n');
}

export function paragraphs(...parts: readonly (string | false | undefined)[]): string {
  return parts.filter(Boolean).join('\n\n');
}

export function joinWords(words: readonly string[]): string {
  return words.length < 2
    ? words.join('')
    : `${words.slice(0, -1).join(', ')} and ${words.at(-1) ?? ''}`;
}

/** `lead`, with `pluralEnding` for several names, then the first few. No names give `undefined`. */
export function namesAfter(
  lead: string,
  names: readonly string[],
  pluralEnding = '',
): string | undefined {
  const distinct = [...new Set(names)];
  if (distinct.length === 0) return undefined;
  const shown = distinct.slice(0, MAX_NAMES).map((name) => code(name, MAX_NAME_LENGTH));
  const more = distinct.length > MAX_NAMES ? [`${distinct.length - MAX_NAMES} more`] : [];
  return `${lead}${distinct.length > 1 ? pluralEnding : ''} ${joinWords([...shown, ...more])}`;
}

/** Takes apart the white space between two tokens. */

export function hasLineEnd(space: string): boolean {
  return space.includes('\n') || space.includes('\r');
}

export function firstLineEnd(space: string): string | undefined {
  return /\r\n?|\n/.exec(space)?.[0];
}

/** Up to the first line end and with it, or `''` where there is none. */
export function firstLine(space: string): string {
  return /^[ \t]*(?:\r\n?|\n)/.exec(space)?.[0] ?? '';
}

export function afterFirstLine(space: string): string {
  return space.slice(firstLine(space).length);
}

export function hasBlankLine(space: string): boolean {
  const last = space.lastIndexOf('\n');
  return last > 0 && space.indexOf('\n') < last;
}

/** Up to the last line end and with it. */
export function withoutIndent(space: string): string {
  let end = space.length;
  while (space[end - 1] === ' ' || space[end - 1] === '\t') end--;
  return space.slice(0, end);
}

/** Each new line repeats the indentation, so a huge one could make the new text fill the heap. */
const MAX_INDENT = 256;

/** What follows the last line end. */
export function indentOf(space: string): string {
  const start = withoutIndent(space).length;
  return space.slice(start, start + MAX_INDENT);
}

/** The line end and indentation that start another line like the one that `space` leads to. */
export function marginOf(space: string): string {
  const lines = withoutIndent(space);
  return (lines.endsWith('\r\n') ? '\r\n' : lines.slice(-1)) + indentOf(space);
}

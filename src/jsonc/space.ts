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

/** What follows the last line end. */
export function indentOf(space: string): string {
  let start = space.length;
  while (space[start - 1] === ' ' || space[start - 1] === '\t') start--;
  return space.slice(start);
}

/** The line end and indentation that start another line like the one that `space` leads to. */
export function marginOf(space: string): string {
  const indent = indentOf(space);
  const lines = space.slice(0, space.length - indent.length);
  return (lines.endsWith('\r\n') ? '\r\n' : lines.slice(-1)) + indent;
}

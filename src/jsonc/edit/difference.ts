import {
  isBroken,
  isContainer,
  isEntry,
  NOWHERE,
  type SyntaxNode,
  textOf,
} from '../parse/syntax-node';
import type { JsonPath } from '../value';

/** Replaces `length` characters at `offset` with `text`. */
export interface Splice {
  readonly offset: number;
  readonly length: number;
  readonly text: string;
  /** The member or container that it changes. An index is that in the old document. */
  readonly path: JsonPath;
}

/**
 * The splices that turn the tree of `text` into an edited copy of it. Each changes one value, or all
 * that lies between two entries that stay, commas included, so each alone leaves valid JSON.
 */
export function difference(text: string, before: SyntaxNode, after: SyntaxNode): Splice[] {
  const splices: Splice[] = [];

  function replace(start: number, end: number, replacement: string, path: JsonPath): void {
    const replaced = text.slice(start, end);
    if (replaced !== replacement) splices.push(narrowed(start, replaced, replacement, path));
  }

  function compareEntry(old: SyntaxNode, entry: SyntaxNode, path: JsonPath): void {
    // A container whose layout changes is one splice, so that a suggestion never applies half of it.
    const sameLayout =
      isContainer(old) && old.kind === entry.kind && isBroken(old) === isBroken(entry);
    if (sameLayout && !entry.fresh) compareInner(old, entry, path);
    else replace(old.start, old.end, textOf(entry), path);
  }

  function compareInner(old: SyntaxNode, container: SyntaxNode, path: JsonPath): void {
    const oldEntries = old.inner.filter(isEntry);
    let index = 0;
    let gapStart = old.start + old.label.length + old.text.length;
    let gap = '';
    let keys: (string | undefined)[] = [];
    for (const node of container.inner) {
      gap += node.space;
      if (node.kind !== 'close' && (!isEntry(node) || node.start === NOWHERE)) {
        gap += textOf(node);
        if (isEntry(node)) keys.push(node.key);
        continue;
      }
      while ((oldEntries[index]?.start ?? Infinity) < node.start)
        keys.push(oldEntries[index++]?.key);
      const only = keys.length === 1 ? keys[0] : undefined;
      replace(gapStart, node.start, gap, only === undefined ? path : [...path, only]);

      const was = oldEntries[index];
      if (was && (was.inner !== node.inner || was.text !== node.text)) {
        compareEntry(was, node, old.kind === 'file' ? path : [...path, was.key ?? index]);
      }
      index++;
      gapStart = node.end;
      gap = '';
      keys = [];
    }
  }

  compareInner(before, after, []);
  return splices;
}

/** Leaves out what both texts start and end with. */
function narrowed(offset: number, old: string, text: string, path: JsonPath): Splice {
  const shortest = Math.min(old.length, text.length);
  let head = 0;
  while (head < shortest && old[head] === text[head]) head++;
  // Starting at the margin lets whole lines come and go, and leaves the next one untouched.
  let margin = head;
  while (old[margin - 1] === ' ' || old[margin - 1] === '\t') margin--;
  if (old[margin - 1] === '\n') head = margin;
  if (splitsPair(old, head) || splitsPair(text, head)) head--;

  let tail = 0;
  while (head + tail < shortest && old.at(-1 - tail) === text.at(-1 - tail)) tail++;
  if (splitsPair(old, old.length - tail) || splitsPair(text, text.length - tail)) tail--;
  const length = old.length - head - tail;
  return { offset: offset + head, length, text: text.slice(head, text.length - tail), path };
}

/** Whether `at` is inside a CRLF, or inside a character of two code units. */
function splitsPair(text: string, at: number): boolean {
  return at > 0 && (text.startsWith('\r\n', at - 1) || (text.codePointAt(at - 1) ?? 0) > 0xffff);
}

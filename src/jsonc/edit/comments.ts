/** Keeps the comments of a value that is removed or replaced. */

import {
  isLineComment,
  newNode,
  type SyntaxNode,
  startsLine,
  withSpace,
} from '../parse/syntax-node';
import { Scanner } from '../parse/scanner';
import { indentOf } from '../parse/space';

/** The comments between a member's key and its value. */
export function commentsInLabel({ label }: SyntaxNode): string[] {
  if (!label.includes('/')) return [];
  const scanner = new Scanner('', label);
  const comments: string[] = [];
  scanner.string();
  do {
    scanner.space();
    const comment = scanner.comment();
    if (comment !== undefined) comments.push(comment);
    else scanner.take(':');
  } while (scanner.peek() !== '');
  return comments;
}

export function commentsInValue(entry: SyntaxNode, found: string[] = []): string[] {
  for (const node of entry.inner) {
    if (node.kind === 'comment') found.push(node.text);
    for (const comment of commentsInLabel(node)) found.push(comment);
    commentsInValue(node, found);
  }
  return found;
}

/** Puts `comments` where `entry` starts, and the entry after them, with `between` between each two. */
export function afterComments(
  comments: readonly string[],
  entry: SyntaxNode,
  between: string,
): SyntaxNode[] {
  const nodes = comments.map((text) => newNode('comment', reindented(text, indentOf(between))));
  return [...nodes, entry].map((node, i) => withSpace(node, i === 0 ? entry.space : between));
}

/** Prettier lines up a block comment whose every line starts with a star, and leaves others. */
function reindented(comment: string, indent: string): string {
  const [first = '', ...others] = comment.split('\n');
  if (!others.every((line) => line.trimStart().startsWith('*'))) return comment;
  // Indentation is only ever reduced, so no line grows.
  const moved = (line: string): string =>
    line.startsWith(`${indent} `) || line.startsWith(`${indent}\t`)
      ? `${indent} ${line.trimStart()}`
      : line;
  return [first, ...others.map(moved)].join('\n');
}

/** Starts a new line after each `//` comment, which would otherwise swallow the next token. */
export function withLineCommentsEnded(nodes: readonly SyntaxNode[], margin: string): SyntaxNode[] {
  return nodes.map((node, index) => {
    const endsFile = node.kind === 'close' && node.text === '';
    const swallowed = isLineComment(nodes[index - 1]) && !startsLine(node) && !endsFile;
    return swallowed ? withSpace(node, margin) : node;
  });
}

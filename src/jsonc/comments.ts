/** Keeps the comments of a value that goes. */

import { isLineComment, newPiece, type Piece, startsLine, withSpace } from './piece';
import { Scanner } from './scanner';
import { indentOf } from './space';

/** The comments between a member's key and its value. */
export function commentsInLabel({ label }: Piece): string[] {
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

export function commentsInValue(entry: Piece, found: string[] = []): string[] {
  for (const piece of entry.inner) {
    if (piece.kind === 'comment') found.push(piece.text);
    for (const comment of commentsInLabel(piece)) found.push(comment);
    commentsInValue(piece, found);
  }
  return found;
}

/** Puts `comments` where `entry` starts, and the entry after them, with `between` between each two. */
export function afterComments(comments: readonly string[], entry: Piece, between: string): Piece[] {
  const pieces = comments.map((text) => newPiece('comment', reindented(text, indentOf(between))));
  return [...pieces, entry].map((piece, i) => withSpace(piece, i === 0 ? entry.space : between));
}

/** Prettier lines up a block comment whose every line starts with a star, and leaves others. */
function reindented(comment: string, indent: string): string {
  const [first = '', ...others] = comment.split('\n');
  if (!others.every((line) => line.trimStart().startsWith('*'))) return comment;
  // It only ever moves outwards, so no line grows.
  const moved = (line: string): string =>
    line.startsWith(`${indent} `) || line.startsWith(`${indent}\t`)
      ? `${indent} ${line.trimStart()}`
      : line;
  return [first, ...others.map(moved)].join('\n');
}

/** Whatever has come to follow a line comment must not be part of it. */
export function withLineCommentsEnded(pieces: readonly Piece[], margin: string): Piece[] {
  return pieces.map((piece, index) => {
    const endsFile = piece.kind === 'close' && piece.text === '';
    const swallowed = isLineComment(pieces[index - 1]) && !startsLine(piece) && !endsFile;
    return swallowed ? withSpace(piece, margin) : piece;
  });
}

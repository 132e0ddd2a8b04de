/** Takes entries out of a container's pieces and puts others in, around the comments. */

import { isEntry, newPiece, type Piece, startsLine, withSpace } from './piece';
import {
  afterFirstLine,
  firstLine,
  firstLineEnd,
  hasBlankLine,
  hasLineEnd,
  indentOf,
  withoutIndent,
} from './space';

/** The spaces that a new entry of one container takes. */
export interface Spacing {
  readonly lineEnd: string;
  readonly indent: string;
  readonly afterComma: string;
  readonly inBrackets: string;
}

/** Each entry takes its comma along. */
export function withoutEntries(pieces: readonly Piece[], removed: ReadonlySet<Piece>): Piece[] {
  const kept: Piece[] = [];
  let removing = false;
  /** The space before the pieces that have just gone. */
  let left: string | undefined;
  for (const piece of pieces) {
    if (isEntry(piece)) removing = removed.has(piece);
    const space = left === undefined ? piece.space : closeUp(left, piece, kept.length === 0);
    if (removing && isEntry(piece)) {
      left = space;
    } else if (!removing || piece.kind !== 'comma') {
      kept.push(withSpace(piece, space));
      left = undefined;
    }
  }
  return kept;
}

/** The one space that stands for `left`, before something removed, and that of the `next` piece. */
function closeUp(left: string, next: Piece, atStart: boolean): string {
  const right = next.space;
  const atEnd = next.kind === 'close';
  if (!hasLineEnd(left)) return hasLineEnd(right) || atEnd ? right : left;
  if (!hasLineEnd(right)) return atEnd ? right : left;
  // A blank line stays between two entries, but not next to a bracket.
  const keepsLeft = !atEnd && (atStart || hasBlankLine(left));
  if (!keepsLeft) return firstLine(left) + afterFirstLine(right);
  return withoutIndent(left) + indentOf(right);
}

/** `added` has the new entries by the index of the entry that they come before. No commas yet. */
export function withEntries(
  pieces: readonly Piece[],
  added: ReadonlyMap<number, readonly Piece[]>,
  spacing: Spacing,
): Piece[] {
  const places = insertionPlaces(pieces);
  const addedAt = new Map([...added].map(([entry, entries]) => [places[entry], entries]));
  const lastEntry = pieces.findLast(isEntry);
  return pieces.flatMap((next, index) => {
    const entries = addedAt.get(index);
    if (entries === undefined) return next;
    const { indent, afterComma, inBrackets } = spacing;
    const spaced = (first: string, others: string): Piece[] =>
      entries.map((entry, i) => withSpace(entry, i === 0 ? first : others));

    const lineEnd = firstLineEnd(next.space);
    if (lineEnd !== undefined) {
      const lines = spaced(firstLine(next.space) + indent, lineEnd + indent);
      return [...lines, withSpace(next, lineEnd + afterFirstLine(next.space))];
    }
    if (next.kind === 'close' && lastEntry && startsLine(lastEntry)) {
      return [...spaced(spacing.lineEnd + indent, spacing.lineEnd + indent), next];
    }
    if (index > 0) return [...spaced(afterComma, afterComma), next];
    return next.kind === 'close'
      ? [...spaced(inBrackets, afterComma), withSpace(next, inBrackets)]
      : [...spaced(next.space, afterComma), withSpace(next, afterComma)];
  });
}

/**
 * For each entry, and then for the end, the index of the piece before which new entries go: after
 * the comments on the line of the entry before, and ahead of those that lead to the next.
 */
function insertionPlaces(pieces: readonly Piece[]): number[] {
  const places: number[] = [];
  let afterComma = 0;
  let firstOnNewLine: number | undefined;
  pieces.forEach((piece, index) => {
    if (startsLine(piece)) firstOnNewLine ??= index;
    if (isEntry(piece)) places.push(firstOnNewLine ?? afterComma);
    if (piece.kind === 'comma') [afterComma, firstOnNewLine] = [index + 1, undefined];
  });
  return [...places, pieces.length - 1];
}

/** Gives each entry its comma, and the last one only if `trailing`. */
export function withCommas(pieces: readonly Piece[], trailing: boolean): Piece[] {
  const last = pieces.findLastIndex(isEntry);
  const commasBefore = new Set<number>();
  pieces.forEach((piece, index) => {
    if (!isEntry(piece) || (index === last && !trailing)) return;
    if (pieces[skip(pieces, index + 1, ({ kind }) => kind === 'comment')]?.kind === 'comma') return;
    // Prettier puts the comma after a block comment on the entry's line.
    commasBefore.add(
      skip(pieces, index + 1, (next) => next.text.startsWith('/*') && !startsLine(next)),
    );
  });
  return pieces.flatMap((piece, index) => {
    if (piece.kind === 'comma' && index > last && !trailing) return [];
    return commasBefore.has(index) ? [newPiece('comma', ','), piece] : piece;
  });
}

/** The first index from `start` on whose piece `passes` does not hold for. */
function skip(pieces: readonly Piece[], start: number, passes: (piece: Piece) => boolean): number {
  let index = start;
  for (let piece = pieces[index]; piece && passes(piece); piece = pieces[index]) index++;
  return index;
}

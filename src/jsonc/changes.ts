import { afterComments, commentsInLabel, commentsInValue, withLineCommentsEnded } from './comments';
import { type Spacing, withCommas, withEntries, withoutEntries } from './entries';
import { hasTrailingComma, isBroken, isEntry, type Piece, startsLine, withSpace } from './piece';
import { indentOf } from './space';
import type { Style } from './style';

/** What becomes of one container's entries. */
export interface Changes {
  readonly replaced: Map<Piece, Piece>;
  readonly removed: Set<Piece>;
  /** By the number of remaining entries that come before them. */
  readonly added: Map<number, Piece[]>;
}

export function noChanges(): Changes {
  return { replaced: new Map(), removed: new Set(), added: new Map() };
}

export function apply(
  container: Piece,
  { replaced, removed, added }: Changes,
  style: Style,
): Piece {
  const spacing = spacingOf(container, style);
  const margin = spacing.lineEnd + spacing.indent;
  const between = isBroken(container) ? margin : ' ';
  const leaving = new Set<Piece>();
  const inner: Piece[] = [];
  for (const old of container.inner) {
    const piece = replaced.get(old) ?? old;
    if (!removed.has(old) && piece.kind === old.kind) {
      inner.push(piece);
      continue;
    }
    // The comments inside a value that goes move out, to where it stood. They get lines of their
    // own, since Prettier would join two that share a line to the next entry.
    const comments = commentsInValue(old, removed.has(old) ? commentsInLabel(old) : []);
    const crowded = inner.at(-1)?.kind === 'comment' && !startsLine(piece);
    const apart = crowded && (removed.has(old) || comments.length > 0);
    const entry = apart ? withSpace(piece, between) : piece;
    for (const moved of afterComments(comments, entry, between)) inner.push(moved);
    if (removed.has(old)) leaving.add(inner.at(-1) ?? old);
  }

  const wasEmpty = !container.inner.some(isEntry);
  let pieces = removed.size > 0 ? withoutEntries(inner, leaving) : inner;
  if (added.size > 0) pieces = withEntries(pieces, added, spacing);
  if (removed.size + added.size > 0) {
    const trailing = wasEmpty
      ? style.trailingCommas && isBroken(container)
      : hasTrailingComma(container);
    pieces = withCommas(pieces, trailing);
  }
  pieces =
    pieces.length === 1
      ? pieces.map((close) => withSpace(close, ''))
      : withLineCommentsEnded(pieces, margin);
  return { ...container, inner: pieces, fresh: wasEmpty };
}

function spacingOf({ kind, inner }: Piece, style: Style): Spacing {
  const model = inner.findLast((piece) => isEntry(piece) && startsLine(piece));
  const close = inner.at(-1);
  const outer = close && startsLine(close) ? indentOf(close.space) : '';
  return {
    lineEnd: style.lineEnd,
    indent: model ? indentOf(model.space) : outer + style.indent,
    afterComma: style.afterComma,
    inBrackets: kind === 'object' ? style.inBraces : '',
  };
}

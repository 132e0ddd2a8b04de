import { align } from './align';
import { afterComments, commentsInLabel, commentsInValue, withLineCommentsEnded } from './comments';
import { type Spacing, withCommas, withEntries, withoutEntries } from './entries';
import { onOneLine } from './one-line';
import { hasTrailingComma, isEntry, newPiece, type Piece, startsLine, withSpace } from './piece';
import { indentOf } from './space';
import type { Style } from './style';
import { isArray, isObject, type Json, type JsonArray, type JsonObject, member } from './value';

/** What becomes of one container's entries. */
interface Changes {
  /** The pieces that take an entry's place. */
  readonly replaced: Map<Piece, readonly Piece[]>;
  readonly removed: Set<Piece>;
  /** By the number of remaining entries that come before them. */
  readonly added: Map<number, Piece[]>;
}

/** The tree of a file that held `before`, changed to hold `after`. It is not yet laid out. */
export function merge(file: Piece, before: Json, after: Json, style: Style): Piece {
  const inner = file.inner.flatMap((piece) =>
    isEntry(piece) ? (mergeEntry(piece, before, after, style) ?? piece) : piece,
  );
  const spacing = { ...spacingOf(file, style), indent: '' };
  // The file may end in a line comment.
  const ended = withLineCommentsEnded(inner.slice(0, -1), spacing);
  return { ...file, inner: [...ended, ...inner.slice(-1)] };
}

/** Gives `undefined` where the entry stays as it is. */
function mergeEntry(
  entry: Piece,
  before: Json | undefined,
  after: Json,
  style: Style,
): Piece[] | undefined {
  if (before === after) return undefined;
  let changes: Changes;
  if (isObject(before) && isObject(after)) {
    changes = objectChanges(entry, before, after, style);
  } else if (isArray(before) && isArray(after)) {
    changes = arrayChanges(entry, before, after, style);
  } else {
    const { space, label, key, start, end } = entry;
    const replacement = { ...build(after, style), space, label, key, start, end };
    return afterComments(commentsInValue(entry), replacement);
  }
  const { replaced, removed, added } = changes;
  return replaced.size + removed.size + added.size > 0 ? [apply(entry, changes, style)] : undefined;
}

function objectChanges(
  object: Piece,
  before: JsonObject,
  after: JsonObject,
  style: Style,
): Changes {
  const changes: Changes = { replaced: new Map(), removed: new Set(), added: new Map() };
  const entries = object.inner.filter(isEntry);
  const lastOfKey = new Map(entries.map((entry) => [entry.key, entry]));
  for (const entry of entries) {
    const key = entry.key ?? '';
    const value = member(after, key);
    if (value === undefined) {
      changes.removed.add(entry);
    } else if (entry === lastOfKey.get(key)) {
      const pieces = mergeEntry(entry, before[key], value, style);
      if (pieces) changes.replaced.set(entry, pieces);
    }
  }
  const members = Object.entries(after).filter(([key]) => !lastOfKey.has(key));
  if (members.length > 0) {
    changes.added.set(entries.length - changes.removed.size, buildMembers(members, style));
  }
  return changes;
}

function arrayChanges(array: Piece, before: JsonArray, after: JsonArray, style: Style): Changes {
  const changes: Changes = { replaced: new Map(), removed: new Set(), added: new Map() };
  const pairs = align(before, after);
  let [kept, next] = [0, 0];
  const addUpTo = (end: number): void => {
    if (end === next) return;
    changes.added.set(
      kept,
      after.slice(next, end).map((value) => build(value, style)),
    );
  };
  array.inner.filter(isEntry).forEach((entry, from) => {
    const to = pairs.get(from);
    if (to === undefined) {
      changes.removed.add(entry);
      return;
    }
    addUpTo(to);
    [kept, next] = [kept + 1, to + 1];
    const pieces = mergeEntry(entry, before[from], after[to] ?? null, style);
    if (pieces) changes.replaced.set(entry, pieces);
  });
  addUpTo(after.length);
  return changes;
}

function apply(container: Piece, { replaced, removed, added }: Changes, style: Style): Piece {
  const spacing = spacingOf(container, style);
  const leaving = new Set<Piece>();
  let inner = container.inner.flatMap((piece) => {
    if (!removed.has(piece)) return replaced.get(piece) ?? piece;
    const pieces = afterComments(commentsInValue(piece, commentsInLabel(piece)), piece);
    leaving.add(pieces.at(-1) ?? piece);
    return pieces;
  });
  if (removed.size > 0) inner = withoutEntries(inner, leaving);
  if (added.size > 0) inner = withEntries(inner, added, spacing);

  const wasEmpty = !container.inner.some(isEntry);
  const trailing = wasEmpty
    ? style.trailingCommas && inner.some(startsLine)
    : hasTrailingComma(container);
  if (removed.size + added.size > 0) inner = withCommas(inner, trailing);
  inner = withLineCommentsEnded(inner, spacing);
  if (inner.length === 1) inner = inner.map((close) => withSpace(close, ''));
  return wasEmpty ? { ...container, inner, fresh: true } : { ...container, inner };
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

/** A new value, on one line. */
function build(value: Json, style: Style): Piece {
  if (!isArray(value) && !isObject(value)) return newPiece('scalar', JSON.stringify(value));
  const [kind, open, close, entries] = isArray(value)
    ? (['array', '[', ']', value.map((element) => build(element, style))] as const)
    : (['object', '{', '}', buildMembers(Object.entries(value), style)] as const);
  const inner = withCommas([...entries, newPiece('close', close)], false);
  return onOneLine({ ...newPiece(kind, open, inner), fresh: true }, style);
}

function buildMembers(members: readonly [string, Json][], style: Style): Piece[] {
  return members.map(([key, value]) => ({
    ...build(value, style),
    key,
    label: JSON.stringify(key) + style.colon,
  }));
}

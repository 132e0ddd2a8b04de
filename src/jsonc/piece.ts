import { hasLineEnd } from './space';
import type { Json } from './value';

export type PieceKind = 'file' | 'object' | 'array' | 'scalar' | 'comma' | 'comment' | 'close';

/**
 * A node of a syntax tree that loses nothing: `space`, `label`, `text` and the `inner` pieces, in
 * that order, are the file's characters. An edit copies what it changes and shares the rest.
 */
export interface Piece {
  readonly kind: PieceKind;
  /** The white space before it. */
  readonly space: string;
  /** Of an object's member: all from the key's first quote up to the value. */
  readonly label: string;
  /** The token. A container has its opening bracket here, and the file its byte-order mark. */
  readonly text: string;
  /** Entries, commas and comments, and last a `close`. Empty for all but containers and the file. */
  readonly inner: readonly Piece[];
  readonly key: string | undefined;
  /** Where it is in the parsed text, without its `space`. All three are `NOWHERE` if it is new. */
  readonly start: number;
  readonly end: number;
  readonly line: number;
  /** A container whose first entries an edit has just added, so that it has no layout to keep. */
  readonly fresh: boolean;
}

export const NOWHERE = -1;
export const NO_PIECES: readonly Piece[] = [];

export function newPiece(kind: PieceKind, text: string, inner = NO_PIECES): Piece {
  const [start, end, line] = [NOWHERE, NOWHERE, NOWHERE];
  return {
    kind,
    space: '',
    label: '',
    text,
    inner,
    key: undefined,
    start,
    end,
    line,
    fresh: false,
  };
}

export function withSpace(piece: Piece, space: string): Piece {
  return piece.space === space ? piece : { ...piece, space };
}

export function withInner(piece: Piece, inner: readonly Piece[]): Piece {
  const same = inner.length === piece.inner.length && inner.every((p, i) => p === piece.inner[i]);
  return same ? piece : { ...piece, inner };
}

export function isContainer({ kind }: Piece): boolean {
  return kind === 'object' || kind === 'array';
}

/** A member of an object, an element of an array, or the file's one value. */
export function isEntry(piece: Piece): boolean {
  return piece.kind === 'scalar' || isContainer(piece);
}

export function isLineComment(piece: Piece | undefined): boolean {
  return piece?.kind === 'comment' && piece.text.startsWith('//');
}

export function startsLine(piece: Piece): boolean {
  return hasLineEnd(piece.space);
}

/** Whether a line ends between the container's own pieces. */
export function isBroken(container: Piece): boolean {
  return container.inner.some(startsLine);
}

export function hasTrailingComma(container: Piece): boolean {
  return (
    container.inner.findLast((piece) => piece.kind === 'comma' || isEntry(piece))?.kind === 'comma'
  );
}

/** The piece's characters, without the space before it. */
export function textOf(piece: Piece): string {
  let text = piece.label + piece.text;
  for (const child of piece.inner) text += child.space + textOf(child);
  return text;
}

export function valueOf(piece: Piece): Json {
  if (piece.kind === 'scalar') return JSON.parse(piece.text) as Json;
  const entries = piece.inner.filter(isEntry);
  if (piece.kind === 'object') {
    // Unlike an assignment, this makes `__proto__` an ordinary key.
    return Object.fromEntries(entries.map((entry) => [entry.key ?? '', valueOf(entry)]));
  }
  const values = entries.map(valueOf);
  return piece.kind === 'array' ? values : (values[0] ?? null);
}

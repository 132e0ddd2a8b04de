/** A container on one line: whether Prettier allows it, how wide it is, and making it so. */

import {
  hasTrailingComma,
  isContainer,
  isEntry,
  isLineComment,
  type Piece,
  startsLine,
  withInner,
  withSpace,
} from './piece';
import { hasBlankLine, hasLineEnd } from './space';
import type { Style } from './style';
import { textWidth } from './width';

/** Without its label. `Infinity` where it has to break, or is wider than `room`. */
export function widthOnOneLine(piece: Piece, style: Style, room: number): number {
  if (!isContainer(piece)) return textWidth(piece.text);
  if (piece.inner.length > room || mustBreak(piece, style)) return Infinity;
  const inner = withoutTrailingComma(piece);
  let width = 1;
  for (const [index, child] of inner.entries()) {
    width += spaceOnOneLine(piece, inner, index, style).length + textWidth(child.label);
    width += widthOnOneLine(child, style, room - width);
    if (width > room) return Infinity;
  }
  return width;
}

export function onOneLine(piece: Piece, style: Style): Piece {
  if (!isContainer(piece)) return piece;
  const joined = withoutTrailingComma(piece).map((child, index, inner) =>
    withSpace(onOneLine(child, style), spaceOnOneLine(piece, inner, index, style)),
  );
  return withInner(piece, joined);
}

export function isNumberList(container: Piece): boolean {
  return (
    container.kind === 'array' &&
    container.inner.some(isEntry) &&
    container.inner.every((piece) => !isEntry(piece) || /^[-\d]/.test(piece.text))
  );
}

function spaceOnOneLine(
  container: Piece,
  inner: readonly Piece[],
  index: number,
  style: Style,
): string {
  if (index > 0 && index < inner.length - 1) {
    if (inner[index]?.kind === 'comma') return '';
    return inner[index - 1]?.kind === 'comma' ? style.afterComma : ' ';
  }
  return container.kind === 'object' && inner.some(isEntry) ? style.inBraces : '';
}

function withoutTrailingComma(container: Piece): readonly Piece[] {
  const { inner } = container;
  if (!hasTrailingComma(container)) return inner;
  return inner.toSpliced(
    inner.findLastIndex(({ kind }) => kind === 'comma'),
    1,
  );
}

function mustBreak(container: Piece, style: Style): boolean {
  const { inner, kind } = container;
  const first = inner.findIndex(isEntry);
  if (first < 0 && inner.length > 2) return true;
  if (kind === 'object' && style.objectWrap === 'preserve') {
    if (inner.some((piece, index) => index <= first && startsLine(piece))) return true;
  }
  if (kind === 'object' || isNumberList(container)) {
    if (inner.some((piece, index) => index > first && hasBlankLine(piece.space))) return true;
  }
  return inner.some(holdsLineEnd) || (kind === 'array' && isTable(inner.filter(isEntry)));
}

function holdsLineEnd(piece: Piece, index: number, inner: readonly Piece[]): boolean {
  if (piece.kind !== 'comment') return hasLineEnd(piece.label);
  if (isLineComment(piece) || hasLineEnd(piece.text)) return true;
  // A block comment keeps a line of its own, unless the container holds nothing else.
  const next = inner[index + 1];
  return inner.length > 2 && startsLine(piece) && next !== undefined && startsLine(next);
}

/** Several objects, or several arrays, of several entries each: Prettier gives each a line. */
function isTable(rows: readonly Piece[]): boolean {
  return (
    rows.length > 1 &&
    rows.every((row) => row.kind === rows[0]?.kind && row.inner.filter(isEntry).length > 1)
  );
}

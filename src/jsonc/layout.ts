import { withCommas } from './entries';
import { isNumberList, onOneLine, widthOnOneLine } from './one-line';
import {
  isBroken,
  isContainer,
  isEntry,
  type Piece,
  startsLine,
  withInner,
  withSpace,
} from './piece';
import { hasBlankLine, marginOf } from './space';
import type { Style } from './style';
import { indentWidth, textWidth } from './width';

/** Where a container stands. */
interface Place {
  /** The line end and indentation of its line. */
  readonly margin: string;
  /** The columns that the rest of that line leaves for it. */
  readonly room: number;
  /** Whether its parent has all on one line. */
  readonly inline: boolean;
}

/** Decides which containers take one line and which several. Gives `file` itself if none moves. */
export function layOut(file: Piece, style: Style): Piece {
  return layOutEntries(file, style.lineEnd, style);
}

function layOutEntries(container: Piece, outerMargin: string, style: Style): Piece {
  const inline = container.kind !== 'file' && !isBroken(container);
  let [line, margin] = [outerMargin, outerMargin];
  const inner = container.inner.map((piece, index) => {
    if (piece.space !== line && startsLine(piece))
      [line, margin] = [piece.space, marginOf(piece.space)];
    if (!isContainer(piece) || piece.inner.length === 1) return piece;
    const taken = indentWidth(margin, style.tabWidth) + widthAround(container.inner, index);
    return layOutContainer(piece, { margin, room: style.printWidth - taken, inline }, style);
  });
  return withInner(container, inner);
}

function layOutContainer(container: Piece, place: Place, style: Style): Piece {
  const free = style.wrapping === 'prettier' || (container.fresh && !place.inline);
  if (!free) return layOutEntries(container, place.margin, style);
  if (takesOneLine(container, place, style)) return onOneLine(container, style);
  return layOutEntries(onSeveralLines(container, place.margin, style), place.margin, style);
}

function takesOneLine(container: Piece, place: Place, style: Style): boolean {
  if (style.wrapping === 'expanded') return false;
  // Prettier takes a new object either way. People and Nx expand all but those in a list.
  const byHabit = container.fresh && container.kind === 'object' && style.objectWrap === 'preserve';
  if (byHabit && (container.label !== '' || place.margin === style.lineEnd)) return false;
  return widthOnOneLine(container, style, place.room) < Infinity;
}

/** Only so many neighbours are counted, which keeps a very long line from taking quadratic time. */
const NEIGHBOURS = 8;

/** Of the label, the comma and the block comments on an entry's line. */
function widthAround(inner: readonly Piece[], index: number): number {
  let width = textWidth(inner[index]?.label ?? '');
  for (let at = index; at > index - NEIGHBOURS; at--) {
    const [previous, piece] = [inner[at - 1], inner[at]];
    if (previous?.kind !== 'comment' || !piece || startsLine(piece)) break;
    width += textWidth(previous.text) + 1;
  }
  for (let at = index + 1; at < index + NEIGHBOURS; at++) {
    const piece = inner[at];
    if (piece?.kind === 'comma') return width + 1;
    if (!piece?.text.startsWith('/*') || startsLine(piece)) break;
    width += textWidth(piece.text) + 1;
  }
  return width;
}

/** Adds the line ends that are missing, and leaves those that are there. */
function onSeveralLines(container: Piece, margin: string, style: Style): Piece {
  const entryMargin = margin + style.indent;
  const onItsLine = (piece: Piece): Piece =>
    startsLine(piece) ? piece : withSpace(piece, piece.kind === 'close' ? margin : entryMargin);
  if (!container.inner.some(isEntry)) return withInner(container, container.inner.map(onItsLine));

  const pieces = isBroken(container)
    ? container.inner
    : withCommas(container.inner, style.trailingCommas);
  const filled = style.wrapping !== 'expanded' && isNumberList(container);
  if (filled && pieces.every(({ kind }) => kind !== 'comment')) {
    return withInner(container, fill(pieces, margin, style));
  }
  if (filled && isBroken(container)) return container;

  // Whether the line for the next entry is still to be started. Its comments come along.
  let due = true;
  const inner = pieces.map((piece, index) => {
    const trails = piece.kind === 'comment' && index > 0 && endsLine(pieces, index);
    const starts = piece.kind === 'close' || (due && !trails && piece.kind !== 'comma');
    due = piece.kind === 'comma' || (due && !starts && !startsLine(piece));
    return starts ? onItsLine(piece) : piece;
  });
  return withInner(container, inner);
}

function endsLine(pieces: readonly Piece[], index: number): boolean {
  const next = pieces[index + 1];
  return next !== undefined && startsLine(next);
}

/** Prettier sets numbers like the words of a paragraph. */
function fill(pieces: readonly Piece[], margin: string, style: Style): Piece[] {
  const entryMargin = margin + style.indent;
  let column = Infinity;
  return pieces.map((piece, index) => {
    if (!isEntry(piece)) return withSpace(piece, piece.kind === 'close' ? margin : '');
    const width = piece.text.length + (pieces[index + 1]?.kind === 'comma' ? 1 : 0);
    column += 1 + width;
    const apart = hasBlankLine(piece.space);
    if (index > 0 && column <= style.printWidth && !apart) return withSpace(piece, ' ');
    column = indentWidth(entryMargin, style.tabWidth) + width;
    return apart ? piece : withSpace(piece, entryMargin);
  });
}

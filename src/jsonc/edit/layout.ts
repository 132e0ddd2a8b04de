import { withCommas } from './entries';
import { isNumberList, onOneLine, widthOnOneLine } from './one-line';
import {
  isBroken,
  isContainer,
  isEntry,
  type SyntaxNode,
  startsLine,
  withInner,
  withSpace,
} from '../parse/syntax-node';
import { hasBlankLine, marginOf } from '../parse/space';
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
export function layOut(file: SyntaxNode, style: Style): SyntaxNode {
  return layOutEntries(file, style.lineEnd, style);
}

function layOutEntries(container: SyntaxNode, outerMargin: string, style: Style): SyntaxNode {
  const inline = container.kind !== 'file' && !isBroken(container);
  let [line, margin] = [outerMargin, outerMargin];
  const inner = container.inner.map((node, index) => {
    if (node.space !== line && startsLine(node))
      [line, margin] = [node.space, marginOf(node.space)];
    if (!isContainer(node) || node.inner.length === 1) return node;
    const taken = indentWidth(margin, style.tabWidth) + widthAround(container.inner, index);
    return layOutContainer(node, { margin, room: style.printWidth - taken, inline }, style);
  });
  return withInner(container, inner);
}

function layOutContainer(container: SyntaxNode, place: Place, style: Style): SyntaxNode {
  const free = style.wrapping === 'prettier' || (container.fresh && !place.inline);
  if (!free) return layOutEntries(container, place.margin, style);
  if (takesOneLine(container, place, style)) return onOneLine(container, style);
  return layOutEntries(onSeveralLines(container, place.margin, style), place.margin, style);
}

function takesOneLine(container: SyntaxNode, place: Place, style: Style): boolean {
  if (style.wrapping === 'expanded') return false;
  // Prettier takes a new object either way. People and Nx expand all but those in a list.
  const mayExpand =
    container.fresh && container.kind === 'object' && style.objectWrap === 'preserve';
  if (mayExpand && (container.label !== '' || place.margin === style.lineEnd)) return false;
  return widthOnOneLine(container, style, place.room) < Infinity;
}

/** Only so many neighbours are counted, which keeps a very long line from taking quadratic time. */
const NEIGHBOURS = 8;

/** The width of the label, the comma and the block comments on an entry's line. */
function widthAround(inner: readonly SyntaxNode[], index: number): number {
  let width = textWidth(inner[index]?.label ?? '');
  for (let at = index; at > index - NEIGHBOURS; at--) {
    const [previous, node] = [inner[at - 1], inner[at]];
    if (previous?.kind !== 'comment' || !node || startsLine(node)) break;
    width += textWidth(previous.text) + 1;
  }
  for (let at = index + 1; at < index + NEIGHBOURS; at++) {
    const node = inner[at];
    if (node?.kind === 'comma') return width + 1;
    if (!node?.text.startsWith('/*') || startsLine(node)) break;
    width += textWidth(node.text) + 1;
  }
  return width;
}

/** Adds the line ends that are missing, and leaves those that are there. */
function onSeveralLines(container: SyntaxNode, margin: string, style: Style): SyntaxNode {
  const entryMargin = margin + style.indent;
  const onItsLine = (node: SyntaxNode): SyntaxNode =>
    startsLine(node) ? node : withSpace(node, node.kind === 'close' ? margin : entryMargin);
  if (!container.inner.some(isEntry)) return withInner(container, container.inner.map(onItsLine));

  const nodes = isBroken(container)
    ? container.inner
    : withCommas(container.inner, style.trailingCommas);
  const filled = style.wrapping !== 'expanded' && isNumberList(container);
  if (filled && nodes.every(({ kind }) => kind !== 'comment')) {
    return withInner(container, fill(nodes, margin, style));
  }
  if (filled && isBroken(container)) return container;

  // Whether the line for the next entry is still to be started. Its comments come along.
  let due = true;
  const inner = nodes.map((node, index) => {
    const trails = node.kind === 'comment' && index > 0 && endsLine(nodes, index);
    const starts = node.kind === 'close' || (due && !trails && node.kind !== 'comma');
    due = node.kind === 'comma' || (due && !starts && !startsLine(node));
    return starts ? onItsLine(node) : node;
  });
  return withInner(container, inner);
}

function endsLine(nodes: readonly SyntaxNode[], index: number): boolean {
  const next = nodes[index + 1];
  return next !== undefined && startsLine(next);
}

/** Prettier fills each line of a list of numbers, as it would a paragraph. */
function fill(nodes: readonly SyntaxNode[], margin: string, style: Style): SyntaxNode[] {
  const entryMargin = margin + style.indent;
  let column = Infinity;
  return nodes.map((node, index) => {
    if (!isEntry(node)) return withSpace(node, node.kind === 'close' ? margin : '');
    const width = node.text.length + (nodes[index + 1]?.kind === 'comma' ? 1 : 0);
    column += 1 + width;
    const apart = hasBlankLine(node.space);
    if (index > 0 && column <= style.printWidth && !apart) return withSpace(node, ' ');
    column = indentWidth(entryMargin, style.tabWidth) + width;
    return apart ? node : withSpace(node, entryMargin);
  });
}

/** A container on one line: whether Prettier allows it, how wide it is, and making it so. */

import {
  hasTrailingComma,
  isContainer,
  isEntry,
  isLineComment,
  type SyntaxNode,
  startsLine,
  withInner,
  withSpace,
} from '../parse/syntax-node';
import { hasBlankLine, hasLineEnd } from '../parse/space';
import type { Style } from './style';
import { textWidth } from './width';

/** Without its label. `Infinity` where it has to break, or is wider than `room`. */
export function widthOnOneLine(node: SyntaxNode, style: Style, room: number): number {
  if (!isContainer(node)) return textWidth(node.text);
  if (node.inner.length > room || mustBreak(node, style)) return Infinity;
  const inner = withoutTrailingComma(node);
  let width = 1;
  for (const [index, child] of inner.entries()) {
    width += spaceOnOneLine(node, inner, index, style).length + textWidth(child.label);
    width += widthOnOneLine(child, style, room - width);
    if (width > room) return Infinity;
  }
  return width;
}

export function onOneLine(node: SyntaxNode, style: Style): SyntaxNode {
  if (!isContainer(node)) return node;
  const joined = withoutTrailingComma(node).map((child, index, inner) =>
    withSpace(onOneLine(child, style), spaceOnOneLine(node, inner, index, style)),
  );
  return withInner(node, joined);
}

export function isNumberList(container: SyntaxNode): boolean {
  return (
    container.kind === 'array' &&
    container.inner.some(isEntry) &&
    container.inner.every((node) => !isEntry(node) || /^[-\d]/.test(node.text))
  );
}

function spaceOnOneLine(
  container: SyntaxNode,
  inner: readonly SyntaxNode[],
  index: number,
  style: Style,
): string {
  if (index > 0 && index < inner.length - 1) {
    if (inner[index]?.kind === 'comma') return '';
    return inner[index - 1]?.kind === 'comma' ? style.afterComma : ' ';
  }
  return container.kind === 'object' && inner.some(isEntry) ? style.inBraces : '';
}

function withoutTrailingComma(container: SyntaxNode): readonly SyntaxNode[] {
  const { inner } = container;
  if (!hasTrailingComma(container)) return inner;
  return inner.toSpliced(
    inner.findLastIndex(({ kind }) => kind === 'comma'),
    1,
  );
}

function mustBreak(container: SyntaxNode, style: Style): boolean {
  const { inner, kind } = container;
  const first = inner.findIndex(isEntry);
  if (first < 0 && inner.length > 2) return true;
  if (kind === 'object' && style.objectWrap === 'preserve') {
    if (inner.some((node, index) => index <= first && startsLine(node))) return true;
  }
  if (kind === 'object' || isNumberList(container)) {
    if (inner.some((node, index) => index > first && hasBlankLine(node.space))) return true;
  }
  return inner.some(holdsLineEnd) || (kind === 'array' && isTable(inner.filter(isEntry)));
}

function holdsLineEnd(node: SyntaxNode, index: number, inner: readonly SyntaxNode[]): boolean {
  if (node.kind !== 'comment') return hasLineEnd(node.label);
  if (isLineComment(node) || hasLineEnd(node.text)) return true;
  // A block comment keeps a line of its own, unless the container holds nothing else.
  const next = inner[index + 1];
  return inner.length > 2 && startsLine(node) && next !== undefined && startsLine(next);
}

/** Several objects, or several arrays, of several entries each: Prettier gives each a line. */
function isTable(rows: readonly SyntaxNode[]): boolean {
  return (
    rows.length > 1 &&
    rows.every((row) => row.kind === rows[0]?.kind && row.inner.filter(isEntry).length > 1)
  );
}

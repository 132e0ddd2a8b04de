import { hasLineEnd } from './space';
import type { Json } from '../value';

export type SyntaxKind = 'file' | 'object' | 'array' | 'scalar' | 'comma' | 'comment' | 'close';

/**
 * A node of a syntax tree that loses nothing: `space`, `label`, `text` and the `inner` nodes, in
 * that order, are the file's characters. An edit copies what it changes and shares the rest.
 */
export interface SyntaxNode {
  readonly kind: SyntaxKind;
  /** The white space before it. */
  readonly space: string;
  /** Of an object's member: all from the key's first quote up to the value. */
  readonly label: string;
  /** The token. A container has its opening bracket here, and the file its byte-order mark. */
  readonly text: string;
  /** Entries, commas and comments, and last a `close`. Empty for all but containers and the file. */
  readonly inner: readonly SyntaxNode[];
  readonly key: string | undefined;
  /** Where it is in the parsed text, without its `space`. All three are `NOWHERE` if it is new. */
  readonly start: number;
  readonly end: number;
  readonly line: number;
  /** A container whose first entries an edit has just added, so that it has no layout to keep. */
  readonly fresh: boolean;
}

export const NOWHERE = -1;
export const NO_NODES: readonly SyntaxNode[] = [];

export function newNode(kind: SyntaxKind, text: string, inner = NO_NODES): SyntaxNode {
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

export function withSpace(node: SyntaxNode, space: string): SyntaxNode {
  return node.space === space ? node : { ...node, space };
}

export function withInner(node: SyntaxNode, inner: readonly SyntaxNode[]): SyntaxNode {
  const same = inner.length === node.inner.length && inner.every((p, i) => p === node.inner[i]);
  return same ? node : { ...node, inner };
}

export function isContainer({ kind }: SyntaxNode): boolean {
  return kind === 'object' || kind === 'array';
}

/** A member of an object, an element of an array, or the file's one value. */
export function isEntry(node: SyntaxNode): boolean {
  return node.kind === 'scalar' || isContainer(node);
}

export function isLineComment(node: SyntaxNode | undefined): boolean {
  return node?.kind === 'comment' && node.text.startsWith('//');
}

export function startsLine(node: SyntaxNode): boolean {
  return hasLineEnd(node.space);
}

/** Whether a line ends between the container's own nodes. */
export function isBroken(container: SyntaxNode): boolean {
  return container.inner.some(startsLine);
}

export function hasTrailingComma(container: SyntaxNode): boolean {
  return (
    container.inner.findLast((node) => node.kind === 'comma' || isEntry(node))?.kind === 'comma'
  );
}

/** The node's characters, without the space before it. */
export function textOf(node: SyntaxNode): string {
  let text = node.label + node.text;
  for (const child of node.inner) text += child.space + textOf(child);
  return text;
}

export function valueOf(node: SyntaxNode): Json {
  if (node.kind === 'scalar') return JSON.parse(node.text) as Json;
  const entries = node.inner.filter(isEntry);
  if (node.kind === 'object') {
    // Unlike an assignment, this makes `__proto__` an ordinary key.
    return Object.fromEntries(entries.map((entry) => [entry.key ?? '', valueOf(entry)]));
  }
  const values = entries.map(valueOf);
  return node.kind === 'array' ? values : (values[0] ?? null);
}

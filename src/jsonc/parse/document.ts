import { decodeText, type Encoding } from './encoding';
import { MAX_DEPTH, MAX_VALUES, parseTree } from './parser';
import { isEntry, type SyntaxNode, valueOf } from './syntax-node';
import type { Json, JsonPath } from '../value';

export interface JsonDocument {
  readonly path: string;
  /** It keeps a byte-order mark. */
  readonly text: string;
  readonly encoding: Encoding;
  readonly value: Json;
}

/** Throws `BadInput` with the line and the cause. */
export function parseDocument(path: string, bytes: Buffer): JsonDocument {
  const { text, encoding } = decodeText(bytes);
  return { path, text, encoding, value: parseValue(path, text) };
}

export function parseValue(path: string, text: string): Json {
  if (isSurelyWithinLimits(text)) {
    try {
      return JSON.parse(text) as Json;
    } catch {
      // It has comments or trailing commas, or a fault that the parser will name.
    }
  }
  return valueOf(parseTree(path, text));
}

/** `JSON.parse` is much the faster, but has no limits of its own. */
function isSurelyWithinLimits(text: string): boolean {
  if (text.length > MAX_VALUES) return false;
  let brackets = 0;
  for (const bracket of ['{', '[']) {
    for (let at = text.indexOf(bracket); at >= 0; at = text.indexOf(bracket, at + 1)) brackets++;
  }
  return brackets <= MAX_DEPTH;
}

/** Enough for `nx.json` and the two files of the project at hand. */
const KEPT_TREES = 3;
let recentTrees: { readonly document: JsonDocument; readonly tree: SyntaxNode }[] = [];

/** Parsed on demand, since most documents never need positions. */
export function treeOf(document: JsonDocument): SyntaxNode {
  const known = recentTrees.find((recent) => recent.document === document);
  const tree = known?.tree ?? parseTree(document.path, document.text);
  const others = recentTrees.filter((recent) => recent !== known);
  recentTrees = [{ document, tree }, ...others].slice(0, KEPT_TREES);
  return tree;
}

/** The line of the member's key, or of its nearest ancestor that exists. The first line is 1. */
export function lineOf(document: JsonDocument, path: JsonPath): number {
  let node = treeOf(document);
  for (const step of [0, ...path]) {
    const entry = entryAt(node, step);
    if (entry === undefined) break;
    node = entry;
  }
  return node.line;
}

/** From this many nodes on, an index pays: a container may have a finding for each entry. */
const INDEXED_LENGTH = 100;
const indexes = new WeakMap<SyntaxNode, Map<string | number, SyntaxNode>>();

function entryAt(container: SyntaxNode, step: string | number): SyntaxNode | undefined {
  const index =
    indexes.get(container) ??
    new Map(container.inner.filter(isEntry).map((entry, i) => [entry.key ?? i, entry]));
  if (container.inner.length >= INDEXED_LENGTH) indexes.set(container, index);
  return index.get(step);
}

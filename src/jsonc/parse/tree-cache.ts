import type { JsonPath } from '../value';
import { parseTree } from './parser';
import { isEntry, type SyntaxNode } from './syntax-node';

interface Source {
  readonly path: string;
  readonly text: string;
}

/** Enough for `nx.json` and the two files of the project at hand. */
const KEPT_TREES = 3;

/** A container this long keeps its index, since it may have a finding for each entry. */
const INDEXED_LENGTH = 100;

/**
 * Parses syntax trees on demand, since most files never need positions. A tree takes many times
 * the memory of its text, so only the latest few are kept.
 */
export class TreeCache {
  private recent: { readonly source: Source; readonly tree: SyntaxNode }[] = [];
  private readonly indexes = new WeakMap<SyntaxNode, Map<string | number, SyntaxNode>>();

  treeOf(source: Source): SyntaxNode {
    const known = this.recent.find((entry) => entry.source === source);
    const tree = known?.tree ?? parseTree(source.path, source.text);
    const others = this.recent.filter((entry) => entry !== known);
    this.recent = [{ source, tree }, ...others].slice(0, KEPT_TREES);
    return tree;
  }

  lineOf(source: Source, path: JsonPath): number {
    let node = this.treeOf(source);
    for (const step of [0, ...path]) {
      const entry = this.entryAt(node, step);
      if (entry === undefined) break;
      node = entry;
    }
    return node.line;
  }

  private entryAt(container: SyntaxNode, step: string | number): SyntaxNode | undefined {
    const index =
      this.indexes.get(container) ??
      new Map(container.inner.filter(isEntry).map((entry, i) => [entry.key ?? i, entry]));
    if (container.inner.length >= INDEXED_LENGTH) this.indexes.set(container, index);
    return index.get(step);
  }
}

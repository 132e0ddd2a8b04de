import type { JsonDocument } from '../parse/document';
import { isEntry, type SyntaxNode } from '../parse/syntax-node';
import { type Json, member } from '../value';

/** The digits of the number at `key` of `container`, where a file has them. */
export type NumberSpeller = (container: Json, key: string | number) => string | undefined;

/**
 * A parsed number has lost its spelling, and past 16 digits its value too. So a number that is
 * copied from one of `sources` takes its text from there. They are searched on first use.
 */
export function numberSpeller(sources: readonly JsonDocument[]): NumberSpeller {
  const byContainer = new Map<Json, Map<string | number, string>>();
  /** For a number whose object was merged into a new one. The first source wins. */
  const byMember = new Map<string, string>();
  const memberId = (key: string | number, value: Json | undefined): string =>
    `${key} ${Number(value)}`;

  function collect(node: SyntaxNode, container: Json): void {
    const entries = new Map(node.inner.filter(isEntry).map((entry, i) => [entry.key ?? i, entry]));
    for (const [key, entry] of entries) {
      const value = member(container, key) ?? null;
      if (entry.kind !== 'scalar') collect(entry, value);
      if (typeof value !== 'number') continue;
      const texts = byContainer.get(container) ?? new Map<string | number, string>();
      byContainer.set(container, texts.set(key, entry.text));
      if (!byMember.has(memberId(key, value))) byMember.set(memberId(key, value), entry.text);
    }
  }

  const unread = [...sources];
  return (container, key) => {
    for (const source of unread.splice(0)) collect(source.trees.treeOf(source), [source.value]);
    return (
      byContainer.get(container)?.get(key) ?? byMember.get(memberId(key, member(container, key)))
    );
  };
}

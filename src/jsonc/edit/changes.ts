import { afterComments, commentsInLabel, commentsInValue, withLineCommentsEnded } from './comments';
import { type Spacing, withCommas, withEntries, withoutEntries } from './entries';
import {
  hasTrailingComma,
  isBroken,
  isEntry,
  type SyntaxNode,
  startsLine,
  withSpace,
} from '../parse/syntax-node';
import { indentOf } from '../parse/space';
import type { Style } from './style';

/** What becomes of one container's entries. */
export interface Changes {
  readonly replaced: Map<SyntaxNode, SyntaxNode>;
  readonly removed: Set<SyntaxNode>;
  /** By the number of remaining entries that come before them. */
  readonly added: Map<number, SyntaxNode[]>;
}

export function noChanges(): Changes {
  return { replaced: new Map(), removed: new Set(), added: new Map() };
}

export function apply(
  container: SyntaxNode,
  { replaced, removed, added }: Changes,
  style: Style,
): SyntaxNode {
  const spacing = spacingOf(container, style);
  const margin = spacing.lineEnd + spacing.indent;
  const between = isBroken(container) ? margin : ' ';
  const leaving = new Set<SyntaxNode>();
  const inner: SyntaxNode[] = [];
  for (const old of container.inner) {
    const node = replaced.get(old) ?? old;
    if (!removed.has(old) && node.kind === old.kind) {
      inner.push(node);
      continue;
    }
    // The comments inside a removed value take its place. They get lines of their own,
    // since Prettier would join two that share a line to the next entry.
    const comments = commentsInValue(old, removed.has(old) ? commentsInLabel(old) : []);
    const crowded = inner.at(-1)?.kind === 'comment' && !startsLine(node);
    const apart = crowded && (removed.has(old) || comments.length > 0);
    const entry = apart ? withSpace(node, between) : node;
    for (const moved of afterComments(comments, entry, between)) inner.push(moved);
    if (removed.has(old)) leaving.add(inner.at(-1) ?? old);
  }

  const wasEmpty = !container.inner.some(isEntry);
  let nodes = removed.size > 0 ? withoutEntries(inner, leaving) : inner;
  if (added.size > 0) nodes = withEntries(nodes, added, spacing);
  if (removed.size + added.size > 0) {
    const trailing = wasEmpty
      ? style.trailingCommas && isBroken(container)
      : hasTrailingComma(container);
    nodes = withCommas(nodes, trailing);
  }
  nodes =
    nodes.length === 1
      ? nodes.map((close) => withSpace(close, ''))
      : withLineCommentsEnded(nodes, margin);
  return { ...container, inner: nodes, fresh: wasEmpty };
}

function spacingOf({ kind, inner }: SyntaxNode, style: Style): Spacing {
  const model = inner.findLast((node) => isEntry(node) && startsLine(node));
  const close = inner.at(-1);
  const outer = close && startsLine(close) ? indentOf(close.space) : '';
  return {
    lineEnd: style.lineEnd,
    indent: model ? indentOf(model.space) : outer + style.indent,
    afterComma: style.afterComma,
    inBrackets: kind === 'object' ? style.inBraces : '',
  };
}

/** Takes entries out of a container's nodes and puts others in, around the comments. */

import { isEntry, newNode, type SyntaxNode, startsLine, withSpace } from '../parse/syntax-node';
import {
  afterFirstLine,
  firstLine,
  firstLineEnd,
  hasBlankLine,
  hasLineEnd,
  indentOf,
  withoutIndent,
} from '../parse/space';

/** The spaces that a new entry of one container takes. */
export interface Spacing {
  readonly lineEnd: string;
  readonly indent: string;
  readonly afterComma: string;
  readonly inBrackets: string;
}

/** Removes each entry together with its comma. */
export function withoutEntries(
  nodes: readonly SyntaxNode[],
  removed: ReadonlySet<SyntaxNode>,
): SyntaxNode[] {
  const kept: SyntaxNode[] = [];
  let removing = false;
  /** The space before the nodes that were just removed. */
  let left: string | undefined;
  for (const node of nodes) {
    if (isEntry(node)) removing = removed.has(node);
    const space = left === undefined ? node.space : closeUp(left, node, kept.length === 0);
    if (removing && isEntry(node)) {
      left = space;
    } else if (!removing || node.kind !== 'comma') {
      kept.push(withSpace(node, space));
      left = undefined;
    }
  }
  return kept;
}

/** Joins the space before a removed entry (`left`) and the space after it into one. */
function closeUp(left: string, next: SyntaxNode, atStart: boolean): string {
  const right = next.space;
  const atEnd = next.kind === 'close';
  if (!hasLineEnd(left)) return hasLineEnd(right) || atEnd ? right : left;
  if (!hasLineEnd(right)) return atEnd ? right : left;
  // A blank line stays between two entries, but not next to a bracket.
  const keepsLeft = !atEnd && (atStart || hasBlankLine(left));
  if (!keepsLeft) return firstLine(left) + afterFirstLine(right);
  return withoutIndent(left) + indentOf(right);
}

/** `added` has the new entries by the index of the entry that they come before. No commas yet. */
export function withEntries(
  nodes: readonly SyntaxNode[],
  added: ReadonlyMap<number, readonly SyntaxNode[]>,
  spacing: Spacing,
): SyntaxNode[] {
  const places = insertionPlaces(nodes);
  const addedAt = new Map([...added].map(([entry, entries]) => [places[entry], entries]));
  const lastEntry = nodes.findLast(isEntry);
  return nodes.flatMap((next, index) => {
    const entries = addedAt.get(index);
    if (entries === undefined) return next;
    const { indent, afterComma, inBrackets } = spacing;
    const spaced = (first: string, others: string): SyntaxNode[] =>
      entries.map((entry, i) => withSpace(entry, i === 0 ? first : others));

    const lineEnd = firstLineEnd(next.space);
    if (lineEnd !== undefined) {
      const lines = spaced(firstLine(next.space) + indent, lineEnd + indent);
      return [...lines, withSpace(next, lineEnd + afterFirstLine(next.space))];
    }
    if (next.kind === 'close' && lastEntry && startsLine(lastEntry)) {
      return [...spaced(spacing.lineEnd + indent, spacing.lineEnd + indent), next];
    }
    if (index > 0) return [...spaced(afterComma, afterComma), next];
    return next.kind === 'close'
      ? [...spaced(inBrackets, afterComma), withSpace(next, inBrackets)]
      : [...spaced(next.space, afterComma), withSpace(next, afterComma)];
  });
}

/**
 * For each entry, and then for the end, the index of the node before which new entries go: after
 * the comments on the line of the entry before, and ahead of those that lead to the next.
 */
function insertionPlaces(nodes: readonly SyntaxNode[]): number[] {
  const places: number[] = [];
  let afterComma = 0;
  let firstOnNewLine: number | undefined;
  nodes.forEach((node, index) => {
    if (startsLine(node)) firstOnNewLine ??= index;
    if (isEntry(node)) places.push(firstOnNewLine ?? afterComma);
    if (node.kind === 'comma') [afterComma, firstOnNewLine] = [index + 1, undefined];
  });
  return [...places, nodes.length - 1];
}

/** Gives each entry its comma, and the last one only if `trailing`. */
export function withCommas(nodes: readonly SyntaxNode[], trailing: boolean): SyntaxNode[] {
  const last = nodes.findLastIndex(isEntry);
  const commasBefore = new Set<number>();
  nodes.forEach((node, index) => {
    if (!isEntry(node) || (index === last && !trailing)) return;
    if (nodes[skip(nodes, index + 1, ({ kind }) => kind === 'comment')]?.kind === 'comma') return;
    // Prettier puts the comma after a block comment on the entry's line.
    commasBefore.add(
      skip(nodes, index + 1, (next) => next.text.startsWith('/*') && !startsLine(next)),
    );
  });
  return nodes.flatMap((node, index) => {
    if (node.kind === 'comma' && index > last && !trailing) return [];
    return commasBefore.has(index) ? [newNode('comma', ','), node] : node;
  });
}

/** The first index from `start` on whose node `passes` does not hold for. */
function skip(
  nodes: readonly SyntaxNode[],
  start: number,
  passes: (node: SyntaxNode) => boolean,
): number {
  let index = start;
  for (let node = nodes[index]; node && passes(node); node = nodes[index]) index++;
  return index;
}

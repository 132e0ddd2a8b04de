import { align } from './align';
import { apply, type Changes, noChanges } from './changes';
import { withCommas } from './entries';
import type { NumberSpeller } from './numbers';
import { onOneLine } from './one-line';
import { isEntry, newNode, type SyntaxNode } from '../parse/syntax-node';
import type { Style } from './style';
import { isArray, isObject, type Json, type JsonArray, type JsonObject, member } from '../value';

interface MergeStyle extends Style {
  readonly spellNumber: NumberSpeller;
}

/** The tree of a file that held `before`, changed to hold `after`. It is not yet laid out. */
export function merge(file: SyntaxNode, before: Json, after: Json, style: MergeStyle): SyntaxNode {
  const changes = noChanges();
  for (const root of file.inner.filter(isEntry)) mergeEntry(root, before, after, style, changes);
  return apply(file, changes, { ...style, indent: '' });
}

/** Records in `outer` what the entry becomes, if it changes. */
function mergeEntry(
  entry: SyntaxNode,
  before: Json | undefined,
  after: Json,
  style: MergeStyle,
  outer: Changes,
): void {
  if (before === after) return;
  let changes: Changes;
  if (isObject(before) && isObject(after)) {
    changes = objectChanges(entry, before, after, style);
  } else if (isArray(before) && isArray(after)) {
    changes = arrayChanges(entry, before, after, style);
  } else {
    const { space, label, key, start, end, line } = entry;
    outer.replaced.set(entry, { ...build(after, style), space, label, key, start, end, line });
    return;
  }
  if (changes.replaced.size + changes.removed.size + changes.added.size > 0) {
    outer.replaced.set(entry, apply(entry, changes, style));
  }
}

function objectChanges(
  object: SyntaxNode,
  before: JsonObject,
  after: JsonObject,
  style: MergeStyle,
): Changes {
  const changes = noChanges();
  const entries = object.inner.filter(isEntry);
  const lastOfKey = new Map(entries.map((entry) => [entry.key, entry]));
  for (const entry of entries) {
    const key = entry.key ?? '';
    const value = member(after, key);
    if (value === undefined) {
      changes.removed.add(entry);
    } else if (entry === lastOfKey.get(key)) {
      mergeEntry(entry, before[key], value, style, changes);
    }
  }
  const members = Object.keys(after).filter((key) => !lastOfKey.has(key));
  if (members.length > 0) {
    changes.added.set(entries.length - changes.removed.size, buildMembers(after, members, style));
  }
  return changes;
}

function arrayChanges(
  array: SyntaxNode,
  before: JsonArray,
  after: JsonArray,
  style: MergeStyle,
): Changes {
  const changes = noChanges();
  const pairs = align(before, after);
  let [kept, next] = [0, 0];
  const addUpTo = (end: number): void => {
    if (end === next) return;
    changes.added.set(
      kept,
      after.slice(next, end).map((_, i) => buildEntry(after, next + i, style)),
    );
  };
  array.inner.filter(isEntry).forEach((entry, from) => {
    const to = pairs.get(from);
    if (to === undefined) {
      changes.removed.add(entry);
      return;
    }
    addUpTo(to);
    [kept, next] = [kept + 1, to + 1];
    mergeEntry(entry, before[from], after[to] ?? null, style, changes);
  });
  addUpTo(after.length);
  return changes;
}

/** A new value, on one line. */
function build(value: Json, style: MergeStyle): SyntaxNode {
  if (!isArray(value) && !isObject(value)) return newNode('scalar', JSON.stringify(value));
  const [kind, open, close, entries] = isArray(value)
    ? (['array', '[', ']', value.map((_, i) => buildEntry(value, i, style))] as const)
    : (['object', '{', '}', buildMembers(value, Object.keys(value), style)] as const);
  const inner = withCommas([...entries, newNode('close', close)], false);
  return onOneLine({ ...newNode(kind, open, inner), fresh: true }, style);
}

function buildEntry(container: Json, key: string | number, style: MergeStyle): SyntaxNode {
  const value = member(container, key) ?? null;
  const digits = typeof value === 'number' ? style.spellNumber(container, key) : undefined;
  return digits === undefined ? build(value, style) : newNode('scalar', digits);
}

function buildMembers(
  object: JsonObject,
  keys: readonly string[],
  style: MergeStyle,
): SyntaxNode[] {
  return keys.map((key) => ({
    ...buildEntry(object, key, style),
    key,
    label: JSON.stringify(key) + style.colon,
  }));
}

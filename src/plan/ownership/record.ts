// The format in which a file says which entries of a `dependsOn` list are ours.
import { isArray, isObject, type Json, sameValue } from '../../jsonc/value';
import { isEdge } from '../../workspace/edge';

const CREATED = ['nothing', 'list', 'key'] as const;

/** How much was not there before: nothing but the entries, the list too, or the target's key too. */
export type Created = (typeof CREATED)[number];

export interface ListRecord {
  /** The lifecycle's edges. Each goes when the lifecycle no longer needs it. */
  readonly added: readonly Json[];
  /** Edges that applied before the list hid them. They go only with the list. */
  readonly copied: readonly Json[];
  readonly created: Created;
}

/** A record that copies nothing and has the `usual` origin is just the list of added entries. */
export function formatRecord({ added, copied, created }: ListRecord, usual: Created): Json {
  if (copied.length === 0 && created === usual) return added;
  return {
    ...(added.length > 0 && { added }),
    ...(copied.length > 0 && { copied }),
    ...(created !== usual && { created }),
  };
}

/** Gives `undefined` for a value that is no record. */
export function parseRecord(value: Json | undefined, usual: Created): ListRecord | undefined {
  const parts = isArray(value) ? { added: value } : value;
  if (!isObject(parts)) return undefined;
  const { added = [], copied = [], created: stated = usual, ...unknown } = parts;
  const created = CREATED.find((word) => word === stated);
  if (!isEdgeList(added) || !isEdgeList(copied) || Object.keys(unknown).length > 0)
    return undefined;
  return created && { added, copied, created };
}

function isEdgeList(value: Json): value is readonly Json[] {
  return isArray(value) && value.every(isEdge);
}

export function holds(entries: readonly Json[], entry: Json): boolean {
  return entries.some((other) => sameValue(other, entry));
}

export function sameRecord(a: ListRecord | undefined, b: ListRecord | undefined): boolean {
  return sameValue(a && { ...a }, b && { ...b });
}

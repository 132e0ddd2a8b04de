// The record says what the wiring has added to one target, or to one entry of a default.
import { isArray, isEmptyObject, isObject, type Json, type JsonObject } from '../../jsonc/value';
import { isEdge } from '../../workspace/layer';

const CREATED = ['nothing', 'list', 'key'] as const;

/** What the wiring had to create for its entries: nothing, the `dependsOn` list, or also the key. */
export type Created = (typeof CREATED)[number];

/** In nx.json the wiring mostly creates the key. One that has values of the user's stays anyway. */
export const USUAL_IN_DEFAULTS: Created = 'key';

/** On a project it mostly adds to a list of the user's. */
export const USUAL_IN_PROJECTS: Created = 'nothing';

export interface WiringRecord {
  readonly created: Created;
  /** The lifecycle's edges, and `"..."`. */
  readonly added: readonly Json[];
  /** Copies of the edges of a default, which the list would have hidden. */
  readonly inherited: readonly Json[];
  /** Copies of the edges that a plugin infers. */
  readonly inferred: readonly Json[];
  /** Format 2 has both kinds of copy under this one name. It is no longer written. */
  readonly copied: readonly Json[];
  /** The executor that a plugin or a script gives the target, which its own keys don't show. */
  readonly executor?: string;
  /** On a default whose key began as a copy of a glob: the fingerprint of that copy. */
  readonly glob?: string;
  /** On a project: the fingerprint of each value that was copied from a default. */
  readonly values: JsonObject;
  /** What the target had itself, where such a value was merged with its own. */
  readonly replaced: JsonObject;
}

export function emptyRecord(created: Created): WiringRecord {
  return { created, added: [], inherited: [], inferred: [], copied: [], values: {}, replaced: {} };
}

export function copiesIn({ inherited, inferred, copied }: WiringRecord): Json[] {
  return [...inherited, ...inferred, ...copied];
}

export function entriesIn(record: WiringRecord): Json[] {
  return [...record.added, ...copiesIn(record)];
}

/** A record that has nothing but added entries is written as the list of those. */
export function formatRecord(record: WiringRecord, usual: Created): Json {
  const { created, added, inherited, inferred, executor, glob, values, replaced } = record;
  const parts = { added, inherited, inferred, values, replaced, glob, executor };
  const stated = Object.entries(parts).filter(
    ([, part]) => part !== undefined && !isEmptyObject(part) && !(isArray(part) && !part[0]),
  );
  if (created !== usual) stated.push(['created', created]);
  return stated.every(([key]) => key === 'added') ? added : (Object.fromEntries(stated) as Json);
}

/** Gives `undefined` for a value that is no record. */
export function parseRecord(value: Json | undefined, usual: Created): WiringRecord | undefined {
  const stated = isArray(value) ? { added: value } : value;
  if (!isObject(stated)) return undefined;
  const isValid = ([key, part]: [string, Json]): boolean => {
    if (key === 'created') return CREATED.some((word) => word === part);
    if (key === 'executor' || key === 'glob') return typeof part === 'string';
    if (key === 'values' || key === 'replaced') return isObject(part);
    const isList = ['added', 'inherited', 'inferred', 'copied'].includes(key);
    return isList && isArray(part) && part.every(isEdge);
  };
  return Object.entries(stated).every(isValid) ? { ...emptyRecord(usual), ...stated } : undefined;
}

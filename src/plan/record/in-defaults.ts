// nx.json keeps its records in the options of a default that no target has, `__lifecycle`, since
// Nx's schema allows no `metadata` in a default.
import { isEmptyObject, type Json, type JsonObject } from '../../jsonc/value';
import type { Defaults } from '../../workspace/defaults';
import { dependsOnOf, type Layer } from '../../workspace/layer';
import { except } from '../lists';
import { isMarked, MARKER } from './marker';
import { entriesIn, formatRecord, USUAL_IN_DEFAULTS, type WiringRecord } from './record';

/** In place of a record: Nx has said that the target only gathers others, so it gets no list. */
export const GATHERS = 'gathers';

/** The id under which the notes stand, among those of the records. */
export const NOTES = 'nx.json';

/** What the record says of the whole file, or of the workspace. */
export interface Notes {
  /** `targetDefaults` is a copy of those that `extends` gives. This is the copy's fingerprint. */
  readonly extends?: string;
  /** The user had an empty `targetDefaults`, so it stays when the wiring goes. */
  readonly wasEmpty?: true;
  /** The targets that were wired without Nx's answer, although their wiring depends on it. */
  readonly unasked?: readonly string[];
  /** By executor: the targets that Nx was asked about since that executor has had a default. */
  readonly asked?: Readonly<Record<string, readonly string[]>>;
}

/** An entry of a default that has a `dependsOn`. */
export interface DefaultList {
  /** The key, and the entry's filter where it has one, since people reorder such entries. */
  readonly id: string;
  readonly key: string;
  readonly layer: Layer;
  readonly list: readonly Json[];
}

export function keyOf(id: string): string {
  return id.replace(/ (\{.*|#\d+)$/s, '');
}

/** The lists of all but the generated defaults. */
export function listsIn(defaults: Defaults): DefaultList[] {
  const seen = new Map<string, number>();
  return defaults.keys().flatMap((key) =>
    defaults.entries(key).flatMap((layer) => {
      const list = dependsOnOf(layer.config);
      if (list === undefined || key === MARKER || isMarked(layer.config)) return [];
      const { filter } = layer.config;
      const id = filter ? `${key} ${JSON.stringify(filter)}` : key;
      const count = (seen.get(id) ?? 0) + 1;
      seen.set(id, count);
      return { id: count === 1 ? id : `${id} #${count}`, key, layer, list };
    }),
  );
}

/** `records` goes by the entry of a default that each is for. */
export function withRecords(
  defaults: Defaults,
  records: ReadonlyMap<JsonObject, WiringRecord>,
  gatherers: readonly string[],
  notes: Notes,
  mayBeWired: (key: string) => boolean,
): Defaults {
  const recorded = [...records.values()].map(entriesIn).filter((entries) => entries.length > 0);
  const ofLists = listsIn(defaults).flatMap(({ id, key, layer, list }): [string, Json][] => {
    const record = records.get(layer.config);
    if (record) return [[id, formatRecord(record, USUAL_IN_DEFAULTS)]];
    // A record whose key is renamed finds its list by the entries. This keeps it off a look-alike.
    const looksAlike = recorded.some((entries) => except(entries, list).length === 0);
    return looksAlike && mayBeWired(key) ? [[id, []]] : [];
  });
  const stated = JSON.parse(JSON.stringify(notes)) as JsonObject;
  const options = {
    ...Object.fromEntries(gatherers.map((name) => [name, GATHERS])),
    ...Object.fromEntries(ofLists),
    ...(!isEmptyObject(stated) && { [NOTES]: stated }),
  };
  return isEmptyObject(options)
    ? defaults
    : defaults.with({ ...defaults.value, [MARKER]: { options } });
}

// nx.json keeps its records in the options of a default that no target has, `__lifecycle`, since
// Nx's schema allows no `metadata` in a default.
import {
  isEmptyObject,
  isObject,
  type JsonObject,
  member,
  valueAt,
  without,
} from '../../jsonc/value';
import type { Defaults } from '../../workspace/defaults';
import { dependsOnOf, type Layer } from '../../workspace/layer';
import { MARKER } from './marker';
import {
  type Created,
  formatRecord,
  holds,
  type ListRecord,
  parseRecord,
  sameRecord,
} from './record';

/** In place of a record: the target only gathers others, as Nx has said, so it gets no list. */
export const GATHERS = 'gathers';

/** In nx.json we mostly create the key. One that holds anything of the user's stays in any case. */
export const USUAL_IN_DEFAULTS: Created = 'key';

export function storedRecords(defaults: Defaults): JsonObject {
  const options = valueAt(defaults.value, [MARKER, 'options']);
  return isObject(options) ? options : {};
}

export function recordOf(defaults: Defaults, id: string | undefined): ListRecord | undefined {
  if (id === undefined) return undefined;
  return parseRecord(member(storedRecords(defaults), id), USUAL_IN_DEFAULTS);
}

/**
 * The id under which each entry of a default has its record; none for an entry without a list. It
 * is the key, and the entry's filter where it has one, since people reorder such entries.
 */
export function recordIds(key: string, entries: readonly Layer[]): (string | undefined)[] {
  const seen = new Map<string, number>();
  return entries.map(({ config }) => {
    if (dependsOnOf(config) === undefined) return undefined;
    const id = config['filter'] ? `${key} ${JSON.stringify(config['filter'])}` : key;
    const count = (seen.get(id) ?? 0) + 1;
    seen.set(id, count);
    return count === 1 ? id : `${id} #${count}`;
  });
}

export function recordOfLayer(defaults: Defaults, layer: Layer): ListRecord | undefined {
  const key = String(layer.at[1]);
  const entries = defaults.entries(key);
  return recordOf(defaults, recordIds(key, entries)[entries.indexOf(layer)]);
}

/** An entry of the defaults as the user has it, without the edges that we added. */
export function withoutAdded(defaults: Defaults, layer: Layer): JsonObject {
  const added = recordOfLayer(defaults, layer)?.added ?? [];
  const dependsOn = dependsOnOf(layer.config)?.filter((entry) => !holds(added, entry));
  return dependsOn ? { ...layer.config, dependsOn } : layer.config;
}

/** The defaults with exactly these records. One that means the same as before keeps its form. */
export function withRecords(
  defaults: Defaults,
  records: ReadonlyMap<string, ListRecord | typeof GATHERS>,
): Defaults {
  const stored = storedRecords(defaults);
  const entries = [...records].map(([id, record]) => {
    if (record === GATHERS) return [id, record] as const;
    const known = sameRecord(record, recordOf(defaults, id)) ? member(stored, id) : undefined;
    return [id, known ?? formatRecord(record, USUAL_IN_DEFAULTS)] as const;
  });
  const isSame =
    entries.length === Object.keys(stored).length &&
    entries.every(([id, value]) => value === member(stored, id));
  return isSame ? defaults : withStored(defaults, Object.fromEntries(entries));
}

export function withoutRecords(defaults: Defaults, ids: readonly string[]): Defaults {
  if (ids.length === 0) return defaults;
  return withStored(defaults, without(storedRecords(defaults), ...ids));
}

function withStored(defaults: Defaults, options: JsonObject): Defaults {
  const { value } = defaults;
  return defaults.with(
    isEmptyObject(options) ? without(value, MARKER) : { ...value, [MARKER]: { options } },
  );
}

// Reads the records in a file. `damaged-records.ts` refuses those that these functions skip.
import {
  isEmptyObject,
  isObject,
  type JsonObject,
  member,
  stringsOf,
  valueAt,
} from '../../jsonc/value';
import type { Defaults } from '../../workspace/defaults';
import { dependsOnOf } from '../../workspace/layer';
import type { BaseContext } from '../base-context';
import { includesEntry } from '../lists';
import { NOTES, type Notes } from '../record/in-defaults';
import { storedRecord } from '../record/in-projects';
import { MARKER } from '../record/marker';
import {
  entriesIn,
  parseRecord,
  USUAL_IN_DEFAULTS,
  USUAL_IN_PROJECTS,
  type WiringRecord,
} from '../record/record';

export function storedInDefaults(defaults: Defaults): JsonObject {
  const options = valueAt(defaults.value, [MARKER, 'options']);
  return isObject(options) ? options : {};
}

/** By id. */
export function recordsInDefaults(defaults: Defaults): Map<string, WiringRecord> {
  return new Map(
    Object.entries(storedInDefaults(defaults)).flatMap(([id, value]) => {
      const record = parseRecord(value, USUAL_IN_DEFAULTS);
      return record ? [[id, record] as const] : [];
    }),
  );
}

export function notesInDefaults(defaults: Defaults): Notes {
  const notes = member(storedInDefaults(defaults), NOTES);
  const [base, unasked, asked] = ['extends', 'unasked', 'asked'].map((key) => member(notes, key));
  const names = Object.entries(isObject(asked) ? asked : {});
  return {
    extends: typeof base === 'string' ? base : undefined,
    wasEmpty: member(notes, 'wasEmpty') === true || undefined,
    unasked: stringsOf(unasked),
    asked: Object.fromEntries(names.map(([executor, list]) => [executor, stringsOf(list)])),
  };
}

export function recordOnTarget(
  { lifecycle, requirements }: BaseContext,
  name: string,
  config: JsonObject,
): WiringRecord | undefined {
  const record = parseRecord(storedRecord(config), USUAL_IN_PROJECTS);
  if (record?.created !== USUAL_IN_PROJECTS || !isEmptyObject(record.values)) return record;
  if (lifecycle.wiring === 'direct' && requirements.has(name)) return record;
  // Elsewhere `metadata.lifecycle` may be the user's own, unless it names an entry of the list.
  const list = dependsOnOf(config) ?? [];
  return entriesIn(record).some((entry) => includesEntry(list, entry)) ? record : undefined;
}

// A project keeps the record of a list on the same target, in `metadata.lifecycle`.
import {
  isEmptyObject,
  isObject,
  type Json,
  type JsonObject,
  member,
  valueAt,
  without,
  withValue,
} from '../../jsonc/value';
import type { Wiring } from '../../lifecycle/stage';
import { dependsOnOf } from '../../workspace/layer';
import { type Created, formatRecord, holds, type ListRecord, parseRecord } from './record';

export const RECORD_AT = ['metadata', 'lifecycle'];

/** On a project we mostly add to a list of the user's. */
const USUAL: Created = 'nothing';

export function hasRecordKey(config: Json | undefined): boolean {
  return member(member(config, 'metadata'), 'lifecycle') !== undefined;
}

export function recordOn(config: JsonObject, wiring: Wiring): ListRecord | undefined {
  const record = parseRecord(valueAt(config, RECORD_AT), USUAL);
  if (record === undefined || wiring === 'direct' || record.created !== USUAL) return record;
  // Under the chain the key may be the user's own, unless it names an entry of the list.
  return record.added.some((entry) => holds(dependsOnOf(config) ?? [], entry)) ? record : undefined;
}

export function withRecord(config: JsonObject, record: ListRecord | undefined): JsonObject {
  const value = withValue(config, RECORD_AT, record && formatRecord(record, USUAL));
  if (!isObject(value)) return config;
  return isEmptyObject(value['metadata']) ? without(value, 'metadata') : value;
}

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
import { dependsOnOf } from '../../workspace/layer';
import type { RuleContext } from '../rule-context';
import { type Created, formatRecord, holds, type ListRecord, parseRecord } from './record';

export const RECORD_AT = ['metadata', 'lifecycle'];

/** On a project we mostly add to a list of the user's. */
const USUAL: Created = 'nothing';

export function hasRecordKey(config: Json | undefined): boolean {
  return member(member(config, 'metadata'), 'lifecycle') !== undefined;
}

export function recordOn(
  { lifecycle, requirements }: RuleContext,
  name: string,
  config: JsonObject,
): ListRecord | undefined {
  const record = parseRecord(valueAt(config, RECORD_AT), USUAL);
  if (record?.created !== USUAL) return record;
  if (lifecycle.wiring === 'direct' && requirements.has(name)) return record;
  // Elsewhere the key may be the user's own, unless it names an entry of the list.
  return record.added.some((entry) => holds(dependsOnOf(config) ?? [], entry)) ? record : undefined;
}

export function withRecord(config: JsonObject, record: ListRecord | undefined): JsonObject {
  const value = withValue(config, RECORD_AT, record && formatRecord(record, USUAL));
  if (!isObject(value)) return config;
  return isEmptyObject(value['metadata']) ? without(value, 'metadata') : value;
}

// A project keeps the record of a target on that target, in `metadata.lifecycle`. The project's own
// `metadata.lifecycle` says whether `targets` was there before, where the file would not show that.
import {
  isEmptyObject,
  type Json,
  type JsonObject,
  member,
  without,
  withValue,
} from '../../jsonc/value';

export const RECORD_AT = ['metadata', 'lifecycle'];

export function storedRecord(holder: Json | undefined): Json | undefined {
  return member(member(holder, 'metadata'), 'lifecycle');
}

export function withStoredRecord(holder: JsonObject, record: Json | undefined): JsonObject {
  const value = withValue(holder, RECORD_AT, record) as JsonObject;
  return isEmptyObject(value['metadata']) ? without(value, 'metadata') : value;
}

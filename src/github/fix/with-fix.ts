import type { Files } from '../../files/files';
import { parseDocument } from '../../jsonc/parse/document';
import { isObject, type Json, member, sameValue } from '../../jsonc/value';
import type { Plan } from '../../plan/plan';
import { changedFiles } from '../head/head';

/**
 * The files as they will be once the head's fix is merged into them. Where the base has changed a
 * file too, both changes count. A file in which they conflict can't be read.
 */
export function withFix(files: Files, fix: Plan): Files {
  const changes = changedFiles(fix);
  return {
    ...files,
    read(path, limit) {
      const bytes = files.read(path, limit);
      const change = changes.get(path);
      if (bytes === undefined || change === undefined) return bytes;
      const [before, after] = [Buffer.from(change.before), Buffer.from(change.after)];
      if (bytes.equals(before)) return after;
      const valueOf = (text: Buffer): Json => parseDocument(path, text).value;
      return Buffer.from(JSON.stringify(merge(valueOf(before), valueOf(after), valueOf(bytes))));
    },
  };
}

/** A three-way merge of values, since formatting never decides a verdict. */
function merge(
  before: Json | undefined,
  fixed: Json | undefined,
  current: Json | undefined,
): Json | undefined {
  if (sameValue(before, fixed) || sameValue(current, fixed)) return current;
  if (sameValue(before, current)) return fixed;
  if (!isObject(fixed) || !isObject(current)) throw new Error('the fix conflicts with it');
  return Object.fromEntries(
    Object.keys({ ...current, ...fixed }).flatMap((key) => {
      const value = merge(member(before, key), member(fixed, key), member(current, key));
      return value === undefined ? [] : [[key, value]];
    }),
  );
}

import { isArray, isObject, type Json } from '../../jsonc/value';

/**
 * A short text that tells whether a copy still is what was written. Like the verdict, it ignores
 * the order of keys and of edges. It is FNV-1a, since loading `node:crypto` would slow every check.
 */
export function fingerprint(value: Json): string {
  let hash = 0x811c9dc5;
  for (const byte of Buffer.from(canonical(value))) hash = Math.imul(hash ^ byte, 0x01000193);
  return (hash >>> 0).toString(16).padStart(8, '0');
}

function canonical(value: Json, key = ''): string {
  if (isArray(value)) {
    const items = value.map((item) => canonical(item));
    return `[${(key === 'dependsOn' ? items.sort() : items).join()}]`;
  }
  if (!isObject(value)) return JSON.stringify(value);
  const members = Object.entries(value).map(
    ([name, inner]) => `${JSON.stringify(name)}:${canonical(inner, name)}`,
  );
  return `{${members.sort().join()}}`;
}

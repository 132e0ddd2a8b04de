export type Json = null | boolean | number | string | JsonArray | JsonObject;
export type JsonArray = readonly Json[];
export interface JsonObject {
  readonly [key: string]: Json;
}

/** The keys and indexes that lead from a document's root to one value. */
export type JsonPath = readonly (string | number)[];

export function isObject(value: Json | undefined): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function isEmptyObject(value: Json | undefined): boolean {
  if (!isObject(value)) return false;
  // Unlike `Object.keys`, this allocates nothing, and it runs for every target.
  for (const key in value) if (Object.hasOwn(value, key)) return false;
  return true;
}

export function isArray(value: Json | undefined): value is JsonArray {
  return Array.isArray(value);
}

/** Own members only: users may name a target `constructor` or `__proto__`. */
export function member(value: Json | undefined, key: string | number): Json | undefined {
  if (typeof key === 'number') return isArray(value) ? value[key] : undefined;
  return isObject(value) && Object.hasOwn(value, key) ? value[key] : undefined;
}

export function valueAt(root: Json | undefined, path: JsonPath): Json | undefined {
  return path.reduce<Json | undefined>(member, root);
}

export function stringsOf(value: Json | undefined): string[] {
  return isArray(value) ? value.filter((item) => typeof item === 'string') : [];
}

/** The same object where it has none of the keys. */
export function without(object: JsonObject, ...keys: readonly string[]): JsonObject {
  if (!keys.some((key) => Object.hasOwn(object, key))) return object;
  return Object.fromEntries(Object.entries(object).filter(([key]) => !keys.includes(key)));
}

/** A copy of `root` with `value` at `path`, or with that member removed for `undefined`. */
export function withValue(root: Json | undefined, path: JsonPath, value: Json | undefined): Json {
  const [key, ...rest] = path;
  if (key === undefined) return value ?? null;
  const child = rest.length === 0 ? value : withValue(member(root, key), rest, value);
  if (typeof key === 'number') {
    const array = isArray(root) ? root : [];
    return child === undefined ? array.toSpliced(key, 1) : array.toSpliced(key, 1, child);
  }
  const object = isObject(root) ? root : {};
  return child === undefined ? without(object, key) : { ...object, [key]: child };
}

/** Deep equality, blind to the order of keys. */
export function sameValue(a: Json | undefined, b: Json | undefined): boolean {
  if (a === b) return true;
  if (isArray(a)) {
    return isArray(b) && a.length === b.length && a.every((item, i) => sameValue(item, b[i]));
  }
  if (!isObject(a) || !isObject(b)) return false;
  const keys = Object.keys(a);
  return (
    keys.length === Object.keys(b).length && keys.every((key) => sameValue(a[key], member(b, key)))
  );
}

import { listNames } from '../lifecycle/names';

const MOST_NAMES = 4;

export type Group<T> = [T, ...T[]];

export function groupBy<T>(items: readonly T[], keyOf: (item: T) => unknown): Group<T>[] {
  const groups = new Map<unknown, Group<T>>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return [...groups.values()];
}

export function listSome(names: readonly string[]): string {
  return listNames([...new Set(names)], MOST_NAMES);
}

/** `compute`, run at most once for each key. */
export function remembered<K, V>(compute: (key: K) => V): (key: K) => V {
  const known = new Map<K, V>();
  return (key) => {
    if (!known.has(key)) known.set(key, compute(key));
    return known.get(key) as V;
  };
}

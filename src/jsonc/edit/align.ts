import { isArray, isObject, type Json, type JsonArray } from '../value';

/** An index in the old array, and the index in the new one of what that element becomes. */
type Pair = readonly [from: number, to: number];

interface Element {
  readonly index: number;
  readonly value: Json;
}

/**
 * Ever looser ways to tell that an old element is a new one. Each pairs what the ones before it
 * left over: equal elements, then objects that start alike, then any that stand in one place.
 */
const LIKENESSES: readonly ((value: Json) => string)[] = [
  fingerprint,
  (value) => fingerprint(isObject(value) ? [Object.entries(value)[0] ?? null] : value),
  (value) => (isArray(value) ? 'array' : typeof value),
  () => '',
];

/** Maps old indexes to new ones, in order. What it leaves out is removed or inserted. */
export function align(before: JsonArray, after: JsonArray): Map<number, number> {
  const elements = (array: JsonArray): Element[] => array.map((value, index) => ({ index, value }));
  const pairs = new Map<number, number>();
  pairUp(elements(before), elements(after), 0, pairs);
  return pairs;
}

function pairUp(
  before: readonly Element[],
  after: readonly Element[],
  level: number,
  pairs: Map<number, number>,
): void {
  const likeness = LIKENESSES[level];
  if (likeness === undefined || before.length === 0 || after.length === 0) return;
  const names = (elements: readonly Element[]): string[] => elements.map((e) => likeness(e.value));
  const end: Pair = [before.length, after.length];
  let [nextFrom, nextTo] = [0, 0];
  for (const [from, to] of [...bestRun(names(before), names(after)), end]) {
    pairUp(before.slice(nextFrom, from), after.slice(nextTo, to), level + 1, pairs);
    const [old, current] = [before[from], after[to]];
    if (old && current) pairs.set(old.index, current.index);
    [nextFrom, nextTo] = [from + 1, to + 1];
  }
}

/** Among repeats, a run that moves nothing wins a tie: else an edit would read as a move. */
function bestRun(before: readonly string[], after: readonly string[]): Pair[] {
  const shifted = (shift: number): Pair[] =>
    before.flatMap((name, from): Pair[] =>
      name === after[from + shift] ? [[from, from + shift]] : [],
    );
  const runs = [shifted(0), shifted(after.length - before.length), commonRun(before, after)];
  return runs.reduce((best, run) => (run.length > best.length ? run : best));
}

/** Bounds the work on a list of repeats, where each could pair with each. */
const MAX_CANDIDATES = 8;

/** The longest common subsequence, after Hunt and Szymanski: it is not quadratic. */
function commonRun(before: readonly string[], after: readonly string[]): Pair[] {
  const places = new Map<string, number[]>();
  before.forEach((name, from) => {
    const known = places.get(name);
    if (known) known.push(from);
    else places.set(name, [from]);
  });

  interface Run {
    readonly pair: Pair;
    readonly previous: Run | undefined;
  }
  /** For each length, the run that ends earliest in `before`. */
  const runs: Run[] = [];
  const seen = new Map<string, number>();
  after.forEach((name, to) => {
    const repeat = seen.get(name) ?? 0;
    seen.set(name, repeat + 1);
    const near = places
      .get(name)
      ?.slice(Math.max(0, repeat - MAX_CANDIDATES), repeat + MAX_CANDIDATES);
    for (const from of near?.reverse() ?? []) {
      const length = countWhile(runs, (run) => run.pair[0] < from);
      if (runs[length]?.pair[0] !== from)
        runs[length] = { pair: [from, to], previous: runs[length - 1] };
    }
  });

  const pairs: Pair[] = [];
  for (let run = runs.at(-1); run; run = run.previous) pairs.push(run.pair);
  return pairs.reverse();
}

/** A binary search, for a test that holds up to some item and not after it. */
function countWhile<T>(items: readonly T[], holds: (item: T) => boolean): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (holds(items[middle] as T)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Equal for equal values, whatever the order of their keys. */
function fingerprint(value: Json): string {
  if (isArray(value)) return `[${value.map(fingerprint).join()}]`;
  if (!isObject(value)) return JSON.stringify(value);
  const members = Object.entries(value).map(([key, v]) => JSON.stringify(key) + fingerprint(v));
  return `{${members.sort().join()}}`;
}

import { diffArrays } from 'diff';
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
const MATCH_KEYS: readonly ((value: Json) => string)[] = [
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
  const keyOf = MATCH_KEYS[level];
  if (keyOf === undefined || before.length === 0 || after.length === 0) return;
  const keys = (elements: readonly Element[]): string[] => elements.map((e) => keyOf(e.value));
  const end: Pair = [before.length, after.length];
  let [nextFrom, nextTo] = [0, 0];
  for (const [from, to] of [...bestRun(keys(before), keys(after)), end]) {
    pairUp(before.slice(nextFrom, from), after.slice(nextTo, to), level + 1, pairs);
    const [old, current] = [before[from], after[to]];
    if (old && current) pairs.set(old.index, current.index);
    [nextFrom, nextTo] = [from + 1, to + 1];
  }
}

/** Among equal elements, pairs that stay in place win a tie, so that an edit isn't taken for a move. */
function bestRun(before: string[], after: string[]): Pair[] {
  const shifted = (shift: number): Pair[] =>
    before.flatMap((name, from): Pair[] =>
      name === after[from + shift] ? [[from, from + shift]] : [],
    );
  const runs = [shifted(0), shifted(after.length - before.length), commonRun(before, after)];
  return runs.reduce((best, run) => (run.length > best.length ? run : best));
}

/** The diff takes time in the square of the edits, so it gives up past this many. */
const MAX_EDITS = 2000;

/** The longest common subsequence. */
function commonRun(before: string[], after: string[]): Pair[] {
  const pairs: Pair[] = [];
  let [from, to] = [0, 0];
  const parts = diffArrays(before, after, { maxEditLength: MAX_EDITS }) ?? [];
  for (const { added, removed, count } of parts) {
    if (added) to += count;
    else if (removed) from += count;
    else for (let left = count; left > 0; left--) pairs.push([from++, to++]);
  }
  return pairs;
}

/** Equal for equal values, whatever the order of their keys. */
function fingerprint(value: Json): string {
  if (isArray(value)) return `[${value.map(fingerprint).join()}]`;
  if (!isObject(value)) return JSON.stringify(value);
  const members = Object.entries(value).map(([key, v]) => JSON.stringify(key) + fingerprint(v));
  return `{${members.sort().join()}}`;
}

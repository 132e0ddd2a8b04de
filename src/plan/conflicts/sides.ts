// Reads a file that git has left with conflict markers as its two sides.
import {
  isArray,
  isObject,
  type Json,
  type JsonObject,
  type JsonPath,
  member,
  valueAt,
  withValue,
} from '../../jsonc/value';
import { except } from '../lists';
import { keyOf, NOTES } from '../record/in-defaults';
import { RECORD_AT } from '../record/in-projects';
import { MARKER } from '../record/marker';

type Part = 'both' | 'ours' | 'base' | 'theirs';

/** The marker that starts each part, and the parts that it may follow. */
const MARKERS: readonly (readonly [RegExp, Part, readonly Part[]])[] = [
  [/^<{7}\s/, 'ours', ['both']],
  [/^\|{7}\s/, 'base', ['ours']],
  [/^={7}\s/, 'theirs', ['ours', 'base']],
  [/^>{7}(\s|$)/, 'both', ['theirs']],
];

export interface Sides {
  readonly ours: string;
  readonly theirs: string;
  /** Where the first conflict starts. */
  readonly line: number;
}

/** Gives `undefined` for a text with no conflict, or with markers that don't pair up. */
export function sidesOf(text: string): Sides | undefined {
  const sides = { ours: '', theirs: '', line: 0 };
  let part: Part = 'both';
  for (const [index, line] of text.split(/(?<=\n)/).entries()) {
    const [, next, after] = MARKERS.find(([marker]) => marker.test(line)) ?? [];
    if (next && after) {
      if (!after.includes(part)) return undefined;
      part = next;
      sides.line ||= index + 1;
      continue;
    }
    if (part === 'both' || part === 'ours') sides.ours += line;
    if (part === 'both' || part === 'theirs') sides.theirs += line;
  }
  return sides.line > 0 && part === 'both' ? sides : undefined;
}

export function commentsIn(text: string): string[] {
  const tokens = text.match(/"[^"\\]*(?:\\.[^"\\]*)*"|\/\/.*|\/\*[^]*?(?:\*\/|$)/g) ?? [];
  return tokens.filter((token) => !token.startsWith('"'));
}

/**
 * One side's value, with the other side's edges in its records too. Git may have merged a list and
 * left its record in conflict, and the other side's edges would then pass for the user's.
 */
export function withBothRecords(value: Json, other: Json): Json {
  const keysAt = (at: JsonPath): string[] => {
    const holder = valueAt(other, at);
    return isObject(holder) ? Object.keys(holder) : [];
  };
  const options = ['targetDefaults', MARKER, 'options'];
  const hasDefault = (id: string): boolean =>
    id === NOTES || valueAt(value, ['targetDefaults', keyOf(id)]) !== undefined;
  const places = [
    ...keysAt(options)
      .filter(hasDefault)
      .map((id) => [...options, id]),
    ...[['targets'], ['nx', 'targets']].flatMap((at) =>
      keysAt(at)
        .filter((name) => valueAt(value, [...at, name, 'dependsOn']) !== undefined)
        .map((name) => [...at, name, ...RECORD_AT]),
    ),
  ];
  return places.reduce((result, at) => {
    const [mine, theirs] = [valueAt(value, at), valueAt(other, at)];
    const more = except(addedIn(theirs), addedIn(mine));
    if (theirs === undefined || (mine !== undefined && more.length === 0)) return result;
    const added = [...addedIn(mine), ...more];
    const record =
      mine === undefined ? theirs : isArray(mine) ? added : { ...(mine as JsonObject), added };
    return withValue(result, at, record);
  }, value);
}

function addedIn(record: Json | undefined): readonly Json[] {
  const added = isArray(record) ? record : member(record, 'added');
  return isArray(added) ? added : [];
}

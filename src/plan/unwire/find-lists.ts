// A record in nx.json names its list by key and filter, and people edit both.
import { isObject, type Json, member } from '../../jsonc/value';
import { targetOf } from '../../lifecycle/stage';
import { declares } from '../../workspace/project';
import { mayBeInferred } from '../../workspace/plugins';
import type { BaseContext } from '../base-context';
import { except, includesEntry } from '../lists';
import { fingerprint } from '../record/fingerprint';
import { type DefaultList, keyOf } from '../record/in-defaults';
import { entriesIn, type WiringRecord } from '../record/record';

const STEPS_PER_LIST = 100;

/** The old name of each renamed key, and its new one. */
export type Renames = ReadonlyMap<string, string>;

export interface FoundRecords {
  readonly records: ReadonlyMap<DefaultList, WiringRecord>;
  readonly renames: Renames;
  /** The ids of the records whose key is gone. */
  readonly outdated: readonly string[];
}

/** Pairs each record with its list. One whose id is gone takes the one list that can be meant. */
export function findLists(
  context: BaseContext,
  lists: readonly DefaultList[],
  stored: ReadonlyMap<string, WiringRecord>,
): FoundRecords {
  const byId = new Map(lists.map((list) => [list.id, list]));
  const unrecorded = new Set(lists.filter(({ id }) => !stored.has(id)));
  const { defaults, budget } = context.workspace;
  const meter = budget.meterFor(defaults.file);
  // The chain's record of a copy lists no edges, and is known by the glob that it copies.
  const isUnderGlob = (key: string, { glob }: WiringRecord): boolean =>
    defaults.globsFor(key).some((one) => fingerprint(defaults.value[one] ?? null) === glob);
  const records = new Map<DefaultList, WiringRecord>();
  const renames = new Map<string, string>();
  const outdated: string[] = [];
  // The list of a later target often has all the entries of an earlier one's, so it is taken first.
  const longestFirst = [...stored].sort(
    ([, a], [, b]) => entriesIn(b).length - entriesIn(a).length,
  );
  for (const [id, record] of longestFirst) {
    // An empty record only says that the list is the user's.
    if (entriesIn(record).length === 0 && record.created === 'key' && !record.glob) continue;
    const [oldKey, entries] = [keyOf(id), entriesIn(record)];
    const isMeant = ({ key, list }: DefaultList): boolean => {
      meter(STEPS_PER_LIST + entries.length * list.length);
      const renamed = entriesIn(withRenames(record, new Map([[oldKey, key]]), list));
      return (
        (entries.length > 0 || isUnderGlob(key, record)) &&
        except(renamed, list).length === 0 &&
        mayBeRenamed(context, oldKey, key)
      );
    };
    const exact = byId.get(id);
    const candidates = exact ? [exact] : [...unrecorded].filter(isMeant);
    const inPlace = candidates.filter(({ key }) => key === oldKey);
    const [found, second] = inPlace.length > 0 ? inPlace : candidates;
    if (found === undefined || (second && inPlace.length === 0)) {
      outdated.push(id);
      continue;
    }
    records.set(found, record);
    unrecorded.delete(found);
    if (found === exact || found.key === oldKey) continue;
    renames.set(oldKey, found.key);
    // Only today's lifecycle shows the rename, so the record has to follow before that changes.
    outdated.push(id);
  }
  for (const [list, record] of records) records.set(list, withRenames(record, renames, list.list));
  return { records, renames, outdated };
}

/** A key that was just deleted must not hand its record to an unrelated list of the user's. */
function mayBeRenamed({ workspace, requirements }: BaseContext, from: string, to: string): boolean {
  if (from === to) return true;
  const { projects, defaults, nxJson } = workspace;
  const appliesTo = (name: string): boolean =>
    name === to ||
    defaults.globsFor(name).includes(to) ||
    projects.some(({ manifests }) =>
      manifests.some(({ targets }) => member(member(targets, name), 'executor') === to),
    );
  const isBound = requirements.has(from);
  if (projects.some((one) => declares(one, from)) || (isBound && mayBeInferred(nxJson, from)))
    return appliesTo(from);
  return requirements.all.some(({ name }) => appliesTo(name));
}

/** Whoever renames a target may rename our edges to it too, and overlook the record. */
export function withRenames(
  record: WiringRecord,
  renames: Renames,
  list: readonly Json[],
): WiringRecord {
  if (renames.size === 0) return record;
  const follow = (entry: Json): Json => {
    const name = renames.get(targetOf(entry) ?? '');
    if (name === undefined || includesEntry(list, entry)) return entry;
    if (isObject(entry)) return { ...entry, target: name };
    return typeof entry === 'string' && entry.startsWith('^') ? `^${name}` : name;
  };
  return { ...record, added: record.added.map(follow), inherited: record.inherited.map(follow) };
}

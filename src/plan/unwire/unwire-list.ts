import { type Json, type JsonObject, without } from '../../jsonc/value';
import { dependsOnOf, SPREAD } from '../../workspace/layer';
import { except, includesEntry } from '../lists';
import { copiesIn, type WiringRecord } from '../record/record';
import type { EarlierList } from './earlier';

/**
 * `config` without our part of its `dependsOn`: what `record` names, and the chain's edges. Once the
 * user has added to a list that we created, or removed a copy from it, the list and its copies stay.
 */
export function unwireList(
  config: JsonObject,
  record: WiringRecord,
  chainEdges: readonly Json[],
  wasRecorded: boolean,
): { config: JsonObject; earlier?: EarlierList } {
  const list = dependsOnOf(config);
  if (list === undefined) return { config };
  const ours = [...record.added, ...chainEdges];
  const added = list.filter((entry) => entry !== SPREAD && includesEntry(ours, entry));
  const rest = except(list, added);
  const recorded = [...copiesIn(record), ...record.added.filter((entry) => entry === SPREAD)];
  const wasCreated =
    record.created !== 'nothing' &&
    except(recorded, list).length + except(rest, [...recorded, SPREAD]).length === 0;
  const copies = wasCreated || record.created === 'nothing' ? copiesIn(record) : [];
  return {
    config: wasCreated
      ? without(config, 'dependsOn')
      : { ...config, dependsOn: except(rest, copies) },
    earlier: {
      list,
      added,
      copies,
      inferred: except(copies, record.inherited),
      wasCreated,
      wasRecorded,
    },
  };
}

/** Left as it is, such a record would claim the entry if the user ever wrote it. */
export function namesMissingEntries({ added }: WiringRecord, config: JsonObject): boolean {
  return except(added, [...(dependsOnOf(config) ?? []), SPREAD]).length > 0;
}

// Compares the lists before and after the rules that add edges, and records what is new in them.
import { isEmptyObject, isObject, type Json, type JsonObject, member } from '../../jsonc/value';
import type { Defaults } from '../../workspace/defaults';
import { dependsOnOf, SPREAD } from '../../workspace/layer';
import { defaultPlace } from '../../workspace/nx-json';
import type { Project } from '../../workspace/project';
import { resolveTarget } from '../../workspace/target';
import { draft, type DraftFinding, draftOnTarget } from '../draft-finding';
import { repeatsGlob, shadowedGlobs } from '../globs';
import {
  GATHERS,
  recordIds,
  recordOf,
  storedRecords,
  withoutAdded,
  withRecords,
} from '../ownership/default-records';
import { isMarked, MARKER } from '../ownership/marker';
import { isOurList } from '../ownership/our-lists';
import { hasRecordKey, RECORD_AT, recordOn, withRecord } from '../ownership/project-records';
import { type Created, holds, type ListRecord, sameRecord } from '../ownership/record';
import type { RuleResult } from '../rule';
import type { RuleContext } from '../rule-context';
import { layersWhere, withLayer } from '../target-layer';

interface ListChange {
  readonly name: string;
  readonly before: readonly Json[] | undefined;
  readonly after: readonly Json[];
  readonly record: ListRecord | undefined;
  /** What a first record says. */
  readonly created: Created;
  /** The edges that the user's files give the target where it has no list of ours. */
  readonly inherited: readonly Json[];
  readonly inferred: readonly Json[];
}

function updateRecord(context: RuleContext, change: ListChange): ListRecord | undefined {
  const { edges, lifecycle, requirements } = context;
  const { name, before, after, record, created, inherited } = change;
  const needs = requirements.get(name)?.needs ?? [];
  const fresh = after.filter((entry) => entry !== SPREAD && !holds(before ?? [], entry));
  const hides = !after.includes(SPREAD) && isOurList(context, name, before, record);
  const inferred = hides ? change.inferred : [];
  const isCopy = (entry: Json): boolean =>
    edges.includes(inherited, entry) ||
    edges.includes(inferred, entry) ||
    !edges.includes(needs, entry);
  const still = (entries: readonly Json[] = []): Json[] =>
    entries.filter((entry) => holds(after, entry) && !holds(fresh, entry));
  const copied = [...still(record?.copied), ...fresh.filter(isCopy)];
  const next = { copied, created: record?.created ?? created };

  if (lifecycle.wiring === 'chain') {
    // The chain knows its own edges by the hooks that they name, but not those copied from a plugin.
    const carries = record !== undefined || fresh.some((entry) => edges.includes(inferred, entry));
    return carries && copied.length > 0 ? { ...next, added: [] } : undefined;
  }
  const added = [...still(record?.added), ...fresh.filter((entry) => !isCopy(entry))];
  // A list that we created and that is empty for now still has to go with the lifecycle.
  const isOursAndEmpty =
    (record ?? !before) && next.created !== 'nothing' && after.every((one) => one === SPREAD);
  return added.length + copied.length > 0 || isOursAndEmpty ? { ...next, added } : undefined;
}

/** `before` is the defaults without what was stale. */
export function recordDefaults(
  context: RuleContext,
  before: Defaults,
  after: Defaults,
): RuleResult<Defaults> {
  const records = new Map<string, ListRecord | typeof GATHERS>();
  for (const key of after.keys()) {
    const requirement = context.requirements.get(key);
    if (requirement === undefined || isMarked(after.value[key])) continue;
    const exists = before.entries(key).length > 0;
    const old = before.entries(exists ? key : (shadowedGlobs(before, requirement)[0] ?? key));
    const oldIds = recordIds(key, old);
    for (const [index, id] of recordIds(key, after.entries(key)).entries()) {
      if (id === undefined) continue;
      const source = old[oldIds.indexOf(id)];
      const config = source?.config;
      const list = dependsOnOf(exists || !source ? config : withoutAdded(before, source));
      const plain = exists ? (config ?? old[0]?.config) : undefined;
      // Only what looks like a leftover of ours needs a record to say that it is the user's.
      const looksOurs = plain && (isEmptyObject(plain) || repeatsGlob(before, key, plain));
      const isBlank = list?.every((entry) => entry === SPREAD) ?? false;
      const record = updateRecord(context, {
        name: key,
        before: list,
        after: dependsOnOf(after.entries(key)[index]?.config) ?? [],
        record: recordOf(before, id),
        created: isBlank ? 'nothing' : looksOurs ? 'list' : 'key',
        inherited: [],
        inferred: inferredAnywhere(context, key),
      });
      if (record) records.set(id, record);
    }
  }
  for (const name of context.gathering.recorded) if (!records.has(name)) records.set(name, GATHERS);

  const value = withRecords(after, records);
  const outdated = Object.keys({ ...storedRecords(before), ...storedRecords(value) }).filter(
    (id) => member(storedRecords(before), id) !== member(storedRecords(value), id),
  );
  const findings = outdated.map((id) => {
    const message = `The record of \`${id}\` in \`${MARKER}\` no longer matches the default of that name.`;
    return draft('stale-record', defaultPlace(MARKER, 'options', id), message, id);
  });
  return { value, findings };
}

function inferredAnywhere({ workspace, pluginProjects }: RuleContext, name: string): Json[] {
  return [...workspace.projects, ...pluginProjects].flatMap(
    ({ inferred }) => inferred?.get(name)?.dependsOn ?? [],
  );
}

/** `before` and `defaults` are the project and the defaults without what was stale. */
export function recordProject(
  context: RuleContext,
  defaults: Defaults,
  before: Project,
  after: Project,
): RuleResult<Project> {
  let value = after;
  const findings: DraftFinding[] = [];
  const mayChange = (config: JsonObject): boolean =>
    hasRecordKey(config) || (before !== after && dependsOnOf(config) !== undefined);
  for (const [name, layer] of layersWhere(after, mayChange)) {
    const manifest = before.manifests.find(({ document }) => document.path === layer.file);
    const old = member(manifest?.targets, name);
    const list = dependsOnOf(old);
    const known = isObject(old) ? recordOn(context, name, old) : undefined;
    if (known === undefined && (old === layer.config || hasRecordKey(old))) continue;
    const record = updateRecord(context, {
      name,
      before: list,
      after: dependsOnOf(layer.config) ?? [],
      record: known,
      created: list ? 'nothing' : old === undefined ? 'key' : 'list',
      inherited: list ? [] : usersEdges(defaults, before, name),
      inferred: after.inferred?.get(name)?.dependsOn ?? [],
    });
    const next = dependsOnOf(layer.config) ? record : undefined;
    if (sameRecord(next, known)) continue;
    const config = withRecord(layer.config, next);
    value = withLayer(
      value,
      name,
      layer,
      known?.created === 'key' && isEmptyObject(config) ? undefined : config,
    );
    const place = { file: layer.file, at: [...layer.at, ...RECORD_AT] };
    const text = 'has a record of edges that its `dependsOn` no longer has.';
    findings.push(draftOnTarget('stale-record', place, after, name, text));
  }
  return { value, findings };
}

/** The edges that the target takes from the defaults, without those that we added there. */
function usersEdges(defaults: Defaults, project: Project, name: string): Json[] {
  return (resolveTarget(project, name, defaults)?.defaults ?? []).flatMap((layer) =>
    isMarked(layer.config) ? [] : (dependsOnOf(withoutAdded(defaults, layer)) ?? []),
  );
}

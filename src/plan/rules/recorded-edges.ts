// Takes out what the records say is ours, once the lifecycle no longer needs it.
import { isArray, isEmptyObject, type JsonObject, member, without } from '../../jsonc/value';
import type { Defaults } from '../../workspace/defaults';
import { dependsOnOf, type Layer, SPREAD } from '../../workspace/layer';
import { NX_JSON } from '../../workspace/nx-json';
import { mayInferEdges } from '../../workspace/plugins';
import { type Project, runsOwn } from '../../workspace/project';
import { type DraftFinding, draftOnTarget, listEdges } from '../draft-finding';
import { repeatsGlob } from '../globs';
import { recordIds, recordOf, storedRecords, withoutRecords } from '../ownership/default-records';
import { isOurList } from '../ownership/our-lists';
import { hasRecordKey, recordOn, withRecord } from '../ownership/project-records';
import { holds, type ListRecord } from '../ownership/record';
import { type RuleResult, unchanged } from '../rule';
import type { RuleContext } from '../rule-context';
import { layersWhere, withLayer } from '../target-layer';

interface Released {
  readonly config: JsonObject;
  /** Whether nothing of ours is left, so that the record goes too. */
  readonly wholly: boolean;
  readonly findings: readonly DraftFinding[];
}

function release(
  context: RuleContext,
  project: Project | undefined,
  name: string,
  { file, at, config }: Layer,
  record: ListRecord,
): Released {
  const { added, copied, created } = record;
  const { edges, lifecycle, requirements } = context;
  const list = dependsOnOf(config) ?? [];
  const hidesSpecs =
    project === undefined &&
    context.gathering.has(name) &&
    list.every((entry) => holds(added, entry));
  // The chain records only the edges that it copies, so an added one is left from the direct wiring.
  const isLeftOver = lifecycle.wiring === 'chain' && added.length > 0;
  const needs = hidesSpecs || isLeftOver ? [] : (requirements.get(name)?.needs ?? []);
  const stale = list.filter((entry) => holds(added, entry) && !edges.includes(needs, entry));
  const rest = list.filter((entry) => !stale.includes(entry));
  const wholly = needs.length === 0;
  const dropsList =
    wholly && created !== 'nothing' && rest.every((one) => one === SPREAD || holds(copied, one));
  if (stale.length === 0 && !wholly) return { config, wholly, findings: [] };

  const text = hidesSpecs
    ? 'hides the targets that a plugin lists under it, so Nx would not run them.'
    : stale.length > 0
      ? `still waits for ${listEdges(stale)}, which the lifecycle no longer asks of it.`
      : 'has wiring left from an earlier lifecycle.';
  const index = list.findIndex((entry) => stale.includes(entry));
  const place = { file, at: [...at, 'dependsOn', index] };
  // An edge of ours may have stood in for an inferred one, which the list that stays would hide.
  const mayHide =
    !dropsList &&
    !list.includes(SPREAD) &&
    isOurList(context, name, list, record) &&
    mayInferEdges(context.workspace.nxJson, name) &&
    !(project && runsOwn(project, name));
  const replacesList = mayHide ? { mayHide } : undefined;
  const kept = stale.length > 0 ? { ...config, dependsOn: rest } : config;
  return {
    config: dropsList ? without(config, 'dependsOn') : kept,
    wholly,
    findings: [{ ...draftOnTarget('stale-edge', place, project, name, text), replacesList }],
  };
}

export function dropRecordedEdgesFromDefaults(
  context: RuleContext,
  defaults: Defaults,
): RuleResult<Defaults> {
  if (isEmptyObject(storedRecords(defaults))) return unchanged(defaults);
  let { value } = defaults;
  const findings: DraftFinding[] = [];
  const released: string[] = [];
  for (const key of defaults.keys()) {
    const entries = defaults.entries(key);
    const ids = recordIds(key, entries);
    const kept = entries.flatMap((entry, index) => {
      const record = recordOf(defaults, ids[index]);
      if (record === undefined) return entry.config;
      const result = release(context, undefined, key, { ...entry, file: NX_JSON }, record);
      findings.push(...result.findings);
      if (!result.wholly) return result.config;
      released.push(ids[index] ?? key);
      const isUseless =
        isEmptyObject(result.config) ||
        (entries.length === 1 && repeatsGlob(defaults, key, result.config));
      return record.created === 'key' && isUseless ? [] : result.config;
    });
    if (entries.every(({ config }, index) => config === kept[index])) continue;
    const [only] = kept;
    if (only === undefined) value = without(value, key);
    else value = { ...value, [key]: isArray(member(value, key)) ? kept : only };
  }
  return { value: withoutRecords(defaults.with(value), released), findings };
}

export function dropRecordedEdges(context: RuleContext, project: Project): RuleResult<Project> {
  let value = project;
  const findings: DraftFinding[] = [];
  for (const [name, layer] of layersWhere(project, hasRecordKey)) {
    const record = recordOn(context, name, layer.config);
    const result = record && release(context, project, name, layer, record);
    if (!result?.findings.length) continue;
    findings.push(...result.findings);
    const config = result.wholly ? withRecord(result.config, undefined) : result.config;
    const dropsKey = record?.created === 'key' && isEmptyObject(config);
    value = withLayer(value, name, layer, dropsKey ? undefined : config);
  }
  return { value, findings };
}

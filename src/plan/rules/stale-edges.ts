import { isArray, type Json, type JsonObject, member, without } from '../../jsonc/value';
import type { Defaults } from '../../workspace/defaults';
import { describeEdge } from '../../workspace/edge';
import { dependsOnOf, type Layer, SPREAD } from '../../workspace/layer';
import { NX_JSON } from '../../workspace/nx-json';
import type { Project } from '../../workspace/project';
import { type DraftFinding, draftOnTarget } from '../draft-finding';
import { whyStaleInChain } from '../ownership/chain-edges';
import { isMarked } from '../ownership/marker';
import type { RuleResult } from '../rule';
import type { RuleContext } from '../rule-context';
import { layersWithLists, withLayer } from '../target-layer';

/** The layer's list without our stale edges, and a finding for each of them. */
function withoutStale(
  context: RuleContext,
  project: Project | undefined,
  owner: string,
  { file, at, config }: Layer,
): RuleResult<Json[]> {
  const findings: DraftFinding[] = [];
  const value = (dependsOnOf(config) ?? []).filter((entry, index) => {
    const reason = whyStaleInChain(context, owner, entry);
    if (reason === undefined) return true;
    const text = `waits for \`${describeEdge(entry)}\`, ${reason}, so Nx would not follow the lifecycle.`;
    const place = { file, at: [...at, 'dependsOn', index] };
    findings.push(draftOnTarget('stale-edge', place, project, owner, text));
    return false;
  });
  return { value, findings };
}

export function dropStaleEdgesFromDefaults(
  context: RuleContext,
  defaults: Defaults,
): RuleResult<Defaults> {
  let value: JsonObject = defaults.value;
  const findings: DraftFinding[] = [];
  for (const key of defaults.keys()) {
    if (isMarked(member(value, key))) continue;
    const entries = defaults.entries(key);
    const fresh = entries.map((entry) => {
      const list = withoutStale(context, undefined, key, { ...entry, file: NX_JSON });
      if (list.findings.length === 0) return entry.config;
      findings.push(...list.findings);
      // An empty list would hide the edges that plugins infer. A wired one is about to be filled.
      const hides =
        context.hasPlugins &&
        !context.requirements.has(key) &&
        list.value.every((edge) => edge === SPREAD);
      return hides
        ? without(entry.config, 'dependsOn')
        : { ...entry.config, dependsOn: list.value };
    });
    if (fresh.every((config, index) => config === entries[index]?.config)) continue;

    // An entry that we emptied goes too, unless a glob would apply in its place.
    const shadows = defaults.globsFor(key).length > 0;
    const kept = fresh.filter(
      (config, index) =>
        shadows || config === entries[index]?.config || Object.keys(config).length > 0,
    );
    const [only] = kept;
    if (only === undefined) value = without(value, key);
    else value = { ...value, [key]: isArray(member(value, key)) ? kept : only };
  }
  return { value: defaults.with(value), findings };
}

export function dropStaleEdges(context: RuleContext, project: Project): RuleResult<Project> {
  let value = project;
  const findings: DraftFinding[] = [];
  for (const [name, layer] of layersWithLists(project)) {
    const list = withoutStale(context, project, name, layer);
    if (list.findings.length === 0) continue;
    findings.push(...list.findings);
    value = withLayer(value, name, layer, { ...layer.config, dependsOn: list.value });
  }
  return { value, findings };
}

import { isArray, type Json, type JsonObject, member, without } from '../../jsonc/value';
import { prefixOfGlob } from '../../lifecycle/patterns';
import type { Defaults } from '../../workspace/defaults';
import { describeEdge } from '../../workspace/edge';
import { dependsOnOf, type Layer, SPREAD } from '../../workspace/layer';
import { NX_JSON } from '../../workspace/nx-json';
import type { Project } from '../../workspace/project';
import { type DraftFinding, draftOnTarget } from '../draft-finding';
import { repeatsGlob } from '../globs';
import { whyStaleInChain, whyStaleInList } from '../ownership/chain-edges';
import { isMarked } from '../ownership/marker';
import { type RuleResult, unchanged } from '../rule';
import type { RuleContext } from '../rule-context';
import { layersWhere, withLayer } from '../target-layer';
import { withoutChainList } from './leave-chain';

/** The layer's list without our stale edges, and a finding for each of them. */
function withoutStale(
  context: RuleContext,
  project: Project | undefined,
  owner: string,
  { file, at, config }: Layer,
): RuleResult<Json[]> {
  const findings: DraftFinding[] = [];
  const list = dependsOnOf(config) ?? [];
  const value = list.filter((entry, index) => {
    const reason =
      whyStaleInChain(context, owner, entry) ??
      whyStaleInList(context, project, owner, list, index);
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
    const isOurGlob = prefixOfGlob(key) !== undefined;
    const isDirect = context.lifecycle.wiring === 'direct';
    const fresh = entries.map((entry) => {
      const list = withoutStale(context, undefined, key, { ...entry, file: NX_JSON });
      if (list.findings.length === 0) return entry.config;
      findings.push(...list.findings);
      // An empty list would hide the edges that plugins infer, and in the direct wiring it would pass
      // for the user's. One that the chain is about to fill stays.
      const isFilled = context.requirements.has(key) && !context.gathering.has(key);
      const drops = isDirect || ((context.hasPlugins || isOurGlob) && !isFilled);
      const goes = drops && list.value.every((edge) => edge === SPREAD);
      return goes ? without(entry.config, 'dependsOn') : { ...entry.config, dependsOn: list.value };
    });
    if (fresh.every((config, index) => config === entries[index]?.config)) continue;

    // An entry that we emptied goes too, unless a glob would apply in its place.
    const shadows = defaults.globsFor(key).some((glob) => glob !== key);
    const isLeftCopy = (config: JsonObject): boolean =>
      (isDirect || isOurGlob) && fresh.length === 1 && repeatsGlob(defaults, key, config);
    const kept = fresh.filter(
      (config, index) =>
        config === entries[index]?.config ||
        ((shadows || Object.keys(config).length > 0) && !isLeftCopy(config)),
    );
    const [only] = kept;
    if (only === undefined) value = without(value, key);
    else value = { ...value, [key]: isArray(member(value, key)) ? kept : only };
  }
  return { value: defaults.with(value), findings };
}

export function dropStaleEdges(
  context: RuleContext,
  defaults: Defaults,
  project: Project,
): RuleResult<Project> {
  const { former, lifecycle } = context;
  if (lifecycle.wiring === 'direct' && former.hooks.size === 0) return unchanged(project);
  let value = project;
  const findings: DraftFinding[] = [];
  for (const [name, layer] of layersWhere(project, (config) => 'dependsOn' in config)) {
    const list = withoutStale(context, project, name, layer);
    if (list.findings.length === 0) continue;
    findings.push(...list.findings);
    const config = { ...layer.config, dependsOn: list.value };
    value = withLayer(value, name, layer, config);
    if (lifecycle.wiring === 'direct') {
      value = withoutChainList(context, defaults, value, name, { ...layer, config });
    }
  }
  return { value, findings };
}

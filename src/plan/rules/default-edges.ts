import { isGlob } from '../../files/glob';
import { isArray, type Json, type JsonObject, type JsonPath, member } from '../../jsonc/value';
import type { Defaults } from '../../workspace/defaults';
import { dependsOnOf, runsSomething } from '../../workspace/layer';
import { defaultPlace } from '../../workspace/nx-json';
import { mayBeInferred } from '../../workspace/plugins';
import { resolveTarget } from '../../workspace/target';
import { beforeEdges, type DraftFinding, draftOnTarget } from '../draft-finding';
import { shadowedGlobs } from '../globs';
import { whyStaleInChain } from '../ownership/chain-edges';
import { withoutAdded } from '../ownership/default-records';
import { isMarked } from '../ownership/marker';
import type { TargetRequirement } from '../requirements/requirement';
import { applyRules, type RuleResult, unchanged } from '../rule';
import type { RuleContext } from '../rule-context';
import { newDefaultList } from './new-lists';
import { isPlaceholder } from './placeholders';
import { unmetNeeds } from './project-edges';

/** Adds our edges to the user's defaults: those of bound targets, and those with a stage's name. */
export function addDefaultEdges(context: RuleContext, defaults: Defaults): RuleResult<Defaults> {
  let { value } = defaults;
  const findings: DraftFinding[] = [];
  for (const requirement of context.requirements.including(() => defaults.keys())) {
    const { name, needs, pattern } = requirement;
    const existing = member(value, name);
    if (isMarked(existing) || needs.length === 0) continue;
    // Of two globs Nx takes the longer, so a shorter one of the user's needs no edge.
    if (pattern && isGlob(name) && name.length < pattern.glob.length) continue;
    // A new key would shadow the glob that applies today, so it starts as a copy.
    const globs = shadowedGlobs(defaults, requirement);
    const source = existing === undefined ? (globs[0] ?? name) : name;
    const entries = defaults
      .entries(source)
      .map((layer) =>
        source === name
          ? layer.config
          : withoutChainEdges(context, name, withoutAdded(defaults, layer)),
      );
    const isList = isArray(member(defaults.value, source));
    // A target that no filter matches takes the next glob. An entry without a filter would prevent
    // that, so such a target gets its edge in its project. A stub must never take a glob's values.
    const fallsToGlob =
      requirement.role === 'bound' &&
      entries.every((entry) => entry['filter']) &&
      globs.some((glob) => glob !== source);
    const wired = applyRules(entries, [
      (all) => addToLists(context, requirement, all, isList && source === name),
      (all) => (fallsToGlob ? unchanged(all) : addUnfilteredList(context, requirement, all)),
    ]);
    if (wired.value.every((entry, index) => entry === entries[index])) continue;
    if (isOrderGiven(context, defaults, requirement)) continue;
    findings.push(...wired.findings);
    value = { ...value, [name]: isList ? wired.value : (wired.value[0] ?? {}) };
  }
  return { value: defaults.with(value), findings };
}

/**
 * Whether each target of this name has its edges in some other way, so that the direct wiring need
 * not touch the default. What a plugin infers is in no file, so with one only the default shows it.
 */
function isOrderGiven(
  context: RuleContext,
  defaults: Defaults,
  requirement: TargetRequirement,
): boolean {
  const { lifecycle, workspace, edges, isExcluded } = context;
  const { name, needs } = requirement;
  if (lifecycle.wiring === 'chain' || mayBeInferred(workspace.nxJson, name)) return false;
  const lists = new Set<readonly Json[]>();
  for (const project of workspace.projects) {
    const target = isExcluded(project) ? undefined : resolveTarget(project, name, defaults);
    if (target === undefined || isPlaceholder(context, defaults, requirement, target)) continue;
    if (unmetNeeds(context, project, requirement, target).length > 0) return false;
    lists.add(target.guaranteed);
  }
  return needs.every((need) => [...lists].some((list) => edges.covers(list, need)));
}

function withoutChainEdges(context: RuleContext, name: string, config: JsonObject): JsonObject {
  const dependsOn = dependsOnOf(config)?.filter((entry) => !whyStaleInChain(context, name, entry));
  return dependsOn ? { ...config, dependsOn } : config;
}

function addToLists(
  { lists }: RuleContext,
  requirement: TargetRequirement,
  entries: readonly JsonObject[],
  indexed: boolean,
): RuleResult<JsonObject[]> {
  const findings: DraftFinding[] = [];
  const value = entries.map((entry, index) => {
    const list = dependsOnOf(entry);
    const lacking = list ? lists.unmet(list, requirement) : [];
    if (list === undefined || lacking.length === 0) return entry;
    findings.push(
      missingEdge(requirement, indexed ? [index, 'dependsOn'] : ['dependsOn'], lacking),
    );
    return { ...entry, dependsOn: lists.withEdges(list, lacking, requirement) };
  });
  return { value, findings };
}

function addUnfilteredList(
  context: RuleContext,
  requirement: TargetRequirement,
  entries: JsonObject[],
): RuleResult<JsonObject[]> {
  if (entries.some((entry) => !entry['filter'] && dependsOnOf(entry))) return unchanged(entries);
  if (context.gathering.has(requirement.name)) return unchanged(entries);

  const { entries: start, replacesList } = newDefaultList(context, requirement.name);
  const dependsOn = [...start, ...requirement.needs];
  // Later entries win, so the list for all projects goes first, where it replaces no other.
  const [first = {}, ...rest] = entries;
  const isForAll = !first['filter'] && (rest.length === 0 || !runsSomething(first));
  return {
    value: isForAll ? [{ ...first, dependsOn }, ...rest] : [{ dependsOn }, ...entries],
    findings: [{ ...missingEdge(requirement, [], requirement.needs), replacesList }],
  };
}

function missingEdge(
  { name }: TargetRequirement,
  at: JsonPath,
  lacking: readonly Json[],
): DraftFinding {
  const text = `lacks ${lacking.length > 1 ? 'edges' : 'an edge'}, so \`${name}\` would start ${beforeEdges(lacking)}.`;
  return draftOnTarget('missing-edge', defaultPlace(name, ...at), undefined, name, text);
}

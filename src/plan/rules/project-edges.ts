import { type Json, member } from '../../jsonc/value';
import type { Defaults } from '../../workspace/defaults';
import { dependsOnOf, SPREAD } from '../../workspace/layer';
import { type Project, targetNames } from '../../workspace/project';
import { resolveTarget, type Target } from '../../workspace/target';
import { beforeEdges, type DraftFinding, draftOnTarget } from '../draft-finding';
import { whyStaleInChain } from '../ownership/chain-edges';
import { isMarked } from '../ownership/marker';
import { hasRecordKey } from '../ownership/project-records';
import { isHook, type TargetRequirement } from '../requirements/requirement';
import { applyRules, type RuleResult, unchanged } from '../rule';
import type { RuleContext } from '../rule-context';
import { layerToEdit, withLayer } from '../target-layer';
import { uncopiedEdges } from './copied-edges';
import { edgesWeHide, inInferredPlaces } from './inferred-edges';
import { newProjectList } from './new-lists';
import { isPlaceholder, keepOutOfGraph } from './placeholders';
import { keepShadowedValues, keepUncached } from './shadowed-globs';

/** The defaults without what is stale, and then with what is new. */
export interface DefaultsChange {
  readonly before: Defaults;
  readonly after: Defaults;
}

export function wireTargets(
  context: RuleContext,
  defaults: DefaultsChange,
  project: Project,
): RuleResult<Project> {
  let value = project;
  const findings: DraftFinding[] = [];
  for (const requirement of context.requirements.including(() => targetNames(project))) {
    const result = wireTarget(context, defaults, value, requirement);
    value = result.value;
    for (const finding of result.findings) findings.push(finding);
  }
  return { value, findings };
}

/**
 * Resolves one target as Nx will once the defaults are written, and puts on the project whatever
 * it then lacks: our edges, and anything that our keys take from it.
 */
function wireTarget(
  context: RuleContext,
  defaults: DefaultsChange,
  original: Project,
  requirement: TargetRequirement,
): RuleResult<Project> {
  const { name } = requirement;
  const after = resolveTarget(original, name, defaults.after);
  if (after === undefined) return unchanged(original);
  // A list here would hide the specs that a plugin lists under the target.
  if (context.gathering.has(name) && !after.real && !after.dependsOn) return unchanged(original);
  if (isPlaceholder(context, defaults.after, requirement, after)) {
    return keepOutOfGraph(original, name, after);
  }
  const before = targetBeforeOurKey(defaults, original, requirement);
  const addEdges = (project: Project): RuleResult<Project> =>
    addMissingEdges(context, defaults.after, project, requirement, before);
  const isPlain =
    original.inferred === undefined && !after.own.some(({ config }) => hasRecordKey(config));
  if (before === undefined && isPlain) {
    const isWired = unmetNeeds(context, original, requirement, after).length === 0;
    return isWired ? unchanged(original) : addEdges(original);
  }
  if (before === undefined) return addEdges(original);
  return applyRules(original, [
    (project) => keepShadowedValues(project, name, before, defaults.after),
    (project) => keepUncached(context, project, name, defaults.after),
    addEdges,
  ]);
}

/** The target as it resolves today, where we are about to add or change the default of its name. */
function targetBeforeOurKey(
  { before, after }: DefaultsChange,
  project: Project,
  requirement: TargetRequirement,
): Target | undefined {
  if (before === after || isHook(requirement)) return undefined;
  const { name } = requirement;
  const changes = (key = name): boolean => member(before.value, key) !== member(after.value, key);
  if (isMarked(member(before.value, name))) return undefined;
  if (!changes() && !changes(requirement.pattern?.glob)) return undefined;
  return resolveTarget(project, name, before);
}

function addMissingEdges(
  context: RuleContext,
  defaults: Defaults,
  project: Project,
  requirement: TargetRequirement,
  before: Target | undefined,
): RuleResult<Project> {
  const { name } = requirement;
  const missingFrom = (now: Target | undefined): Json[] => [
    ...lostEdges(context, name, before, now),
    ...unmetNeeds(context, project, requirement, now),
    ...uncopiedEdges(context, defaults, project, requirement, now),
    ...edgesWeHide(context, defaults, project, name, now),
  ];
  const target = resolveTarget(project, name, defaults);
  const lacking = missingFrom(target);
  if (target === undefined || lacking.length === 0) return unchanged(project);

  const first = addToTarget(context, project, requirement, target, lacking);
  // A list that was only just created may hide inferred edges that applied until now.
  const listed = resolveTarget(first.value, name, defaults) ?? target;
  const hidden = edgesWeHide(context, defaults, first.value, name, listed);
  const wired =
    hidden.length === 0
      ? first
      : { ...first, value: addToTarget(context, first.value, requirement, listed, hidden).value };
  if (missingFrom(resolveTarget(wired.value, name, defaults)).length === 0) return wired;
  const text = `has its \`dependsOn\` before a \`"..."\` key, where Nx lets the defaults replace it. Move \`dependsOn\` below that key.`;
  const place = layerToEdit(project, name, target);
  const refusal = draftOnTarget('unwirable-target', place, project, name, text);
  return { value: wired.value, findings: [...wired.findings, refusal] };
}

function lostEdges(context: RuleContext, name: string, before?: Target, now?: Target): Json[] {
  return (before?.dependsOn ?? []).filter(
    (entry) =>
      entry !== SPREAD &&
      !context.edges.includes(now?.dependsOn ?? [], entry) &&
      whyStaleInChain(context, name, entry) === undefined,
  );
}

/** A list on a project needs no edge to a bound target that the project can't have. */
export function unmetNeeds(
  { requirements, edges, lists, hasPlugins }: RuleContext,
  project: Project,
  requirement: TargetRequirement,
  target: Target | undefined,
): Json[] {
  const lacking = lists.unmet(target?.guaranteed ?? [], requirement);
  if (lacking.length === 0 || hasPlugins) return lacking;
  return lacking.filter((need) => {
    const name = edges.local(need) ?? '';
    return requirements.get(name)?.role !== 'bound' || requirements.isIn(project, name);
  });
}

function addToTarget(
  context: RuleContext,
  project: Project,
  requirement: TargetRequirement,
  target: Target,
  lacking: readonly Json[],
): RuleResult<Project> {
  const { name } = requirement;
  const { edges, lists } = context;
  const listed = target.own.findLast(({ config }) => dependsOnOf(config));
  const layer = listed ?? layerToEdit(project, name, target);
  const place = { file: layer.file, at: [...layer.at, 'dependsOn'] };
  const created = listed ? undefined : newProjectList(context, project, name, target, place);
  const list =
    created?.entries.filter((entry) => whyStaleInChain(context, name, entry) === undefined) ??
    dependsOnOf(layer.config) ??
    [];
  const added = lacking.filter(
    (entry, index) =>
      !edges.includes(lacking.slice(0, index), entry) &&
      (edges.read(entry).forward || !edges.includes(list, entry)),
  );

  const inferred = project.inferred?.get(name)?.dependsOn ?? [];
  const reason = lacking.every((entry) => inferred.includes(entry))
    ? 'has a `dependsOn` that hides what a plugin infers'
    : listed
      ? 'sets its own `dependsOn`'
      : whyNoDefault(name, target);
  const text = `${reason}, so it would start ${beforeEdges(added.length > 0 ? added : lacking)}.`;
  const extended = lists.withEdges(list, added, requirement);
  const dependsOn = inInferredPlaces(context, project, requirement, extended);
  return {
    value: withLayer(project, name, layer, { ...layer.config, dependsOn }),
    findings: [
      {
        ...draftOnTarget('missing-edge', place, project, name, text),
        replacesList: created?.replacesList,
      },
    ],
  };
}

function whyNoDefault(name: string, { key, defaults, isScript }: Target): string {
  if (key === undefined) return 'takes no default';
  if (key !== name)
    return `takes the default \`${key}\`, which switches off the one named \`${name}\``;
  if (defaults.length > 0) return `can't rely on the default named \`${name}\` for all its edges`;
  return `${isScript ? 'is a script' : 'runs something of its own'}, over which Nx drops the default named \`${name}\``;
}

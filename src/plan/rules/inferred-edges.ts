// Where Nx has no `"..."`, a list that we create replaces the one that a plugin infers. These rules
// copy the inferred edges into it. They do nothing unless Nx was asked.
import { isArray, type Json, member, sameValue, withValue } from '../../jsonc/value';
import type { Defaults } from '../../workspace/defaults';
import { dependsOnOf, type Layer, SPREAD } from '../../workspace/layer';
import { defaultPlace } from '../../workspace/nx-json';
import { hasTarget, type Project } from '../../workspace/project';
import { resolveTarget, type Target } from '../../workspace/target';
import { type DraftFinding, draftOnTarget, listEdges } from '../draft-finding';
import { hidingLayers, isOurDefaultList } from '../ownership/our-lists';
import { isGenerated, type TargetRequirement } from '../requirements/requirement';
import { type RuleResult, unchanged } from '../rule';
import type { RuleContext } from '../rule-context';

/** The inferred edges that the target would have but for a list of ours. */
export function edgesWeHide(
  context: RuleContext,
  defaults: Defaults,
  project: Project,
  name: string,
  target: Target | undefined,
): Json[] {
  const inferred = project.inferred?.get(name)?.dependsOn ?? [];
  const list = target?.dependsOn;
  if (!target || !list || list.includes(SPREAD) || context.gathering.has(name)) return [];
  const hidden = inferred.filter((entry) => entry !== SPREAD && !context.edges.covers(list, entry));
  if (hidden.length === 0) return [];
  return hidingLayers(context, defaults, project, name, target).users.length > 0 ? [] : hidden;
}

/**
 * A project's list, with each inferred edge to another project at the index that the plugin gave it.
 * Nx 22.7 writes such an edge back over whatever a higher list has at that index.
 */
export function inInferredPlaces(
  { edges, lists }: RuleContext,
  project: Project,
  requirement: TargetRequirement,
  list: readonly Json[],
): readonly Json[] {
  if (project.inferred === undefined) return list;
  const moved = [...list];
  for (const [index, entry] of project.inferred.get(requirement.name)?.dependsOn.entries() ?? []) {
    const at = moved.findIndex((one) => sameValue(one, entry));
    const other = moved[index];
    if (at < 0 || other === undefined || typeof edges.read(entry).of === 'string') continue;
    [moved[index], moved[at]] = [entry, other];
  }
  const spoilsForwarding =
    lists.unmet(moved, requirement).length > lists.unmet(list, requirement).length;
  return spoilsForwarding ? list : moved;
}

/** Copies into our defaults the edges that every target which takes one had. */
export function keepCommonEdges(context: RuleContext, defaults: Defaults): RuleResult<Defaults> {
  if (context.graph === undefined) return unchanged(defaults);
  let { value } = defaults;
  const findings: DraftFinding[] = [];
  for (const requirement of context.requirements.all) {
    const { name } = requirement;
    // Stubs take a stage's default too, and they had no edges.
    if (isGenerated(requirement) || context.gathering.has(name)) continue;
    for (const layer of defaults.entries(name)) {
      const list = dependsOnOf(layer.config);
      if (!list || list.includes(SPREAD) || !isOurDefaultList(context, defaults, layer)) continue;
      const common = commonEdges(context, defaults, name, layer);
      if (common.length === 0) continue;
      const at = layer.at.slice(1, isArray(member(value, name)) ? 3 : 2);
      value = withValue(value, [...at, 'dependsOn'], [...list, ...common]) as typeof value;
      const text = `hides ${listEdges(common)}, which a plugin infers.`;
      findings.push(draftOnTarget('missing-edge', defaultPlace(...at), undefined, name, text));
    }
  }
  return { value: defaults.with(value), findings };
}

function commonEdges(context: RuleContext, defaults: Defaults, name: string, layer: Layer): Json[] {
  const { edges, workspace, pluginProjects } = context;
  const takers = [...workspace.projects, ...pluginProjects].filter((project) => {
    const { defaults: lower = [], own = [] } = resolveTarget(project, name, defaults) ?? {};
    return [...lower, ...own].findLast(({ config }) => dependsOnOf(config)) === layer;
  });
  const inferredIn = ({ inferred }: Project): readonly Json[] =>
    inferred?.get(name)?.dependsOn ?? [];
  // Nx drops an edge to a target that the project lacks, so there it changes nothing.
  const suits = (project: Project, entry: Json): boolean => {
    const local = edges.local(entry);
    const isDropped =
      local !== undefined &&
      !hasTarget(project, local) &&
      !isGenerated(context.requirements.get(local));
    return isDropped || edges.includes(inferredIn(project), entry);
  };
  const candidates = new Map(takers.flatMap(inferredIn).map((entry) => [edges.key(entry), entry]));
  return [...candidates.values()].filter(
    (entry) =>
      entry !== SPREAD &&
      !edges.covers(dependsOnOf(layer.config) ?? [], entry) &&
      takers.every((project) => suits(project, entry)),
  );
}

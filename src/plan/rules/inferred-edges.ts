// Before Nx 23 a list that we create replaces the one that a plugin infers, so we copy those edges.
import { isGlob } from '../../files/glob';
import { type Json, sameValue } from '../../jsonc/value';
import { SPREAD } from '../../workspace/layer';
import { hasTarget, type Project } from '../../workspace/project';
import { resolveTarget } from '../../workspace/target';
import { groupSpecs } from '../inferred';
import { isGenerated, type TargetRequirement } from '../requirements/requirement';
import type { RuleContext } from '../rule-context';
import { patternKeys, type WiredKey } from './default-keys';

/** The inferred edges that the target has in the user's own workspace. A list of theirs hides them. */
export function inferredEdgesOf({ own }: RuleContext, project: Project, name: string): Json[] {
  const inferred = project.inferred?.get(name)?.dependsOn.filter((one) => one !== SPREAD) ?? [];
  if (inferred.length === 0) return inferred;
  const list = resolveTarget(project, name, own.defaults)?.dependsOn;
  return (list?.includes(SPREAD) ?? true) ? inferred : [];
}

/** Gives a project with its inferred specs grouped by the keys that their patterns are written as. */
export function specGrouper(context: RuleContext): (project: Project) => Project {
  const { requirements, graph } = context;
  const patterns = requirements.all.filter(({ pattern }) => graph && pattern);
  const keys = patterns.flatMap((pattern) => patternKeys(context, pattern).map(({ key }) => key));
  return (project) => {
    if (keys.length === 0 || project.inferred === undefined) return project;
    const plain = [...project.inferred].filter(
      ([name]) => !patterns.some((one) => one.name === name),
    );
    return { ...project, inferred: groupSpecs(project, new Map(plain), keys) };
  };
}

/**
 * What Nx has said of the targets that would take a new list under `key`: whether any has inferred
 * edges, and those that all of them have.
 */
export function inferredUnder(
  context: RuleContext,
  { key, source, requirement }: WiredKey,
  earlierCopies: readonly Json[],
): { isAny: boolean; common: Json[] } {
  const { edges, own, pluginProjects, requirements } = context;
  const takers = [...own.projects, ...pluginProjects]
    .map(specGrouper(context))
    .filter((project) => {
      const target = resolveTarget(project, key, own.defaults);
      const applied = target?.key ?? key;
      return (
        target &&
        !target.dependsOn &&
        (applied === key || applied === source || (isGlob(key) && isGlob(applied)))
      );
    });
  const suits = (project: Project, entry: Json): boolean => {
    const local = edges.local(entry);
    // Nx drops an edge to a target that the project lacks, so there it changes nothing.
    const isDropped =
      local !== undefined && !hasTarget(project, local) && !isGenerated(requirements.get(local));
    return isDropped || edges.includes(inferredEdgesOf(context, project, key), entry);
  };
  const all = takers.flatMap((project) => inferredEdgesOf(context, project, key));
  const candidates = new Map(
    [...all, ...earlierCopies.filter((one) => edges.includes(all, one))].map((entry) => [
      edges.key(entry),
      entry,
    ]),
  );
  // In a default, an edge to one app's server would reach the next app's tests too.
  const mayShare = (entry: Json): boolean =>
    typeof edges.read(entry).of === 'string' || earlierCopies.includes(entry);
  const common = [...candidates.values()].filter(
    (entry) => mayShare(entry) && takers.every((project) => suits(project, entry)),
  );
  // Stubs take a stage's default too, and they had no edges.
  return { isAny: all.length > 0, common: isGenerated(requirement) ? [] : common };
}

/**
 * A project's list, with each inferred edge to another project at the index that the plugin gave it.
 * Nx 22.7 writes such an edge back over whatever a higher list has at that index.
 */
export function inInferredPlaces(
  { edges, lists, graph }: RuleContext,
  project: Project,
  requirement: TargetRequirement,
  list: readonly Json[],
): readonly Json[] {
  if (graph === undefined) return list;
  const moved = [...list];
  for (const [index, entry] of project.inferred?.get(requirement.name)?.dependsOn.entries() ?? []) {
    const at = moved.findIndex((one) => sameValue(one, entry));
    const other = moved[index];
    if (at < 0 || other === undefined || typeof edges.read(entry).of === 'string') continue;
    [moved[index], moved[at]] = [entry, other];
  }
  const spoilsForwarding =
    lists.unmet(moved, requirement).length > lists.unmet(list, requirement).length;
  return spoilsForwarding ? list : moved;
}

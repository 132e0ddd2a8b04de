import { type JsonDocument, lineOf } from '../jsonc/parse/document';
import type { Json, JsonPath } from '../jsonc/value';
import type { Stage } from '../lifecycle/stage';
import { desiredState } from '../plan/desired-state';
import type { TargetRequirement } from '../plan/requirements/requirement';
import type { RuleContext } from '../plan/rule-context';
import { describeEdge } from '../workspace/edge';
import { dependsOnOf, SPREAD } from '../workspace/layer';
import { mayBeInferred } from '../workspace/plugins';
import { hasTarget, type Project, targetNames } from '../workspace/project';
import { resolveTarget } from '../workspace/target';
import { resolveDependsOn } from '../workspace/task-graph';
import { documentsOf } from '../workspace/workspace';
import { inRunningOrder, stagesInOrder, withBindings } from './order';

const MAX_OTHER_EDGES = 50;

/** One thing that a step waits for. It has no source where the files lack it. */
export interface Reason {
  readonly waitsFor: string;
  /** Set where a plugin gives the edge, so that no file has it. */
  readonly inferred?: true;
  readonly source?: { readonly file: string; readonly line: number };
}

export interface Step {
  readonly name: string;
  readonly stage: string;
  readonly role: TargetRequirement['role'];
  /** Whether Nx runs something for it. */
  readonly real: boolean;
  readonly reasons: readonly Reason[];
  /** Set where `exclude`, the lifecycle's or the binding's, leaves the project's target alone. */
  readonly excluded?: true;
  /** Without a project: what some projects' targets wait for besides the lifecycle's order. */
  readonly otherEdges?: readonly OtherEdge[];
}

export interface OtherEdge extends Reason {
  readonly projects: readonly string[];
}

export interface Explanation {
  readonly project?: string;
  readonly excluded: boolean;
  /** In an order that Nx may run them. */
  readonly steps: readonly Step[];
  /** Bound targets that no file gives the project, but that a plugin may. */
  readonly unseen: readonly string[];
  /** The stages asked for, with only the project's bound targets. */
  readonly stages: readonly Stage[];
  /** Set where plugins may infer edges, and Nx has not said which. */
  readonly mayLackInferred: boolean;
}

/** What runs for `project`, by today's files; without one, by the lifecycle alone. */
export function explainOrder(context: RuleContext, project?: Project, stage?: string): Explanation {
  const { lifecycle, workspace, requirements, edges, graph } = context;
  const isAbsent = (name: string): boolean =>
    project !== undefined &&
    requirements.get(name)?.role === 'bound' &&
    !requirements.isIn(project, name);
  const isReal = ({ name, role }: TargetRequirement): boolean =>
    role === 'bound' ||
    workspace.projects.some((one) => resolveTarget(one, name, workspace.defaults)?.real);
  // A pattern shows as the targets that the project declares, or else as itself.
  const declared = project ? targetNames(project) : [];
  const isWrittenOut = (name: string): boolean =>
    project !== undefined &&
    !hasTarget(project, name) &&
    requirements.get(name)?.pattern !== undefined;
  const stages = stagesInOrder(lifecycle.stages, stage);
  const all = stages.flatMap(({ name }) =>
    requirements.including(() => declared).filter((requirement) => requirement.stage === name),
  );
  const documents = new Map(documentsOf(workspace).map((document) => [document.path, document]));
  const wired = project && afterWrite(context, project);

  const steps = all
    .filter(({ name }) => !isAbsent(name) && !isWrittenOut(name))
    .map((requirement): Step => {
      const { name, role } = requirement;
      // Nx drops the edge to a bound target that the project lacks.
      const applies = (entry: Json): boolean => !isAbsent(edges.local(entry) ?? '');
      const step = { name, stage: requirement.stage, role };
      if (project === undefined || wired === undefined) {
        const others = role === 'bound' ? otherEdges(context, documents, requirement) : [];
        const reasons = fromLifecycle(context, requirement);
        return {
          ...step,
          real: isReal(requirement),
          reasons,
          ...(others.length > 0 && { otherEdges: others }),
        };
      }
      const list = resolveDependsOn(project, name, workspace.defaults) ?? [];
      const isLeftAlone = context.isLeftAlone(project, name);
      // An edge that others imply is not missing, so only those that a write would add count.
      const lacking = requirement.needs.filter(
        (need) =>
          applies(need) &&
          !edges.covers(list, need) &&
          (isLeftAlone || edges.covers(wired(name), need)),
      );
      const present = withSources(
        context,
        documents,
        project,
        name,
        list.filter((entry) => entry !== SPREAD && applies(entry)),
      );
      return {
        ...step,
        real: resolveTarget(project, name, workspace.defaults)?.real ?? false,
        reasons: [...present, ...lacking.map((need) => ({ waitsFor: describeEdge(need) }))],
        ...(isLeftAlone && { excluded: true }),
      };
    });
  return {
    project: project?.name,
    excluded: project !== undefined && context.isExcluded(project),
    steps: inRunningOrder(steps, workspace.budget.meterFor(workspace.defaults.file)),
    unseen: all
      .map(({ name }) => name)
      .filter((name) => !graph && isAbsent(name) && mayBeInferred(workspace.nxJson, name)),
    stages: stages.map((one) => withBindings(one, ({ nxName }) => !isAbsent(nxName))),
    mayLackInferred: context.hasPlugins && !graph,
  };
}

function sourceOf(document: JsonDocument | undefined, at: JsonPath): Reason['source'] {
  return document && { file: document.path, line: lineOf(document, at) };
}

function fromLifecycle(
  { lifecycle: { source }, requirements }: RuleContext,
  { role, at, needs }: TargetRequirement,
): Reason[] {
  return needs.map(describeEdge).map((waitsFor, index) => {
    const earlier = requirements.get(waitsFor);
    const isItsBinding = role !== 'bound' && earlier?.role === 'bound';
    const path = role === 'start' ? [...at, 'dependsOn', index] : isItsBinding ? earlier.at : at;
    return { waitsFor, source: sourceOf(source.document, [...source.at, ...path]) };
  });
}

/** Gives the list that each of the project's targets has once the wiring is written. */
function afterWrite(context: RuleContext, project: Project): (name: string) => readonly Json[] {
  const { projects, defaults } = desiredState(context).value;
  const wired = projects.find(({ root }) => root === project.root) ?? project;
  return (name) => resolveDependsOn(wired, name, defaults) ?? [];
}

/** Each entry of a target's list, with the line that has it. One that no file has is inferred. */
function withSources(
  { workspace }: RuleContext,
  documents: ReadonlyMap<string, JsonDocument>,
  project: Project,
  name: string,
  list: readonly Json[],
): Reason[] {
  const target = resolveTarget(project, name, workspace.defaults);
  const layers = [...(target?.defaults ?? []), ...(target?.own ?? [])];
  const places = new Map(
    layers.flatMap(({ file, at, config }) =>
      (dependsOnOf(config) ?? []).map(
        (entry, index) => [entry, { file, at: [...at, 'dependsOn', index] }] as const,
      ),
    ),
  );
  const stated = new Set(target?.dependsOn);
  return [...new Set(list)].map((entry): Reason => {
    const waitsFor = describeEdge(entry);
    const place = stated.has(entry) ? places.get(entry) : undefined;
    return place
      ? { waitsFor, source: sourceOf(documents.get(place.file), place.at) }
      : { waitsFor, inferred: true };
  });
}

/** The edges that targets of this name have from the user or a plugin, the most common first. */
function otherEdges(
  context: RuleContext,
  documents: ReadonlyMap<string, JsonDocument>,
  { name, needs }: TargetRequirement,
): OtherEdge[] {
  const { workspace, pluginProjects, edges } = context;
  const found = new Map<string, Reason & { projects: string[] }>();
  for (const project of [...workspace.projects, ...pluginProjects]) {
    for (const entry of new Set(resolveDependsOn(project, name, workspace.defaults))) {
      if (entry === SPREAD || edges.covers(needs, entry)) continue;
      const waitsFor = describeEdge(entry);
      const known = found.get(waitsFor) ?? { waitsFor, projects: [] };
      // The number is capped, since finding an edge's line parses its file again.
      const isShown = known.projects.length === 0 && found.size < MAX_OTHER_EDGES;
      if (isShown)
        found.set(waitsFor, {
          ...known,
          ...withSources(context, documents, project, name, [entry])[0],
        });
      known.projects.push(project.name);
    }
  }
  return [...found.values()].sort((a, b) => b.projects.length - a.projects.length);
}

import { type JsonDocument, lineOf } from '../jsonc/parse/document';
import type { Json, JsonPath } from '../jsonc/value';
import type { Stage } from '../lifecycle/stage';
import type { TargetRequirement } from '../plan/requirements/requirement';
import type { RuleContext } from '../plan/rule-context';
import { describeEdge } from '../workspace/edge';
import { dependsOnOf, SPREAD } from '../workspace/layer';
import { mayBeInferred } from '../workspace/plugins';
import { hasTarget, type Project, targetNames } from '../workspace/project';
import { resolveTarget } from '../workspace/target';
import { documentsOf } from '../workspace/workspace';
import { inRunningOrder, stagesInOrder, withBindings } from './order';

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

  const steps = all
    .filter(({ name }) => !isAbsent(name) && !isWrittenOut(name))
    .map((requirement): Step => {
      const { name, role } = requirement;
      // Nx drops the edge to a bound target that the project lacks.
      const applies = (entry: Json): boolean => !isAbsent(edges.local(entry) ?? '');
      const why = project
        ? fromFiles(context, documents, project, requirement, applies)
        : { real: isReal(requirement), reasons: fromLifecycle(context, requirement) };
      return { name, stage: requirement.stage, role, ...why };
    });
  return {
    project: project?.name,
    excluded: project !== undefined && context.isExcluded(project),
    steps: inRunningOrder(steps),
    unseen: all
      .map(({ name }) => name)
      .filter((name) => !graph && isAbsent(name) && mayBeInferred(workspace.nxJson, name)),
    stages: stages.map((one) => withBindings(one, ({ nxName }) => !isAbsent(nxName))),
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

function fromFiles(
  { workspace, edges }: RuleContext,
  documents: ReadonlyMap<string, JsonDocument>,
  project: Project,
  { name, needs }: TargetRequirement,
  applies: (entry: Json) => boolean,
): Pick<Step, 'real' | 'reasons'> {
  const target = resolveTarget(project, name, workspace.defaults);
  const layers = [...(target?.defaults ?? []), ...(target?.own ?? [])];
  const list = (target?.dependsOn ?? []).filter((entry) => entry !== SPREAD && applies(entry));
  const present = list.map((entry): Reason => {
    const layer = layers.findLast(({ config }) => dependsOnOf(config)?.includes(entry));
    const at = [...(layer?.at ?? []), 'dependsOn', dependsOnOf(layer?.config)?.indexOf(entry) ?? 0];
    return {
      waitsFor: describeEdge(entry),
      source: sourceOf(documents.get(layer?.file ?? ''), at),
    };
  });
  const inherits = target?.dependsOn?.includes(SPREAD) ?? true;
  const inferred = (inherits ? (project.inferred?.get(name)?.dependsOn ?? []) : []).filter(
    (entry) => entry !== SPREAD && !edges.covers(list, entry),
  );
  const lacking = needs.filter(
    (need) => applies(need) && !edges.covers([...list, ...inferred], need),
  );
  return {
    real: target?.real ?? false,
    reasons: [
      ...present,
      ...inferred.map((entry): Reason => ({ waitsFor: describeEdge(entry), inferred: true })),
      ...lacking.map((need) => ({ waitsFor: describeEdge(need) })),
    ],
  };
}

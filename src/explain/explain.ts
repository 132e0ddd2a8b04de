import { BadInput } from '../errors/bad-input';
import type { Inputs } from '../inputs/load-inputs';
import { type JsonDocument, lineOf } from '../jsonc/parse/document';
import type { Json, JsonPath } from '../jsonc/value';
import type { Stage } from '../lifecycle/stage';
import type { TargetRequirement } from '../plan/requirements/requirement';
import { createContext, type RuleContext } from '../plan/rule-context';
import { describeEdge } from '../workspace/edge';
import { dependsOnOf, SPREAD } from '../workspace/layer';
import { declares, type Project } from '../workspace/project';
import { resolveTarget } from '../workspace/target';
import { documentsOf } from '../workspace/workspace';
import { inRunningOrder, stagesInOrder, withBindings } from './order';

/** One thing that a step waits for. It has no source where the files lack it. */
export interface Reason {
  readonly waitsFor: string;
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
export function explainOrder(inputs: Inputs, project?: Project, stage?: string): Explanation {
  const { lifecycle, workspace } = inputs;
  if (lifecycle.problems.length > 0) throw new BadInput(lifecycle.problems);
  const context = createContext(inputs);
  const { requirements, edges } = context;
  const isAbsent = (name: string): boolean =>
    project !== undefined && requirements.get(name)?.role === 'bound' && !declares(project, name);
  const stages = stagesInOrder(lifecycle.stages, stage);
  const all = stages.flatMap(({ name }) =>
    [...requirements.values()].filter((requirement) => requirement.stage === name),
  );
  const documents = new Map(documentsOf(workspace).map((document) => [document.path, document]));

  const steps = all
    .filter(({ name }) => !isAbsent(name))
    .map((requirement): Step => {
      const { name, role } = requirement;
      // Nx drops the edge to a bound target that the project lacks.
      const applies = (entry: Json): boolean => !isAbsent(edges.local(entry) ?? '');
      const why = project
        ? fromFiles(context, documents, project, requirement, applies)
        : { real: role === 'bound', reasons: fromLifecycle(context, requirement) };
      return { name, stage: requirement.stage, role, ...why };
    });
  return {
    project: project?.name,
    excluded: project !== undefined && context.isExcluded(project),
    steps: inRunningOrder(steps),
    unseen: context.hasPlugins ? all.map(({ name }) => name).filter(isAbsent) : [],
    stages: stages.map((one) => withBindings(one, ({ target }) => !isAbsent(target))),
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
  const lacking = needs.filter((need) => applies(need) && !edges.covers(list, need));
  return {
    real: target?.real ?? false,
    reasons: [...present, ...lacking.map((need) => ({ waitsFor: describeEdge(need) }))],
  };
}

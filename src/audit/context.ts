import type { Json, JsonObject } from '../jsonc/value';
import { findCycle } from '../lifecycle/cycle';
import type { Lifecycle } from '../lifecycle/lifecycle';
import { describeEdge, Edges } from '../workspace/edge';
import type { Graph, GraphTarget } from '../workspace/graph';
import { dependsOnOf, NOOP, type Place, SPREAD, type Target } from '../workspace/layer';
import { isUsuallyInferred } from '../workspace/plugins';
import { type Project, runsOwn, targetNames, topManifest } from '../workspace/project';
import type { ProjectsByName } from '../workspace/select';
import { resolveTarget } from '../workspace/target';
import { resolveDependsOn, type Task, taskGraphOf } from '../workspace/task-graph';
import { valuesOf } from '../workspace/values';
import type { Workspace } from '../workspace/workspace';
import { type Build, mainBuildAmong } from './builds';
import { helpersOf, namesRunFromRoot } from './helpers';
import { remembered } from './lists';
import { knownProjects, RELEASE_PUBLISH } from './projects';
import { CHECKS, commandOf, startsOtherTasks, type Work, workOf } from './work';

export interface AuditInputs {
  readonly workspace: Workspace;
  readonly lifecycle?: Lifecycle;
  readonly graph?: Graph;
  /** Whether `@nx/js` is installed, or listed to be. */
  readonly hasNxJs: boolean;
  /** The package names that the root tsconfig's `paths` lead to sources. */
  readonly aliases: ReadonlySet<string>;
}

/** A task that does something, with what the hints need to know of it. */
export interface AuditedTask extends Task {
  readonly target: Target;
  /** Its settings in the files, defaults included, and what Nx has said of its cache. */
  readonly values: JsonObject;
  readonly dependsOn: readonly Json[];
  readonly command: string;
  readonly work: Work | undefined;
  /** Whether it only may exist, since Nx was not asked what the plugins infer. */
  readonly isGuess: boolean;
  /** Whether its edges are a plugin's, which knows best: Webpack's `preview` needs no build. */
  readonly hasPluginsList: boolean;
  /** Whether Nx probably runs it, and its list is all the order that it has. */
  readonly isJudged: boolean;
}

export interface AuditContext extends AuditInputs {
  readonly projects: ProjectsByName;
  readonly edges: Edges;
  /** Those that a hint may be about. */
  readonly judged: readonly AuditedTask[];
  readonly tasksOf: (project: Project) => ReadonlyMap<string, AuditedTask>;
  readonly buildOf: (project: Project) => Build | undefined;
  readonly dependenciesOf: (project: Project) => readonly Project[];
  readonly hasProjectCycle: boolean;
  /** Whether it waits for a task that passes, however far. `undefined` if the search gave up. */
  readonly waitsFor: (task: Task, test: (earlier: AuditedTask) => boolean) => boolean | undefined;
}

/** One search gets a task's share of these, so the work grows no faster than the workspace. */
const SEARCH_STEPS = 2_000_000;
const FEWEST_STEPS = 100;
/** Of the pattern budget. A default's long list is matched again for each task that takes it. */
const STEPS_PER_EDGE = 100;

export function createAuditContext(inputs: AuditInputs): AuditContext {
  const { workspace } = inputs;
  const known = knownProjects(workspace, inputs.graph, inputs.hasNxJs);
  const projects = new Map(known.projects.map((project) => [project.name, project]));
  const edges = new Edges(projects, workspace.nx);
  const model = taskGraphOf({ ...workspace, ...known, edges });

  const inRootScripts = namesRunFromRoot(workspace);
  const answers = new Map(inputs.graph?.projects.map(({ root, targets }) => [root, targets]));
  const tasksOf = remembered((project: Project) =>
    readTasks(inputs, project, inRootScripts, answers.get(project.root)),
  );
  // A project that only a plugin knows has no file to edit.
  const judged = known.projects
    .slice(0, workspace.projects.length)
    .flatMap((project) => [...tasksOf(project).values()].filter(({ isJudged }) => isJudged));
  const limit = Math.max(FEWEST_STEPS, SEARCH_STEPS / judged.length);
  const dependenciesOf = remembered(({ name }: Project) =>
    (known.dependencies.get(name) ?? []).flatMap((other) => projects.get(other) ?? []),
  );
  return {
    ...inputs,
    projects,
    edges,
    judged,
    tasksOf,
    buildOf: remembered((project: Project) => mainBuildAmong(tasksOf(project).values())),
    dependenciesOf,
    hasProjectCycle: findCycle(known.projects, dependenciesOf) !== undefined,
    waitsFor: (task, test) =>
      model.waitsForAny(
        task,
        ({ project, name }) => {
          const earlier = tasksOf(project).get(name);
          return earlier !== undefined && test(earlier);
        },
        limit,
      ),
  };
}

function readTasks(
  { workspace: { defaults, nxJson, budget }, graph }: AuditInputs,
  project: Project,
  inRootScripts: ReadonlySet<string>,
  answer: readonly GraphTarget[] = [],
): Map<string, AuditedTask> {
  const tasks = new Map<string, AuditedTask>();
  const isHelper = helpersOf(project);
  const inferred = new Map(answer.map((target) => [target.name, [{ config: cachingOf(target) }]]));
  for (const name of new Set([...targetNames(project), ...(project.inferred?.keys() ?? [])])) {
    const target = resolveTarget(project, name, defaults);
    const isInferred = project.inferred?.has(name) === true && !runsOwn(project, name);
    if (!target || target.executor === NOOP || !(target.real || isInferred)) continue;
    const values = valuesOf([...(inferred.get(name) ?? []), ...target.defaults, ...target.own]);
    const command = commandOf(project, name, values);
    const dependsOn = resolveDependsOn(project, name, defaults) ?? [];
    const { file } = target.own.find(({ config }) => dependsOnOf(config)) ?? defaults;
    budget.meterFor(file)(dependsOn.length * STEPS_PER_EDGE);
    const isGuess = isInferred && !graph && name !== RELEASE_PUBLISH;
    const isKnown = !isGuess || (replacesInferredList(target) && isUsuallyInferred(nxJson, name));
    const isRunByNx = !!target.dependsOn || inRootScripts.has(name) || !isHelper(name, target);
    // A plugin's target for one spec file has the edges of the target that it was split from.
    const isSpec = isInferred && name.includes('--');
    tasks.set(name, {
      project,
      name,
      target,
      values,
      dependsOn,
      command,
      work: workOf(name, command),
      isGuess,
      hasPluginsList: isInferred && target.dependsOn === undefined,
      isJudged: isKnown && isRunByNx && !isSpec && !startsOtherTasks(command),
    });
  }
  return tasks;
}

function cachingOf({ cache = false, outputs }: GraphTarget): JsonObject {
  return outputs ? { cache, outputs } : { cache };
}

/** A list of checks alone is rather a no-op that gathers them. */
function replacesInferredList({ own, dependsOn }: Target): boolean {
  if (own.length === 0 || dependsOn === undefined || dependsOn.includes(SPREAD)) return false;
  return dependsOn.some((entry) => !CHECKS.includes(workOf(describeEdge(entry), '')));
}

/** Where the project states the target, or would. */
export function placeOf({ project, name, target }: AuditedTask): Place {
  const list = target.own.findLast(({ config }) => dependsOnOf(config));
  if (list) return { file: list.file, at: [...list.at, 'dependsOn'] };
  const script = { file: project.manifests[0].document.path, at: ['scripts', name] };
  const { document, at } = topManifest(project);
  return target.own.at(-1) ?? (target.isScript ? script : { file: document.path, at });
}

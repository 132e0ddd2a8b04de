import { type Json, member, sameValue, valueAt } from '../jsonc/value';
import { withInferredTargets } from '../plan/inferred';
import { declaredDependencies } from '../workspace/dependencies';
import { type Edge, Edges } from '../workspace/edge';
import type { Graph, GraphTarget } from '../workspace/graph';
import { dependsOnOf, NOOP, SPREAD } from '../workspace/layer';
import { scriptsOrderedByLerna } from '../workspace/lerna';
import { expectedTargets, mayBeInferred, unsplitTargets } from '../workspace/plugins';
import { declares, type Project, targetNames } from '../workspace/project';
import { resolveTarget } from '../workspace/target';
import { valuesOf } from '../workspace/values';
import type { Workspace } from '../workspace/workspace';
import { KEEPS_RUNNING } from './kinds';

/** One project's target. */
export interface Task {
  readonly name: string;
  readonly edges: readonly Edge[];
  /** The file that has its `dependsOn`. The pattern budget charges that list's globs to it. */
  readonly file: string;
  /** `gathers` is a no-op. `unseen` is one that a plugin may infer, where Nx was not asked. */
  readonly does: 'work' | 'keeps-running' | 'gathers' | 'unseen';
  /** Whether a plugin gives it its edges, rather than a file. */
  readonly hasInferredEdges: boolean;
  /** Its executor, script and options as one text, to search for what it starts. */
  readonly runs: string;
  /** On `e2e-ci--src/a.spec.ts`, this is the target `e2e` and the prefix `e2e-ci--`. */
  readonly splitFrom?: { readonly target: string; readonly prefix: string };
}

export interface ProjectTasks {
  /** Under the name that Nx gives it, where Nx was asked. */
  readonly project: Project;
  readonly hasFiles: boolean;
  /** Where Nx was not asked, only those that the manifests state. */
  readonly dependencies: readonly string[];
  readonly tasks: ReadonlyMap<string, Task>;
}

/** The tasks that the workspace has today: by Nx's graph where there is one, else by the files. */
export function takeInventory(workspace: Workspace, graph: Graph | undefined): ProjectTasks[] {
  const { projects, pluginProjects } = withInferredTargets(workspace.projects, graph, []);
  const nodes = new Map(graph?.projects.map((node) => [node.root, node]));
  const all = [...projects, ...pluginProjects].map((project) => ({
    ...project,
    name: nodes.get(project.root)?.name ?? project.name,
  }));
  const edges = new Edges(new Map(all.map((project) => [project.name, project])), workspace.nx);
  const declared = declaredDependencies(projects, workspace.budget);
  const unsplit = unsplitTargets(workspace.nxJson);
  for (const { name, nonAtomizedTarget } of graph?.projects.flatMap(({ targets }) => targets) ??
    []) {
    if (nonAtomizedTarget) unsplit.set(name, nonAtomizedTarget);
  }
  // No file shows the specs, so one made-up name stands for them.
  const specs = [...unsplit.keys()].map((name) => `${name}--src/a.spec.ts`);
  const expected = graph ? [] : [...expectedTargets(workspace.nxJson), ...specs];
  const byLerna = new Set(scriptsOrderedByLerna(workspace));
  const complete = (task: Task): Task => {
    const { name } = task;
    const split = name.split('--', 1).join('');
    const target = split === name ? undefined : unsplit.get(split);
    if (target !== undefined) return { ...task, splitFrom: { target, prefix: `${split}--` } };
    // Lerna adds this edge to a target that has no list.
    const isByLerna = byLerna.has(name) && task.edges.length === 0;
    return isByLerna ? { ...task, edges: [edges.read(`^${name}`)] } : task;
  };

  return all.map((project, index) => {
    const node = nodes.get(project.root);
    const tasks = node
      ? node.targets.flatMap((target) => readTask(workspace, edges, project, target.name, target))
      : [
          ...targetNames(project).flatMap((name) => readTask(workspace, edges, project, name)),
          ...expected
            .filter((name) => !declares(project, name) && !unsplit.has(name))
            .map((name) => unseenTask(workspace, edges, project, name)),
        ];
    return {
      project,
      hasFiles: index < projects.length,
      dependencies: node?.dependencies ?? declared.get(project.name) ?? [],
      tasks: new Map(tasks.map((task) => [task.name, complete(task)])),
    };
  });
}

/** An edge that names the project itself counts as its own, since Nx may spell it either way. */
export function readEdges(edges: Edges, { name }: Project, list: readonly Json[] = []): Edge[] {
  return list
    .filter((entry) => entry !== SPREAD)
    .map((entry) => edges.read(entry))
    .map((edge) => (sameValue(edge.of, [name]) ? { ...edge, of: 'self' } : edge));
}

function readTask(
  { defaults, nxJson }: Workspace,
  edges: Edges,
  project: Project,
  name: string,
  resolved?: GraphTarget,
): Task | [] {
  const target = resolveTarget(project, name, defaults);
  const list = readEdges(edges, project, resolved?.dependsOn ?? target?.dependsOn);
  const executor = resolved?.executor ?? target?.executor;
  const { continuous, command, options } = valuesOf(
    target ? [...target.defaults, ...target.own] : [],
  );
  const script =
    target?.isScript && valueAt(project.manifests[0].document.value, ['scripts', name]);
  const runs = JSON.stringify([executor, script, command, options]);
  const keepsRunning =
    resolved?.continuous === true ||
    continuous === true ||
    member(options, 'watch') === true ||
    KEEPS_RUNNING.test(runs);
  // Settings with no command may be those of an inferred target, unless they only list others.
  const onlyLists = list.length > 0 && list.every(({ of }) => of === 'self');
  const mayRun = executor === undefined && !onlyLists && mayBeInferred(nxJson, name);
  const isReal = resolved ? executor !== NOOP : target?.real === true || mayRun;
  // Nx removes a target that has neither an executor nor edges.
  if (!resolved && !isReal && executor === undefined && list.length === 0) return [];
  return {
    name,
    edges: list,
    file: target?.own.findLast(({ config }) => dependsOnOf(config))?.file ?? defaults.file,
    does: keepsRunning ? 'keeps-running' : isReal ? 'work' : 'gathers',
    hasInferredEdges: list.length > 0 && target?.dependsOn === undefined,
    runs,
  };
}

function unseenTask({ defaults }: Workspace, edges: Edges, project: Project, name: string): Task {
  const list = dependsOnOf(defaults.choose(project, name, undefined).entries[0]?.config);
  return {
    name,
    edges: readEdges(edges, project, list),
    file: defaults.file,
    does: 'unseen',
    hasInferredEdges: false,
    runs: '',
  };
}

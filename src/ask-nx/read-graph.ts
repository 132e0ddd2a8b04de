import type * as Devkit from '@nx/devkit';
import type { Json, JsonObject } from '../jsonc/value';
import type { Graph, GraphTarget } from '../workspace/graph';
import type { InstalledNx } from './load-nx';
import { type Internals, readInferred } from './read-inferred';

/** Nx 24 lists `{ id }` where earlier versions list the id. */
type TaskEdges = Record<string, (string | { id: string })[] | undefined>;
type NamedInputs = NonNullable<Devkit.NxJsonConfiguration['namedInputs']>;

interface TaskGraph {
  tasks: Record<string, Devkit.Task>;
  dependencies: TaskEdges;
  continuousDependencies?: TaskEdges;
}

interface TaskGraphModule {
  createTaskGraph(
    graph: Devkit.ProjectGraph,
    extraEdges: object,
    projects: string[],
    targets: string[],
    configuration: undefined,
    overrides: object,
  ): TaskGraph;
}

/** Runs the workspace's plugins. `wired` are the targets whose tasks it can't do without. */
export async function readGraph(nx: InstalledNx, root: string, wired: string[]): Promise<Graph> {
  const devkit = nx.require(nx.devkit) as typeof Devkit;
  const graph = await devkit.createProjectGraphAsync({ exitOnError: false });
  const nxJson = (nx.require('nx/src/devkit-internals') as Internals).readNxJsonFromDisk(root);
  const inferred = await readInferred(nx, root, nxJson);

  const taskGraph = createTasks(nx, graph, wired);
  const tasks = Object.values(taskGraph.tasks);
  const byId = new Map(tasks.map(({ id }, index) => [id, index]));
  const byTarget = new Map(
    tasks.map(({ target }, i) => [`${target.project}\n${target.target}`, i]),
  );
  return {
    tasks: tasks.map(({ id, target }) => ({
      name: `${target.project}:${target.target}`,
      waitsFor: [taskGraph.dependencies[id], taskGraph.continuousDependencies?.[id]]
        .flatMap((edges) => edges ?? [])
        .flatMap((edge) => byId.get(typeof edge === 'string' ? edge : edge.id) ?? []),
    })),
    projects: Object.values(graph.nodes).map(({ name: project, data }) => ({
      name: project,
      root: data.root === '.' ? '' : data.root,
      tags: data.tags ?? [],
      namedInputs: data.namedInputs as JsonObject | undefined,
      dependencies: [...new Set(graph.dependencies[project]?.map(({ target }) => target))].filter(
        (name) => Object.hasOwn(graph.nodes, name),
      ),
      targets: Object.entries(data.targets ?? {}).map(([name, target]): GraphTarget => {
        const bare = inferred[data.root]?.targets?.[name];
        const named = { ...nxJson.namedInputs, ...data.namedInputs };
        return {
          name,
          executor: target.executor,
          dependsOn: entriesOf(target, project, data),
          continuous: target.continuous === true,
          cache: target.cache === true,
          inputs: target.inputs as Json[] | undefined,
          outputs: target.outputs,
          nonAtomizedTarget: target.metadata?.nonAtomizedTarget,
          configurations: Object.keys(target.configurations ?? {}),
          hashesDirectOutputs: hashesDirectOutputs(target.inputs ?? ['default'], named),
          inferred: bare && {
            executor: bare.executor,
            dependsOn: entriesOf(bare, project, data),
          },
          task: byTarget.get(`${project}\n${name}`),
        };
      }),
    })),
  };
}

/** Nx 22.7 rewrites some edges to a project's own `build` as `project:build`. This undoes that. */
function entriesOf(
  { dependsOn = [] }: Devkit.TargetConfiguration,
  project: string,
  { targets = {} }: Devkit.ProjectConfiguration,
): Json[] {
  return dependsOn.map((entry) => {
    const isQualified = typeof entry === 'string' && entry.startsWith(`${project}:`);
    // A project `build` may have a target `build:pre`.
    if (!isQualified || Object.hasOwn(targets, entry)) return entry as Json;
    const target = entry.slice(project.length + 1);
    return target.includes(':') ? { target } : target;
  });
}

function createTasks(nx: InstalledNx, graph: Devkit.ProjectGraph, wired: string[]): TaskGraph {
  const runner = nx.require('nx/src/tasks-runner/create-task-graph') as TaskGraphModule;
  const projects = Object.keys(graph.nodes);
  // Building a task graph writes to the edges, so it gets a copy. Given fewer than two names, Nx 19
  // requires the target of every project.
  const create = (names: readonly string[]): TaskGraph =>
    runner.createTaskGraph(
      structuredClone(graph),
      {},
      projects,
      [...names, '', ' '],
      undefined,
      {},
    );
  const all = Object.values(graph.nodes).flatMap(({ data }) => Object.keys(data.targets ?? {}));
  try {
    return create([...new Set(all)]);
  } catch {
    // A target that Nx can't run is no matter of ours unless it is in the order.
    return create(wired);
  }
}

function hashesDirectOutputs(inputs: NamedInputs[string], named: NamedInputs): boolean {
  const all = new Set(inputs);
  for (const input of all) {
    if (typeof input === 'string' && Object.hasOwn(named, input)) {
      for (const inner of named[input] ?? []) all.add(inner);
    }
  }
  return [...all].some(
    (input) =>
      typeof input === 'object' && 'dependentTasksOutputFiles' in input && !input.transitive,
  );
}

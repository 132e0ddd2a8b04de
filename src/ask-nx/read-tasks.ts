import type * as Devkit from '@nx/devkit';
import { findCycle } from '../lifecycle/cycle';
import { prefixOfGlob } from '../lifecycle/patterns';
import type { Graph, GraphProject } from '../workspace/graph';
import { NOOP } from '../workspace/layer';
import type { InstalledNx } from './load-nx';

/** Nx 24 lists `{ id }` where earlier versions list the id. */
type TaskEdges = Record<string, (string | { id: string })[] | undefined>;

interface NxTaskGraph {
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
  ): NxTaskGraph;
}

/** For each task, those that it waits for. All are named by `keyOf`. */
type Waits = Map<string, string[]>;

function keyOf(project: string, target: string): string {
  return `${project}\n${target}`;
}

/** The tasks of projects that are not on the disk: those that a write would lead to. */
export function readTasksOf(
  nx: InstalledNx,
  projects: readonly GraphProject[],
  wired: readonly string[],
): Graph {
  const nodes = projects.map(({ name, root, tags, targets }) => {
    const configs = targets.map(({ name: target, executor = NOOP, dependsOn, continuous }) => [
      target,
      { executor, dependsOn, continuous },
    ]);
    const data = { name, root: root || '.', tags, targets: Object.fromEntries(configs) as object };
    return [name, { name, type: 'lib', data }];
  });
  const dependencies = projects.map(({ name: source, dependencies: names }) => [
    source,
    names.map((target) => ({ source, target, type: 'implicit' })),
  ]);
  const graph = {
    nodes: Object.fromEntries(nodes) as Devkit.ProjectGraph['nodes'],
    dependencies: Object.fromEntries(dependencies) as Devkit.ProjectGraph['dependencies'],
    externalNodes: {},
  };
  return withTasks(nx, graph, projects, wired);
}

/** `projects` with the tasks that Nx makes of `graph`. */
export function withTasks(
  nx: InstalledNx,
  graph: Devkit.ProjectGraph,
  projects: readonly GraphProject[],
  wired: readonly string[],
): Graph {
  // Building a task graph writes to the edges, so it gets a copy.
  const copy = structuredClone(graph);
  const names = new Set(projects.flatMap(({ targets }) => targets.map(({ name }) => name)));
  let waits: Waits;
  try {
    waits = createTasks(nx, copy, [...names]);
  } catch {
    // A target that Nx can't run is no matter of ours unless it is in the order.
    const prefixes = wired.flatMap((name) => prefixOfGlob(name) ?? []);
    const isWired = (name: string): boolean =>
      wired.includes(name) || prefixes.some((prefix) => name.startsWith(prefix));
    waits = createTasks(nx, copy, [...names].filter(isWired));
  }
  // Such an Nx finds a cycle or not, depending on the target that a command starts with.
  for (const name of sharesPlaceholders(nx) ? wired.filter((one) => names.has(one)) : []) {
    const alone = createTasks(nx, copy, [name]);
    const cycle = findCycle(alone.keys(), (task) => alone.get(task) ?? []) ?? [];
    cycle.forEach((task, i) => waits.get(task)?.push(cycle[(i + 1) % cycle.length] ?? task));
  }

  const indexes = new Map([...waits.keys()].map((key, index) => [key, index]));
  return {
    tasks: [...waits].map(([key, earlier]) => ({
      name: key.replace('\n', ':'),
      waitsFor: [...new Set(earlier)].flatMap((other) => indexes.get(other) ?? []),
    })),
    projects: projects.map((project) => ({
      ...project,
      targets: project.targets.map((target) => ({
        ...target,
        task: indexes.get(keyOf(project.name, target.name)),
      })),
    })),
  };
}

/** Before 21.5, a project's tasks share the placeholder for a dependency that lacks a target. */
function sharesPlaceholders(nx: InstalledNx): boolean {
  const { version } = nx.require('nx/package.json') as { version: string };
  const [major = 0, minor = 0] = version.split('.').map(Number);
  return major * 100 + minor < 2105;
}

function createTasks(nx: InstalledNx, graph: Devkit.ProjectGraph, names: readonly string[]): Waits {
  const runner = nx.require('nx/src/tasks-runner/create-task-graph') as TaskGraphModule;
  // Given fewer than two names, Nx 19 requires the target of every project.
  const targets = [...names, '', ' '];
  const made = runner.createTaskGraph(graph, {}, Object.keys(graph.nodes), targets, undefined, {});
  const keys = new Map(
    Object.values(made.tasks).map(({ id, target }) => [id, keyOf(target.project, target.target)]),
  );
  return new Map(
    [...keys].map(([id, key]) => [
      key,
      [made.dependencies[id], made.continuousDependencies?.[id]]
        .flatMap((edges) => edges ?? [])
        .flatMap((edge) => keys.get(typeof edge === 'string' ? edge : edge.id) ?? []),
    ]),
  );
}

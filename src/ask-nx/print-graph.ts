// The child process of `verify`. Its argument is a file that holds the names of the targets to look
// at, and that it overwrites with the result. Plugins may print anything, or never let Node end.
import { readFileSync, writeFileSync } from 'node:fs';
import type * as Devkit from '@nx/devkit';
import type { Json } from '../jsonc/value';
import type { Graph, GraphResult } from './graph';
import { findNx, type InstalledNx } from './load-nx';

type Projects = Record<string, Devkit.ProjectConfiguration | undefined>;
/** Nx 24 lists `{ id }` where earlier versions list the id. */
type TaskEdges = Record<string, (string | { id: string })[] | undefined>;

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

interface InternalsModule {
  retrieveProjectConfigurationsWithAngularProjects(
    root: string,
    nxJson: Devkit.NxJsonConfiguration,
  ): Promise<{ projects: Projects }>;
  readNxJsonFromDisk(root: string): Devkit.NxJsonConfiguration;
}

async function readGraph(nx: InstalledNx, root: string, names: string[]): Promise<Graph> {
  const devkit = nx.require(nx.devkit) as typeof Devkit;
  const internals = nx.require('nx/src/devkit-internals') as InternalsModule;
  const runner = nx.require('nx/src/tasks-runner/create-task-graph') as TaskGraphModule;

  const graph = await devkit.createProjectGraphAsync({ exitOnError: false });
  const nxJson = internals.readNxJsonFromDisk(root);
  const bare = { ...nxJson, targetDefaults: {} };
  const inferred: Projects = nxJson.plugins?.length
    ? (await internals.retrieveProjectConfigurationsWithAngularProjects(root, bare)).projects
    : {};

  // Building a task graph writes to the edges, so it gets a copy.
  const projectNames = Object.keys(graph.nodes);
  const taskGraph = runner.createTaskGraph(
    structuredClone(graph),
    {},
    projectNames,
    names,
    undefined,
    {},
  );
  const tasks = Object.values(taskGraph.tasks);
  const byId = new Map(tasks.map(({ id }, index) => [id, index]));
  const byTarget = new Map(
    tasks.map(({ target }, i) => [`${target.project}\n${target.target}`, i]),
  );

  return {
    defaultKeys: Object.keys(nxJson.targetDefaults ?? {}),
    tasks: tasks.map(({ id, target }) => ({
      name: `${target.project}:${target.target}`,
      waitsFor: [taskGraph.dependencies[id], taskGraph.continuousDependencies?.[id]]
        .flatMap((edges) => edges ?? [])
        .flatMap((edge) => byId.get(typeof edge === 'string' ? edge : edge.id) ?? []),
    })),
    projects: Object.values(graph.nodes).map(({ name: project, data }) => ({
      name: project,
      root: data.root === '.' ? '' : data.root,
      targets: Object.entries(data.targets ?? {})
        .filter(([name]) => names.includes(name))
        .map(([name, { executor, dependsOn = [] }]) => ({
          name,
          executor,
          dependsOn: dependsOn as Json[],
          inferred: (inferred[data.root]?.targets?.[name]?.dependsOn ?? []) as Json[],
          task: byTarget.get(`${project}\n${name}`),
        })),
    })),
  };
}

/** Nx wraps the plugins' errors in one that says little. */
function describe(error: unknown): string {
  const { message, getErrors } = error as Error & { getErrors?: () => Error[] };
  const inner = getErrors?.call(error).map((cause) => cause.message) ?? [];
  return [message, ...inner].join('\n');
}

async function main(file: string): Promise<never> {
  let result: GraphResult;
  try {
    const nx = findNx(process.cwd());
    if (nx === undefined) throw new Error('Nx is not installed.');
    result = await readGraph(nx, process.cwd(), JSON.parse(readFileSync(file, 'utf8')) as string[]);
  } catch (error) {
    console.error(error);
    result = { error: describe(error) };
  }
  writeFileSync(file, JSON.stringify(result));
  process.exit(0);
}

void main(process.argv[2] ?? '');

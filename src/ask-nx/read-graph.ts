import type * as Devkit from '@nx/devkit';
import type { Json, JsonObject } from '../jsonc/value';
import type { Graph, GraphTarget } from '../workspace/graph';
import type { InstalledNx } from './load-nx';
import { type Internals, readInferred } from './read-inferred';
import { withTasks } from './read-tasks';

type NamedInputs = NonNullable<Devkit.NxJsonConfiguration['namedInputs']>;

/** Runs the workspace's plugins. `wired` are the targets whose tasks it can't do without. */
export async function readGraph(
  nx: InstalledNx,
  root: string,
  wired: readonly string[],
): Promise<Graph> {
  const devkit = nx.require(nx.devkit) as typeof Devkit;
  const graph = await devkit.createProjectGraphAsync({ exitOnError: false });
  const nxJson = (nx.require('nx/src/devkit-internals') as Internals).readNxJsonFromDisk(root);
  const { projects: inferred, isBare } = await readInferred(nx, root, nxJson);

  const projects = Object.values(graph.nodes).map(({ name: project, data }) => ({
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
      };
    }),
  }));
  return { ...withTasks(nx, graph, projects, wired), hidesInferredEdges: !isBare };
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

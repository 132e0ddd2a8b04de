// What the Nx in the current folder makes of the workspace: its targets and its tasks.
const { createRequire } = require('node:module');

const fromWorkspace = createRequire(`${process.cwd()}/nx.json`);

async function readGraph() {
  const { createProjectGraphAsync } = fromWorkspace('nx/src/devkit-exports');
  const { createTaskGraph } = fromWorkspace('nx/src/tasks-runner/create-task-graph');
  const graph = await createProjectGraphAsync({ exitOnError: false });

  const projects = {};
  for (const [name, { data }] of Object.entries(graph.nodes)) {
    const dependencies = graph.dependencies[name].map(({ target }) => target);
    projects[name] = {
      root: data.root,
      // Building the task graph writes to the edges.
      targets: structuredClone(data.targets ?? {}),
      dependencies: dependencies.filter((target) => target in graph.nodes),
    };
  }

  const targets = new Set(Object.values(projects).flatMap(({ targets }) => Object.keys(targets)));
  // Given just one target, Nx 19 requires it of every project.
  const names = [...targets, 'none', 'none either'];
  const built = createTaskGraph(graph, {}, Object.keys(projects), names, undefined, {});
  const nameOf = (edge) => {
    const { project, target } = built.tasks[edge.id ?? edge].target;
    return `${project} ${target}`;
  };
  const tasks = {};
  for (const id of Object.keys(built.tasks)) {
    const edges = [...built.dependencies[id], ...(built.continuousDependencies?.[id] ?? [])];
    tasks[nameOf(id)] = edges.map(nameOf);
  }
  return { projects, tasks };
}

module.exports = { fromWorkspace, readGraph };

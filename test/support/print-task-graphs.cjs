// Reads [{ projects, targets }] from the file in the argument, and overwrites it with the task graph
// that the Nx in the current folder builds for each. One process serves thousands of small workspaces.
const { readFileSync, writeFileSync } = require('node:fs');
const { createRequire } = require('node:module');

const fromInstall = createRequire(`${process.cwd()}/package.json`);
const { createTaskGraph } = fromInstall('nx/src/tasks-runner/create-task-graph');

function tasksOf({ projects, targets: requested }) {
  const graph = { nodes: {}, dependencies: {}, externalNodes: {} };
  for (const [name, { targets, dependencies }] of Object.entries(projects)) {
    graph.nodes[name] = { name, type: 'lib', data: { root: name, targets } };
    graph.dependencies[name] = dependencies.map((target) => ({
      source: name,
      target,
      type: 'static',
    }));
  }
  const built = createTaskGraph(
    graph,
    {},
    Object.keys(projects),
    [...requested, 'none'],
    undefined,
    {},
  );
  const edges = Object.entries(built.dependencies);
  return Object.fromEntries(
    edges.map(([id, earlier]) => [id, earlier.map((one) => one.id ?? one)]),
  );
}

const file = process.argv[2];
writeFileSync(file, JSON.stringify(JSON.parse(readFileSync(file, 'utf8')).map(tasksOf)));

// Reads a list of workspaces, each as path → text, from the file in the argument. It lays each in
// turn in the current folder, and overwrites the file with what the Nx there makes of them.
const { mkdirSync, readFileSync, rmSync, writeFileSync } = require('node:fs');
const { dirname } = require('node:path');
const { fromWorkspace, readGraph } = require('./read-nx-graph.cjs');

async function main(file) {
  const { resetWorkspaceContext } = fromWorkspace('nx/src/utils/workspace-context');
  const graphs = [];
  let previous = {};
  for (const files of JSON.parse(readFileSync(file, 'utf8'))) {
    for (const path of Object.keys(previous)) rmSync(path);
    for (const [path, text] of Object.entries(files)) {
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, text);
    }
    previous = files;
    // Nx would take a file with the size and time of its forerunner for unchanged.
    rmSync(process.env.NX_WORKSPACE_DATA_DIRECTORY, { recursive: true, force: true });
    resetWorkspaceContext();
    graphs.push(await readGraph());
  }
  writeFileSync(file, JSON.stringify(graphs));
}

main(process.argv[2]).then(
  () => process.exit(0),
  (error) => {
    console.error(error, error.getErrors?.());
    process.exit(1);
  },
);

// Writes what the Nx in the current folder makes of the workspace to the file in the argument.
const { writeFileSync } = require('node:fs');
const { readGraph } = require('./read-nx-graph.cjs');

readGraph().then(
  (graph) => {
    writeFileSync(process.argv[2], JSON.stringify(graph));
    process.exit(0);
  },
  (error) => {
    console.error(error, error.getErrors?.());
    process.exit(1);
  },
);

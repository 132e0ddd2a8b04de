// An Nx plugin for tests: each `infer.json` holds a project that no manifest shows.
const { readFileSync } = require('node:fs');
const { dirname, join } = require('node:path');

exports.createNodesV2 = [
  '**/infer.json',
  (files, _options, { workspaceRoot }) =>
    files.map((file) => {
      const project = JSON.parse(readFileSync(join(workspaceRoot, file), 'utf8'));
      return [file, { projects: { [dirname(file)]: project } }];
    }),
];

// The least that any check pays: Node walks the workspace and parses each project's file.
const { readdirSync, readFileSync } = require('node:fs');

function walk(folder) {
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    const path = `${folder}/${entry.name}`;
    if (entry.isDirectory()) {
      if (entry.name !== 'node_modules' && entry.name !== '.git') walk(path);
    } else if (entry.name === 'project.json' || entry.name === 'package.json') {
      JSON.parse(readFileSync(path, 'utf8'));
    }
  }
}

walk('.');

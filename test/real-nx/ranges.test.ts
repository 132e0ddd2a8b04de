import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { writeWiring } from '../support/cli';
import { installOf } from '../support/installs';
import { judge } from '../support/judge';
import { linkNx, nxGraph, nxWorkspace } from '../support/real-nx';
import { readText } from '../support/scratch';

const lifecycle = { stages: { build: {} }, bindings: { tsc: 'build' } };

/** Nx 23.0 drops a default that has a rival command, and later releases keep its edge. */
const TREE = {
  'package.json': { devDependencies: { nx: '^23.0.0' } },
  'lifecycle.json': lifecycle,
  'nx.json': { targetDefaults: { tsc: { command: 'echo shared', dependsOn: ['fetch'] } } },
  'app/project.json': {
    name: 'app',
    targets: { fetch: { command: 'echo fetch' }, tsc: { command: 'echo own' } },
  },
};

test('with a range and a lock file, the locked release loses no edge', () => {
  const lock = readText(installOf('23'), 'package-lock.json');
  const folder = nxWorkspace('23', { ...TREE, 'package-lock.json': lock });
  const before = nxGraph(folder);
  expect(before.tasks['app tsc']).toEqual(['app fetch']);
  writeWiring(folder);
  expect(judge(before, nxGraph(folder), lifecycle)).toEqual([]);
});

test('with a range alone, both ends of it have the order and every edge', () => {
  const folder = nxWorkspace('23', TREE);
  writeWiring(folder);
  for (const nx of ['23.0', '23']) {
    rmSync(join(folder, 'node_modules'));
    linkNx(folder, nx);
    expect(nxGraph(folder).tasks['app tsc'].sort()).toEqual(['app build:_', 'app fetch']);
  }
});

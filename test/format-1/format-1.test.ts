// `workspace/` is as the first release wired it. It must never be written again.
import { join } from 'node:path';
import { cliJson, writeWiring } from '../support/cli';
import { readJson, scratch, snapshot, writeTree } from '../support/scratch';

const stored = () => scratch(snapshot(join(__dirname, 'workspace')));

test('a chain from the first release is in sync as it is', () => {
  expect(cliJson(stored(), '--check')).toMatchObject({ code: 0, status: 'in-sync', findings: [] });
});

test('it moves to the direct wiring and back with nothing left behind', () => {
  const folder = stored();
  const [lifecycle, nxJson] = [readJson(folder, 'lifecycle.json'), readJson(folder, 'nx.json')];
  writeTree(folder, { 'lifecycle.json': { ...lifecycle, wiring: 'direct' } });
  writeWiring(folder);
  expect(Object.keys(readJson(folder, 'apps/shop/project.json').targets)).toEqual([
    'render',
    'unit',
  ]);
  expect(JSON.stringify(readJson(folder, 'nx.json'))).not.toMatch(/build|test|noop/);

  writeTree(folder, { 'lifecycle.json': lifecycle });
  writeWiring(folder);
  expect(readJson(folder, 'nx.json')).toEqual(nxJson);
});

import { diskFiles } from '../../src/files/disk';
import { Folder } from '../../src/files/folder';
import { scriptsOrderedByLerna } from '../../src/workspace/lerna';
import { readWorkspace } from '../../src/workspace/workspace';
import { scratch, type Tree } from '../support/scratch';

const scripts = (...names: string[]) => Object.fromEntries(names.map((name) => [name, 'true']));
const root = (more = {}) => ({ 'package.json': { workspaces: ['packages/*'], ...more } });
const packages = (names: string[], app = {}): Tree => ({
  'packages/lib/package.json': { name: 'lib', version: '1.0.0', scripts: scripts(...names) },
  'packages/app/package.json': {
    name: 'app',
    dependencies: { lib: '1.0.0' },
    scripts: scripts(...names, 'deploy'),
    ...app,
  },
});

test.each<[string, Tree, string[]]>([
  ['those that a package and its dependency both have', {}, ['build', 'types']],
  ['none once nx.json has a default', { 'nx.json': { targetDefaults: { lint: {} } } }, []],
  ['none with the old kind of default', { 'nx.json': { targetDependencies: { lint: [] } } }, []],
  ['none that Lerna runs without Nx', { 'lerna.json': { useNx: false } }, []],
  ['none where sorting is off', { 'lerna.json': { command: { run: { sort: false } } } }, []],
  ['none where all run at once', { 'lerna.json': { parallel: true } }, []],
  ['none between unrelated packages', packages(['build'], { dependencies: {} }), []],
  [
    'none that a package with an nx key has',
    { 'packages/other/package.json': { name: 'other', scripts: scripts('types'), nx: {} } },
    ['build'],
  ],
  [
    'none that has a list of its own',
    { 'packages/app/project.json': { name: 'app', targets: { types: { dependsOn: [] } } } },
    ['build'],
  ],
  [
    'no server, and none that the package manager starts',
    packages(['build', 'prebuild', 'prepare', 'prettier', 'dev', 'test:watch']),
    ['build', 'prettier'],
  ],
  [
    "as the root's own commands run them",
    {
      ...packages(['build', 'types', 'prepare']),
      ...root({ scripts: { all: 'lerna run --parallel types && npx lerna run prepare' } }),
    },
    ['build', 'prepare'],
  ],
])('the scripts that rely on Lerna: %s', (_, more, expected) => {
  const base = { 'nx.json': {}, 'lerna.json': {}, ...root(), ...packages(['types', 'build']) };
  expect(ordered({ ...base, ...more })).toEqual(expected);
});

test('Lerna is known by its settings, in either place', () => {
  const base = { 'nx.json': {}, ...packages(['build']) };
  expect(ordered({ ...base, ...root() })).toEqual([]);
  expect(ordered({ ...base, ...root({ lerna: { version: '1.0.0' } }) })).toEqual(['build']);
});

function ordered(tree: Tree) {
  return scriptsOrderedByLerna(readWorkspace(new Folder(diskFiles(scratch(tree)), '')));
}

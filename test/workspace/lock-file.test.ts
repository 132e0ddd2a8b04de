import { diskFiles } from '../../src/files/disk';
import { Folder } from '../../src/files/folder';
import { loadInputs } from '../../src/inputs/load-inputs';
import { LIFECYCLE, workspace } from '../support/plan';
import { type Tree, writeTree } from '../support/scratch';

// In each lock file the root has Nx 23.2, and the member `web` has its own Nx 23.1.

const NPM = {
  lockfileVersion: 3,
  packages: {
    '': { devDependencies: { nx: '^23.0.0' } },
    'node_modules/lerna/node_modules/nx': { version: '23.0.0' },
    'node_modules/nx': { bin: { version: '"}' }, version: '23.2.1' },
    'web/node_modules/nx': { version: '23.1.0' },
  },
};

const NPM_1 = {
  lockfileVersion: 1,
  dependencies: {
    lerna: { requires: { nx: '23.0.0' }, dependencies: { nx: { version: '23.0.0' } } },
    nx: { version: '23.2.1' },
  },
};

const PNPM = `lockfileVersion: '9.0'

catalogs:
  web:
    nx:
      specifier: ^23.0.0
      version: 23.0.0

importers:

  .:
    devDependencies:
      '@nx/js':
        specifier: 23.0.0
        version: 23.0.0(nx@23.0.0)
      nx:
        specifier: ^23.0.0
        version: 23.2.1(@swc/core@1.5.7)

  web:
    dependencies:
      nx:
        specifier: ~23.1.0 || 23.0.0
        version: 23.1.0

packages:

  nx@23.0.0: {}
`;

const PNPM_OWN = `---
lockfileVersion: '9.0'

importers:

  .:
    packageManagerDependencies:
      pnpm:
        specifier: 11.0.0
        version: 11.0.0

---
`;

const PNPM_6 = `lockfileVersion: '6.0'

devDependencies:
  nx:
    specifier: ^23.0.0
    version: 23.2.1
`;

const PNPM_5 = `lockfileVersion: 5.4

importers:

  .:
    specifiers:
      nx: 23.0.0 - 23.9
    devDependencies:
      nx: 23.2.1_@swc+core@1.5.7
`;

const YARN = `# yarn lockfile v1

nx@23.0.0:
  version "23.0.0"

"nx@>=23 <25", nx@^23.0.0:
  version "23.2.1"

"nx@~23.1.0 || 23.0.0":
  version "23.1.0"
`;

const BERRY = `__metadata:
  version: 8

"nx@npm:23.0.0":
  version: 23.0.0

"nx@npm:>=23 <25, nx@npm:^23.0.0":
  version: 23.2.1
`;

const BUN = `{
  "workspaces": { "": { "devDependencies": { "nx": "^23.0.0", }, }, },
  "packages": {
    "lerna/nx": ["nx@23.0.0", "", {}],
    "nx": ["nx@23.2.1", "", { "bin": { "nx": "bin/nx.js" } }],
    "@shop/web/nx": ["nx@23.1.0", "", {}],
  }
}`;

const manifest = (nx: string, more = {}): Tree => ({
  'package.json': { devDependencies: { nx }, ...more },
});

function releasesIn(top: string, root = '') {
  const { nx } = loadInputs(new Folder(diskFiles(top), root), { cwd: root }).workspace;
  return nx.newest === undefined ? nx.release : [nx.release, nx.newest];
}

const releasesWith = (tree: Tree) => releasesIn(workspace({ ...manifest('^23.0.0'), ...tree }));

test.each<[string, Tree]>([
  ['npm', { 'package-lock.json': NPM }],
  ['npm, minified', { 'package-lock.json': JSON.stringify(NPM) }],
  ['npm, version 1', { 'package-lock.json': NPM_1 }],
  ['npm, where a shrinkwrap wins', { 'npm-shrinkwrap.json': NPM, 'package-lock.json': {} }],
  ['npm, past the limit for JSON', { 'package-lock.json': { x: 'x'.repeat(9e6), ...NPM } }],
  ['npm, for a tag', { ...manifest('latest'), 'package-lock.json': NPM }],
  ['pnpm', { 'pnpm-lock.yaml': PNPM }],
  ['pnpm, with CRLF', { 'pnpm-lock.yaml': PNPM.replaceAll('\n', '\r\n') }],
  ['pnpm, in two documents', { 'pnpm-lock.yaml': PNPM_OWN + PNPM }],
  ['pnpm, version 6', { 'pnpm-lock.yaml': PNPM_6 }],
  ['pnpm, version 5', { 'pnpm-lock.yaml': PNPM_5 }],
  [
    'pnpm, with a catalog',
    {
      ...manifest('catalog:'),
      'pnpm-workspace.yaml': 'catalog: { nx: ^23.0.0 }',
      'pnpm-lock.yaml': PNPM,
    },
  ],
  ['Yarn classic', { 'yarn.lock': YARN }],
  ['Yarn Berry, with CRLF', { 'yarn.lock': BERRY.replaceAll('\n', '\r\n') }],
  ['Bun', { 'bun.lock': BUN }],
  [
    'the package manager that package.json names',
    {
      ...manifest('^23.0.0', { packageManager: 'yarn@1.22.0' }),
      'yarn.lock': YARN,
      'bun.lock': BUN.replace('23.2.1', '23.3.0'),
    },
  ],
  [
    'npm, within the major of nxVersion',
    { 'lifecycle.json': { ...LIFECYCLE, nxVersion: '23' }, 'package-lock.json': NPM },
  ],
])("the root's Nx comes from the lock file of %s", (_, tree) => {
  expect(releasesWith(tree)).toBe(2302);
});

test.each<[string, Tree]>([
  ['is missing', {}],
  ['is out of step with the range', { 'bun.lock': BUN.replace('23.2.1', '22.7.0') }],
  ['has no entry for the range', { 'yarn.lock': YARN.replace('^23.0.0', '^23.2.0') }],
  ["has only another package's Nx", { 'pnpm-lock.yaml': PNPM.replace('      nx:', '      ny:') }],
  ['disagrees with another', { 'yarn.lock': YARN, 'bun.lock': BUN.replace('23.2.1', '23.3.0') }],
  ['is ignored by git', { '.gitignore': '*.lock\n', 'yarn.lock': YARN }],
  ['is cut short', { 'package-lock.json': '{ "packages": { "node_modules/nx": { "vers' }],
  ['is a folder', { 'yarn.lock/file': '' }],
  [
    'is of another major than nxVersion',
    {
      ...manifest('*'),
      'lifecycle.json': { ...LIFECYCLE, nxVersion: 23 },
      'bun.lock': BUN.replace('23.2.1', '24.0.0'),
    },
  ],
])('the whole range counts where the lock file %s', (_, tree) => {
  expect(releasesWith(tree)).toEqual([2300, 2303]);
});

test('the lock file is not read where the range has one set of rules', () => {
  expect(
    releasesWith({ ...manifest('^21.1.0'), 'bun.lock': BUN.replace('23.2.1', '21.6.0') }),
  ).toBe(2101);
});

test.each<[string, unknown]>([
  ['package-lock.json', NPM],
  ['pnpm-lock.yaml', PNPM],
  ['yarn.lock', YARN],
  ['bun.lock', BUN],
])('a %s above the workspace counts only for a member', (file, lock) => {
  const top = workspace(manifest('~23.1.0 || 23.0.0', { name: '@shop/web' }), 'web/');
  writeTree(top, { [file]: lock, 'package.json': { workspaces: ['web'] } });
  expect(releasesIn(top, 'web')).toBe(2301);
  writeTree(top, { 'package.json': { workspaces: ['api'] } });
  expect(releasesIn(top, 'web')).toEqual([2300, 2301]);
});

import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { diskFiles } from '../../src/files/disk';
import { Folder } from '../../src/files/folder';
import { readWorkspace } from '../../src/workspace/workspace';
import { ALL_NX, linkNx, nxGraph, versionOf } from '../support/real-nx';
import { git, scratch, type Tree } from '../support/scratch';

const projectsIn = (...roots: string[]) =>
  Object.fromEntries(
    roots.map((root) => [`${root}/project.json`, { name: root.replace(/\W/g, '_') }]),
  );
const packagesIn = (...roots: string[]) =>
  Object.fromEntries(
    roots.map((root) => [`${root}/package.json`, { name: root.replace(/\W/g, '_') }]),
  );

const WORKSPACE: Tree = {
  'package.json': {
    name: 'root',
    nx: {},
    workspaces: {
      packages: [
        'packages/*',
        './deep/**',
        '!packages/no',
        '!./packages/kept',
        'x/{a,b}/',
        'y/@(c|d)',
      ],
    },
  },
  'pnpm-workspace.yaml': 'packages:\n  - pnpm/*\n  - "!**/fixtures/**"\n',
  'lerna.json': { packages: ['lerna/*'] },
  '.gitignore':
    'dist\n/top\ntmp/\n*.gen\nback\nlibs/**/old\n\\#hash\nspace  \r\n[a-c]x\nonly/*\n!only/this\nfile/project.json\n',
  '.nxignore': '!back\nskipped\n',
  '.ignore': 'searchless\n',
  'libs/.gitignore': '!dist\nlocal\n/anchored\n',
  'libs/.nxignore': 'nested\n',
  'skipped/project.json': '{ <%= not JSON %>',
  'loose/package.json': '{ <%= not JSON %>',
  'Unnamed/project.json': {},
  'beside/project.json': {},
  'beside/package.json': { name: '@acme/beside' },
  'packages/renamed/package.json': { name: 'a', nx: { name: 'renamed', ignore: true } },
  ...projectsIn(
    '.hidden/a',
    'dist/a',
    'top',
    'libs/top',
    'tmp',
    'a.gen',
    'back',
    'libs/a/b/old',
    '#hash',
  ),
  ...projectsIn(
    'space',
    'bx',
    'dx',
    'only/this',
    'only/that',
    'file',
    'searchless',
    'above',
    'from-top',
  ),
  ...projectsIn('from-here', 'starred', 'nx-above'),
  ...projectsIn(
    'libs/dist',
    'libs/local',
    'local',
    'libs/anchored',
    'libs/a/anchored',
    'libs/nested',
  ),
  ...projectsIn('libs/node_modules/a', '.yarn/cache/a', '.nx/cache/a', 'with space/é'),
  ...packagesIn('packages/a', 'packages/.dot', 'packages/no', 'packages/kept', 'packages/a/b'),
  ...packagesIn(
    'deep',
    'deep/a/b',
    'deep/fixtures/a',
    'x/a',
    'x/c',
    'y/d',
    'y/e',
    'pnpm/a',
    'lerna/a',
  ),
};

test.each(ALL_NX)('finds the projects that Nx %s finds', (nx) => {
  const top = scratch({
    '.gitignore': 'above\n/web/from-top\n/from-here\n**/starred\n',
    '.nxignore': 'nx-above\n',
    ...projectsIn('outside'),
    ...Object.fromEntries(Object.entries(WORKSPACE).map(([path, text]) => [`web/${path}`, text])),
    'web/nx.json': { installation: { version: versionOf(nx) } },
    'web/shared.json': {},
  });
  git(top, 'init');
  const folder = join(top, 'web');
  linkNx(folder, nx);
  symlinkSync(join(top, 'outside'), join(folder, 'linked-folder'));
  mkdirSync(join(folder, 'linked-file'));
  symlinkSync('../shared.json', join(folder, 'linked-file/project.json'));

  const ours = readWorkspace(new Folder(diskFiles(top), 'web')).projects;
  const theirs = Object.entries(nxGraph(folder).projects);

  expect(ours.map(({ name, root }) => `${root || '.'} ${name}`).sort()).toEqual(
    theirs.map(([name, { root }]) => `${root} ${name}`).sort(),
  );
  expect(ours.length).toBeGreaterThan(20);
});

import { diskFiles } from '../../src/files/disk';
import { Folder } from '../../src/files/folder';
import { releasesOf } from '../../src/workspace/range';
import { readWorkspace } from '../../src/workspace/workspace';
import { LIFECYCLE, plan, wired, workspace } from '../support/plan';
import { readJson, type Tree } from '../support/scratch';

const manifest = (nx: string, more = {}): Tree => ({
  'package.json': { devDependencies: { nx }, ...more },
});

test.each([
  ['22.7.12', 2207],
  ['^21.3.0', 2103],
  ['~20.8', 2008],
  ['23', 2300],
  ['22.x', 2200],
  ['>=19.8 <24', 1908],
  ['^23.1.0 || ^22.2.0', 2202],
  ['20.1.0 - 22', 2001],
  ['v22.1.0', 2201],
  ['23.0.0-beta.4', 2300],
  ['npm:nx@^22.3.0', 2203],
  ['*', undefined],
  ['', undefined],
  ['<23', undefined],
  ['latest', undefined],
  ['workspace:*', undefined],
  ['file:../nx-22.0.0.tgz', undefined],
  ['0.0.0-pr-123-abc', undefined],
  [22, undefined],
])('the lowest release of %j is %s', (range, release) => {
  expect(releasesOf(range).release).toBe(release);
});

test.each([
  ['22.1.0', undefined],
  ['~22.1.0', undefined],
  ['^21.3.0', undefined],
  ['^22.7.0', undefined],
  ['>=24', undefined],
  ['^22.1.0', 2207],
  ['23', 2303],
  ['23.0.0 || 23.2.5', 2302],
  ['>=20 <23', 2207],
  ['>=19', 2400],
])('the last change of rules within %j is %s', (range, newest) => {
  expect(releasesOf(range).newest).toBe(newest);
});

const installed = { 'nx.json': { installation: { version: '20.4.1' } } };

test.each<[string, Tree, number | undefined]>([
  ['dependencies', { 'package.json': { dependencies: { nx: '21.1.0' } } }, 2101],
  ['package.json before nx.json', { ...manifest('21.1.0'), ...installed }, 2101],
  ['nx.json, without a package.json', { 'package.json': undefined, ...installed }, 2004],
  ['nx.json, where the range tells nothing', { ...manifest('latest'), ...installed }, 2004],
  [
    "pnpm's default catalog",
    { ...manifest('catalog:'), 'pnpm-workspace.yaml': 'catalog:\n  nx: ^22.5.0' },
    2205,
  ],
  [
    "pnpm's named catalog",
    {
      ...manifest('catalog:tools'),
      'pnpm-workspace.yaml': 'catalog: { nx: 19.0.0 }\ncatalogs:\n  tools: { nx: 23.1.0 }',
    },
    2301,
  ],
  ["Bun's catalog", manifest('catalog:', { workspaces: { catalog: { nx: '22.1.0' } } }), 2201],
  [
    "Yarn's catalog",
    { ...manifest('catalog:default'), '.yarnrc.yml': 'catalog:\n  nx: 22.2.0' },
    2202,
  ],
  ['nowhere, if the catalog lacks it', manifest('catalog:gone'), undefined],
  [
    'nowhere, whatever is installed',
    { 'package.json': {}, 'node_modules/nx/package.json': { version: '22.0.0' } },
    undefined,
  ],
])('the version comes from %s', (_, tree, release) => {
  const folder = new Folder(diskFiles(workspace(tree)), '');
  expect(readWorkspace(folder).nx.release).toBe(release);
});

test.each<[string, Tree, string, number]>([
  ['18', manifest('18.3.0'), 'package.json', 19],
  ['25', manifest('25.0.0'), 'package.json', 24],
  ['30', { 'lifecycle.json': { nxVersion: 30, ...LIFECYCLE } }, 'lifecycle.json', 24],
])('Nx %s is only a warning, which names the rules that hold', (_, tree, file, nearest) => {
  expect(plan(wired(tree)).findings).toMatchObject([
    { id: 'unsupported-nx', file, message: expect.stringContaining(`rules of Nx ${nearest}`) },
  ]);
});

test.each([
  ['22.0.0', undefined, ['build:pre']],
  ['23.0.0', undefined, ['...', 'build:pre']],
  ['latest', undefined, ['build:pre']],
  ['22.0.0', '23', ['...', 'build:pre']],
  ['24.0.0', 19, ['build:pre']],
])('with plugins, Nx %s and the nxVersion %j, a new list is %j', (nx, nxVersion, dependsOn) => {
  const folder = wired({
    ...manifest(nx),
    'nx.json': { plugins: ['@nx/js/typescript'] },
    'lifecycle.json': { ...LIFECYCLE, nxVersion },
  });
  expect(readJson(folder, 'nx.json').targetDefaults.tsc).toEqual({ dependsOn });
});

test('the warning of an unsupported Nx points at the line that states it', () => {
  expect(plan(wired(manifest('25.0.0'))).findings).toMatchObject([
    { file: 'package.json', line: 3 },
  ]);
});

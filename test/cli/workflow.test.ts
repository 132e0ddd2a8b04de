import { parse } from 'yaml';
import { locateWorkspace } from '../../src/inputs/load-inputs';
import { workflowFile } from '../../src/cli/workflow';
import { openDisk } from '../../src/run/open';
import { readWorkspace } from '../../src/workspace/workspace';
import { readText, REPOSITORY, scratch, type Tree } from '../support/scratch';
import { workflowProblems } from '../support/workflows';

/** For a workspace with a plugin, in the folder `web` unless `root` says otherwise. */
function generate(manifest: object | undefined, more: Tree, { bot = false, root = 'web/' } = {}) {
  const files = {
    'nx.json': { plugins: ['@nx/eslint/plugin'] },
    ...(manifest && { 'package.json': { devDependencies: { nx: '22.0.0' }, ...manifest } }),
    ...more,
  };
  const entries = Object.entries(files).map(([path, file]) => [root + path, file]);
  const disk = openDisk({
    cwd: `${scratch({ '.git/HEAD': '', ...Object.fromEntries(entries) })}/${root}`,
  });
  const folder = locateWorkspace(disk.files, disk.options);
  return workflowFile(disk, folder, readWorkspace(folder, undefined), { bot });
}

const stepsOf = ({ text }: { text: string }) => parse(text).jobs.lifecycle.steps;
const NPM = { 'package-lock.json': {} };
const PNPM = 'pnpm install --frozen-lockfile --ignore-scripts';

const INSTALLS: [string, object | undefined, Tree, string[]][] = [
  ['npm', {}, NPM, ['npm ci --ignore-scripts']],
  ['npm with no lock file', {}, {}, ['npm install --ignore-scripts']],
  [
    'a stated pnpm',
    { packageManager: 'pnpm@9.1.0' },
    { 'pnpm-lock.yaml': '' },
    ['corepack enable', PNPM],
  ],
  [
    'a pnpm that only an open range and the lock file tell',
    { engines: { pnpm: '>=8' } },
    { 'pnpm-lock.yaml': "lockfileVersion: '6.0'\n" },
    ['npm install --global pnpm@8', PNPM],
  ],
  [
    'Yarn 1',
    {},
    { 'yarn.lock': '' },
    ['npm install --global yarn@1', 'yarn install --frozen-lockfile --ignore-scripts'],
  ],
  [
    'Yarn 4',
    { packageManager: 'yarn@4.9.0' },
    { 'yarn.lock': '' },
    ['corepack enable', 'yarn install --immutable --mode=skip-build'],
  ],
  ['Bun', {}, { 'bun.lock': '' }, ['bun install --frozen-lockfile --ignore-scripts']],
  [
    "Nx's wrapper",
    undefined,
    { 'nx.json': { plugins: ['./a.js'], installation: { version: '22.0.0' } } },
    ['./nx --version'],
  ],
];

test.each(INSTALLS)('installs with %s, and then verifies', (_, manifest, files, commands) => {
  expect(stepsOf(generate(manifest, files)).slice(2)).toMatchObject([
    ...commands.map((run) => ({ run, 'working-directory': 'web' })),
    { with: { 'working-directory': 'web', verify: true } },
  ]);
});

test.each([
  [{ engines: { node: '>=20' } }, {}, { 'node-version': 24 }],
  [{ engines: { node: '^20 || ^22' } }, {}, { 'node-version-file': 'web/package.json' }],
  [{}, { '../.nvmrc': '22\n' }, { 'node-version-file': '.nvmrc' }],
])('takes a Node that suits %j and %j', (manifest, files, inputs) => {
  expect(stepsOf(generate(manifest, files))[1].with).toEqual(inputs);
});

test.each([
  ['github:acme/tools#v1.2.0', 'acme/tools@v1.2.0'],
  ['acme/tools', 'acme/tools@main'],
  ['git+ssh://git@github.com/acme/tools.git#0a1b2c', 'acme/tools@0a1b2c'],
  ['https://github.com/acme/tools/archive/refs/tags/v1.tar.gz', 'acme/tools@v1'],
  ['git+https://git.example.invalid/acme/tools.git', undefined],
  ['vendor/tools.tgz', undefined],
  ['file:../tools', undefined],
  ['^1.0.0', undefined],
])('takes the action from %s', (source, uses) => {
  const file = generate({ devDependencies: { 'nx-lifecycle-action': source } }, {});
  expect([stepsOf(file).at(-1).uses, file.hasPlaceholder]).toEqual([
    uses ?? 'OWNER/nx-lifecycle-action@main',
    uses === undefined,
  ]);
});

test.each([
  ['check.yml', '23.0.0', false],
  ['fix.yml', '23.0.0', true],
  ['two-jobs.yml', '22.0.0', true],
])('the example %s is what it writes for Nx %s', (name, nx, bot) => {
  const { text } = generate({ devDependencies: { nx } }, NPM, { bot, root: '' });
  expect(text).toBe(readText(REPOSITORY, `examples/workflows/${name}`));
});

test("GitHub's parser takes each of them", () => {
  const files = INSTALLS.flatMap(([, manifest, more], index) =>
    [false, true].map((bot) => ({
      name: `${index}-${bot}.yml`,
      content: generate(manifest, more, { bot }).text,
    })),
  );
  expect(workflowProblems(files)).toEqual([]);
});

import { mkdirSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { CLI, cli, run } from '../support/cli';
import { LIFECYCLE, places, plan, REAL, SHOP, shop, workspace } from '../support/plan';
import { testOnWindows, testWithSymlinks } from '../support/platform';
import { readText, scratch, snapshot, type Tree } from '../support/scratch';

const CONFLICT = '{\n<<<<<<< HEAD\n  "a": 1\n=======\n  "a": 2\n>>>>>>> other\n}\n';

/** Runs a write in a small heap, and holds that it is refused. Gives what the user reads. */
function refusal(folder: string, ...args: string[]) {
  const before = snapshot(folder);
  const flags = ['--max-old-space-size=256', CLI, ...args];
  const { code, stdout, stderr } = run(folder, process.execPath, flags);
  expect({ code, stdout }).toEqual({ code: 2, stdout: '' });
  expect(stderr).not.toMatch(/^\s+at |internal-error/m);
  expect(stderr).not.toContain(folder);
  expect(stderr).toContain('Nothing was written.');
  // Not `toEqual`, whose report of a difference in megabytes would take minutes.
  expect(JSON.stringify(snapshot(folder)) === JSON.stringify(before)).toBe(true);
  return stderr;
}

function expectEntry(report: string, place: string, cause: string) {
  const [id, where] = place.split(' ');
  const entry = report.split('\n\n').find((text) => text.startsWith(`error [${id}]`)) ?? report;
  expect(entry.split('\n')).toEqual([expect.stringContaining(cause), `  ${where}`]);
}

test.each<[string, string, Tree]>([
  ['invalid-json lifecycle.json:2', 'conflict', { 'lifecycle.json': CONFLICT }],
  ['invalid-json nx.json:2', 'conflict', { 'nx.json': CONFLICT }],
  [`invalid-json ${SHOP}:2`, 'conflict', { [SHOP]: CONFLICT }],
  ['invalid-json lifecycle.json:1', 'empty', { 'lifecycle.json': '' }],
  ['invalid-json package.json:1', 'empty', { 'package.json': '' }],
  [
    'invalid-lifecycle lifecycle.json:4',
    'Did you mean `check`?',
    { 'lifecycle.json': { stages: {}, bindings: {}, chek: true } },
  ],
  [`hook-collision ${SHOP}:13`, '`shop:build:pre` is a real target', shop({ 'build:pre': REAL })],
  [
    `cycle ${SHOP}:6`,
    'shop:codegen → shop:tsc → shop:build:pre → shop:codegen',
    shop({ codegen: { ...REAL, dependsOn: ['tsc'] } }),
  ],
  ['invalid-workspace nx.json:2', 'is missing', { 'nx.json': { extends: './base.json' } }],
  ['invalid-workspace pnpm-workspace.yaml:2', 'YAML', { 'pnpm-workspace.yaml': 'a: 1\n- b' }],
  [
    'unreadable-file lifecycle.json:1',
    'directory',
    { 'lifecycle.json': undefined, 'lifecycle.json/file': '' },
  ],
  ['no-workspace nx.json:1', 'not an Nx workspace', { 'nx.json': undefined }],
  ['no-lifecycle nx.json:1', '`nx-lifecycle init`', { 'lifecycle.json': undefined }],
  [
    `unwritable-file ${SHOP}:2`,
    'not valid UTF-8',
    { [SHOP]: Buffer.from('{\n"description": "caf\xe9" }', 'latin1') },
  ],
  ['unwritable-file nx.json:1', 'UTF-16', { 'nx.json': Buffer.from('\uFEFF{}', 'utf16le') }],
])('%s, saying "%s"', (place, cause, tree) => {
  expectEntry(refusal(workspace(tree)), place, cause);
});

test.each([
  ['8 MiB', 'lifecycle.json', () => `{}${' '.repeat(8 << 20)}`],
  ['200', 'lifecycle.json', () => '['.repeat(4 << 20)],
  ['200', SHOP, () => `${'{"a":'.repeat(201)}1${'}'.repeat(201)}`],
  ['100,000', 'nx.json', () => `{"a":[${'{},'.repeat(2 << 20)}{}]}`],
  ['512 KiB', 'pnpm-workspace.yaml', () => '- a\n'.repeat(1 << 20)],
])('beyond the limit of %s, %s is refused', (limit, file, text) => {
  expectEntry(refusal(workspace({ [file]: text() })), `over-limit ${file}:1`, limit);
});

test.each<[string, Tree]>([
  ['nx.json:1', { 'nx.json': [] }],
  ['nx.json:2', { 'nx.json': { extends: 1 } }],
  ['nx.json:2', { 'nx.json': { extends: '@acme/preset/nx.json' } }],
  ['nx.json:2', { 'nx.json': { plugins: {} } }],
  ['nx.json:3', { 'nx.json': { plugins: [7] } }],
  ['nx.json:2', { 'nx.json': { targetDefaults: [] } }],
  ['nx.json:2', { 'nx.json': { targetDefaults: 'a' } }],
  ['nx.json:3', { 'nx.json': { targetDefaults: { tsc: null } } }],
  ['nx.json:3', { 'nx.json': { targetDefaults: { tsc: [{}] } } }],
  ['nx.json:4', { 'nx.json': { targetDefaults: { tsc: { dependsOn: 'a' } } } }],
  ['base.json:1', { 'nx.json': { extends: './base' }, 'base.json': '1' }],
  [`${SHOP}:1`, { [SHOP]: 'null' }],
  [`${SHOP}:2`, { [SHOP]: { targets: [] } }],
  [`${SHOP}:4`, { [SHOP]: { targets: { a: { executor: 1 } } } }],
  [`${SHOP}:6`, { [SHOP]: { targets: { a: { dependsOn: ['b', {}] } } } }],
  ['apps/shop/package.json:2', { 'apps/shop/package.json': { nx: true } }],
  ['apps/shop/package.json:2', { 'apps/shop/package.json': { scripts: [] } }],
])('a wrong type in the workspace is an error at %s: %j', (place, tree) => {
  expect(places(plan(workspace(tree)))).toEqual([`invalid-workspace ${place}`]);
});

test('the errors of the lifecycle and of every other file come in one run', () => {
  const broken = workspace({
    'lifecycle.json': { stages: { a: 1 }, bindings: { tsc: 'b' } },
    'nx.json': { plugins: 1 },
    [SHOP]: CONFLICT,
    'libs/ui/project.json': '',
  });
  expect(refusal(broken).match(/(?<=^ {2})\S+:\d+/gm)).toEqual([
    'nx.json:2',
    'lifecycle.json:3',
    'lifecycle.json:6',
    `${SHOP}:2`,
    'libs/ui/project.json:1',
  ]);
  const colliding = workspace({
    'lifecycle.json': { ...LIFECYCLE, chek: true },
    ...shop({ 'build:pre': REAL }),
  });
  expect(refusal(colliding).match(/(?<=^error \[)[^\]]+/gm)).toEqual([
    'invalid-lifecycle',
    'hook-collision',
  ]);
});

describe('symlinks and paths', () => {
  function link(folder: string, path: string, to: string) {
    rmSync(join(folder, path), { force: true });
    symlinkSync(to, join(folder, path));
  }

  testWithSymlinks.each(['nx.json', 'lifecycle.json', SHOP])(
    '%s may not lead out of the repository',
    (path) => {
      const folder = workspace();
      const outside = scratch({ 'file.json': readText(folder, path) });
      const before = snapshot(outside);
      link(folder, path, join(outside, 'file.json'));
      expectEntry(refusal(folder), `unsafe-path ${path}:1`, 'out of the repository');
      expect(snapshot(outside)).toEqual(before);
    },
  );

  testWithSymlinks('a file that has to change may not lead out of the workspace', () => {
    const folder = workspace({ '../other.json': {} }, 'web/');
    link(folder, `web/${SHOP}`, '../../../other.json');
    expectEntry(refusal(folder, '--cwd', 'web'), `unsafe-path ${SHOP}:1`, 'out of the workspace');
  });

  testWithSymlinks.each([
    ['itself', 'nx.json'],
    ['nothing', 'gone.json'],
  ])('a link to %s is unreadable', (_, to) => {
    const folder = workspace();
    link(folder, 'nx.json', to);
    expect(refusal(folder)).toMatch(/^error \[unreadable-file\] .*\n {2}nx.json:1\n/);
  });

  test('no path in a file leads out of the repository', () => {
    const target = (options: object): Tree => ({
      'lifecycle.json': undefined,
      ...shop({ lifecycle: { executor: 'nx-lifecycle:lifecycle', options } }),
    });
    for (const tree of [
      { 'nx.json': { extends: '../outside.json' } },
      target({ configFile: '../outside.json' }),
      target({ configFile: '{workspaceRoot}/apps/../../outside.json' }),
      target({ configFile: '..\\outside.json' }),
      target({ cwd: '..', configFile: 'outside.json' }),
      target({ configFile: '/outside.json' }),
      target({ configFile: 'C:\\outside.json' }),
    ]) {
      const folder = workspace({ ...tree, '../outside.json': LIFECYCLE }, 'repository/');
      const { findings } = plan(join(folder, 'repository'));
      expect([tree, ...findings.map(({ id }) => id)]).toEqual([tree, 'unsafe-path']);
    }
  });

  test("a config file outside is refused as the action's input, and read where a person names it", () => {
    const folder = workspace({ '../outside.json': LIFECYCLE }, 'repository/');
    const repository = join(folder, 'repository');
    mkdirSync(join(repository, '.git'));
    for (const configFile of ['../outside.json', join(folder, 'outside.json')]) {
      expect(plan(repository, { configFile }).findings).toMatchObject([{ id: 'unsafe-path' }]);
      const { code, stdout } = cli(repository, ['--check', '--config-file', configFile]);
      expect(code).toBe(1);
      expect(stdout).toContain('has drifted from ../outside.json');
    }
    const onDrive = plan(repository, { configFile: 'C:/outside.json' });
    expect(onDrive.findings).toMatchObject([{ id: 'unsafe-path' }]);
  });

  testOnWindows('a config file on another drive is refused as such', () => {
    const report = refusal(workspace(), '--config-file', 'B:\\order.json');
    expect(report).toMatch(/^error \[unsafe-path\] .* same drive .*\n {2}B:\\order.json:1\n/);
  });
});

test('an ignore file of megabytes is refused', () => {
  const folder = workspace({ '.gitignore': 'z\n'.repeat(4_000_000) });
  expectEntry(refusal(folder), 'over-limit .gitignore:1', 'limit');
});

test.each([
  ['package.json', (globs) => ({ workspaces: globs }), 4],
  ['lerna.json', (globs) => ({ packages: globs }), 4],
  ['pnpm-workspace.yaml', (globs) => ({ packages: globs }), 1],
])('a glob in %s that is too large to match is refused, not skipped', (file, holding, line) => {
  const names = Array.from({ length: 200 }, (_, index) => `package-${index}`);
  const folder = workspace({ [file]: holding(['apps/*', `libs/{${names.join()}}`]) });
  expectEntry(refusal(folder), `over-limit ${file}:${line}`, 'Glob 2');
});

import { lstatSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { CLI, cliJson, run, writeWiring } from '../support/cli';
import { LIFECYCLE, places, plan, REAL, SHOP, wire, wired, workspace } from '../support/plan';
import { testWithSymlinks } from '../support/platform';
import { readJson, readText, snapshot, type Tree, writeTree } from '../support/scratch';

const TEXT = JSON.stringify(LIFECYCLE, null, 2);

test.each([
  ['with a byte-order mark', `\uFEFF${TEXT}`],
  ['with CRLF', TEXT.replaceAll('\n', '\r\n')],
  ['as UTF-16 by PowerShell', Buffer.from(`\uFEFF${TEXT.replaceAll('\n', '\r\n')}`, 'utf16le')],
  ['as big-endian UTF-16', Buffer.from(`\uFEFF${TEXT}`, 'utf16le').swap16()],
  ['with a comment in Latin-1', Buffer.from(`${TEXT} // caf\xe9`, 'latin1')],
  ['with `steps`', TEXT.replace('hooks', 'steps')],
  ['with a duplicate key', TEXT.replace('{', '{ "stages": { "old": {} },')],
])('a lifecycle saved %s gives the same plan', (_, content) => {
  const { findings, changes } = plan(workspace());
  expect(changes).toHaveLength(2);
  expect(plan(workspace({ 'lifecycle.json': content }))).toMatchObject({ findings, changes });
});

const NAMES = ['my app', 'café', '构建', 'a"b\\c', '7', 'constructor', '__proto__', 'toString'];

describe.each(NAMES)('the name %j', (name) => {
  // Computed keys make own members, even of `__proto__`.
  const own = (object: object, key: string) => Object.getOwnPropertyDescriptor(object, key)?.value;

  test('serves for a stage and a hook, and goes again', () => {
    const lifecycle = {
      stages: { [name]: { hooks: [name] } },
      bindings: { tsc: `${name}:${name}` },
    };
    const folder = wired({ 'lifecycle.json': lifecycle });
    const { targetDefaults } = readJson(folder, 'nx.json');
    expect(own(targetDefaults, name).dependsOn).toEqual([`${name}:${name}`]);
    expect(targetDefaults.tsc.dependsOn).toEqual([`${name}:_`]);
    expect(own(readJson(folder, SHOP).targets, name)).toEqual({});

    writeTree(folder, { 'lifecycle.json': { stages: {}, bindings: {} } });
    wire(folder);
    expect(readJson(folder, 'nx.json')).toEqual({});
    expect(Object.keys(readJson(folder, SHOP).targets)).toEqual(['codegen', 'tsc', 'jest']);
  });

  test('serves for a project, its folder and a target', () => {
    const path = `libs/${name.replace(/["\\]/g, '')}/project.json`;
    const folder = wired({
      'lifecycle.json': { stages: { a: {} }, bindings: { [name]: 'a' } },
      [path]: { name, targets: { [name]: { ...REAL, dependsOn: [] } } },
    });
    const { targetDefaults } = readJson(folder, 'nx.json');
    expect(targetDefaults.a.dependsOn).toEqual(['a:_', name]);
    expect(own(targetDefaults, name)).toEqual({ dependsOn: ['a:_'] });
    expect(own(readJson(folder, path).targets, name).dependsOn).toEqual(['a:_']);
    expect(own(readJson(folder, SHOP).targets, name)).toBeUndefined();
  });
});

test('of duplicate keys in a project the last counts, as in Nx', () => {
  const first = '"targets": { "tsc": { "dependsOn": ["dead"] } }';
  const folder = wired({ [SHOP]: `{ ${first}, "targets": { "tsc": { "dependsOn": [] } } }` });
  expect(readText(folder, SHOP)).toContain(first);
  expect(readJson(folder, SHOP).targets.tsc.dependsOn).toEqual(['build:pre']);
});

test('a file that is not UTF-8 is no obstacle while it needs no change', () => {
  const folder = wired();
  writeTree(folder, { [SHOP]: Buffer.from(`// caf\xe9\n${readText(folder, SHOP)}`, 'latin1') });
  const before = snapshot(folder)[SHOP];
  writeTree(folder, { 'libs/ui/project.json': {} });
  expect(writeWiring(folder).changedFiles).toEqual(['libs/ui/project.json']);
  expect(snapshot(folder)[SHOP]).toBe(before);
});

test('a run from a subfolder writes the same, and names paths from the root', () => {
  const folder = workspace();
  expect(writeWiring(join(folder, 'apps/shop')).changedFiles).toEqual(['nx.json', SHOP]);
  expect(snapshot(folder)).toEqual(snapshot(wired()));
});

testWithSymlinks('a symlink within the workspace stays, and its file is written', () => {
  const folder = workspace({ 'nx.json': undefined, 'config/nx-settings.json': {} });
  symlinkSync('config/nx-settings.json', join(folder, 'nx.json'));
  expect(writeWiring(folder).changedFiles).toEqual(['config/nx-settings.json', SHOP]);
  expect(lstatSync(join(folder, 'nx.json')).isSymbolicLink()).toBe(true);
});

testWithSymlinks('a symlinked folder is not walked, so a loop does no harm', () => {
  const folder = wired();
  symlinkSync('..', join(folder, 'apps/loop'));
  expect(places(plan(folder))).toEqual([]);
});

// A matcher that backtracks would need years for each. The child process is what can be timed out.
test('patterns that make regular expressions hang are no trouble, wherever they stand', () => {
  const long = 'a'.repeat(120);
  const globs = [
    `${'*a'.repeat(30)}*[b]`,
    `${'**/'.repeat(30)}[b]`,
    '+(+(+(a|aa)|a)|a)[b]',
    `${'!('.repeat(30)}a${')'.repeat(30)}[b]`,
    `${'{a,a}'.repeat(32)}[b]`,
    `${'*!(*?)'.repeat(10)}[b]`,
    '{'.repeat(1000),
    `[${'[:x:]'.repeat(45)}`,
  ];
  const targets = { [long]: REAL, tsc: { ...REAL, dependsOn: globs } };
  const tree: Tree = {
    '.gitignore': globs.join('\n'),
    '.editorconfig': globs.map((glob) => `[${glob}]\nindent_size = 4`).join('\n'),
    '.prettierrc': { overrides: [{ files: globs, options: { tabWidth: 4 } }] },
    // A workspace glob beyond the limits is refused.
    'package.json': { workspaces: globs.filter((glob) => !glob.startsWith('{{')) },
    'nx.json': { targetDefaults: Object.fromEntries(globs.map((glob) => [glob, { cache: true }])) },
    'lifecycle.json': { ...LIFECYCLE, bindings: { [long]: 'test' }, exclude: globs },
    [`${long}/${'a/'.repeat(30)}project.json`]: { name: long, targets },
    [`${long}/package.json`]: { name: 'no-member' },
  };
  const { code, changedFiles } = cliJson(workspace(tree), '--check');
  expect({ code, count: changedFiles.length }).toEqual({ code: 1, count: 3 });
});

test('ranges are not written out, so many of them fit in a small heap', () => {
  const workspaces = Array.from({ length: 500 }, (_, index) => '{0..999}'.repeat(30) + index);
  const folder = workspace({ 'package.json': { workspaces } });
  const { code, stderr } = run(folder, process.execPath, ['--max-old-space-size=256', CLI]);
  expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
});

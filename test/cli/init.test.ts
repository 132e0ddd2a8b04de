import { rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { cli, cliJson } from '../support/cli';
import { LIFECYCLE, REAL, shop, wire, workspace } from '../support/plan';
import { readJson, readText, scratch, snapshot, type Tree } from '../support/scratch';
import { workflowProblems } from '../support/workflows';

const WORKFLOW = '.github/workflows/nx-lifecycle.yml';

function fresh(more: Tree = {}, under = '') {
  return workspace(
    { 'lifecycle.json': undefined, ...shop({ codegen: undefined }), ...more },
    under,
  );
}

function inputsOf(folder: string) {
  return parse(readText(folder, WORKFLOW)).jobs.lifecycle.steps.at(-1).with;
}

test('writes one file that can be wired, shows it, and says what comes next', () => {
  const folder = fresh();
  const before = snapshot(folder);
  const { code, stdout, stderr } = cli(folder, ['init']);
  const { 'lifecycle.json': text, ...rest } = snapshot(folder);
  expect({ code, stderr, rest }).toEqual({ code: 0, stderr: '', rest: before });
  expect(JSON.parse(text)).toEqual({
    wiring: 'direct',
    stages: {
      generate: { dependsOn: ['^generate'] },
      build: { hooks: ['pre', 'run', 'post'], dependsOn: ['generate'] },
      test: { dependsOn: ['generate'] },
    },
    bindings: { tsc: 'build:run', jest: 'test' },
    failOnWarnings: ['unknown-dependency', 'unused-binding'],
  });
  expect(stdout).toContain(`Wrote lifecycle.json:\n\n${text}\nYour files already give this order`);
  expect(stdout).toContain('add `"codegen": "generate"` to `bindings`');
  expect(stdout).toContain('`npx --no-install nx-lifecycle init --workflow`');
  expect(wire(folder).status).toBe('in-sync');
});

test('--wiring chain writes the chain, and a misspelt wiring nothing', () => {
  const folder = fresh();
  expect(cli(folder, ['init', '--wiring', 'chian'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('Did you mean `chain`?'),
  });
  expect(cli(folder, ['init', '--wiring', 'chain']).stdout).toContain('`build-stage:pre`');
  expect(readJson(folder, 'lifecycle.json').wiring).toBe('chain');
  expect(wire(folder).status).toBe('drift');
});

test('names the targets that the write will change, and the root that it leaves out', () => {
  const folder = fresh({
    'package.json': { name: 'ws', scripts: { build: 'nx run-many -t build' }, nx: {} },
    'nx.json': { targetDefaults: { build: { dependsOn: ['^build'] } } },
    'libs/a/project.json': { name: 'a', targets: { build: REAL } },
    'libs/b/project.json': { name: 'b', targets: { build: REAL } },
    'libs/c/project.json': { name: 'c', targets: { build: { ...REAL, dependsOn: [] } } },
  });
  const { stdout } = cli(folder, ['init']);
  expect(stdout).toContain('It excludes `ws`: the root project starts Nx itself in `build`');
  expect(stdout).toMatch(/will edit `libs\/c\/project.json`.*\n {2}`c:build` after `\^build`\n\S/);
});

test('ends with the number of hints that `audit` shows', () => {
  const folder = fresh(shop({ tsc: { ...REAL, dependsOn: ['gone'] } }));
  const last =
    '\n1 hint of order that may be missing: run `npx --no-install nx-lifecycle audit`.\n';
  expect(cli(folder, ['init']).stdout.slice(-last.length)).toBe(last);
  expect(cliJson(folder, 'audit').entries).toBe(1);
});

test('says so where Nx cannot be asked about its plugins, and fails on that under --verify', () => {
  const folder = fresh({ 'nx.json': { plugins: ['@nx/js/typescript'] } });
  expect(cliJson(folder, 'init', '--verify')).toMatchObject({
    code: 2,
    findings: [{ id: 'verify-failed' }],
  });
  const note = 'Nx is not installed, so the lifecycle has only the order that your files show';
  expect(cli(folder, ['init', '--dry-run']).stdout).toContain(note);
  expect(cli(folder, ['init', '--json']).stderr).toContain(note);
  expect(readJson(folder, 'lifecycle.json').stages.typecheck).toEqual({ dependsOn: ['generate'] });
});

test('--dry-run shows the files and writes none', () => {
  const folder = fresh();
  const before = snapshot(folder);
  const { code, stdout } = cli(folder, ['init', '--workflow', '--dry-run']);
  expect(code).toBe(0);
  expect(stdout).toMatch(/^Would write lifecycle.json:[^]*"tsc": "build:run"/);
  expect(stdout).toContain(`Would write ${WORKFLOW}`);
  expect(snapshot(folder)).toEqual(before);
});

test('--json lists the new files, which go to the root from any folder', () => {
  const folder = fresh();
  const createdFiles = ['lifecycle.json', WORKFLOW];
  const report = cliJson(join(folder, 'apps/shop'), 'init', '--workflow');
  expect(report).toEqual({ code: 0, createdFiles });
  expect(Object.keys(snapshot(folder))).toEqual(expect.arrayContaining(createdFiles));
});

test("the file follows the workspace's formatter", () => {
  const folder = fresh({ '.prettierrc': { useTabs: true, endOfLine: 'crlf' } });
  cli(folder, ['init']);
  expect(readText(folder, 'lifecycle.json')).toMatch(/^\{\r\n(\t+\S.*\r\n)+\}\r\n$/);
});

test.each([
  ['nx-lifecycle-action', 'lifecycle.json', './'],
  ['nx-lifecycle', 'tools/order.json', '../'],
])('$schema points at the package installed as %s, from %s', (name, path, up) => {
  const schema = `node_modules/${name}/dist/lifecycle.schema.json`;
  const folder = fresh({ [schema]: {} });
  cli(folder, ['init', '--config-file', path]);
  expect(Object.entries(readJson(folder, path))[0]).toEqual(['$schema', up + schema]);
});

describe('--workflow', () => {
  test("passes GitHub's parser, and names the workspace and a lifecycle that is not found", () => {
    const cases: [string, string, string[], object | undefined][] = [
      [fresh(), '', [], undefined],
      [fresh({}, 'my: web/'), 'my: web', [], { 'working-directory': 'my: web' }],
      [fresh(), 'apps', ['--config-file', 'a.json'], { 'config-file': 'apps/a.json' }],
      [fresh({}, '${{ x }}/'), '${{ x }}', [], { 'working-directory': "${{ '${{' }} x }}" }],
      [
        fresh({ 'tools/lifecycle.json': LIFECYCLE }),
        'tools',
        [],
        { 'config-file': 'tools/lifecycle.json' },
      ],
    ];
    const files = cases.map(([folder, cwd, flags, inputs], index) => {
      expect(cli(join(folder, cwd), ['init', '--workflow', ...flags]).code).toBe(0);
      expect(inputsOf(folder)).toEqual(inputs);
      return { name: `${index}.yml`, content: readText(folder, WORKFLOW) };
    });
    expect(workflowProblems(files)).toEqual([]);
  });

  test('with --bot it has the label, and says to create it', () => {
    const folder = fresh();
    expect(cli(folder, ['init', '--workflow', '--bot']).stdout).toContain('label `fix-lifecycle`');
    expect(inputsOf(folder)).toMatchObject({ suggest: true, 'fix-label': 'fix-lifecycle' });
  });

  test('adds to a workspace that has a lifecycle, and leaves a workflow that exists', () => {
    const folder = workspace();
    const before = snapshot(folder);
    expect(cliJson(folder, 'init', '--workflow').createdFiles).toEqual([WORKFLOW]);
    expect(snapshot(folder)).toMatchObject(before);

    const mine = fresh({ [WORKFLOW]: 'mine' });
    expect(cli(mine, ['init', '--workflow']).stdout).toContain(`Left ${WORKFLOW} as it is.`);
    expect(readText(mine, WORKFLOW)).toBe('mine');
  });

  test.each([
    ['in a repository', true],
    ['in a plain folder', false],
  ])('follows no symlink out of the workspace, %s', (_, hasGit) => {
    const [folder, outside] = [fresh(), scratch()];
    if (!hasGit) rmSync(join(folder, '.git'), { recursive: true });
    symlinkSync(outside, join(folder, '.github'));
    const before = snapshot(folder);
    const report = cliJson(folder, 'init', '--workflow');
    expect(report).toMatchObject({ code: 2, findings: [{ id: 'unsafe-path', file: '.github' }] });
    expect([snapshot(folder), snapshot(outside)]).toEqual([before, {}]);
  });
});

const inline = { executor: 'nx-lifecycle:lifecycle', options: LIFECYCLE };

test.each<[string, Tree, string[], string]>([
  ['a lifecycle', { 'lifecycle.json': LIFECYCLE }, [], 'already has this lifecycle'],
  ['an inline lifecycle', shop({ lifecycle: inline }), [], 'already has this lifecycle'],
  ['a broken lifecycle', { 'lifecycle.json': '{' }, [], 'lifecycle.json:1'],
  ['a broken project', { 'a/project.json': '\n[' }, [], 'a/project.json:2'],
  ["the original's plugin", { 'nx.json': { plugins: ['nx-lifecycle/plugin'] } }, [], 'infers'],
  ['no nx.json', { 'nx.json': undefined }, [], 'not an Nx workspace'],
  ['a file in the way of the workflow', { '.github': '' }, ['--workflow'], "can't be written"],
  [
    'a target that names a missing lifecycle',
    shop({ lifecycle: { ...inline, options: { configFile: 'gone.json' } } }),
    [],
    '`gone.json` does not exist',
  ],
])('with %s it exits 2 and writes nothing', (_, tree, flags, cause) => {
  const folder = fresh(tree);
  const before = snapshot(folder);
  const { code, stdout, stderr } = cli(folder, ['init', ...flags]);
  expect({ code, stdout }).toEqual({ code: 2, stdout: '' });
  expect(stderr).toContain(cause);
  expect(snapshot(folder)).toEqual(before);
});

test('a name from the workspace is printed inert', () => {
  const folder = fresh(shop({ tsc: { ...REAL, dependsOn: ['\u009b2J'] }, '\u009b2J': REAL }));
  const { stdout } = cli(folder, ['init']);
  expect(stdout).toContain('"\\u009b2J": "\\u009b2J"');
  expect(stdout).not.toContain('\u009b');
});

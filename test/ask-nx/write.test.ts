import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { cli, cliJson, writeWiring } from '../support/cli';
import { judge } from '../support/judge';
import { ALL_NX, nxGraph, nxWorkspace, PLUGIN, PLUGIN_FILES } from '../support/real-nx';
import { readJson, snapshot, type Tree, writeTree } from '../support/scratch';

const run = (...dependsOn: unknown[]) => ({ executor: '@acme/js:run', dependsOn });
const STAGES = { make: { hooks: ['pre', 'run'] } };
const BINDINGS = { gen: 'make:pre', tsc: 'make:run' };

/** `inferred` has the targets that the plugin gives each project. */
function inferring(
  nx: string,
  lifecycle: object,
  inferred: Record<string, object>,
  more: Tree = {},
) {
  const projects = Object.entries(inferred).flatMap(([name, targets]) => [
    [`${name}/project.json`, { name }],
    [`${name}/infer.json`, { name, targets }],
  ]);
  return nxWorkspace(nx, {
    ...PLUGIN_FILES,
    'nx.json': { plugins: [PLUGIN] },
    'lifecycle.json': { stages: STAGES, bindings: BINDINGS, ...lifecycle },
    ...Object.fromEntries(projects),
    ...more,
  });
}

const ids = ({ findings }) => [...new Set(findings.map(({ id }) => id))];

test.each([...ALL_NX, '20.1'])("Nx %s tells a plugin's edges from the lists above them", (nx) => {
  const project = {
    'a/project.json': {
      targets: {
        tsc: { dependsOn: ['gen'], metadata: { lifecycle: { added: ['gen'], created: 'key' } } },
      },
    },
  };
  const nxJson = {
    plugins: [PLUGIN],
    targetDefaults: { tsc: { dependsOn: ['gen'] }, __lifecycle: { options: { tsc: ['gen'] } } },
  };
  const folder = inferring(
    nx,
    { wiring: 'direct' },
    { a: { gen: run(), tsc: run('^tsc') } },
    { ...project, 'nx.json': nxJson },
  );
  const { code, output } = cli(folder, ['--check', '--verify']);
  expect(output).toMatch(/\[lost-edge\].*`\^?tsc`/);
  expect(code).toBe(1);
});

describe.each([
  ['chain', '20', 'make:pre'],
  ['direct', '22', 'gen'],
])('in the %s wiring on Nx %s', (wiring, nx, ours) => {
  const inferred = {
    a: { gen: run(), lint: run(), tsc: run('^tsc', 'lint') },
    b: { tsc: run('^tsc', 'a:gen') },
  };

  test('a write keeps common inferred edges in the default and others on the project, until it is undone', () => {
    const folder = inferring(nx, { wiring }, inferred);
    const before = nxGraph(folder);
    expect(ids(writeWiring(folder))).not.toContain('hidden-inferred-edges');
    expect(judge(before, nxGraph(folder), readJson(folder, 'lifecycle.json'))).toEqual([]);
    expect(readJson(folder, 'nx.json').targetDefaults.tsc.dependsOn).toEqual([
      ours,
      '^tsc',
      'lint',
    ]);
    expect(readJson(folder, 'a/project.json').targets?.tsc).toBeUndefined();
    expect(readJson(folder, 'b/project.json').targets.tsc.dependsOn).toContain('a:gen');

    writeTree(folder, { 'lifecycle.json': { wiring, stages: {}, bindings: {} } });
    writeWiring(folder);
    expect(readJson(folder, 'b/project.json').targets).toEqual({});
    expect(readJson(folder, 'nx.json').targetDefaults ?? {}).toEqual({});
  });

  test('a write that did not ask warns once, fails verify, and is fixed by a write that does', () => {
    const folder = inferring(nx, { wiring }, inferred);
    const warnings = writeWiring(folder, '--no-verify').findings.filter(
      ({ severity }) => severity === 'warning',
    );
    expect(warnings).toMatchObject([
      { id: 'hidden-inferred-edges', message: expect.stringContaining('`tsc`') },
    ]);

    const checked = cliJson(folder, '--check', '--verify');
    expect(checked).toMatchObject({ code: 1, changedFiles: ['nx.json', 'b/project.json'] });
    expect(ids(checked)).toEqual(['lost-edge']);
    expect(cliJson(folder, '--verify')).toMatchObject({ code: 0, status: 'fixed' });

    // The plugin comes to infer one more edge, behind the list on the project.
    writeTree(folder, { 'b/infer.json': { targets: { tsc: run('^tsc', 'a:gen', 'a:lint') } } });
    expect(cliJson(folder, '--check', '--verify')).toMatchObject({
      code: 1,
      findings: [
        { id: 'lost-edge', file: 'b/project.json', message: expect.stringContaining('a:lint') },
      ],
    });
  });

  test('a target that only gathers others gets no list, and the plain check agrees', () => {
    const gathers = { executor: 'nx:noop', dependsOn: ['tsc--a'] };
    const folder = inferring(nx, { wiring }, { a: { gen: run(), tsc: gathers, 'tsc--a': run() } });
    expect(ids(writeWiring(folder))).toContain('gathering-target');
    expect(readJson(folder, 'nx.json').targetDefaults.tsc).toBeUndefined();
    expect(ids(cliJson(folder, '--check'))).toContain('gathering-target');
  });
});

test("a list of the user's that hides an inferred edge is a warning, and stays as it is", () => {
  const nxJson = { plugins: [PLUGIN], targetDefaults: { tsc: { dependsOn: ['^other'] } } };
  const folder = inferring(
    '21',
    { wiring: 'direct' },
    { a: { gen: run(), tsc: run('^tsc') } },
    { 'nx.json': nxJson },
  );
  const report = cliJson(folder, '--verify');
  expect([report.code, ids(report)]).toEqual([0, ['missing-edge', 'overridden-edges']]);
  expect(readJson(folder, 'nx.json').targetDefaults.tsc.dependsOn).toEqual(['^other', 'gen']);
});

test('a write that would lose an edge is refused', () => {
  const folder = inferring(
    '22',
    { wiring: 'direct' },
    { a: { gen: run(), tsc: run() }, b: { tsc: run('a:gen') } },
  );
  rmSync(join(folder, 'b/project.json'));
  const files = snapshot(folder);
  const { code, stdout } = cli(folder);
  expect(stdout).toMatch(/`b:tsc` would no longer wait for `a:gen`[^]*Nothing was written/);
  expect(code).toBe(1);
  expect(snapshot(folder)).toEqual(files);
});

test('a stub that would stand between two builds with a shallow cache key is refused', () => {
  const build = { ...run('^build'), inputs: [{ dependentTasksOutputFiles: '**/*' }] };
  const folder = inferring(
    '22',
    { stages: { build: { dependsOn: ['^build'] } }, bindings: {} },
    { a: { build }, c: { build } },
    {
      'a/project.json': { name: 'a', implicitDependencies: ['b'] },
      'b/project.json': { name: 'b', implicitDependencies: ['c'] },
    },
  );
  const { code, stdout } = cli(folder);
  expect(stdout).toContain('`a:build` would no longer wait directly for `c:build`');
  expect(code).toBe(1);
});

test('a write that would close a cycle is refused', () => {
  const folder = inferring('24', { wiring: 'direct' }, { a: { gen: run('tsc'), tsc: run() } });
  const files = snapshot(folder);
  const report = cliJson(folder);
  expect(report).toMatchObject({ code: 1, status: 'drift' });
  expect(ids(report)).toContain('task-cycle');
  expect(snapshot(folder)).toEqual(files);
});

test('a plugin that fails does not stop a write, and the plain check never runs one', () => {
  const plugin = `require('fs').writeFileSync(__dirname + '/ran', ''); throw new Error('no luck');`;
  const folder = inferring('22', { wiring: 'direct' }, { a: {} }, { [PLUGIN]: plugin });
  expect(cli(folder, ['--check']).code).toBe(1);
  expect(snapshot(folder)).not.toHaveProperty(['tools/ran']);
  expect(ids(writeWiring(folder))).toContain('hidden-inferred-edges');
  expect(snapshot(folder)).toHaveProperty(['tools/ran']);
});

test('explain and targets show what plugins infer as real work', () => {
  const bindings = { ...BINDINGS, 'spec--*': 'make:run' };
  const inferred = { a: { gen: run('^gen'), tsc: run(), 'spec--src/a.ts': run() } };
  const folder = inferring('24', { wiring: 'direct', bindings }, inferred);
  writeWiring(folder, '--no-verify');
  expect(cli(folder, ['explain', 'a']).stdout).toMatch(
    /\* gen +after \^gen +inferred\n +\* tsc +after gen +nx.json:\d+\n +\* spec--/,
  );
  expect(cli(folder, ['targets', 'make']).stdout).toBe('gen tsc spec--src/a.ts\n');
});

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
  const folder = inferring(
    nx,
    { wiring: 'direct' },
    { a: { gen: run(), tsc: run('^tsc') } },
    { 'a/project.json': { targets: { tsc: { dependsOn: ['gen'] } } } },
  );
  writeWiring(folder, '--no-verify');
  const { stdout } = cli(folder, ['--check', '--verify']);
  expect(stdout).toContain('`a:tsc` does not wait for `^tsc`, which a plugin infers');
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
    expect(readJson(folder, 'b/project.json').targets ?? {}).toEqual({});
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

test("a plugin's error is shown and stops no write, and the plain check never runs a plugin", () => {
  const plugin = `require('fs').writeFileSync(__dirname + '/ran', ''); throw new Error('no luck');`;
  const folder = inferring('22', { wiring: 'direct' }, { a: {} }, { [PLUGIN]: plugin });
  expect(cli(folder, ['--check']).code).toBe(1);
  expect(snapshot(folder)).not.toHaveProperty(['tools/ran']);
  const { code, stdout } = cli(folder);
  expect(stdout).toMatch(/hidden-inferred-edges[^]*no luck[^]*Wrote the wiring/);
  expect(code).toBe(0);
});

test('a write after which Nx fails is put back, and the report says both', () => {
  const breaks = `if (require('../nx.json').targetDefaults) throw new Error('no luck');`;
  const plugin = `${PLUGIN_FILES[PLUGIN]}\n${breaks}`;
  const folder = inferring(
    '22',
    { wiring: 'direct' },
    { a: { gen: run(), tsc: run() } },
    { [PLUGIN]: plugin },
  );
  const files = snapshot(folder);
  const { code, stderr } = cli(folder, ['--verify']);
  expect(stderr).toMatch(/no luck[^]*Every file was put back/);
  expect([code, snapshot(folder)]).toEqual([2, files]);
});

test("an inferred edge that names the task's own project is a local edge", () => {
  const toOwn = { target: 'gen', projects: ['a'] };
  const targets = { gen: { dependsOn: [] }, tsc: { dependsOn: ['gen'] } };
  const folder = inferring(
    '22',
    { wiring: 'direct' },
    { a: { gen: run(toOwn), tsc: run(toOwn) } },
    { 'a/project.json': { name: 'a', targets } },
  );
  const { code, stdout } = cli(folder, ['--verify']);
  expect(stdout).not.toContain('overridden-edges');
  expect([code, stdout]).toEqual([0, expect.stringContaining('Nx has verified the order.')]);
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

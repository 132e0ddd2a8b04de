import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { cli, cliJson, writeWiring } from '../support/cli';
import { LIFECYCLE } from '../support/plan';
import { installOf, PLUGIN, PLUGIN_FILES, runNx, versionOf } from '../support/real-nx';
import { readJson, REPOSITORY, scratch, snapshot, type Tree, writeTree } from '../support/scratch';

/** A drifted workspace, in which this checkout is installed under the original's name. */
function workspace(nx: string, options: object, tree: Tree = {}) {
  const folder = scratch({
    'package.json': { name: 'root', devDependencies: { nx: versionOf(nx) } },
    'nx.json': { sync: { globalGenerators: ['nx-lifecycle:sync'] } },
    'tools/project.json': {
      name: 'tools',
      targets: { lifecycle: { executor: 'nx-lifecycle:lifecycle', options } },
    },
    'libs/ui/project.json': `{
  // Kept.
  "name": "ui",
  "targets": { "tsc": { "command": "echo", "dependsOn": [] } }
}
`,
    ...tree,
  });
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(join(installOf(nx), 'node_modules/nx'), join(folder, 'node_modules/nx'), 'junction');
  symlinkSync(REPOSITORY, join(folder, 'node_modules/nx-lifecycle'), 'junction');
  return folder;
}

const execute = (folder: string, args: string[] = [], env = {}) =>
  runNx(folder, ['run', 'tools:lifecycle', ...args], env);

describe.each(['19', '24'])('the executor in Nx %s', (nx) => {
  const inTools = { 'tools/order.json': LIFECYCLE };
  const forwarding = { jest: { hook: 'test', params: 'forward' } };

  test.each([
    ['inline', { ...LIFECYCLE, bindings: { ...LIFECYCLE.bindings, ...forwarding } }, {}],
    ['in configFile', { configFile: '{projectRoot}/order.json' }, inTools],
    [
      'in configFile under cwd',
      { cwd: '{workspaceRoot}/tools', configFile: 'order.json' },
      inTools,
    ],
  ])('writes what the CLI writes for a lifecycle %s', (_, options, tree) => {
    const [byNx, byCli] = [workspace(nx, options, tree), workspace(nx, options, tree)];
    expect(execute(byNx)).toMatchObject({ code: 0 });
    expect(writeWiring(byCli).status).toBe('fixed');
    expect(snapshot(byNx)).toEqual(snapshot(byCli));
  });

  test('checks in CI, and names the command that fixes drift', () => {
    const folder = workspace(nx, LIFECYCLE);
    const before = snapshot(folder);
    const { code, output } = execute(folder, ['--verbose'], { CI: 'true' });
    expect(code).toBe(1);
    expect(output).toContain('`ui:tsc` sets its own `dependsOn`');
    expect(output).toContain('nx run tools:lifecycle --check=false');
    expect(snapshot(folder)).toEqual(before);

    expect(execute(folder, ['--check=false'], { CI: 'true' })).toMatchObject({ code: 0 });
    expect(cli(folder, ['--check']).code).toBe(0);
  });

  test('prints the diff on a dry run, which can still fail the check', () => {
    const folder = workspace(nx, LIFECYCLE);
    const before = snapshot(folder);
    const diff = expect.stringContaining('+++ b/libs/ui/project.json');
    expect(execute(folder, ['--dryRun'])).toMatchObject({ code: 0, output: diff });
    expect(execute(folder, ['--dry-run', '--check'])).toMatchObject({ code: 1, output: diff });
    expect(snapshot(folder)).toEqual(before);
  });

  test('fails on a bad lifecycle at the line that the CLI names', () => {
    const folder = workspace(nx, { ...LIFECYCLE, bindings: { tsc: 'build:rum' } });
    const [{ file, line, message }] = cliJson(folder).findings;
    const { code, output } = execute(folder);
    expect(code).toBe(1);
    expect(file).toBe('tools/project.json');
    expect(output).toContain(message);
    expect(output).toContain(`${file}:${line}`);
  });
});

describe.each(['19', '24'])('nx sync in Nx %s', (nx) => {
  test('writes what the CLI writes, and then passes the check', () => {
    const [byNx, byCli] = [workspace(nx, LIFECYCLE), workspace(nx, LIFECYCLE)];
    expect(runNx(byNx, ['sync'])).toMatchObject({ code: 0 });
    writeWiring(byCli);
    expect(snapshot(byNx)).toEqual(snapshot(byCli));
    expect(runNx(byNx, ['sync:check'])).toMatchObject({ code: 0 });
  });

  test('fails on a bad lifecycle with its cause, and writes nothing', () => {
    const folder = workspace(nx, { ...LIFECYCLE, bindings: { tsc: 'build:rum' } });
    const before = snapshot(folder);
    const { code, output } = runNx(folder, ['sync']);
    expect(code).toBe(1);
    expect(output).toContain('Did you mean `build:run`?');
    expect(snapshot(folder)).toEqual(before);
  });
});

test('nx sync wires a project that an earlier generator has just made', () => {
  const folder = workspace('24', LIFECYCLE, {
    'nx.json': { sync: { globalGenerators: ['maker:make', 'nx-lifecycle:sync'] } },
  });
  writeTree(join(folder, 'node_modules/maker'), {
    'package.json': { name: 'maker', generators: './generators.json' },
    'generators.json': { generators: { make: { factory: './make.js', schema: './schema.json' } } },
    'schema.json': {},
    'make.js': `exports.default = (tree) => tree.write('libs/new/project.json', '{"name":"new"}');`,
  });
  expect(runNx(folder, ['sync'])).toMatchObject({ code: 0 });
  expect(readJson(folder, 'libs/new/project.json').targets).toHaveProperty(['build:pre']);
});

test.each([
  ['run tools:lifecycle', '21'],
  ['sync', '22'],
])('nx %s writes the direct wiring, and asks Nx %s for the inferred edges', (command, nx) => {
  const lifecycle = { ...LIFECYCLE, wiring: 'direct', ignoreWarnings: ['unused-binding'] };
  const folder = workspace(nx, lifecycle, {
    ...PLUGIN_FILES,
    'nx.json': { plugins: [PLUGIN], sync: { globalGenerators: ['nx-lifecycle:sync'] } },
    'libs/ui/infer.json': { targets: { jest: { command: 'echo', dependsOn: ['^types'] } } },
  });
  expect(runNx(folder, command.split(' '))).toMatchObject({ code: 0 });
  const { dependsOn } = readJson(folder, 'nx.json').targetDefaults.jest;
  expect(dependsOn).toEqual(['^codegen', '^tsc', 'codegen', 'tsc', '^types']);
  expect(cli(folder, ['--check']).code).toBe(0);
});

test('a warning in failOnWarnings fails the executor and nx sync:check, though nothing has drifted', () => {
  const folder = workspace('24', { ...LIFECYCLE, failOnWarnings: ['unused-binding'] });
  const failed = { code: 1, output: expect.stringContaining('`failOnWarnings` fails the check') };
  expect(execute(folder)).toMatchObject(failed);
  expect(runNx(folder, ['sync:check'])).toMatchObject(failed);
});

test('the executor refuses a failOnWarnings that is not in the lifecycle', () => {
  const run = execute(workspace('24', { failOnWarnings: true }, { 'lifecycle.json': LIFECYCLE }));
  expect(run).toMatchObject({ code: 1, output: expect.stringContaining('Move it to its file') });
});

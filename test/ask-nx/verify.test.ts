import { mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { cli, cliJson, run, writeWiring } from '../support/cli';
import { LIFECYCLE } from '../support/plan';
import { installOf, MAIN_NX, nxWorkspace, PLUGIN, PLUGIN_FILES } from '../support/real-nx';
import {
  git,
  readJson,
  readText,
  scratch,
  snapshot,
  type Tree,
  writeTree,
} from '../support/scratch';

const acme = { executor: '@acme/js:tsc' };

function pluginWorkspace(nx: string, tree: Tree, targetDefaults = {}) {
  return nxWorkspace(nx, {
    ...PLUGIN_FILES,
    'nx.json': { plugins: [PLUGIN], targetDefaults },
    'lifecycle.json': LIFECYCLE,
    'shop/project.json': { name: 'shop' },
    ...tree,
  });
}

// Few of these workspaces have every bound target.
const brief = ({ findings }) =>
  findings
    .filter(({ id }) => id !== 'unused-binding')
    .map(({ id, project, target }) => [id, project, target].join(' ').trim());

describe.each(MAIN_NX)('on Nx %s', (nx) => {
  test('names each fault that only the graph shows, and its remedies fix them', () => {
    const folder = pluginWorkspace(
      nx,
      {
        'ghost/infer.json': { name: 'ghost', targets: { tsc: acme } },
        'shop/infer.json': {
          targets: { tsc: acme, build: acme, 'build:pre': { command: 'echo' } },
        },
      },
      { '@acme/js:tsc': { cache: true } },
    );
    writeWiring(folder, '--no-verify');
    expect(brief(cliJson(folder, '--check'))).toContain('unseen-plugins');
    const files = snapshot(folder);

    const report = cliJson(folder, '--check', '--verify');

    expect(report).toMatchObject({ code: 1, status: 'drift' });
    expect(report.changedFiles).toContain('shop/project.json');
    expect(brief(report).sort()).toEqual([
      'lost-edge shop tsc',
      'unwired-project ghost',
      'unwired-target shop build',
      'unwired-target shop build:pre',
    ]);
    expect(report.findings.find(({ id }) => id === 'lost-edge')).toMatchObject({
      file: 'shop/project.json',
      message:
        '`shop:tsc` takes the default `@acme/js:tsc`, which switches off the one named `tsc`, so it would start before `build:pre`. Write the wiring with `--verify` to fix it.',
    });
    expect(snapshot(folder)).toEqual(files);
    expect(readdirSync(folder)).not.toContain('.nx');

    writeTree(folder, {
      'ghost/project.json': { name: 'ghost' },
      'shop/infer.json': { targets: { tsc: acme, build: acme } },
    });
    expect(cliJson(folder, '--verify')).toMatchObject({
      code: 0,
      status: 'fixed',
      findings: expect.not.arrayContaining([expect.objectContaining({ id: 'unseen-plugins' })]),
    });
  });

  test('names a cycle across projects', () => {
    const folder = nxWorkspace(nx, {
      'lifecycle.json': LIFECYCLE,
      'a/project.json': { name: 'a', implicitDependencies: ['b'] },
      'b/project.json': { name: 'b', implicitDependencies: ['a'] },
    });
    const { code, output } = cli(folder, ['--verify']);
    expect(output).toMatch(/\[task-cycle\].*a:build:_ → b:build/);
    expect(code).toBe(1);
  });

  test('works where only nx is installed, and leaves excluded projects alone', () => {
    const folder = scratch({
      ...PLUGIN_FILES,
      'nx.json': { plugins: [PLUGIN] },
      'package.json': {},
      'lifecycle.json': { ...LIFECYCLE, exclude: ['vendor/*'] },
      'vendor/a/infer.json': { name: 'a' },
      'ghost/infer.json': { name: 'ghost' },
    });
    mkdirSync(join(folder, 'node_modules'));
    symlinkSync(join(installOf(nx), 'node_modules/nx'), join(folder, 'node_modules/nx'));
    writeWiring(folder, '--no-verify');
    expect(brief(cliJson(folder, '--check', '--verify'))).toEqual(['unwired-project ghost']);
  });
});

test('without Nx it says so, exits 2 and writes nothing', () => {
  const folder = scratch({ 'nx.json': {}, 'lifecycle.json': LIFECYCLE });
  const files = snapshot(folder);
  const { code, stderr } = cli(folder, ['--verify']);
  expect(stderr).toContain('Nx is not installed in this workspace');
  expect(code).toBe(2);
  expect(snapshot(folder)).toEqual(files);
});

test('a plugin that prints and throws gives one JSON report with its cause', () => {
  const plugin = `console.log('noise'); exports.createNodesV2 = ['**/project.json', () => { throw new Error('no luck'); }];`;
  const folder = pluginWorkspace('22', { [PLUGIN]: plugin });
  writeWiring(folder, '--no-verify');
  const { code, findings } = cliJson(folder, '--check', '--verify');
  expect(findings[0]).toMatchObject({
    id: 'verify-failed',
    message: expect.stringContaining('no luck'),
  });
  expect(findings[0].message).not.toMatch(/\.js:\d+/);
  expect(code).toBe(2);
});

test('drifted files are reported as such, and their order is not verified', () => {
  const report = cliJson(pluginWorkspace('22', {}), '--check', '--verify');
  expect(report.code).toBe(1);
  expect(brief(report)).toContain('not-verified');
});

test('an Nx that does not answer is stopped, and its output is there for debugging', () => {
  const plugin = `console.log('noise'); exports.createNodesV2 = ['**/project.json', () => new Promise(() => setTimeout(() => {}, 30000))];`;
  const folder = pluginWorkspace('22', { [PLUGIN]: plugin });
  writeWiring(folder, '--no-verify');
  const { code, stderr } = cli(folder, ['--check', '--verify'], { NX_LIFECYCLE_TIMEOUT: '0.2' });
  expect(stderr).toContain('no answer in 0.2 seconds');
  expect(code).toBe(2);

  writeTree(folder, { [PLUGIN]: `console.log('noise'); throw new Error('no luck');` });
  const debugged = cli(folder, ['--check', '--verify'], { NX_LIFECYCLE_DEBUG: '1' });
  expect(debugged.stderr).toMatch(/^noise$[^]*^\s+at /m);
});

test("a plugin's worker ends with the Nx that started it", async () => {
  // The worker ends Nx as the time limit does, and then hangs.
  const plugin = `exports.createNodesV2 = ['**/project.json', () => {
    require('fs').writeFileSync(__dirname + '/worker', String(process.pid));
    process.kill(process.ppid, 'SIGKILL');
    for (const end = Date.now() + 60000; Date.now() < end; );
  }];`;
  const folder = pluginWorkspace('22', { [PLUGIN]: plugin });
  const { stderr } = cli(folder, ['--check', '--verify'], { NX_ISOLATE_PLUGINS: 'true' });
  expect(stderr).toContain('it ended early');
  const isRunning = () =>
    /^[^Z]/.test(
      run(folder, 'ps', ['-o', 'stat=', '-p', readText(folder, 'tools/worker')]).stdout.trim(),
    );
  for (let tries = 0; tries < 50 && isRunning(); tries++) await setTimeout(100);
  expect(isRunning()).toBe(false);
});

test('where there is no room for its answer, it says so and writes nothing', () => {
  const folder = pluginWorkspace('22', {});
  const files = snapshot(folder);
  const { code, stderr } = cli(folder, ['--verify'], { TMPDIR: join(folder, 'missing') });
  expect(stderr).toMatch(/\[verify-failed\] Nx could not be asked[^]*Nothing was written/);
  expect([code, snapshot(folder)]).toEqual([2, files]);
});

test.each([
  ['an edge that others imply need not be listed', ['^tsc'], []],
  ["a target in its binding's `exclude` is not judged", [], ['a']],
])('%s', (_, dependsOn, exclude) => {
  const command = 'echo';
  const folder = nxWorkspace('22', {
    'lifecycle.json': {
      wiring: 'direct',
      stages: { make: { hooks: ['pre', 'run'], dependsOn: ['^make'] } },
      bindings: { gen: 'make:pre', tsc: { hook: 'make:run', exclude } },
    },
    'a/project.json': { implicitDependencies: ['b'], targets: { tsc: { command, dependsOn } } },
    'b/project.json': { targets: { gen: { command }, tsc: { command } } },
  });
  expect(cliJson(folder, '--verify')).toMatchObject({ code: 0, verified: true });
  expect(readJson(folder, 'a/project.json').targets.tsc.dependsOn).toEqual(dependsOn);
});

test('an Nx that sees no project verifies nothing', () => {
  const folder = nxWorkspace('22', { 'lifecycle.json': LIFECYCLE, 'shop/project.json': {} });
  git(folder, 'init');
  writeTree(folder, { '.git/info/exclude': 'shop\n' });
  writeWiring(folder);
  const { code, stderr } = cli(folder, ['--check', '--verify']);
  expect(stderr).toContain('Nx finds none of the projects');
  expect(code).toBe(2);
});

import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { cliJson, writeWiring } from '../support/cli';
import { plan, REAL, wire } from '../support/plan';
import { nxGraph, nxWorkspace, PLUGIN, PLUGIN_FILES, runNx } from '../support/real-nx';
import { readJson, readText, writeTree } from '../support/scratch';

const ids = ({ findings }: { findings: readonly { id: string }[] }) => findings.map(({ id }) => id);

const WRITE = `const [file, text] = process.argv.slice(2), fs = require('fs');
fs.mkdirSync(require('path').dirname(file), { recursive: true });
fs.writeFileSync(file, text);`;
const writes = (file: string, text: string) => ({ command: `node write.cjs ${file} ${text}` });

test.each(['20', '24'])('on Nx %s a stub restores no old output over a new one', (nx) => {
  const out = 'app/dist/out';
  const folder = nxWorkspace(nx, {
    '.gitignore': 'dist\nnode_modules\n',
    'write.cjs': WRITE,
    'nx.json': { targetDefaults: { build: { cache: true } } },
    'lifecycle.json': { stages: { build: {} }, bindings: { bundle: 'build' } },
    'app/project.json': {
      name: 'app',
      targets: { bundle: { ...writes(out, 'dev'), configurations: { live: writes(out, 'live') } } },
    },
  });
  wire(folder);
  const shared = { NX_WORKSPACE_DATA_DIRECTORY: '.nx/data', NX_CACHE_DIRECTORY: '.nx/cache' };
  runNx(folder, ['build', 'app'], shared);
  runNx(folder, ['build', 'app', '-c', 'live'], shared);
  expect(readText(folder, out)).toBe('live');
});

test('Nx runs a stub whose default it would otherwise refuse, or wait on forever', () => {
  const folder = nxWorkspace('22', {
    'write.cjs': WRITE,
    'nx.json': {
      targetDefaults: {
        make: {
          continuous: true,
          parallelism: false,
          inputs: ['sources'],
          outputs: ['{workspaceRoot}/dist/{projectRoot}'],
        },
      },
    },
    'lifecycle.json': { stages: { make: {} }, bindings: { gen: 'make' } },
    'project.json': {
      name: 'app',
      targets: {
        gen: REAL,
        serve: { command: 'node -e "setTimeout(Date, 60000)"', continuous: true },
        use: { ...writes('log', 'ran'), dependsOn: ['serve', 'make'] },
      },
    },
  });
  wire(folder);
  expect(runNx(folder, ['run', 'app:use'])).toMatchObject({ code: 0 });
  expect(readText(folder, 'log')).toBe('ran');
});

test('only a stub that no plugin makes real is inert', () => {
  const folder = nxWorkspace('22', {
    ...PLUGIN_FILES,
    'nx.json': { plugins: [PLUGIN], targetDefaults: { build: { cache: true } } },
    'lifecycle.json': { stages: { build: {} }, bindings: {} },
    'app/project.json': { name: 'app' },
    'app/infer.json': { targets: { build: REAL } },
    'lib/project.json': { name: 'lib' },
  });
  const caches = () =>
    ['app', 'lib'].map((name) => readJson(folder, `${name}/project.json`).targets.build.cache);
  expect(ids(writeWiring(folder))).not.toContain('unchecked-stub');
  expect(caches()).toEqual([undefined, false]);

  rmSync(join(folder, 'app/infer.json'));
  writeTree(folder, { 'lib/infer.json': { targets: { build: REAL } } });
  expect(plan(folder).status).toBe('in-sync');
  const verified = cliJson(folder, '--check', '--verify');
  expect([verified.code, ...ids(verified)]).toEqual([1, 'unwired-target', 'unwired-target']);
  writeWiring(folder);
  expect(caches()).toEqual([false, undefined]);

  rmSync(join(folder, 'node_modules'));
  const unasked = cliJson(folder, '--dry-run');
  expect([unasked.code, ...ids(unasked)]).toEqual([0, 'unseen-plugins']);
});

test('Nx 24 skips what the warning says, and its command runs it', () => {
  const folder = nxWorkspace('24', {
    'preset.js': '',
    'lifecycle.json': { stages: { test: {} }, bindings: { unit: 'test' } },
    'app/project.json': {
      name: 'app',
      targets: { unit: { ...REAL, inputs: ['default', '{workspaceRoot}/preset.js'] } },
    },
  });
  wire(folder);
  const selects = (command: string) => {
    const { stdout } = runNx(folder, [
      ...command.split(' '),
      '--files=preset.js',
      '--graph=stdout',
    ]);
    return Object.keys(JSON.parse(stdout).tasks.tasks);
  };
  const [, advised] = /Run `nx (.*?)`/.exec(plan(folder).findings[0].message)!;
  expect(selects('affected -t test')).toEqual([]);
  expect(selects(advised)).toContain('app:unit');
});

test('a server behind a no-op is down, and the direct wiring keeps it up', () => {
  const lifecycle = { stages: { e2e: { dependsOn: ['serve'] } }, bindings: { browser: 'e2e' } };
  const folder = nxWorkspace('22', {
    'lifecycle.json': lifecycle,
    'serve.cjs': `const beat = () => require('fs').writeFileSync('beat', String(Date.now()));
      setInterval(beat, 50);
      setTimeout(process.exit, 30000);`,
    // The server is up if it still writes once Nx has had time to stop it.
    'probe.cjs': `const fs = require('fs');
      const beat = () => (fs.existsSync('beat') ? fs.statSync('beat').mtimeMs : 0);
      setTimeout(() => {
        const first = beat();
        setTimeout(() => fs.writeFileSync('log', beat() > first ? 'up' : 'down'), 1500);
      }, 2000);`,
    'app/project.json': {
      name: 'app',
      targets: {
        serve: { command: 'node serve.cjs', continuous: true },
        browser: { command: 'node probe.cjs' },
      },
    },
  });
  const outcome = () => {
    wire(folder);
    runNx(folder, ['browser', 'app']);
    return [readText(folder, 'log'), ...ids(plan(folder))];
  };
  expect(outcome()).toEqual(['down', 'continuous-target']);
  writeTree(folder, { 'lifecycle.json': { ...lifecycle, wiring: 'direct' } });
  expect(outcome()).toEqual(['up']);
});

test("Nx runs a no-op in the place of a configuration, so a hook can't have its name", () => {
  const configurations = { ci: writes('log', 'ci') };
  const folder = nxWorkspace('22', {
    'write.cjs': WRITE,
    log: 'nothing',
    'lifecycle.json': { stages: { test: { hooks: ['ci'] } }, bindings: {} },
    'app/project.json': { name: 'app', targets: { test: REAL } },
  });
  wire(folder);
  const { targets } = readJson(folder, 'app/project.json');
  writeTree(folder, {
    'app/project.json': {
      name: 'app',
      targets: { ...targets, test: { ...targets.test, configurations } },
    },
  });
  expect(runNx(folder, ['run', 'app:test:ci'])).toMatchObject({ code: 0 });
  expect(readText(folder, 'log')).toBe('nothing');
  expect(ids(plan(folder))).toEqual(['hook-collision']);
});

test.each(['19', '22', '23.0'])(
  'the lists that Nx %s replaces beside a rival are refused',
  (nx) => {
    const own = { executor: 'acme:gen', dependsOn: ['fetch'] };
    const other = { gen: { command: 'other' } };
    const project = (name: string, lower: object, targets: object) => ({
      [`packages/${name}/package.json`]: { name, ...lower },
      [`packages/${name}/project.json`]: { name, targets: { fetch: REAL, ...targets } },
    });
    const script = { scripts: { gen: 'other' } };
    const folder = nxWorkspace(nx, {
      'nx.json': { targetDefaults: { 'acme:gen': { dependsOn: [] } } },
      'lifecycle.json': {
        wiring: 'direct',
        stages: { build: { hooks: ['pre', 'run'] } },
        bindings: { fetch: 'build:pre', 'gen-api': 'build:run' },
      },
      ...project('before', { nx: { targets: other } }, { 'gen-api': own, gen: REAL }),
      ...project('after', { nx: { targets: other } }, { gen: REAL, 'gen-api': own }),
      ...project('below', { nx: { targets: { ...other, 'gen-api': own } } }, { gen: REAL }),
      ...project('script', script, { 'gen-api': own, gen: REAL }),
      ...project(
        'included',
        { ...script, nx: { includedScripts: ['gen'] } },
        { 'gen-api': own, gen: REAL },
      ),
    });
    const unordered = Object.entries(nxGraph(folder).projects)
      .filter(([, { targets }]) => !targets['gen-api'].dependsOn?.includes('fetch'))
      .map(([name]) => name);
    const refused = plan(folder).findings.filter(({ id }) => id === 'unwirable-target');
    expect(refused.map(({ project }) => project)).toEqual(unordered.sort());
    expect(unordered).toHaveLength(nx === '23.0' ? 0 : 3);
  },
);

test('verify finds in the graph what plugins keep from the files', () => {
  const shallow = { ...REAL, inputs: [{ dependentTasksOutputFiles: '**/*' }] };
  const lifecycle = {
    stages: { make: { dependsOn: ['^make', 'prepare'] }, e2e: { dependsOn: ['serve'] } },
    bindings: { tsc: 'make', pack: 'make', watch: 'make', unit: 'e2e', missing: 'e2e' },
    exclude: ['ghost'],
  };
  const folder = nxWorkspace('24', {
    ...PLUGIN_FILES,
    'nx.json': { plugins: [PLUGIN] },
    'lifecycle.json': lifecycle,
    'lib/project.json': { name: 'lib', targets: { tsc: REAL } },
    'app/project.json': { name: 'app', implicitDependencies: ['lib'] },
    'app/infer.json': {
      targets: {
        tsc: { ...shallow, dependsOn: ['^tsc'] },
        pack: shallow,
        watch: { ...REAL, continuous: true },
        serve: { ...REAL, continuous: true },
        unit: { ...REAL, inputs: ['{workspaceRoot}/preset.js'] },
      },
    },
  });
  const found = () => {
    wire(folder);
    expect(ids(plan(folder))).toEqual(['unseen-plugins']);
    const { findings } = cliJson(folder, '--check', '--verify');
    return findings.map(({ id, target = '' }) => `${id} ${target}`.trim()).sort();
  };
  const inBoth = ['unknown-dependency prepare', 'unused-binding missing', 'unused-exclude'];
  expect(found()).toEqual([
    'continuous-target serve',
    'continuous-target watch',
    'shallow-outputs pack',
    'skipped-by-affected e2e',
    ...inBoth,
  ]);

  const make = { ...lifecycle.stages.make, target: 'all' };
  const stages = { ...lifecycle.stages, make };
  writeTree(folder, { 'lifecycle.json': { ...lifecycle, wiring: 'direct', stages } });
  expect(found()).toEqual(['continuous-target all', 'shallow-outputs pack', ...inBoth]);
});

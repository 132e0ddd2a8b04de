import fc from 'fast-check';
import { cli, cliJson, writeWiring } from '../support/cli';
import { orderFaults, reachedFrom } from '../support/init-rule';
import { REAL } from '../support/plan';
import { nxGraph, nxWorkspace, PLUGIN, PLUGIN_FILES } from '../support/real-nx';
import { runs } from '../support/runs';
import { readJson, type Tree, writeTree } from '../support/scratch';

const NAMES = ['codegen', 'compile', 'build', 'lint', 'test', 'e2e', 'report'];

/** Edges to earlier names and to dependencies, so that the workspace starts with no cycle. */
function listFor(name: string) {
  const earlier = NAMES.slice(0, NAMES.indexOf(name));
  return fc.subarray([...earlier, `^${name}`, '^build', '^codegen'], { maxLength: 3 });
}

function byName<T>(value: (name: string) => fc.Arbitrary<T>) {
  return fc.record(Object.fromEntries(NAMES.map((name) => [name, value(name)])));
}

const rarely = <T>(value: fc.Arbitrary<T>) => fc.option(value, { freq: 2, nil: undefined });

/** Most targets take their default, a few have their own list, and some projects lack them. */
const WORKSPACES = fc.record({
  defaults: byName(listFor),
  projects: fc.array(
    fc.record({
      needs: fc.subarray([0, 1, 2, 3, 4], { maxLength: 2 }),
      targets: byName((name) =>
        fc.oneof(
          { weight: 5, arbitrary: fc.constant(REAL) },
          { weight: 1, arbitrary: listFor(name).map((dependsOn) => ({ ...REAL, dependsOn })) },
          { weight: 2, arbitrary: rarely(fc.constant(REAL)) },
        ),
      ),
    }),
    { minLength: 4, maxLength: 7 },
  ),
});

function initAndWrite(folder: string, wiring: string) {
  const before = nxGraph(folder);
  const { code, stdout } = cli(folder, ['init', '--wiring', wiring]);
  expect(code).toBe(0);
  writeWiring(folder);
  expect(orderFaults(before, nxGraph(folder))).toEqual([]);
  return { stdout, ...readJson(folder, 'lifecycle.json') };
}

test.each([
  ['direct', '22'],
  ['chain', '24'],
])('random workspaces keep their order in the %s wiring, on Nx %s', (wiring, nx) => {
  const samples = fc.sample(WORKSPACES, runs(3));
  const stated = samples.flatMap(({ defaults, projects }) => {
    const lists = Object.entries(defaults).map(([name, dependsOn]) => [name, { dependsOn }]);
    const files = projects.map(({ needs, targets }, index) => [
      `libs/p${index}/project.json`,
      {
        name: `p${index}`,
        implicitDependencies: needs.filter((other) => other < index).map((other) => `p${other}`),
        targets,
      },
    ]);
    const folder = nxWorkspace(nx, {
      'nx.json': { targetDefaults: Object.fromEntries(lists) },
      ...Object.fromEntries(files),
    });
    const { stages, bindings } = initAndWrite(folder, wiring);
    expect(bindings).toHaveProperty('build');
    return Object.values<{ dependsOn?: string[] }>(stages)
      .flatMap((one) => one.dependsOn ?? [])
      .filter((entry) => !entry.includes('generate'));
  });
  // A lifecycle with no edge would keep any order.
  expect(stated.length).toBeGreaterThan(samples.length);
});

function library(name: string, more: object = {}): Tree {
  return {
    [`packages/${name}/package.json`]: { name, version: '1.0.0', main: './dist/index.js', ...more },
    [`packages/${name}/tsconfig.json`]: {
      files: [],
      references: [{ path: './tsconfig.lib.json' }],
    },
    [`packages/${name}/tsconfig.lib.json`]: {
      compilerOptions: { composite: true, rootDir: 'src', outDir: 'dist' },
      include: ['src'],
    },
    [`packages/${name}/src/index.ts`]: 'export {};\n',
  };
}

test("states what Nx's own plugins infer and no more, and then takes a step in one edit", () => {
  const typescript = { build: { targetName: 'build', configName: 'tsconfig.lib.json' } };
  const folder = nxWorkspace('22-plugins', {
    'nx.json': {
      plugins: [
        { plugin: '@nx/js/typescript', options: typescript },
        '@nx/eslint/plugin',
        '@nx/playwright/plugin',
      ],
    },
    'package-lock.json': {
      lockfileVersion: 3,
      packages: {
        '': {},
        'node_modules/eslint': { version: '1.0.0' },
        'node_modules/typescript': { version: '1.0.0' },
        'node_modules/@playwright/test': { version: '1.0.0' },
      },
    },
    'eslint.config.mjs': "export default [{ files: ['**/*.ts'] }];\n",
    ...library('core', { scripts: { codegen: 'echo codegen' } }),
    ...library('shop', {
      dependencies: { core: '*' },
      scripts: { preview: 'echo preview' },
      nx: { targets: { preview: { continuous: true, dependsOn: ['build'] } } },
    }),
    'packages/shop-e2e/package.json': {
      name: 'shop-e2e',
      nx: { implicitDependencies: ['shop'] },
      scripts: { codegen: 'echo codegen' },
    },
    'packages/shop-e2e/src/a.spec.js': '\n',
    'packages/shop-e2e/playwright.config.js':
      "module.exports = { testDir: './src', webServer: { command: 'npx nx run shop:preview', reuseExistingServer: true } };\n",
  });
  const { stdout, ...lifecycle } = initAndWrite(folder, 'direct');
  expect(lifecycle).toEqual({
    wiring: 'direct',
    stages: {
      generate: { dependsOn: ['^generate'] },
      build: { hooks: ['pre', 'run', 'post'], dependsOn: ['generate', '^build'] },
      typecheck: { dependsOn: ['build', '^typecheck'] },
      lint: { dependsOn: ['generate'] },
      e2e: { dependsOn: ['generate'] },
    },
    bindings: {
      build: 'build:run',
      typecheck: 'typecheck',
      lint: 'lint',
      e2e: 'e2e',
      'e2e-ci--*': 'e2e',
    },
    failOnWarnings: ['unknown-dependency', 'unused-binding'],
  });

  expect(cli(folder, ['explain']).stdout).toMatch(
    /after shop:preview +inferred, outside the lifecycle, in shop-e2e/,
  );
  expect(stdout).toContain('add `"codegen": "generate"` to `bindings`');
  const bindings = { ...lifecycle.bindings, codegen: 'generate' };
  writeTree(folder, { 'lifecycle.json': { ...lifecycle, bindings } });
  expect(cliJson(folder, '--verify').code).toBe(0);
  const graph = nxGraph(folder);
  expect(reachedFrom(graph, 'shop-e2e e2e-ci--src/a.spec.js')).toContain('shop-e2e codegen');
  const readers = ['build', 'typecheck', 'lint'].flatMap((name) => [
    `core ${name}`,
    `shop ${name}`,
  ]);
  for (const task of readers) expect(reachedFrom(graph, task)).toContain('core codegen');

  writeTree(folder, {
    'lifecycle.json': { ...lifecycle, bindings: { ...bindings, 'e2e-ci--*': undefined } },
  });
  const warnings = cliJson(folder, '--verify').findings.filter(
    ({ severity }) => severity === 'warning',
  );
  expect(warnings).toMatchObject([
    { id: 'gathering-target', target: 'e2e', message: expect.stringContaining('Bind `e2e-ci--*`') },
  ]);
});

test("takes a plugin's choice of edges for no drift, and the write keeps it for each project", () => {
  const project = (name: string, ...dependsOn: string[]): Tree => ({
    [`packages/${name}/package.json`]: { name },
    [`packages/${name}/infer.json`]: {
      name,
      targets: { build: { ...REAL, dependsOn: ['^build'] }, typecheck: { ...REAL, dependsOn } },
    },
  });
  const folder = nxWorkspace('22', {
    ...PLUGIN_FILES,
    'nx.json': { plugins: [PLUGIN] },
    ...project('core', 'build', '^typecheck'),
    ...project('util', 'build', '^typecheck'),
    ...project('shop', '^typecheck'),
  });
  const { stdout, stages } = initAndWrite(folder, 'direct');
  expect(stages.typecheck).toEqual({ dependsOn: ['generate', '^typecheck'] });
  expect(stdout).toContain('  `typecheck` after `build`\n');
  // Nx 22.7 reports the copied edge as `core:build`.
  expect(nxGraph(folder).projects.core.targets.typecheck.dependsOn).toContain('core:build');
  expect(cliJson(folder, '--check', '--verify')).toMatchObject({ code: 0, findings: [] });
});

test.each(['direct', 'chain'])(
  'keeps the order of projects that only a plugin knows, in the %s wiring',
  (wiring) => {
    const after = (...dependsOn: string[]) => ({ ...REAL, dependsOn });
    const targets = { compile: after('^install'), test: after('compile'), install: after('test') };
    const folder = nxWorkspace('22', {
      ...PLUGIN_FILES,
      'nx.json': { plugins: [PLUGIN] },
      'core/infer.json': { name: 'core', targets },
      'api/infer.json': { name: 'api', targets, implicitDependencies: ['core'] },
      'web/project.json': { name: 'web', targets: { test: after() } },
    });
    const { exclude } = initAndWrite(folder, wiring);
    expect(exclude?.sort()).toEqual(wiring === 'chain' ? ['api', 'core'] : undefined);
    expect(cliJson(folder, '--check', '--verify')).toMatchObject({ code: 0, findings: [] });
  },
);

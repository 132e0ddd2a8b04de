import { MatchBudget } from '../../src/files/budget';
import { diskFiles } from '../../src/files/disk';
import { Folder } from '../../src/files/folder';
import { proposeLifecycle } from '../../src/init/propose';
import type { JsonObject } from '../../src/jsonc/value';
import type { Wiring } from '../../src/lifecycle/stage';
import { readWorkspace } from '../../src/workspace/workspace';
import { REAL, SHOP, wire, workspace } from '../support/plan';
import { type Tree, writeTree } from '../support/scratch';

const hooks = ['pre', 'run', 'post'];
const after = (...dependsOn: string[]) => ({ ...REAL, dependsOn });
const only = (targets: object): Tree => ({ [SHOP]: { name: 'shop', targets } });

/** The projects `p0`, `p1` and so on, each of which depends on the one before it. */
function row(...all: object[]): Tree {
  const projects = all.map((targets, index) => [
    `libs/p${index}/project.json`,
    { name: `p${index}`, implicitDependencies: index > 0 ? [`p${index - 1}`] : [], targets },
  ]);
  return { [SHOP]: undefined, ...Object.fromEntries(projects) };
}

/** Also holds that the wiring can be written with no warning. */
function propose(tree: Tree, wiring: Wiring = 'direct') {
  const folder = workspace(tree);
  const proposal = proposeLifecycle(readWorkspace(new Folder(diskFiles(folder), '')), wiring);
  writeTree(folder, { 'lifecycle.json': proposal.lifecycle });
  const { findings, changes } = wire(folder);
  expect(findings.filter(({ severity }) => severity === 'warning')).toEqual([]);
  expect(proposal.changedFiles.toSorted()).toEqual(changes.map(({ path }) => path).sort());
  return proposal;
}

/** The lifecycle without its stage `generate`, which has tests of its own below. */
function statedOrder({ wiring, stages, bindings }: JsonObject) {
  const { generate, ...rest } = stages as Record<string, { dependsOn?: string[] }>;
  expect(generate).toEqual({ dependsOn: ['^generate'] });
  const others = Object.entries(rest).map(([name, stage]) => {
    const dependsOn = stage.dependsOn?.filter((entry) => entry !== 'generate');
    return [name, { ...stage, dependsOn: dependsOn?.length ? dependsOn : undefined }];
  });
  return { wiring, stages: Object.fromEntries(others), bindings };
}

const times = (count: number, targets: object) => Array<object>(count).fill(targets);

test.each<[string, Tree, object, object]>([
  ['no target gives a stage to bind to', only({}), { build: { hooks } }, {}],
  [
    'a step that waits for no dependency has its own stage, and implied edges are not repeated',
    only({
      codegen: REAL,
      build: after('^build', 'codegen'),
      lint: REAL,
      test: after('^build', 'build'),
      e2e: after('^build'),
    }),
    {
      codegen: {},
      build: { hooks, dependsOn: ['^build', 'codegen'] },
      lint: {},
      test: { dependsOn: ['build'] },
      e2e: { dependsOn: ['^build'] },
    },
    { codegen: 'codegen', build: 'build:run', lint: 'lint', test: 'test', e2e: 'e2e' },
  ],
  [
    'stages are named after the kind of work',
    only({ tsc: REAL, 'test:eslint': REAL, jest: after('tsc') }),
    { build: { hooks }, lint: {}, test: { dependsOn: ['build'] } },
    { tsc: 'build:run', 'test:eslint': 'lint', jest: 'test' },
  ],
  [
    'only targets with the same place in the order share a stage',
    only({
      eslint: REAL,
      stylelint: REAL,
      'test:unit': REAL,
      'test:int': after('serve'),
      serve: REAL,
    }),
    { lint: {}, 'test-int': {}, 'test-unit': {} },
    { eslint: 'lint', stylelint: 'lint', 'test:int': 'test-int', 'test:unit': 'test-unit' },
  ],
  [
    'an alias of the build is not put before it',
    row({ compile: after('^compile'), build: REAL }, { compile: after('^compile') }),
    { build: {}, compile: { hooks, dependsOn: ['^compile'] } },
    { build: 'build', compile: 'compile:run' },
  ],
  [
    'servers, watchers, deployments and no-ops stay unbound, even where a test waits for them',
    only({
      serve: REAL,
      deploy: REAL,
      'docker:push': REAL,
      api: { ...REAL, continuous: true },
      test: { command: 'jest --watch' },
      'lint:fix': REAL,
      lint: { dependsOn: ['lint:fix'] },
      e2e: after('serve', 'api', 'deploy', 'docker:push', 'lint'),
    }),
    { e2e: {} },
    { e2e: 'e2e' },
  ],
  [
    'an edge that half of the targets lack is not stated',
    row(
      ...times(2, { build: REAL, test: after('build') }),
      ...times(2, { build: REAL, test: REAL }),
    ),
    { build: { hooks }, test: {} },
    { build: 'build:run', test: 'test' },
  ],
  [
    'an edge that would close a cycle in one project is not stated',
    row(...times(2, { build: REAL, test: after('build') }), { build: after('test'), test: REAL }),
    { build: { hooks }, test: {} },
    { build: 'build:run', test: 'test' },
  ],
  [
    'an edge is not stated where another target would wait for more through it',
    row(...times(2, { build: REAL, test: after('build') }), {
      build: REAL,
      test: REAL,
      report: after('test'),
    }),
    { build: { hooks }, test: {} },
    { build: 'build:run', test: 'test' },
  ],
  [
    'a step of two projects is stated where the others need no edit for it',
    row(
      ...times(2, { build: after('^build', 'schema'), schema: REAL }),
      ...times(6, { build: after('^build') }),
    ),
    { schema: {}, build: { hooks, dependsOn: ['^build', 'schema'] } },
    { schema: 'schema', build: 'build:run' },
  ],
  [
    'without Nx, what plugins are set up for is bound, in no order but that of the defaults',
    {
      ...only({}),
      'nx.json': {
        plugins: [
          '@nx/eslint/plugin',
          '@nx/js/typescript',
          {
            plugin: '@nx/vite/plugin',
            options: { buildTargetName: 'bundle', devTargetName: 'dev' },
          },
        ],
        targetDefaults: { bundle: { dependsOn: ['^bundle'] } },
      },
    },
    { bundle: { hooks, dependsOn: ['^bundle'] }, typecheck: {}, lint: {} },
    { bundle: 'bundle:run', typecheck: 'typecheck', lint: 'lint' },
  ],
  [
    'without Nx, no list is created that could hide what a plugin infers',
    {
      ...row({}, { build: after('^build') }, { build: after('^build') }, { build: REAL }),
      'nx.json': { plugins: ['./tools/unknown.js'] },
    },
    { build: { hooks } },
    { build: 'build:run' },
  ],
])('%s', (_, tree, stages, bindings) => {
  expect(statedOrder(propose(tree).lifecycle)).toEqual({ wiring: 'direct', stages, bindings });
});

test('an edge that a few targets lack is stated, and those are listed', () => {
  const usual = { build: after('^build'), test: after('build') };
  const proposal = propose(row(usual, usual, usual, { build: after(), test: usual.test }));
  expect(statedOrder(proposal.lifecycle).stages).toEqual({
    build: { hooks, dependsOn: ['^build'] },
    test: { dependsOn: ['build'] },
  });
  expect(proposal.changedTargets).toEqual([
    { project: 'p3', target: 'build', gains: ['^build'] },
    { project: 'p3', target: 'test', gains: ['^build'] },
  ]);
});

test('a project is excluded where `^build` would add a new kind of order, and only there', () => {
  const usual = times(3, { build: after('^build') });
  const proposal = propose({
    ...row(...usual, { build: after() }, { build: after(), bench: after('build') }),
    'nx.json': { targetDefaults: { build: { dependsOn: ['^build'] } } },
  });
  expect(proposal).toMatchObject({
    lifecycle: { stages: { build: { dependsOn: ['generate', '^build'] } }, exclude: ['p4'] },
    excluded: { ownOrder: ['p4'] },
    changedTargets: [{ project: 'p3' }],
  });
});

test.each<[object, string[] | undefined]>([
  [{ dev: 'nx run-many -t dev' }, undefined],
  [{ test: 'pnpm nx affected -t test', prepare: 'husky' }, ['ws']],
  [{ build: 'lerna run build', clean: 'rm -r dist' }, ['ws']],
  [{ test: 'nx exec -- jest', graph: 'nx graph' }, undefined],
  [{ test: 'jest onnx runtime' }, undefined],
])('a root project with the scripts %j gets the exclude %j', (scripts, exclude) => {
  const tree = { ...only({ test: REAL }), 'package.json': { name: 'ws', scripts, nx: {} } };
  expect(propose(tree).lifecycle.exclude).toEqual(exclude);
});

test('the root is excluded by its folder where its name is also that of another folder', () => {
  const { lifecycle } = propose({
    'package.json': { name: 'web', scripts: { test: 'nx run-many -t test' }, nx: {} },
    'web/project.json': { name: 'site', targets: { test: REAL } },
  });
  expect(lifecycle.exclude).toEqual(['directory:.']);
});

test('in the chain a stage takes no name that a target, a default or a hook could have', () => {
  const tree = {
    ...only({ build: after('^build'), test: after('build'), 'test-stage': REAL }),
    'nx.json': { targetDefaults: { 'build-stage:pre': { cache: true } } },
  };
  expect(statedOrder(propose(tree, 'chain').lifecycle)).toEqual({
    wiring: 'chain',
    stages: {
      'build-stage-2': { hooks, dependsOn: ['^build-stage-2'] },
      'test-stage-2': { dependsOn: ['build-stage-2'] },
    },
    bindings: { build: 'build-stage-2:run', test: 'test-stage-2' },
  });
});

const defaults = (lists: Record<string, string[]>, more = {}): Tree => {
  const entries = Object.entries(lists).map(([name, dependsOn]) => [name, { dependsOn }]);
  return { 'nx.json': { targetDefaults: Object.fromEntries(entries), ...more } };
};

test('each name that nx.json orders is bound, whatever it is called', () => {
  const targets = { assemble: REAL, smoke: REAL, deploy: REAL, other: REAL };
  const { lifecycle, changedTargets } = propose({
    ...row(targets, { ...targets, serve: { ...REAL, continuous: true } }),
    ...defaults({
      assemble: ['^assemble'],
      smoke: ['assemble', 'serve'],
      deploy: ['smoke'],
      serve: ['^assemble'],
      gone: ['assemble'],
    }),
  });
  expect(statedOrder(lifecycle).stages).toEqual({
    assemble: { dependsOn: ['^assemble'] },
    smoke: { dependsOn: ['assemble'] },
    deploy: { dependsOn: ['smoke'] },
    serve: { dependsOn: ['^assemble'] },
  });
  expect(changedTargets).toEqual([]);
});

test('no target comes to wait for a publish that it did not wait for', () => {
  const { lifecycle, changedTargets } = propose({
    ...row(...times(3, { publish: REAL }), { publish: after() }),
    ...defaults({ publish: ['^publish'] }),
  });
  expect(statedOrder(lifecycle).stages).toEqual({ publish: {} });
  expect(changedTargets).toEqual([]);
});

test('the work behind a build waits for `generate`, but not what may precede a generator', () => {
  const app = {
    build: after('all', 'clean', 'codegen'),
    all: { dependsOn: ['transpile'] },
    transpile: REAL,
    clean: REAL,
    codegen: after('tools'),
    tools: REAL,
  };
  const { lifecycle } = propose(row(...times(5, { build: REAL }), app, { 'vite:test': REAL }));
  expect(lifecycle.stages).toEqual({
    generate: { dependsOn: ['^generate'] },
    build: { hooks, dependsOn: ['generate'] },
    test: { dependsOn: ['generate'] },
    transpile: { dependsOn: ['generate'] },
  });
});

test('the stage is called `generate` even beside an unbound target of that name', () => {
  expect(propose(only({ generate: REAL, build: REAL })).generate).toBe('generate');
});

test.each<[string, Tree, Wiring]>([
  ['a bound target', only({ generate: REAL, build: after('generate') }), 'direct'],
  ['any target, in the chain', only({ generate: REAL, build: REAL }), 'chain'],
])('the stage for generators gives way to the name of %s', (_, tree, wiring) => {
  expect(propose(tree, wiring)).toMatchObject({
    generate: 'generate-stage',
    lifecycle: { stages: { 'generate-stage': { dependsOn: ['^generate-stage'] } } },
  });
});

test.each<[Record<string, string[]>, object]>([
  [{ e2e: ['^build'], 'e2e-ci--**/*': ['^build'] }, { dependsOn: ['^build'] }],
  [{ e2e: ['^build'] }, {}],
])('with the defaults %j, split specs share a stage of %j with their target', (lists, stage) => {
  const { stages, bindings } = statedOrder(
    propose({
      ...only({ build: REAL }),
      ...defaults(lists, { plugins: ['@nx/playwright/plugin'] }),
      'package.json': { devDependencies: { nx: '24.0.0' } },
    }).lifecycle,
  );
  expect(bindings).toEqual({ build: 'build:run', e2e: 'e2e', 'e2e-ci--*': 'e2e' });
  expect(stages.e2e).toEqual(stage);
});

test('the order that only Lerna gave is stated', () => {
  const scripts = { build: 'tsc', test: 'jest' };
  const proposal = propose({
    [SHOP]: undefined,
    'lerna.json': {},
    'packages/lib/package.json': { name: 'lib', scripts },
    'packages/app/package.json': { name: 'app', scripts, dependencies: { lib: '*' } },
  });
  expect(statedOrder(proposal.lifecycle).stages).toEqual({
    build: { hooks, dependsOn: ['^build'] },
    test: { dependsOn: ['^test'] },
  });
  expect(proposal).toMatchObject({ orderedByLerna: ['build', 'test'], changedTargets: [] });
});

test('a flood of ordered names is cut off, and the rest are named', () => {
  const names = Array.from({ length: 60 }, (_, index) => `step${index}`);
  const { lifecycle, overLimit } = propose({
    ...only(Object.fromEntries(names.map((name) => [name, REAL]))),
    ...defaults(Object.fromEntries(names.map((name) => [name, ['^other']]))),
  });
  expect([...Object.keys(lifecycle.bindings as object), ...overLimit]).toEqual(names);
  expect(overLimit).toHaveLength(10);
});

test("the patterns in edges draw on the run's budget", () => {
  const long = 'a'.repeat(100);
  const top = workspace(only({ build: after(`${'*a'.repeat(100)}*z`), [`${long}z`]: REAL }));
  const read = readWorkspace(new Folder(diskFiles(top), '', new MatchBudget(20_000)));
  expect(() => proposeLifecycle(read, 'direct')).toThrow(`${SHOP}:1: Matching`);
});

test('a target that the plain check would take for gone is not bound', () => {
  const top = workspace({ ...only({}), 'nx.json': { plugins: ['@nx/eslint/plugin'] } });
  const targets = ['lint', 'typecheck'].map((name) => {
    const inferred = { executor: 'nx:run-commands', dependsOn: [] };
    return { name, ...inferred, inferred, continuous: false, hashesDirectOutputs: false };
  });
  const projects = [{ name: 'shop', root: 'apps/shop', tags: [], dependencies: [], targets }];
  const read = readWorkspace(new Folder(diskFiles(top), ''));
  const { lifecycle } = proposeLifecycle(read, 'direct', { projects, tasks: [] });
  expect(lifecycle.bindings).toEqual({ lint: 'lint' });
});

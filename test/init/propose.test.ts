import { diskFiles } from '../../src/files/disk';
import { Folder } from '../../src/files/folder';
import { proposeLifecycle } from '../../src/init/propose';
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
    'a step of two projects is not worth an edit in all the others',
    row(
      ...times(2, { build: after('^build', 'schema'), schema: REAL }),
      ...times(6, { build: after('^build') }),
    ),
    { build: { hooks, dependsOn: ['^build'] } },
    { build: 'build:run' },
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
  expect(propose(tree).lifecycle).toEqual({ wiring: 'direct', stages, bindings });
});

test('an edge that a few targets lack is stated, and those are listed', () => {
  const usual = { build: after('^build'), test: after('build') };
  const proposal = propose(row(usual, usual, usual, { build: after(), test: usual.test }));
  expect(proposal.lifecycle.stages).toEqual({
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
    lifecycle: { stages: { build: { dependsOn: ['^build'] } }, exclude: ['p4'] },
    excluded: { ownOrder: ['p4'] },
    changedTargets: [{ project: 'p3' }],
  });
});

test.each<[object, string[] | undefined]>([
  [{ all: 'nx run-many -t test' }, ['ws']],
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
  expect(propose(tree, 'chain').lifecycle).toEqual({
    wiring: 'chain',
    stages: {
      'build-stage-2': { hooks, dependsOn: ['^build-stage-2'] },
      'test-stage-2': { dependsOn: ['build-stage-2'] },
    },
    bindings: { build: 'build-stage-2:run', test: 'test-stage-2' },
  });
});

import { proposeLifecycle } from '../../src/init/propose';
import { diskFiles } from '../../src/files/disk';
import { Folder } from '../../src/files/folder';
import { readWorkspace } from '../../src/workspace/workspace';
import { REAL, SHOP, wire, workspace } from '../support/plan';
import { type Tree, writeTree } from '../support/scratch';

const after = (...dependsOn: string[]) => ({ ...REAL, dependsOn });
const only = (targets: object): Tree => ({ [SHOP]: { name: 'shop', targets } });

test.each<[string, Tree, object, object]>([
  ['no target gives a stage to bind to', only({}), { compile: {} }, {}],
  [
    'the order that dependsOn gives becomes hooks and stage edges',
    only({
      codegen: REAL,
      build: after('^build', 'codegen'),
      lint: REAL,
      test: after('build'),
      e2e: after('^build'),
    }),
    {
      compile: { hooks: ['pre', 'run'], dependsOn: ['^compile'] },
      check: {},
      verify: { dependsOn: ['compile'] },
      acceptance: { dependsOn: ['^compile'] },
    },
    {
      codegen: 'compile:pre',
      build: 'compile:run',
      lint: 'check',
      test: 'verify',
      e2e: 'acceptance',
    },
  ],
  [
    'a build that waits for the checks comes last',
    only({ lint: REAL, build: after('lint') }),
    { check: {}, package: { dependsOn: ['check'] } },
    { lint: 'check', build: 'package' },
  ],
  [
    'servers, watchers and deployments stay unbound, even where a test waits for them',
    only({
      serve: REAL,
      deploy: REAL,
      'docker:push': REAL,
      api: { ...REAL, continuous: true },
      test: { command: 'jest --watch' },
      'lint:fix': REAL,
      e2e: after('serve', 'api', 'deploy', 'docker:push'),
    }),
    { acceptance: {} },
    { e2e: 'acceptance' },
  ],
  [
    'a stage is named like no project, target, prefix of a target or default',
    {
      ...only({ build: REAL, 'assemble:docs': REAL, verify: REAL, test: REAL }),
      'libs/a/project.json': { name: 'compile' },
      'nx.json': { targetDefaults: { make: { cache: true } } },
    },
    { 'build-stage': {}, validate: {} },
    { build: 'build-stage', test: 'validate' },
  ],
  [
    'a stage gets a number once its names are taken',
    only({ test: REAL, verify: REAL, validate: REAL, 'test-stage': REAL }),
    { 'test-stage-2': {} },
    { test: 'test-stage-2' },
  ],
  [
    'an order that would close a cycle in one project is left out',
    {
      ...only({ build: REAL, test: after('build') }),
      'libs/a/project.json': { targets: { build: REAL, test: after('build') } },
      'libs/b/project.json': { targets: { build: after('test'), test: REAL } },
    },
    { compile: {}, verify: {} },
    { build: 'compile', test: 'verify' },
  ],
  [
    'scripts are targets',
    {
      ...only({}),
      'package.json': { workspaces: ['libs/*'] },
      'libs/a/package.json': { name: 'a', scripts: { build: 'tsc', start: 'node .' } },
    },
    { compile: {} },
    { build: 'compile' },
  ],
  [
    'what plugins are set up to infer is bound',
    {
      ...only({}),
      'nx.json': {
        plugins: [
          '@nx/eslint/plugin',
          {
            plugin: '@nx/vite/plugin',
            options: { buildTargetName: 'bundle', devTargetName: 'dev' },
          },
        ],
      },
    },
    { compile: { dependsOn: ['^compile'] }, check: {} },
    { bundle: 'compile', lint: 'check' },
  ],
])('%s', (_, tree, stages, bindings) => {
  const folder = workspace(tree);
  const lifecycle = proposeLifecycle(readWorkspace(new Folder(diskFiles(folder), '')));
  expect(lifecycle).toEqual({ stages, bindings });
  writeTree(folder, { 'lifecycle.json': lifecycle });
  wire(folder);
});

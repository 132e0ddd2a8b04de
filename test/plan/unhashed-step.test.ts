import { plan, REAL, SHOP, wire, workspace } from '../support/plan';
import { followRemedy } from '../support/remedy';
import type { Tree } from '../support/scratch';

const SPEC = '{workspaceRoot}/api.yaml';
const GENERATED = { dependentTasksOutputFiles: '**/generated/**', transitive: true };
const DECLARATIONS = { dependentTasksOutputFiles: '**/*.d.ts', transitive: true };
const PRODUCTION = ['production', '^production'];

interface Setup {
  /** The settings of the library's generator. */
  step?: object;
  /** The inputs of the library's build, and of the app's unless that has its own. */
  inputs?: unknown[];
  app?: object;
  more?: Tree;
  nxJson?: object;
  lifecycle?: object;
}

/** The library `api` has the generator, and the app `shop` depends on it. */
function setUp({ step, inputs = PRODUCTION, app, more, nxJson, lifecycle }: Setup) {
  const codegen = { ...REAL, inputs: [SPEC], outputs: ['{projectRoot}/generated'], ...step };
  return workspace({
    'lifecycle.json': {
      wiring: 'direct',
      stages: {
        generate: { dependsOn: ['^generate'] },
        compile: { dependsOn: ['generate', '^compile'] },
      },
      bindings: { codegen: 'generate', build: 'compile' },
      ...lifecycle,
    },
    'nx.json': {
      namedInputs: {
        default: ['{projectRoot}/**/*', 'sharedGlobals'],
        production: ['default', '!{projectRoot}/**/*.spec.*'],
        sharedGlobals: ['{workspaceRoot}/ci.yml'],
      },
      targetDefaults: { build: { cache: true, inputs, outputs: ['{projectRoot}/dist'] } },
      ...nxJson,
    },
    'libs/api/project.json': { name: 'api', targets: { codegen, build: REAL } },
    [SHOP]: {
      name: 'shop',
      implicitDependencies: ['api'],
      targets: { build: { ...REAL, ...app } },
    },
    ...more,
  });
}

const warningsIn = (folder: string) =>
  plan(folder).findings.filter(({ id }) => id === 'unhashed-step');

const server = { 'apps/server/project.json': { name: 'server' } };

test.each<[string, Setup]>([
  ['a file of its project', { step: { inputs: ['{projectRoot}/api.yaml'] } }],
  ['the same, from the root', { step: { inputs: ['{workspaceRoot}/libs/api/api.yaml'] } }],
  ['its whole project, tests included', { step: { inputs: ['default', '^default'] } }],
  ['what it does not say', { step: { inputs: undefined } }],
  ['a shared global', { step: { inputs: ['{workspaceRoot}/ci.yml'] } }],
  ['the shared globals', { step: { inputs: ['default'] }, inputs: ['{projectRoot}/**/*'] }],
  ['what Nx always hashes', { step: { inputs: ['{workspaceRoot}/tsconfig.base.json'] } }],
  ['a package', { step: { inputs: [{ externalDependencies: ['orval'] }] } }],
  ['a file that a glob covers', { inputs: [...PRODUCTION, '{workspaceRoot}/*.{yaml,json}'] }],
  ['a spec, with its outputs hashed', { inputs: [...PRODUCTION, GENERATED] }],
  [
    'a spec, with its outputs hashed by their ending',
    { inputs: [{ dependentTasksOutputFiles: '**/*.ts' }] },
  ],
  ['a spec, and nothing is cached', { nxJson: { targetDefaults: {} } }],
  [
    'a spec, and the app hashes the declarations that follow from it',
    { inputs: ['default', GENERATED], app: { inputs: ['default', DECLARATIONS] } },
  ],
  [
    "another project's files, which the builds name too",
    {
      step: { inputs: ['{workspaceRoot}/apps/server/api.yaml'] },
      inputs: [...PRODUCTION, { input: 'default', projects: 'server' }],
      more: server,
    },
  ],
  [
    'a file of its project, before a linter that never hashes dependencies',
    {
      step: { inputs: ['{projectRoot}/api.yaml'] },
      lifecycle: { bindings: { codegen: 'generate', lint: 'compile' } },
      more: {
        [SHOP]: {
          name: 'shop',
          implicitDependencies: ['api'],
          targets: { lint: { ...REAL, cache: true, inputs: ['default'] } },
        },
      },
    },
  ],
  [
    "a spec, before another project's cached generator",
    {
      inputs: [...PRODUCTION, GENERATED],
      more: {
        [SHOP]: {
          name: 'shop',
          implicitDependencies: ['api'],
          targets: { codegen: { ...REAL, cache: true, inputs: ['{projectRoot}/shop.yaml'] } },
        },
      },
    },
  ],
  [
    'a spec, and nothing waits for it',
    { lifecycle: { stages: { generate: {}, compile: { dependsOn: ['^compile'] } } } },
  ],
])('no warning for a step that reads %s', (_, setup) => {
  expect(warningsIn(setUp(setup))).toEqual([]);
});

test.each<[string, Setup, string]>([
  ['a spec at the root', {}, 'to `namedInputs.default` in `nx.json`.'],
  ['a spec, in the chain', { lifecycle: { wiring: 'chain' } }, '`api:build` waits for it'],
  ['a variable', { step: { inputs: [{ env: 'API' }] } }, 'has the input `{ "env": "API" }`'],
  ['a spec, and has no outputs', { step: { outputs: undefined } }, `Add \`"${SPEC}"\` to`],
  ['a spec, into one file', { step: { outputs: ['{projectRoot}/src/api.ts'] } }, '"**/src/api.ts"'],
  [
    'a file that `production` leaves out',
    { step: { inputs: ['{projectRoot}/api.spec.yaml'] } },
    'has the input `{projectRoot}/api.spec.yaml`',
  ],
  [
    'its project, of which the build hashes a part',
    { step: { inputs: undefined }, inputs: ['{projectRoot}/src/**/*.ts', '^default'] },
    'to `targetDefaults.build.inputs` in `nx.json`.',
  ],
  [
    'a project that is no dependency',
    { step: { inputs: ['{workspaceRoot}/apps/server/api.yaml'] }, more: server },
    'It is the same with `shop:build`.',
  ],
  [
    'a spec, with only declarations hashed',
    { inputs: [...PRODUCTION, DECLARATIONS] },
    'shop:build',
  ],
  [
    'a spec, where one project has its own inputs',
    { inputs: [...PRODUCTION, GENERATED], app: { inputs: ['{projectRoot}/src/**'] } },
    `to \`targets.build.inputs\` in \`${SHOP}\`.`,
  ],
  [
    'a spec, where one project has its own `default`',
    {
      more: {
        [SHOP]: {
          name: 'shop',
          implicitDependencies: ['api'],
          namedInputs: { default: ['{projectRoot}/src/**'] },
          targets: { build: REAL },
        },
      },
    },
    `\`namedInputs.default\` in \`nx.json\` and \`${SHOP}\`.`,
  ],
  [
    'a spec, before targets that a plugin infers',
    {
      nxJson: { plugins: ['@nx/vite/plugin'], targetDefaults: {} },
      more: {
        'package.json': { devDependencies: { nx: '24.0.0' } },
        'apps/web/project.json': { name: 'web', implicitDependencies: ['api'] },
      },
    },
    'Then run with `--verify`',
  ],
])('one warning for a step that reads %s, which its remedy ends', (_, setup, text) => {
  const folder = setUp(setup);
  const before = warningsIn(folder);
  expect(before).toMatchObject([
    { file: 'lifecycle.json', target: 'codegen', message: expect.stringContaining(text) },
  ]);
  wire(folder);
  expect(warningsIn(folder)).toEqual(before);
  followRemedy(folder, before[0].message);
  expect(warningsIn(folder)).toEqual([]);
});

test('the remedy for an output with a dot in its name covers a folder too', () => {
  const [warning] = warningsIn(setUp({ step: { outputs: ['{projectRoot}/src/api.gen'] } }));
  expect(warning.message).toContain('"**/src/api.gen/**"');
});

test.each([
  ['generate-test-data', 1],
  ['test-data', 0],
])('a step named %s gets %i warnings', (name, count) => {
  const step = { ...REAL, inputs: [SPEC], outputs: ['{projectRoot}/generated'] };
  const folder = setUp({
    lifecycle: { bindings: { [name]: 'generate', build: 'compile' } },
    more: { 'libs/api/project.json': { name: 'api', targets: { [name]: step, build: REAL } } },
  });
  expect(warningsIn(folder)).toHaveLength(count);
});

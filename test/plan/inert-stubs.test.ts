import { plan, REAL, wire, wired, workspace } from '../support/plan';
import { readJson, type Tree, writeTree } from '../support/scratch';

const LIB = 'libs/ui/project.json';
const lifecycle = (stage: string, more = {}): Tree => ({
  'lifecycle.json': { stages: { [stage]: {} }, bindings: { tsc: stage }, ...more },
  [LIB]: { name: 'ui', targets: { tsc: REAL } },
});
const defaults = (targetDefaults: object, more = {}) => ({
  'nx.json': { ...more, targetDefaults },
});
const onNx = (nx: string) => ({ 'package.json': { devDependencies: { nx } } });
const CACHED = { ...lifecycle('build'), ...defaults({ build: { cache: true } }) };
const UNCACHED = { cache: false, metadata: { lifecycleStub: ['cache'] } };
const RUNNER = { tasksRunnerOptions: { default: { options: { cacheableOperations: ['build'] } } } };
const SERVER = { 'api/project.json': { targets: { serve: { ...REAL, continuous: true } } } };

const stubIn = (folder: string, name = 'build', file = LIB) => readJson(folder, file).targets[name];
const ids = (folder: string) => plan(folder).findings.map(({ id }) => id);

function editTargets(folder: string, targets: object) {
  const project = readJson(folder, LIB);
  writeTree(folder, { [LIB]: { ...project, targets: { ...project.targets, ...targets } } });
}

test.each<[string, string, object, object, Tree?]>([
  ['implicit outputs', 'build', { cache: true }, {}],
  ['stated outputs', 'test', { cache: true, outputs: ['{projectRoot}/coverage'] }, {}],
  ['an output path', 'pack', { cache: true, options: { outputPath: 'out' } }, {}],
  ['continuous', 'run', { continuous: true }, { continuous: false }],
  ['an unknown input', 'test', { inputs: ['specs'] }, { inputs: ['default', '^default'] }],
  ['running alone beside a server', 'e2e', { parallelism: false }, { parallelism: true }, SERVER],
])('a stub overrides %s', (_, stage, values, overrides, more = {}) => {
  const folder = wired({ ...lifecycle(stage), ...defaults({ [stage]: values }), ...more });
  expect(stubIn(folder, stage)).toEqual({
    cache: false,
    ...overrides,
    metadata: { lifecycleStub: ['cache', ...Object.keys(overrides)] },
  });
});

test.each<[string, string, object, Tree?]>([
  ['a cache without outputs', 'test', { cache: true, inputs: ['default', '^default'] }],
  ['a cache with an empty list of outputs', 'build', { cache: true, outputs: [] }],
  ['an output of an option that it lacks', 'build', { cache: true, outputs: ['{options.out}'] }],
  ['outputs without a cache', 'build', { outputs: ['{workspaceRoot}/dist/{projectRoot}'] }],
  ['running alone where nothing is continuous', 'e2e', { parallelism: false }],
  ['continuous before Nx 21', 'run', { continuous: true }, onNx('20.8.0')],
  [
    'an input that its project names',
    'test',
    { inputs: ['specs'] },
    { [LIB]: { name: 'ui', namedInputs: { specs: [] } } },
  ],
])('a stub stays empty under %s', (_, stage, values, more = {}) => {
  const folder = wired({ ...lifecycle(stage), ...defaults({ [stage]: values }), ...more });
  expect(stubIn(folder, stage)).toEqual({});
});

test("the root's stub overrides outputs that Nx refuses there, until Nx 23", () => {
  const tree = {
    ...lifecycle('build'),
    ...defaults({ build: { outputs: ['{workspaceRoot}/dist/{projectRoot}'] } }),
    'project.json': { name: 'root' },
  };
  expect(stubIn(wired(tree), 'build', 'project.json')).toMatchObject({ outputs: [] });
  expect(stubIn(wired({ ...tree, ...onNx('23.0.0') }), 'build', 'project.json')).toEqual({});
});

test("cacheableOperations counts until Nx 23, and for a stage's target in the direct wiring", () => {
  const tree = { ...lifecycle('build'), 'nx.json': RUNNER };
  const direct = lifecycle('make', { wiring: 'direct', stages: { make: { target: 'build' } } });
  expect(stubIn(wired(tree))).toEqual(UNCACHED);
  expect(stubIn(wired({ ...tree, ...direct }))).toEqual(UNCACHED);
  expect(stubIn(wired({ ...tree, ...onNx('23.0.0') }))).toEqual({});
});

test('only the projects that a filtered default harms override it', () => {
  const build = [{ filter: { projects: ['ui'] }, cache: true }];
  const folder = wired({ ...CACHED, ...defaults({ build }), ...onNx('24.0.0') });
  expect(stubIn(folder)).toEqual(UNCACHED);
  expect(stubIn(folder, 'build', 'apps/shop/project.json')).toEqual({});
});

test('an empty stub under a harmful default is drift, and a new one has one finding', () => {
  expect(ids(workspace(CACHED))).not.toContain('changed-stub');
  const folder = wired(CACHED);
  editTargets(folder, { build: {} });
  expect(plan(folder).findings).toMatchObject([
    { id: 'changed-stub', file: LIB, message: expect.stringContaining('restore old files') },
  ]);
  wire(folder);
  expect(stubIn(folder)).toEqual(UNCACHED);
});

test("a real target and a no-op of the user's keep the default", () => {
  for (const build of [REAL, { executor: 'nx:noop' }]) {
    expect(stubIn(wired({ ...CACHED, [LIB]: { targets: { build } } }))).toEqual(build);
  }
});

test.each<[string, (folder: string) => void, unknown]>([
  [
    'the project gains a script',
    (folder) => writeTree(folder, { 'libs/ui/package.json': { scripts: { build: 'tsc' } } }),
    undefined,
  ],
  [
    'the stub is given a command and a cache',
    (folder) => editTargets(folder, { build: { ...UNCACHED, ...REAL, cache: true } }),
    { ...REAL, cache: true },
  ],
  [
    'the default stops caching',
    (folder) => {
      const { targetDefaults } = readJson(folder, 'nx.json');
      delete targetDefaults.build.cache;
      writeTree(folder, { 'nx.json': { targetDefaults } });
    },
    {},
  ],
  [
    'the stage goes',
    (folder) => writeTree(folder, { 'lifecycle.json': { stages: {}, bindings: {} } }),
    undefined,
  ],
  [
    'the wiring becomes direct',
    (folder) =>
      writeTree(folder, {
        'lifecycle.json': { ...readJson(folder, 'lifecycle.json'), wiring: 'direct' },
      }),
    undefined,
  ],
])('the overrides go when %s', (_, change, left) => {
  const folder = wired(CACHED);
  change(folder);
  expect(wire(folder).status).toBe('drift');
  expect(stubIn(folder)).toEqual(left);
});

test('what the user adds to an inert stub outlives its stage', () => {
  const folder = wired(CACHED);
  const metadata = { description: 'Builds.' };
  editTargets(folder, { build: { ...UNCACHED, metadata: { ...UNCACHED.metadata, ...metadata } } });
  expect(plan(folder).status).toBe('in-sync');
  writeTree(folder, { 'lifecycle.json': { stages: {}, bindings: {} } });
  wire(folder);
  expect(stubIn(folder)).toEqual({ metadata });
});

test('where a plugin may infer the name, the files alone change no stub', () => {
  const withPlugin = (plugin: string) => ({
    ...CACHED,
    ...defaults({ build: { cache: true } }, { plugins: [plugin] }),
  });
  expect(stubIn(wired(withPlugin('@nx/eslint/plugin')))).toEqual(UNCACHED);

  const folder = workspace(withPlugin('@nx/vite/plugin'));
  expect(wire(folder).findings.map(({ id }) => id)).toContain('unchecked-stub');
  expect(stubIn(folder)).toEqual({});
  expect(plan(folder).needsNx.map(({ id }) => id)).toEqual(['stub-overrides', 'unasked-write']);
  expect(ids(folder)).toContain('unchecked-stub');
  editTargets(folder, { build: UNCACHED });
  expect(plan(folder).status).toBe('in-sync');
});

import { plan, REAL, SHOP, wired, workspace } from '../support/plan';
import type { Tree } from '../support/scratch';

const lifecycle = (stages: object, bindings: object = {}, more = {}): Tree => ({
  'lifecycle.json': { stages, bindings, ...more },
});
const DIRECT = { wiring: 'direct' };
const shop = (targets: object, more = {}): Tree => ({ [SHOP]: { name: 'shop', targets, ...more } });
const rootPackage = (devDependencies: object, more = {}): Tree => ({
  'package.json': {
    workspaces: ['libs/*'],
    devDependencies: { nx: '22.0.0', ...devDependencies },
    ...more,
  },
});
const plugins = (...names: string[]): Tree => ({ 'nx.json': { plugins: names } });

/** The messages of the warnings with that id, once the workspace is wired. */
function warnings(id: string, tree: Tree) {
  return plan(wired(tree)).findings.flatMap((one) => (one.id === id ? one.message : []));
}

/** Each row gives part of the one message that it expects, or `undefined` for none. */
function table(id: string, base: Tree, rows: [string, Tree, string | undefined][]) {
  test.each(rows)(`${id}: %s`, (_, tree, says) => {
    const expected = says === undefined ? [] : [expect.stringContaining(says)];
    expect(warnings(id, { ...base, ...tree })).toEqual(expected);
  });
}

describe('nx affected', () => {
  const PRESET = '{workspaceRoot}/preset.js';
  const unit = (...inputs: unknown[]) => shop({ unit: { ...REAL, inputs } });
  const nxJson = (targetDefaults: object, more = {}) => ({
    'nx.json': { targetDefaults, ...more },
  });
  const namedInputs = { production: ['default', '!{projectRoot}/**/*.spec.ts'] };
  const plain = shop({ unit: REAL });
  table(
    'skipped-by-affected',
    {
      ...rootPackage({ nx: '24.0.0' }),
      ...lifecycle({ test: {} }, { unit: 'test' }),
      ...unit('default', PRESET),
    },
    [
      ['names the command that runs the target', {}, '`nx affected -t test unit`'],
      [
        "covers a stage's target in the direct wiring",
        lifecycle({ test: { target: 'all' } }, { 'un*': 'test' }, DIRECT),
        '`nx affected -t all $(npx --no-install nx-lifecycle targets test)`',
      ],
      [
        "sees the inputs of an executor's default",
        { ...plain, ...nxJson({ 'nx:run-commands': { inputs: [PRESET] } }) },
        PRESET,
      ],
      [
        "sees a project's named input",
        {
          ...shop({ unit: REAL }, { namedInputs: { extra: [PRESET] } }),
          ...nxJson({ unit: { inputs: ['extra'] } }),
        },
        PRESET,
      ],
      [
        "sees files that the stage's inputs leave out",
        { ...plain, ...nxJson({ test: { inputs: ['production', '^default'] } }, { namedInputs }) },
        '*.spec.ts',
      ],
      [
        "sees dependencies that the stage's inputs leave out",
        { ...plain, ...nxJson({ test: { inputs: ['default'] } }) },
        '^{projectRoot}',
      ],
      ['sees an input of another project', unit({ input: 'default', projects: ['api'] }), 'api'],
      [
        'is silent on inputs within those of the stage',
        {
          ...unit('production', '^production', '{workspaceRoot}/tsconfig.base.json', { env: 'A' }),
          ...nxJson({}, { namedInputs }),
        },
        undefined,
      ],
      [
        'is silent once the stage has the input',
        nxJson({ test: { inputs: ['default', '{workspaceRoot}/*.js'] } }),
        undefined,
      ],
      ['is silent with affected.legacy', nxJson({}, { affected: { legacy: true } }), undefined],
      ['is silent before Nx 24', rootPackage({ nx: '23.3.0' }), undefined],
      ['is silent without a no-op', lifecycle({ test: {} }, { unit: 'test' }, DIRECT), undefined],
    ],
  );
});

describe('unknown names', () => {
  const waitsFor = (entry: unknown, more = {}) =>
    lifecycle({ build: {}, test: { dependsOn: [entry] } }, { tsc: 'build', jest: 'test' }, more);
  const ACME = plugins('@acme/plugin');
  const VITE = plugins('@nx/vite/plugin');
  const GHOST = { projects: ['shop', 'ghost'], target: 'codegen' };
  table('unknown-dependency', {}, [
    ['a near miss beside any plugin', { ...ACME, ...waitsFor('^biuld') }, 'mean `build`?'],
    ['a near miss in an object', { ...ACME, ...waitsFor({ target: 'buld' }, DIRECT) }, '`build`?'],
    ['a name that no plugin infers', { ...VITE, ...waitsFor('prepare') }, '`prepare` is neither'],
    ['a project that does not exist', { ...VITE, ...waitsFor(GHOST) }, '`ghost` matches no'],
    [
      'a target that only another project has',
      { 'api/project.json': { name: 'api' }, ...waitsFor('api:codegen') },
      'has the target `codegen`',
    ],
    [
      'the same in an object',
      { 'api/project.json': { name: 'api' }, ...waitsFor({ projects: 'api', target: 'codegen' }) },
      'No project that this edge names',
    ],
    ['not a name that a plugin infers', { ...VITE, ...waitsFor('preview') }, undefined],
    ['not any other name beside an unknown plugin', { ...ACME, ...waitsFor('prepare') }, undefined],
    ['not a project that a plugin may add', { ...ACME, ...waitsFor(GHOST) }, undefined],
    [
      'not a package that a plugin may make a project',
      { ...VITE, ...waitsFor(GHOST), 'site/package.json': { name: 'ghost' } },
      undefined,
    ],
  ]);
  table('unused-binding', VITE, [
    ['a name that no plugin infers', lifecycle({ a: {} }, { biuld: 'a' }), '`biuld`'],
    ['not a name that one does', lifecycle({ a: {} }, { build: 'a', 'te*': 'a' }), undefined],
  ]);
  table('unused-exclude', lifecycle({}, {}, { exclude: ['ghost'] }), [
    ["beside Nx's own plugins", VITE, '`ghost`'],
    ['not beside an unknown one', ACME, undefined],
  ]);
});

describe('projects that depend on each other', () => {
  const core = (range: string) => ({
    'libs/core/package.json': {
      name: 'core',
      version: '2.0.0',
      scripts: { tsc: 'tsc' },
      devDependencies: { mocks: range },
    },
  });
  const mocks = (more = {}) => ({
    'libs/mocks/package.json': {
      name: 'mocks',
      version: '2.0.0',
      dependencies: { core: '*' },
      ...more,
    },
  });
  const order = (stage = {}, more = {}) =>
    lifecycle({ build: { dependsOn: ['^build'], ...stage } }, { tsc: 'build' }, more);
  table('project-cycle', { ...rootPackage({}), ...order(), ...core('*'), ...mocks() }, [
    ['prints the cycle that stubs close', {}, 'core:build:_ → mocks:build → mocks:build:_'],
    ["covers a stage's target", order({ target: 'all' }, DIRECT), 'core:all → mocks:all'],
    [
      'covers an edge between real targets',
      { ...order({}, DIRECT), ...mocks({ scripts: { tsc: 'tsc' } }) },
      'core:tsc → mocks:tsc',
    ],
    ['is silent where the edge passes through one', order({}, DIRECT), undefined],
    ['is silent once one is excluded', order({}, { exclude: ['mocks'] }), undefined],
    ['is silent on a published release', core('^1.0.0'), undefined],
    [
      'is silent once the dependency is negated',
      mocks({ nx: { implicitDependencies: ['!core'] } }),
      undefined,
    ],
  ]);
});

describe('libraries that look buildable', () => {
  const kit = (build: object) => shop({ build }, { projectType: 'library' });
  const UTIL = 'libs/util/project.json';
  table(
    'buildable-stub',
    {
      ...lifecycle({ build: {} }),
      ...kit({ executor: '@nx/js:tsc' }),
      [UTIL]: { name: 'util', projectType: 'library' },
    },
    [
      ['names the library and the way out', {}, 'take `util` for buildable, so `shop:build`'],
      [
        'covers a bundler that takes built libraries',
        kit({ executor: '@nx/webpack:webpack', options: { buildLibsFromSource: false } }),
        '"wiring": "direct"',
      ],
      [
        'covers the lint rule',
        { ...kit(REAL), ...rootPackage({ '@nx/eslint-plugin': '22.0.0' }) },
        'enforceBuildableLibDependency',
      ],
      ['is silent where no tool asks', kit(REAL), undefined],
      ['is silent on an application', { [UTIL]: { projectType: 'application' } }, undefined],
      ['is silent where a plugin may build it', plugins('@nx/vite/plugin'), undefined],
      ['is silent on a stage of another name', lifecycle({ make: {} }), undefined],
    ],
  );
});

describe('hooks', () => {
  const bound = (hook: string, more = {}) =>
    lifecycle({ build: { hooks: ['run', hook] } }, { stamp: `build:${hook}` }, more);
  table('early-hook', { ...bound('post'), ...shop({ build: REAL, stamp: REAL }) }, [
    ['says what runs first', {}, 'runs `stamp` before `shop:build`'],
    ['knows other spellings', bound('afterAll'), '"wiring": "direct"'],
    [
      'covers an inferred target',
      { ...plugins('@nx/vite/plugin'), ...shop({ stamp: REAL }) },
      'that a plugin infers',
    ],
    ['is silent on `postcss`', bound('postcss'), undefined],
    ['is silent on a stub', shop({ stamp: REAL }), undefined],
  ]);

  const configurations = { ci: {} };
  const CI = lifecycle({ test: { hooks: ['ci'] } });
  test.each<[string, Tree, string[]]>([
    ['its own', { ...CI, ...shop({ test: { ...REAL, configurations } }) }, ['hook-collision']],
    [
      "its executor's",
      {
        ...CI,
        ...shop({ test: REAL }),
        'nx.json': { targetDefaults: { 'nx:run-commands': { configurations } } },
      },
      ['hook-collision'],
    ],
    [
      'one that a stub would take',
      { ...CI, 'nx.json': { targetDefaults: { test: { configurations } } } },
      ['hook-collision'],
    ],
    [
      'one in the direct wiring',
      {
        ...lifecycle({ check: { target: 'test:ci' } }, {}, DIRECT),
        ...shop({ test: { ...REAL, configurations } }),
      },
      ['stage-collision'],
    ],
    ["no other target's", { ...CI, ...shop({ lint: { ...REAL, configurations } }) }, []],
  ])("a no-op may not hide a target's configuration: %s", (_, tree, expected) => {
    const { findings } = plan(workspace(tree));
    expect(findings.map(({ id }) => id).filter((id) => id.endsWith('collision'))).toEqual(expected);
  });
});

describe('servers', () => {
  const e2e = (entry: unknown, more = {}) =>
    lifecycle({ e2e: { dependsOn: [entry] } }, { browser: 'e2e' }, more);
  table(
    'continuous-target',
    {
      ...shop({ browser: REAL, serve: REAL }),
      'api/project.json': { name: 'api', targets: { serve: { ...REAL, continuous: true } } },
    },
    [
      ['a stage that waits for one', e2e('^serve'), 'continuous `^serve` through a no-op'],
      ["another project's", e2e({ projects: ['api'], target: 'serve' }), '`api:serve`'],
      ['not a namesake that ends', e2e({ projects: ['shop'], target: 'serve' }), undefined],
      ['not in the direct wiring', e2e('^serve', DIRECT), undefined],
    ],
  );
});

describe('scripts', () => {
  const ship = (more = {}) =>
    lifecycle({ ship: { hooks: ['a', 'b'] } }, { prebuild: 'ship:a', build: 'ship:b' }, more);
  const scripts = (...names: string[]) => ({
    'libs/ui/package.json': {
      name: 'ui',
      scripts: Object.fromEntries(names.map((name) => [name, 'echo'])),
    },
  });
  table('repeated-script', { ...rootPackage({}), ...ship(), ...scripts('prebuild', 'build') }, [
    ['in the chain', {}, '`ui:prebuild` runs twice'],
    ['in the direct wiring', ship(DIRECT), '`ui:prebuild` runs twice'],
    [
      "beside a script with a stage's name",
      lifecycle({ build: { hooks: ['pre'] } }, { prebuild: 'build:pre' }),
      'again with `build`',
    ],
    ['not without the main script', scripts('prebuild'), undefined],
    ['not with Yarn 4', rootPackage({}, { packageManager: 'yarn@4.5.0' }), undefined],
  ]);
});

table('unseen-projects', { 'angular.json': { version: 1, projects: {} } }, [
  ['where Nx reads angular.json', rootPackage({ '@nx/angular': '22.0.0' }), '`project.json`'],
  ['not where it ignores it', {}, undefined],
]);

describe('rival executors', () => {
  const own = { ...REAL, dependsOn: ['fetch'] };
  const base = {
    ...lifecycle({ build: {} }, { 'gen-api': 'build' }),
    'apps/shop/package.json': { nx: { targets: { gen: { command: 'other' } } } },
    ...shop({ 'gen-api': own, gen: REAL }),
  };
  table('replaced-list', base, [
    ["our default would replace the user's list", {}, 'would not wait for `fetch`'],
    ['not a target after the rival', shop({ gen: REAL, 'gen-api': own }), undefined],
    ['not where one file only adds values', shop({ 'gen-api': own, gen: {} }), undefined],
    ['not from Nx 23', rootPackage({ nx: '23.0.0' }), undefined],
  ]);
});

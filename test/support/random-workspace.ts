import fc from 'fast-check';
import type { Lifecycle } from './judge';
import { PLUGIN, PLUGIN_FILES } from './plugin';
import type { Tree } from './scratch';

// Many bound targets, each with a default of its own shape, let one workspace combine all traits.
const BOUND = [
  'gen',
  'gen-api',
  'gen-ui',
  'tsc',
  'swc',
  'pack',
  'lint',
  'lint:css',
  'jest',
  'mocha',
];
const NAMES = [...BOUND, 'build', 'test', 'other'];
const KEYS = [...NAMES, 'gen*', 'gen-*', 'b*', 'lint:*', '{tsc,swc}', 'te*'];
const EXECUTOR_KEYS = ['@acme/a:run', 'nx:run-commands', 'nx:run-script', 'nx:noop'];

const LIFECYCLE: Lifecycle = {
  stages: {
    build: { hooks: ['pre', 'run', 'post'], dependsOn: ['^build'] },
    check: { hooks: ['style'], dependsOn: ['^build'] },
    test: { dependsOn: ['build', 'check'] },
  },
  bindings: {
    gen: 'build:pre',
    'gen-api': 'build:pre',
    'gen-ui': 'build:pre',
    tsc: 'build:run',
    swc: 'build:run',
    pack: 'build:post',
    lint: 'check:style',
    'lint:css': 'check:style',
    jest: { hook: 'test', params: 'forward' },
    mocha: 'test',
  },
};

/** The same workspace some time later: a hook added, one removed, bindings moved and dropped. */
const LATER: Lifecycle = {
  stages: {
    build: { hooks: ['run', 'pre', 'last'], dependsOn: ['^build'] },
    test: { dependsOn: ['build'] },
  },
  bindings: { gen: 'build:run', tsc: 'build:pre', pack: 'build:last', jest: 'test', mocha: 'test' },
};

const sometimes = <T>(value: fc.Arbitrary<T>, outOf = 2) =>
  fc.oneof(
    { arbitrary: value, weight: 1 },
    { arbitrary: fc.constant(undefined), weight: outOf - 1 },
  );

const someOf = <T>(keys: string[], value: (key: string) => fc.Arbitrary<T>, outOf = 2) =>
  fc.record(Object.fromEntries(keys.map((key) => [key, sometimes(value(key), outOf)])));

const RUNNERS = [
  { executor: '@acme/a:run' },
  { executor: '@acme/b:run' },
  { executor: 'nx:noop' },
  { executor: 'nx:run-commands' },
  { command: 'echo one' },
  { command: 'echo two' },
  { executor: 'nx:run-commands', options: { command: 'echo one' } },
  { executor: 'nx:run-commands', options: { commands: ['echo three'] } },
  { executor: 'nx:run-script', options: { script: 'other' } },
  { options: { command: 'echo four' } },
];

function targetConfig(release: number, runners: object[], outOf: number) {
  const edges = ['setup', '^setup', 'clean', { target: 'clean', params: 'forward' }];
  return fc
    .tuple(
      sometimes(fc.constantFrom(...runners), outOf),
      fc.record({
        dependsOn: sometimes(fc.subarray(release >= 23 ? ['...', ...edges] : edges), 3),
        cache: sometimes(fc.boolean(), 3),
        outputs: sometimes(fc.constantFrom(['{projectRoot}/a'], ['{projectRoot}/b']), 4),
        configurations: sometimes(fc.constantFrom({ ci: { a: 1 } }, { ci: { b: 2 }, dev: {} }), 5),
      }),
      sometimes(fc.constantFrom({ x: 1 }, { x: 2, y: 3 }), 4),
    )
    .map(([runner, values, options]) => {
      const merged = { ...(runner as { options?: object })?.options, ...options };
      return { ...runner, ...values, options: Object.keys(merged).length > 0 ? merged : undefined };
    });
}

function targetDefault(release: number, key: string) {
  // The design refuses a default that would run something under a stage's or hook's name.
  const inert = ['build', 'test', ...EXECUTOR_KEYS].includes(key);
  // A glob over a stage's name is refused too, where its executor has a default of its own.
  const runners = ['b*', 'te*'].includes(key) ? [{ executor: '@acme/b:run' }] : RUNNERS;
  const config = targetConfig(release, inert ? [{}] : runners, 3);
  if (release < 23.1) return config;
  const filter = fc.constantFrom(
    undefined,
    { projects: ['tag:even'] },
    { projects: ['p1*'] },
    { projects: ['!packages/p2*'] },
    { executor: '@acme/b:run' },
    { plugin: PLUGIN },
  );
  const entry = fc.tuple(filter, config).map(([filter, values]) => ({ filter, ...values }));
  return fc.oneof(config, fc.array(entry, { minLength: 1, maxLength: 3 }));
}

function project(release: number, index: number) {
  // A user's `{}` under a stage's name can't be told from a stub, and goes with the stage.
  const config = (name: string) =>
    targetConfig(release, RUNNERS, 2).filter(
      (values) => !(name in LIFECYCLE.stages) || JSON.stringify(values) !== '{}',
    );
  const targets = (outOf: number) => someOf(NAMES, config, outOf);
  return fc
    .record({
      files: fc.constantFrom('project', 'package', 'both'),
      scripts: someOf(NAMES, () => fc.constant('echo script')),
      includedScripts: sometimes(fc.subarray(NAMES), 6),
      packageTargets: targets(4),
      projectTargets: targets(2),
      dependency: sometimes(fc.nat(Math.max(index - 1, 0))),
    })
    .map(
      ({ files, scripts, includedScripts, packageTargets, projectTargets, dependency }): Tree => {
        const name = `p${index}`;
        const own = {
          tags: index % 2 === 0 ? ['even'] : [],
          implicitDependencies: index > 0 && dependency !== undefined ? [`p${dependency}`] : [],
        };
        // Before Nx 22.7, a `command` over a script is an error.
        const overScripts = Object.entries(packageTargets).filter(
          ([key, config]) =>
            release >= 22.7 ||
            !(config && 'command' in config && (scripts[key] || includedScripts?.includes(key))),
        );
        const nx = { ...own, includedScripts, targets: Object.fromEntries(overScripts) };
        const setup = { command: 'echo setup' };
        return {
          ...(files !== 'project' && {
            [`packages/${name}/package.json`]: { name, private: true, scripts, nx },
          }),
          ...(files !== 'package' && {
            [`packages/${name}/project.json`]: {
              name,
              ...own,
              targets: { setup, ...projectTargets },
            },
          }),
        };
      },
    );
}

/** `release` is the Nx version as a number, such as 23.1. */
export function randomWorkspace(release: number, projects: number) {
  return fc
    .record({
      named: someOf(KEYS, (key) => targetDefault(release, key)),
      byExecutor: someOf(EXECUTOR_KEYS, (key) => targetDefault(release, key), 3),
      projects: fc.tuple(
        ...Array.from({ length: projects }, (_, index) => project(release, index)),
      ),
      plugins: fc.boolean(),
      inherited: sometimes(fc.constant(true), 4),
      namedLikeStage: sometimes(fc.constantFrom('build', 'test', 'lint'), 2),
    })
    .map(({ named, byExecutor, projects, plugins, inherited, namedLikeStage }) => {
      const defaults = { targetDefaults: { ...named, ...byExecutor } };
      const tree: Tree = {
        ...Object.assign({}, ...projects),
        ...PLUGIN_FILES,
        'base.json': defaults,
        'nx.json': {
          ...(inherited ? { extends: './base.json' } : defaults),
          plugins: plugins ? [PLUGIN] : [],
        },
        ...(namedLikeStage && { 'tools/odd/project.json': { name: namedLikeStage } }),
      };
      return { tree, lifecycle: LIFECYCLE, later: LATER };
    });
}

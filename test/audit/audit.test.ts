import { audit, countHints } from '../../src/cli/audit';
import { BadInput } from '../../src/errors/bad-input';
import { cli, cliJson, writeWiring } from '../support/cli';
import { nxGraph, nxWorkspace } from '../support/real-nx';
import { PLUGIN, PLUGIN_FILES } from '../support/plugin';
import { scratch, snapshot, type Tree, writeTree } from '../support/scratch';

const RUN = { command: 'node work.js' };
const ROOT = { name: 'root', private: true, workspaces: ['packages/*'] };
const BUILD_FIRST = { build: { dependsOn: ['^build'] } };

function pack(name: string, scripts: string[], more: object = {}): Tree {
  const commands = Object.fromEntries(scripts.map((script) => [script, 'node work.js']));
  return {
    [`packages/${name}/package.json`]: { name, version: '1.0.0', scripts: commands, ...more },
  };
}

function project(name: string, targets: object, more: object = {}): Tree {
  return { [`packages/${name}/project.json`]: { name, targets, ...more } };
}

function defaults(targetDefaults: object, more: object = {}): Tree {
  return { 'nx.json': { targetDefaults, ...more } };
}

const uses = (...names: string[]) => ({
  dependencies: Object.fromEntries(names.map((name) => [name, '*'])),
});
const lists = (target: string, ...dependsOn: unknown[]) => ({
  nx: { targets: { [target]: { dependsOn } } },
});
const root = (more: object) => ({ 'package.json': { ...ROOT, ...more } });

function workspace(tree: Tree) {
  return scratch({ 'nx.json': {}, 'package.json': ROOT, ...tree });
}

function findings(cwd: string) {
  return JSON.parse(audit({ cwd }, { json: true, verify: false })).findings;
}

function hints(tree: Tree) {
  return findings(workspace(tree)).map(({ id, project, target }) => `${id} ${project}:${target}`);
}

const UI = pack('ui', ['build'], { main: './dist/index.js' });
const TESTS_UI = { ...UI, ...pack('web', ['test'], uses('ui')) };
const PUBLIC = { ...UI, ...root({ devDependencies: { '@nx/js': '22.0.0' } }) };
const CACHED_TEST = { cache: true, dependsOn: ['^build'], inputs: ['default'] };

/** A fault, its hint, the advice that the hint ends with, and that advice followed. */
const FAULTS: [name: string, tree: Tree, hint: string, advice: string, fix: Tree][] = [
  [
    'a build with no order',
    { ...pack('ui', ['build']), ...pack('web', ['build'], uses('ui')) },
    'unbuilt-dependency web:build',
    'Add `"^build"` to `dependsOn` of `build` in `targetDefaults`.',
    defaults(BUILD_FIRST),
  ],
  [
    'a test of a package that is imported from dist',
    TESTS_UI,
    'unbuilt-dependency web:test',
    'Add `"^build"` to `dependsOn` of `test` in `targetDefaults`.',
    defaults({ test: { dependsOn: ['^build'] } }),
  ],
  [
    "a test that waits only for the dependency's generator",
    {
      ...TESTS_UI,
      ...pack('ui', ['codegen', 'build'], { main: 'dist/index.js' }),
      ...defaults({ test: { dependsOn: ['^codegen'] } }),
    },
    'unbuilt-dependency web:test',
    'Add `"^build"`',
    defaults({ test: { dependsOn: ['^codegen', '^build'] } }),
  ],
  [
    'entry points in the declared outputs',
    {
      ...TESTS_UI,
      ...pack('ui', ['build'], { exports: { '.': { import: './target/esm/index.js' } } }),
      ...defaults({ build: { outputs: ['{projectRoot}/target/**'] } }),
    },
    'unbuilt-dependency web:test',
    'of `test` in `targetDefaults`',
    pack('web', ['test'], { ...uses('ui'), ...lists('test', '^build') }),
  ],
  [
    'a list of projects that has gone stale',
    {
      ...defaults(BUILD_FIRST),
      ...UI,
      ...pack('icons', ['build']),
      ...pack('web', ['build'], { ...uses('ui', 'icons'), ...lists('build', 'ui:build') }),
    },
    'unbuilt-dependency web:build',
    'depends on `icons`, and doesn\'t wait for the build there. Add `"^build"` to `dependsOn` of `build` in the project',
    pack('web', ['build'], { ...uses('ui', 'icons'), ...lists('build', 'ui:build', '^build') }),
  ],
  [
    'a list that replaces the one that a plugin infers',
    {
      ...defaults({}, { plugins: ['@nx/vite/plugin'] }),
      ...pack('ui', [], { main: 'dist/index.js' }),
      ...pack('web', ['codegen'], { ...uses('ui'), ...lists('build', 'codegen') }),
    },
    'unbuilt-dependency web:build',
    'of `build` in the project',
    pack('web', ['codegen'], { ...uses('ui'), ...lists('build', 'codegen', '^build') }),
  ],
  [
    'a release without a build',
    PUBLIC,
    'ships-without-build ui:nx-release-publish',
    'Add `"build"` to `dependsOn` of `nx-release-publish` in `targetDefaults`.',
    defaults({ 'nx-release-publish': { dependsOn: ['build'] } }),
  ],
  [
    'a deploy under a default that many targets share',
    { ...project('site', { build: RUN, deploy: RUN }), ...defaults({ 'nx:run-commands': {} }) },
    'ships-without-build site:deploy',
    'Add `"build"` to `dependsOn` of `deploy` in the project',
    project('site', { build: RUN, deploy: { ...RUN, dependsOn: ['build'] } }),
  ],
  [
    "an executor's default that switches off the default by name",
    {
      ...defaults({ test: { dependsOn: ['codegen'] }, 'acme:jest': { cache: true } }),
      ...project('web', { codegen: RUN, test: { executor: 'acme:jest' } }),
    },
    'odd-one-out web:test',
    'Add `"codegen"` to `dependsOn` of `acme:jest` in `targetDefaults`.',
    defaults({ test: { dependsOn: ['codegen'] }, 'acme:jest': { dependsOn: ['codegen'] } }),
  ],
  [
    'a build that alone skips its generator',
    {
      ...pack('a', ['codegen', 'build'], lists('build', 'codegen')),
      ...pack('b', ['codegen', 'build'], lists('build', 'codegen')),
      ...pack('c', ['codegen', 'build']),
      ...pack('d', ['build']),
    },
    'odd-one-out c:build',
    'lacks the `codegen` that most targets of its name have.',
    defaults({ build: { dependsOn: ['codegen'] } }),
  ],
  [
    'a check that waits for less than the one beside it',
    {
      ...defaults({ 'qa:lint': { dependsOn: ['^qa:build'] } }),
      ...pack('ui', ['qa:build']),
      ...pack('web', ['qa:lint', 'qa:unit'], uses('ui')),
    },
    'odd-one-out web:qa:unit',
    'Add `"^qa:build"` to `dependsOn` of `qa:unit` in `targetDefaults`.',
    defaults({ 'qa:*': { dependsOn: ['^qa:build'] } }),
  ],
  [
    'an application whose imports only Nx sees',
    {
      ...defaults({ ...BUILD_FIRST, 'acme:pack': {} }),
      ...project('ui', { build: RUN }),
      ...project('web', { build: { executor: 'acme:pack' } }, { projectType: 'application' }),
    },
    'odd-one-out web:build',
    'of `acme:pack` in `targetDefaults`',
    defaults({ ...BUILD_FIRST, 'acme:pack': BUILD_FIRST.build }),
  ],
  ...[
    ['codgen', 'the project has no target `codgen`. Did you mean `codegen`?'],
    ['ui:codegen', '`ui` has no target `codegen`.'],
    ['old:build', 'there is no project `old`'],
    ['^bundle', 'no project has a target `bundle`.'],
    ['build', 'Did you mean `^build`?'],
    [{ projects: ['tag:none'], target: 'build' }, 'no project matches `tag:none`.'],
  ].map(([entry, why]): (typeof FAULTS)[number] => [
    `the entry ${JSON.stringify(entry)}`,
    {
      ...UI,
      ...pack('web', ['codegen', 'e2e'], { ...uses('ui'), ...lists('e2e', '^build', entry) }),
    },
    'dangling-edge web:e2e',
    why as string,
    pack('web', ['codegen', 'e2e'], { ...uses('ui'), ...lists('e2e', '^build') }),
  ]),
  [
    'a misspelt name in a default',
    { ...UI, ...defaults({ build: { dependsOn: ['^biuld'] } }) },
    'dangling-edge undefined:build',
    'Did you mean `build`?',
    defaults(BUILD_FIRST),
  ],
  [
    'a hash without the dependencies',
    { ...TESTS_UI, ...defaults({ test: CACHED_TEST }) },
    'stale-cache web:test',
    'Add `"^default"` to the `inputs` of `test` in `targetDefaults`.',
    defaults({ test: { ...CACHED_TEST, inputs: ['default', '^default'] } }),
  ],
  [
    'the same, where the project only turns the cache on',
    {
      ...UI,
      ...pack('web', ['test'], { ...uses('ui'), nx: { targets: { test: { cache: true } } } }),
      ...defaults({ test: CACHED_TEST }),
    },
    'stale-cache web:test',
    'to the `inputs` of `test` in `targetDefaults`.',
    defaults({ test: { ...CACHED_TEST, inputs: ['default', '^default'] } }),
  ],
  [
    'a deployment in a workspace that Lerna orders',
    { 'lerna.json': {}, ...UI, ...pack('web', ['build', 'deploy'], uses('ui')) },
    'ships-without-build web:deploy',
    'Lerna then no longer adds `^build` itself',
    defaults({ ...BUILD_FIRST, deploy: { dependsOn: ['build'] } }),
  ],
  [
    'a cached step with no outputs',
    project('web', { codegen: { ...RUN, cache: true }, e2e: { ...RUN, dependsOn: ['codegen'] } }),
    'stale-cache web:codegen',
    'in the `outputs` of `codegen` in the project.',
    project('web', {
      codegen: { ...RUN, cache: true, outputs: ['{projectRoot}/generated'] },
      e2e: { ...RUN, dependsOn: ['codegen'] },
    }),
  ],
  [
    'a cached build that writes where Nx does not look',
    {
      ...TESTS_UI,
      ...pack('ui', ['build'], { main: 'lib/index.js' }),
      ...defaults({ build: { cache: true }, test: { dependsOn: ['^build'] } }),
    },
    'stale-cache ui:build',
    'in the `outputs` of `build` in `targetDefaults`.',
    defaults({
      build: { cache: true, outputs: ['{projectRoot}/lib'] },
      test: { dependsOn: ['^build'] },
    }),
  ],
];

test.each(FAULTS)('%s gets one hint, which its advice ends', (_, tree, hint, advice, fix) => {
  expect(hints(tree)).toEqual([hint]);
  expect(findings(workspace(tree))[0].message).toContain(advice);
  expect(hints({ ...tree, ...fix })).toEqual([]);
});

test.each<[string, Tree]>([
  [
    'a package that exports its sources',
    { ...TESTS_UI, ...pack('ui', ['build'], { main: 'src/index.ts' }) },
  ],
  [
    'a package that the tsconfig leads to its sources',
    {
      ...TESTS_UI,
      'tsconfig.base.json': { compilerOptions: { paths: { ui: ['packages/ui/src'] } } },
    },
  ],
  ['a lint', { ...UI, ...pack('web', ['lint'], uses('ui')) }],
  [
    'a script that people start by hand',
    { ...UI, ...pack('web', ['test:watch', 'dev', 'preview'], uses('ui')) },
  ],
  [
    'a script that another one calls',
    {
      ...defaults(BUILD_FIRST),
      ...UI,
      ...pack('web', [], { ...uses('ui'), scripts: { build: 'npm run bundle', bundle: 'tsup' } }),
    },
  ],
  [
    'a dependency that is reached through other tasks',
    {
      ...UI,
      ...pack('kit', ['build'], { ...uses('ui'), ...lists('build', 'ui:build') }),
      ...pack('web', ['test'], { ...uses('ui', 'kit'), ...lists('test', 'kit:build') }),
    },
  ],
  [
    'projects that depend on each other',
    { ...pack('a', ['build'], uses('b')), ...pack('b', ['build'], uses('a')) },
  ],
  ['an order that Lerna gives', { 'lerna.json': {}, ...UI, ...pack('web', ['build'], uses('ui')) }],
  [
    'an edge to a build that a plugin may infer',
    {
      ...TESTS_UI,
      ...defaults({ test: { dependsOn: ['build'] } }, { plugins: ['@nx/vite/plugin'] }),
    },
  ],
  [
    'a name that an unknown plugin may infer',
    { ...pack('web', ['e2e'], lists('e2e', 'seed')), ...defaults({}, { plugins: ['./plugin'] }) },
  ],
  [
    '`^build` before anything has a build',
    { ...pack('web', ['test']), ...defaults({ test: CACHED_TEST }) },
  ],
  ['a public package without `@nx/js`', UI],
  ['a private package', { ...PUBLIC, ...pack('ui', ['build'], { private: true }) }],
  [
    'a release that builds first',
    {
      ...PUBLIC,
      ...defaults({}, { release: { version: { preVersionCommand: 'nx run-many -t build' } } }),
    },
  ],
  [
    'a package that `nx release` leaves out',
    { ...PUBLIC, ...defaults({}, { release: { projects: ['other'] } }) },
  ],
  [
    'a release by another tool',
    { ...UI, ...root({ devDependencies: { '@nx/js': '22.0.0', '@changesets/cli': '2.0.0' } }) },
  ],
  [
    'a package that npm builds when it publishes',
    { ...PUBLIC, ...pack('ui', [], { scripts: { build: 'tsup', prepack: 'npm run build' } }) },
  ],
  ['a deploy that builds', project('site', { build: RUN, deploy: { command: 'wrangler deploy' } })],
  ...[
    { dependentTasksOutputFiles: '**/*.js' },
    { input: 'default', dependencies: true },
    '{workspaceRoot}/packages/**/*',
  ].map((input): [string, Tree] => [
    `the input ${JSON.stringify(input)}`,
    {
      ...TESTS_UI,
      ...defaults({ test: { ...CACHED_TEST, inputs: ['own'] } }, { namedInputs: { own: [input] } }),
    },
  ]),
  [
    'a cached build that writes to dist',
    { ...TESTS_UI, ...defaults({ build: { cache: true }, test: { dependsOn: ['^build'] } }) },
  ],
])('%s gets no hint', (_, tree) => {
  expect(hints(tree)).toEqual([]);
});

test('one cause is one entry in the terminal, and a finding for each task in the JSON', () => {
  const cwd = workspace({ ...TESTS_UI, ...pack('shop', ['test'], uses('ui')) });
  const before = snapshot(cwd);
  expect(cli(cwd, ['audit'], { CI: 'true' })).toMatchObject({
    code: 0,
    stdout: `hint [unbuilt-dependency] \`test\` in 2 projects depends on \`ui\`, whose entry points lie in a build's output, and doesn't wait for that build. Add \`"^build"\` to \`dependsOn\` of \`test\` in \`targetDefaults\`. (2 files)
  packages/shop/package.json:5 shop
  packages/web/package.json:5 web

1 hint. A hint is advice from names and settings, and fails no check.
`,
  });
  expect(cliJson(cwd, 'audit')).toMatchObject({
    code: 0,
    entries: 1,
    findings: [
      { severity: 'hint', project: 'shop', target: 'test', line: 5 },
      { severity: 'hint', project: 'web', target: 'test', line: 5 },
    ],
  });
  expect(countHints({ cwd }, undefined)).toBe(1);
  expect(snapshot(cwd)).toEqual(before);
});

describe.each(['direct', 'chain'])('with a lifecycle in the %s wiring', (wiring) => {
  const lifecycle = (check: object, more = {}) => ({
    'lifecycle.json': {
      wiring,
      stages: { make: { dependsOn: ['^make'] }, check },
      bindings: { build: 'make', test: 'check' },
      ...more,
    },
  });

  test('the advice names stages, and once it is followed real Nx keeps the order', () => {
    const cwd = nxWorkspace('22', { ...TESTS_UI, ...lifecycle({}) });
    writeWiring(cwd, '--no-verify');
    expect(findings(cwd)).toMatchObject([
      { message: expect.stringContaining('Add `"^make"` to the stage `check`, and run') },
    ]);
    expect(cliJson(cwd, '--check').findings).not.toContainEqual(
      expect.objectContaining({ severity: 'hint' }),
    );

    writeTree(cwd, lifecycle({ dependsOn: ['^make'] }));
    expect(findings(cwd)[0].message).toContain('The stage `check` has the edge');
    writeWiring(cwd, '--no-verify');
    expect(findings(cwd)).toEqual([]);
    const { tasks } = nxGraph(cwd);
    const earlier = new Set(tasks['web test']);
    for (const task of earlier) for (const next of tasks[task]) earlier.add(next);
    expect(earlier).toContain('ui build');
  });

  test('the advice for an excluded project names no stage', () => {
    const cwd = workspace({ ...TESTS_UI, ...lifecycle({}, { exclude: ['web'] }) });
    expect(findings(cwd)[0].message).toContain('of `test` in `targetDefaults`');
  });
});

test('Nx is asked where there are plugins, and its inferred targets are judged', () => {
  const cwd = nxWorkspace('22', {
    ...PLUGIN_FILES,
    ...defaults({}, { plugins: [PLUGIN] }),
    ...UI,
    ...pack('web', [], uses('ui')),
    'packages/web/infer.json': { targets: { test: RUN } },
    'packages/ui/infer.json': { targets: { preview: RUN } },
    ...pack('a', ['build', 'preview'], lists('preview', 'build')),
    ...pack('b', ['build', 'preview'], lists('preview', 'build')),
  });
  expect(cliJson(cwd, 'audit', '--no-verify')).toMatchObject({
    askedNx: false,
    findings: [],
  });
  expect(cliJson(cwd, 'audit')).toMatchObject({
    askedNx: true,
    findings: [{ id: 'unbuilt-dependency', project: 'web', target: 'test' }],
  });
});

test.each<[string, Tree, string[]]>([
  ['invalid-json', { 'packages/a/project.json': '{ "name": ' }, []],
  ['invalid-lifecycle', { 'lifecycle.json': { stages: 1 } }, []],
  ['no-lifecycle', {}, ['--config-file', 'missing.json']],
  ['verify-failed', {}, ['--verify']],
])('%s gives exit 2', (id, tree, args) => {
  const { code, findings } = cliJson(workspace(tree), 'audit', ...args);
  expect([code, findings[0].id]).toEqual([2, id]);
});

test('patterns in lists count against the budget', () => {
  const patterns = Array.from({ length: 20_000 }, (_, index) => `${'[a-z]'.repeat(70)}*${index}`);
  const cwd = workspace({ ...UI, ...pack('web', ['e2e'], lists('e2e', ...patterns)) });
  expect(() => findings(cwd)).toThrow(BadInput);
});

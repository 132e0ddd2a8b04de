import { places, plan, REAL, SHOP, wire, workspace } from '../support/plan';
import { readJson, readText, type Tree, valuesIn, writeTree } from '../support/scratch';

const BUILD = { hooks: ['pre', 'run', 'post'], dependsOn: ['^build'] };
const DIRECT = {
  wiring: 'direct',
  stages: { build: BUILD, test: { dependsOn: ['build'] } },
  bindings: { codegen: 'build:pre', build: 'build:run', sitemap: 'build:post', test: 'test' },
};
const WITH_TARGET = {
  ...DIRECT,
  stages: { ...DIRECT.stages, build: { ...BUILD, target: 'build-all' } },
};
const EMPTY = { wiring: 'direct', stages: {}, bindings: {} };
const UPSTREAM = ['^codegen', '^build', '^sitemap'];

const shop = (targets: object = {}): Tree => ({
  [SHOP]: {
    name: 'shop',
    targets: { codegen: REAL, build: REAL, sitemap: REAL, test: REAL, ...targets },
  },
});
const direct = (lifecycle: object = DIRECT, more: Tree = {}) =>
  workspace({ 'lifecycle.json': { wiring: 'direct', ...lifecycle }, ...shop(), ...more });
const defaults = (targetDefaults: object): Tree => ({ 'nx.json': { targetDefaults } });
const ids = (folder: string) => plan(folder).findings.map(({ id }) => id);

function listsOf(folder: string) {
  const entries = Object.entries<{ dependsOn?: unknown }>(
    readJson(folder, 'nx.json').targetDefaults ?? {},
  );
  return Object.fromEntries(
    entries.flatMap(([key, { dependsOn }]) => (dependsOn ? [[key, dependsOn]] : [])),
  );
}

function rewire(folder: string, lifecycle: object) {
  writeTree(folder, { 'lifecycle.json': lifecycle });
  return wire(folder);
}

describe('the lists', () => {
  test('give each target an edge to all that is bound before it, and change no project', () => {
    const folder = direct();
    expect(wire(folder)).toMatchObject({ changes: [{ path: 'nx.json' }], reshaped: true });
    expect(listsOf(folder)).toEqual({
      codegen: UPSTREAM,
      build: [...UPSTREAM, 'codegen'],
      sitemap: [...UPSTREAM, 'codegen', 'build'],
      test: [...UPSTREAM, 'codegen', 'build', 'sitemap'],
    });
    writeTree(folder, { 'libs/new/project.json': { targets: { build: REAL } } });
    expect(plan(folder)).toMatchObject({ status: 'in-sync', findings: [] });
  });

  test("go through a stage's target behind a ^, which gets a stub", () => {
    const folder = direct(WITH_TARGET);
    wire(folder);
    expect(listsOf(folder)).toEqual({
      codegen: ['^build-all'],
      build: ['^build-all', 'codegen'],
      sitemap: ['^build-all', 'codegen', 'build'],
      test: ['^build-all', 'codegen', 'build', 'sitemap'],
      'build-all': ['^build-all', 'codegen', 'build', 'sitemap'],
    });
    expect(readJson(folder, SHOP).targets['build-all']).toEqual({});
  });

  test("leave a server out of a stage's target, and still wait for it", () => {
    const stages = { up: { target: 'up' }, test: { dependsOn: ['^up'] } };
    const bindings = { api: 'up', build: 'up', test: 'test' };
    const folder = direct({ stages, bindings }, shop({ api: { ...REAL, continuous: true } }));
    wire(folder);
    expect(listsOf(folder)).toEqual({ up: ['build'], test: ['^up', '^api'] });
  });

  test('give a server that is behind a target to whoever waits for that target', () => {
    const stages = {
      up: {},
      ready: { dependsOn: ['up'], target: 'ready' },
      near: { dependsOn: ['^ready'] },
      far: { dependsOn: [{ projects: ['shop'], target: 'ready' }] },
    };
    const bindings = { api: 'up', codegen: 'up', build: 'near', test: 'far' };
    const folder = direct({ stages, bindings }, shop({ api: { ...REAL, continuous: true } }));
    wire(folder);
    expect(listsOf(folder)).toEqual({
      ready: ['codegen'],
      build: ['^ready', '^api'],
      test: ['ready', 'api'].map((target) => ({ projects: ['shop'], target })),
    });
  });

  test("keep what a stage's entry says for the target of that name", () => {
    const entry = { target: 'build', params: 'forward' };
    const stages = { build: {}, test: { dependsOn: [entry] } };
    const folder = direct({ stages, bindings: { codegen: 'build', build: 'build', test: 'test' } });
    wire(folder);
    expect(listsOf(folder)).toEqual({ test: [entry, 'codegen'] });
  });

  test('take any other entry as it is, and give it a ^ behind one', () => {
    const once = { projects: ['shop'], target: 'sitemap' };
    const stages = { build: { dependsOn: ['codegen', once] }, test: { dependsOn: ['^build'] } };
    const folder = direct({ stages, bindings: { build: 'build', test: 'test' } });
    wire(folder);
    expect(listsOf(folder)).toEqual({
      build: ['codegen', once],
      test: ['^codegen', once, '^build'],
    });
  });

  test("forward on every edge to a forwarding binding, ahead of the user's own", () => {
    const bindings = { codegen: { hook: 'build:pre', params: 'forward' }, build: 'build:run' };
    const folder = direct(
      { stages: { build: BUILD }, bindings },
      defaults({ build: { dependsOn: ['codegen'] } }),
    );
    wire(folder);
    expect(listsOf(folder).build).toEqual([
      { target: 'codegen', dependencies: true, params: 'forward' },
      { target: 'codegen', params: 'forward' },
      'codegen',
      '^build',
    ]);
    rewire(folder, EMPTY);
    expect(listsOf(folder)).toEqual({ build: ['codegen'] });
  });

  test.each<[string, Tree]>([
    ['a default', defaults({ build: { dependsOn: ['^build'] }, test: { dependsOn: ['^build'] } })],
    ["an executor's default", defaults({ 'nx:run-commands': { dependsOn: ['^build'] } })],
    [
      'each project',
      shop({ build: { ...REAL, dependsOn: ['^build'] }, test: { ...REAL, dependsOn: ['^build'] } }),
    ],
  ])('are not written where %s gives the order already', (_, tree) => {
    const stages = { build: { dependsOn: ['^build'] }, test: { dependsOn: ['^build'] }, gen: {} };
    const folder = direct(
      { stages, bindings: { build: 'build', test: 'test', codegen: 'gen' } },
      tree,
    );
    expect(plan(folder)).toMatchObject({ status: 'in-sync', findings: [] });
  });

  test('are missed in the words of real targets', () => {
    const lifecycle = {
      stages: { build: BUILD },
      bindings: { codegen: 'build:pre', build: 'build:run' },
    };
    const folder = direct(lifecycle);
    wire(folder);
    writeTree(folder, shop({ build: { ...REAL, dependsOn: ['^codegen'] } }));
    expect(plan(folder).findings.map(({ message }) => message)).toEqual([
      '`shop:build` sets its own `dependsOn`, so it would start before `codegen` and before the `build` of its dependencies.',
    ]);
  });
});

describe('the record', () => {
  const own = shop({ build: { ...REAL, dependsOn: ['^build'], metadata: { owner: 'web' } } });

  test('names only what was added, in the file that it was added to', () => {
    const folder = direct(DIRECT, { ...own, ...defaults({ codegen: { dependsOn: ['^build'] } }) });
    wire(folder);
    expect(readJson(folder, 'nx.json').targetDefaults.__lifecycle.options.codegen).toEqual({
      added: ['^codegen', '^sitemap'],
      created: 'nothing',
    });
    expect(readJson(folder, SHOP).targets.build.metadata).toEqual({
      owner: 'web',
      lifecycle: ['codegen'],
    });
  });

  test.each<[string, Tree]>([
    ['no defaults', {}],
    [
      'an edge of ours that the user had first',
      { ...own, ...defaults({ test: { dependsOn: ['build'] } }) },
    ],
    [
      'empty lists and keys',
      {
        ...shop({ test: { ...REAL, dependsOn: [] } }),
        ...defaults({ build: { dependsOn: [] }, codegen: {} }),
      },
    ],
    ['a glob', defaults({ 'b*': { cache: false, dependsOn: ['^build', 'setup'] } })],
    ['a target that runs nothing', shop({ build: { cache: true }, test: { dependsOn: [] } })],
    ["a no-op of the user's", shop({ build: { dependsOn: ['^build'] } })],
    ["metadata of the user's", shop({ lint: { ...REAL, metadata: { lifecycle: ['beta'] } } })],
    ['a key that repeats a glob', defaults({ 'b*': { cache: false }, build: { cache: false } })],
    ["an executor's default", defaults({ 'nx:run-commands': { dependsOn: ['^build'] } })],
    [
      'a script under such a default',
      {
        ...defaults({ 'nx:run-script': { dependsOn: ['setup'] } }),
        'package.json': { workspaces: ['libs/*'], devDependencies: { nx: '22.0.0' } },
        'libs/a/package.json': { name: 'a', scripts: { build: 'tsc' } },
      },
    ],
    [
      'filtered defaults, of which one has the edge',
      {
        'package.json': { devDependencies: { nx: '24.0.0' } },
        ...defaults({
          build: [
            { filter: { projects: ['shop'] }, dependsOn: ['codegen'] },
            { filter: { projects: ['ui'] }, dependsOn: [] },
          ],
        }),
      },
    ],
  ])('gives every value back when the lifecycle is emptied, with %s', (_, tree) => {
    const folder = direct(DIRECT, tree);
    const before = valuesIn(folder);
    wire(folder);
    rewire(folder, WITH_TARGET);
    rewire(folder, EMPTY);
    expect(valuesIn(folder)).toEqual(before);
  });

  test('keeps what the user has added to a list of ours, and the copies beside it', () => {
    const folder = direct(DIRECT, defaults({ 'nx:run-commands': { dependsOn: ['setup'] } }));
    wire(folder);
    const project = readJson(folder, SHOP);
    project.targets.build.dependsOn.push('mine');
    writeTree(folder, { [SHOP]: project });
    expect(plan(folder).status).toBe('in-sync');
    rewire(folder, EMPTY);
    expect(readJson(folder, SHOP).targets.build).toEqual({ ...REAL, dependsOn: ['setup', 'mine'] });
  });

  test("is no drift where it is missing, and the edges are then the user's", () => {
    const folder = direct();
    wire(folder);
    const lists = listsOf(folder);
    writeTree(
      folder,
      defaults({ ...readJson(folder, 'nx.json').targetDefaults, __lifecycle: undefined }),
    );
    expect(plan(folder).status).toBe('in-sync');
    rewire(folder, EMPTY);
    expect(listsOf(folder)).toEqual(lists);
  });

  test('goes when the list that it describes was deleted', () => {
    const folder = direct(DIRECT, own);
    wire(folder);
    const project = readJson(folder, SHOP);
    delete project.targets.build.dependsOn;
    writeTree(folder, { [SHOP]: project });
    expect(wire(folder).findings.map(({ id }) => id)).toEqual(['stale-record']);
    expect(readJson(folder, SHOP).targets.build).toEqual({ ...REAL, metadata: { owner: 'web' } });
  });

  test.each([['production'], [['beta']], [{ phase: 1 }]])(
    "is not taken for the chain user's own %j",
    (lifecycle) => {
      const folder = workspace(shop({ tsc: { ...REAL, dependsOn: [], metadata: { lifecycle } } }));
      wire(folder);
      expect(readJson(folder, SHOP).targets.tsc.metadata).toEqual({ lifecycle });
    },
  );
});

describe.each<[string, Tree]>([
  ['no defaults', {}],
  [
    'an own list',
    shop({ tsc: { ...REAL, dependsOn: ['setup'] }, jest: { ...REAL, dependsOn: [] } }),
  ],
  ["an executor's default", defaults({ 'nx:run-commands': { dependsOn: ['setup'] } })],
  ['a glob', defaults({ 'ts*': { cache: false } })],
  ["a default with a stage's name", defaults({ prove: { cache: false } })],
  [
    'plugins on Nx 24',
    { 'nx.json': { plugins: ['a'] }, 'package.json': { devDependencies: { nx: '24.0.0' } } },
  ],
])('a move, with %s', (_, tree) => {
  const chain = {
    stages: {
      make: { hooks: ['pre', 'run'], dependsOn: ['^make'] },
      prove: { dependsOn: ['make'] },
    },
    bindings: { codegen: 'make:pre', tsc: 'make:run', jest: 'prove' },
  };
  const wirings = [chain, { ...chain, wiring: 'direct' }];

  test.each([wirings, wirings.toReversed()])('leaves what a first write would: %#', (from, to) => {
    const [moved, fresh] = [0, 1].map(() =>
      workspace({ ...shop({ tsc: REAL, jest: REAL }), ...tree }),
    );
    rewire(moved, from);
    rewire(moved, to);
    rewire(fresh, to);
    expect(valuesIn(moved)).toEqual(valuesIn(fresh));
  });
});

describe('a later change', () => {
  test("of an executor's default reaches the list that was created over it", () => {
    const folder = direct(DIRECT, defaults({ 'nx:run-commands': { dependsOn: ['setup'] } }));
    wire(folder);
    const { targetDefaults } = readJson(folder, 'nx.json');
    writeTree(
      folder,
      defaults({ ...targetDefaults, 'nx:run-commands': { dependsOn: ['setup', 'lint'] } }),
    );
    expect(wire(folder).status).toBe('drift');
    expect(readJson(folder, SHOP).targets.build.dependsOn).toContain('lint');
    rewire(folder, EMPTY);
    expect(readJson(folder, SHOP).targets.build).toEqual(REAL);
  });

  test.each(['direct', 'chain'])(
    'of what a pattern leaves out gives what a first %s write would',
    (wiring) => {
      const stages = { accept: { hooks: ['first', 'pre', 'run'] } };
      const bindings = { codegen: 'accept:pre', 'spec-*': 'accept:run' };
      const later = { wiring, stages, bindings: { ...bindings, 'spec-login': 'accept:first' } };
      const [changed, fresh] = [0, 1].map(() =>
        direct(DIRECT, shop({ 'spec-a': REAL, 'spec-login': REAL })),
      );
      rewire(changed, { wiring, stages, bindings });
      rewire(changed, later);
      rewire(fresh, later);
      expect(listsOf(changed)).toEqual(listsOf(fresh));
    },
  );

  test('that takes an edge out of a list of ours asks Nx, since a plugin may infer that edge', () => {
    const folder = direct(DIRECT, {
      'nx.json': { plugins: ['@nx/js/typescript'] },
      'lib/project.json': {},
    });
    wire(folder);
    const stages = { ...DIRECT.stages, build: { hooks: BUILD.hooks } };
    writeTree(folder, { 'lifecycle.json': { ...DIRECT, stages } });
    expect(plan(folder).needsNx[0]).toMatchObject({ id: 'new-list', required: true });
    expect(ids(folder)).toContain('hidden-inferred-edges');
  });

  test('that excludes a wired project tells of the edges that it keeps', () => {
    const folder = direct(DIRECT, shop({ build: { ...REAL, dependsOn: [] } }));
    wire(folder);
    rewire(folder, { ...DIRECT, exclude: ['shop'] });
    expect(ids(folder)).toEqual(['wired-exclude']);
  });
});

describe('bad input', () => {
  const stages = (value: object, bindings: object = {}) => ({ stages: value, bindings });
  const many = Array.from({ length: 150 }, (_, index) => `t${index}`);

  test.each<[string, string, object, Tree?]>([
    ['invalid-lifecycle lifecycle.json:2', '"chain" or "direct"', { ...DIRECT, wiring: 'Direct' }],
    [
      'invalid-lifecycle lifecycle.json:5',
      'Only the direct wiring',
      { wiring: 'chain', ...stages({ a: { target: 'all' } }) },
    ],
    ['invalid-lifecycle lifecycle.json:5', 'another stage', stages({ a: { target: 'b' }, b: {} })],
    [
      'invalid-lifecycle lifecycle.json:8',
      'both make',
      stages({ a: { target: 'c' }, b: { target: 'c' } }),
    ],
    [
      'invalid-lifecycle lifecycle.json:9',
      "can't also be bound",
      stages({ a: { target: 'all' } }, { all: 'a' }),
    ],
    [
      'stage-collision lifecycle.json:5',
      'the project `shop` has',
      stages({ a: { target: 'build' } }),
    ],
    [
      'stage-collision lifecycle.json:5',
      'a default of yours',
      stages({ a: { target: 'all' } }),
      defaults({ all: {} }),
    ],
    [
      'invalid-lifecycle lifecycle.json:6',
      'Add a `target` to the stage `a`',
      stages({ b: { dependsOn: ['^a'] }, a: { dependsOn: ['^c'] }, c: {} }, { build: 'c' }),
    ],
    [
      'invalid-lifecycle lifecycle.json:7',
      'together with `projects`',
      stages({ a: {}, b: { dependsOn: [{ projects: ['shop'], target: 'a' }] } }, { build: 'a' }),
    ],
    [
      'invalid-lifecycle lifecycle.json:7',
      'only a warning can be ignored',
      { ...stages({}), bindings: {}, ignoreWarnings: ['slow-edges', 'cycle'] },
    ],
    [
      'invalid-lifecycle lifecycle.json:6',
      'Did you mean `slow-edges`',
      { ...stages({}), ignoreWarnings: ['slow-edge'] },
    ],
    [
      'over-limit lifecycle.json:159',
      '11175 edges',
      stages({ a: { hooks: many } }, Object.fromEntries(many.map((name) => [name, `a:${name}`]))),
    ],
    [
      'invalid-record nx.json:3',
      'must hold an object `options`',
      DIRECT,
      defaults({ __lifecycle: { cache: true } }),
    ],
    [
      'invalid-record nx.json:5',
      'added to `build`',
      DIRECT,
      defaults({ __lifecycle: { options: { build: [1] } } }),
    ],
    [
      `invalid-record ${SHOP}:9`,
      'or delete it',
      DIRECT,
      shop({ build: { metadata: { lifecycle: 'x' } } }),
    ],
    [
      `cycle ${SHOP}:6`,
      'shop:codegen → shop:build',
      DIRECT,
      shop({ codegen: { ...REAL, dependsOn: ['build'] } }),
    ],
  ])('is %s, saying "%s"', (place, cause, lifecycle, tree = {}) => {
    const result = plan(direct(lifecycle, tree));
    expect(result).toMatchObject({ status: 'error', changes: [] });
    expect(places(result)).toEqual([place]);
    expect(result.findings[0].message).toContain(cause);
  });
});

describe('warnings', () => {
  const projects = (count: number) =>
    Object.fromEntries(
      Array.from({ length: count }, (_, i) => [
        `libs/${i}/project.json`,
        { targets: { build: REAL } },
      ]),
    );

  test('name the stage that wants a target, once most of many projects lack a step', () => {
    const folder = direct(DIRECT, projects(200));
    wire(folder);
    expect(ids(folder)).toEqual([]);
    writeTree(folder, projects(300));
    expect(plan(folder).findings).toMatchObject([
      {
        id: 'slow-edges',
        message: expect.stringMatching(/lack `sitemap`.*stage `build`/),
      },
    ]);
    rewire(folder, { ...DIRECT, ignoreWarnings: ['slow-edges'] });
    expect(ids(folder)).toEqual([]);
    rewire(folder, WITH_TARGET);
    expect(ids(folder)).toEqual([]);
  });

  test("tell that a stage's name is no target, to a target of that name and to an edge", () => {
    const lifecycle = { stages: { build: {}, gen: {} }, bindings: { codegen: 'gen' } };
    const folder = direct(lifecycle, shop({ test: { ...REAL, dependsOn: ['^gen'] } }));
    expect(places(plan(folder))).toEqual([
      `unknown-dependency ${SHOP}:16`,
      'unbound-namesake lifecycle.json:4',
    ]);
  });
});

describe.each(['chain', 'direct'])('in the %s wiring', (wiring) => {
  const stages = { accept: { hooks: ['pre', 'run'] } };

  test('exclude takes names, roots, globs of either, tags and negations', () => {
    const names = ['a-e2e', 'b-e2e', 'docs', '@acme/docs', 'manual', 'tool'];
    const tree = names.map((name, index) => [
      `${name === 'tool' ? 'tools' : 'libs'}/${index}/project.json`,
      { name, tags: [`is:${name}`], targets: { build: { ...REAL, dependsOn: [] }, codegen: REAL } },
    ]);
    const exclude = ['*-e2e', 'docs', 'tag:*:manual', 'tools/*', '!b-e2e', 'shop'];
    const bindings = { codegen: 'accept:pre', build: 'accept:run' };
    const result = plan(direct({ wiring, stages, bindings, exclude }, Object.fromEntries(tree)));
    expect(result.changes.map(({ path }) => path)).toEqual([
      'nx.json',
      'libs/1/project.json',
      'libs/3/project.json',
    ]);
  });

  test('a bound target that only gathers others is told the pattern to bind', () => {
    const tree = shop({ e2e: { executor: 'nx:noop', dependsOn: ['e2e--*'] }, 'e2e--a': REAL });
    const bindings = { codegen: 'accept:pre', e2e: 'accept:run' };
    const folder = direct({ wiring, stages, bindings }, tree);
    wire(folder);
    expect(plan(folder).findings).toMatchObject([
      { id: 'gathering-target', message: expect.stringContaining('`e2e--*`') },
    ]);
    rewire(folder, { wiring, stages, bindings: { ...bindings, 'e2e--*': 'accept:run' } });
    expect(ids(folder)).toEqual([]);
    expect(readText(folder, 'nx.json')).toContain('"e2e--*{,/**}": {');
  });
});

test('a glob whose entries are filtered is not shared by the names that take it', () => {
  const filtered = [{ filter: { projects: ['shop'] }, dependsOn: ['setup'] }];
  const folder = workspace({
    'package.json': { devDependencies: { nx: '24.0.0' } },
    'nx.json': { targetDefaults: { 'test-*': filtered } },
    'lifecycle.json': {
      wiring: 'direct',
      stages: { generate: {}, test: { dependsOn: ['generate'] } },
      bindings: { codegen: 'generate', 'test-a': 'test', 'test-b': 'test' },
    },
    ...shop({ 'test-a': REAL, 'test-b': REAL }),
  });
  wire(folder);
  expect(readJson(folder, 'nx.json').targetDefaults['test-*']).toEqual(filtered);
});

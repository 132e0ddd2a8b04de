// What the user does after the first write takes effect, as it would without the wiring.
import { plan, REAL, SHOP, wire, workspace } from '../support/plan';
import { readJson, readText, type Tree, valuesIn, writeTree } from '../support/scratch';

const LIFECYCLE = {
  wiring: 'direct',
  stages: { make: { hooks: ['pre', 'run'], dependsOn: ['^make'] } },
  bindings: { codegen: 'make:pre', tsc: 'make:run' },
};
const ACME = { executor: '@acme/js:tsc' };
const onNx = (nx: string) => ({
  'package.json': { workspaces: ['libs/*'], devDependencies: { nx } },
});

function wired(targetDefaults: object, more: Tree = {}) {
  const folder = workspace({
    'lifecycle.json': LIFECYCLE,
    'nx.json': { targetDefaults },
    ...onNx('22.0.0'),
    ...more,
  });
  wire(folder);
  return folder;
}

function edit(folder: string, path: string, change: (value) => unknown) {
  const value = readJson(folder, path);
  change(value);
  writeTree(folder, { [path]: value });
}

const editDefaults = (folder: string, change: (defaults) => unknown) =>
  edit(folder, 'nx.json', ({ targetDefaults }) => change(targetDefaults));
const defaultsOf = (folder: string) => readJson(folder, 'nx.json').targetDefaults;
const ids = ({ findings }) => [...new Set(findings.map(({ id }) => id))];

function empty(folder: string) {
  edit(folder, 'lifecycle.json', (value) => Object.assign(value, { stages: {}, bindings: {} }));
  wire(folder);
}

describe.each(['direct', 'chain'])('in the %s wiring', (wiring) => {
  const lifecycle = { 'lifecycle.json': { ...LIFECYCLE, wiring } };

  test.each<[string, object, object | undefined]>([
    ['edited', { 'ts*': { cache: true } }, { cache: false }],
    ['added', { lint: {} }, { cache: true }],
    ['deleted', { lint: {}, 'ts*': { cache: true } }, undefined],
  ])('a glob that is %s reaches the key that hides it', (_, before, glob) => {
    const folder = wired(before, lifecycle);
    editDefaults(folder, (defaults) => (defaults['ts*'] = glob));
    expect(ids(wire(folder))).toEqual(['stale-copy']);
    expect(defaultsOf(folder).tsc).toEqual({ ...glob, dependsOn: expect.any(Array) });
    empty(folder);
    expect(defaultsOf(folder)).toEqual({ ...before, 'ts*': glob });
  });

  test("a glob's copy that is renamed along with its target is still a copy", () => {
    const folder = wired({ 'ts*': { cache: true } }, lifecycle);
    for (const path of ['nx.json', 'lifecycle.json', SHOP]) {
      const [first, ...rest] = readText(folder, path).split('"tsc":');
      writeTree(folder, { [path]: `${first}"tsgo":${rest.join('"tsc":')}` });
    }
    wire(folder);
    empty(folder);
    expect(defaultsOf(folder)).toEqual({ 'ts*': { cache: true } });
  });

  test("a glob's copy that the user edits is theirs", () => {
    const folder = wired({ 'ts*': { cache: true } }, lifecycle);
    editDefaults(folder, ({ tsc }) => (tsc.cache = false));
    expect(plan(folder).status).toBe('in-sync');
    empty(folder);
    expect(defaultsOf(folder).tsc).toEqual({ cache: false });
  });

  test('an edit of the file behind `extends` reaches the copy, which goes with the lifecycle', () => {
    const nxJson = { extends: './base.json' };
    const folder = wired(
      {},
      {
        ...lifecycle,
        'nx.json': nxJson,
        'base.json': { targetDefaults: { tsc: { cache: true } } },
      },
    );
    writeTree(folder, { 'base.json': { targetDefaults: { tsc: { cache: false } } } });
    expect(ids(wire(folder))).toEqual(['stale-copy']);
    expect(defaultsOf(folder).tsc.cache).toBe(false);
    empty(folder);
    expect(readJson(folder, 'nx.json')).toEqual(nxJson);
  });

  test("an edge removed from an executor's default leaves our copy, and one removed from the copy stays out", () => {
    const folder = wired({ 'nx:run-commands': { dependsOn: ['^lint', '^setup'] } }, lifecycle);
    edit(folder, SHOP, ({ targets }) => targets.codegen.dependsOn.shift());
    expect(plan(folder).status).toBe('in-sync');
    editDefaults(folder, (defaults) => defaults['nx:run-commands'].dependsOn.pop());
    expect(ids(wire(folder))).toEqual(['stale-copy']);
    const { codegen, tsc } = readJson(folder, SHOP).targets;
    const copies = ({ dependsOn }) => dependsOn.filter((edge) => /lint|setup/.test(edge));
    expect([codegen, tsc].map(copies)).toEqual([['^setup'], ['^lint']]);
  });

  test.each([[[]], [['@nx/js/typescript']]])(
    'a deleted script takes our list along (plugins: %j)',
    (plugins) => {
      const path = 'libs/ui/package.json';
      const folder = wired(
        {},
        {
          'lifecycle.json': {
            ...LIFECYCLE,
            wiring,
            bindings: { codegen: 'make:pre', build: 'make:run' },
          },
          'nx.json': { plugins, targetDefaults: { 'nx:run-script': { dependsOn: ['^lint'] } } },
          [path]: { name: 'ui', scripts: { build: 'tsc' } },
        },
      );
      expect(readJson(folder, path).nx.targets.build.dependsOn).toContain('^lint');
      edit(folder, path, ({ scripts }) => delete scripts.build);
      expect(wire(folder).status).toBe('drift');
      expect(readJson(folder, path).nx?.targets.build).toBeUndefined();
    },
  );
});

test("a glob's values on a real target with a stage's name follow the glob, until the user edits one", () => {
  const stages = { test: {} };
  const folder = wired(
    { 'te*': { cache: true, options: { a: 1 } } },
    {
      'lifecycle.json': { stages, bindings: {} },
      [SHOP]: { targets: { test: { ...ACME, options: { b: 2 } } } },
    },
  );
  edit(folder, SHOP, ({ targets }) => delete targets.test.cache);
  editDefaults(folder, (defaults) => (defaults['te*'].options.a = 3));
  wire(folder);
  expect(readJson(folder, SHOP).targets.test).toEqual({
    ...ACME,
    options: { a: 3, b: 2 },
    dependsOn: ['test:_'],
    metadata: expect.anything(),
  });
  empty(folder);
  expect(readJson(folder, SHOP).targets).toEqual({ test: { ...ACME, options: { b: 2 } } });
});

describe('the record', () => {
  test.each([
    ['the key alone', (text: string) => text.replace(/"tsc":(?=\{|"make)/g, '"compile":')],
    [
      'the edges too',
      (text: string) =>
        text.replace(/"__lifecycle".*|tsc"/g, (one) => (one === 'tsc"' ? 'compile"' : one)),
    ],
  ])('survives a rename of %s', (_, rename) => {
    const folder = wired({ tsc: { cache: true } });
    for (const path of ['nx.json', 'lifecycle.json', SHOP])
      writeTree(folder, { [path]: rename(JSON.stringify(readJson(folder, path))) });
    wire(folder);
    empty(folder);
    expect(defaultsOf(folder)).toEqual({ compile: { cache: true } });
  });

  test("survives a migration that renames an executor's key", () => {
    const folder = wired(
      { [ACME.executor]: { cache: true } },
      { [SHOP]: { targets: { codegen: REAL, tsc: ACME } } },
    );
    for (const path of ['nx.json', SHOP]) {
      const text = JSON.stringify(readJson(folder, path));
      writeTree(folder, { [path]: text.replace(ACME.executor, '@acme/ts:build') });
    }
    wire(folder);
    empty(folder);
    expect(defaultsOf(folder)).toEqual({ '@acme/ts:build': { cache: true } });
  });

  test('survives an edited filter', () => {
    const filtered = (...projects: string[]) => ({ filter: { projects }, dependsOn: ['fetch'] });
    const folder = wired({ tsc: [{ cache: true }, filtered('shop')] }, onNx('24.0.0'));
    editDefaults(folder, ({ tsc }) => tsc[1].filter.projects.push('ui'));
    expect(plan(folder).status).toBe('in-sync');
    empty(folder);
    expect(defaultsOf(folder)).toEqual({ tsc: [{ cache: true }, filtered('shop', 'ui')] });
  });

  test("of a deleted key does not claim a list of the user's that has the same edges", () => {
    const mine = { dependsOn: ['^codegen', '^tsc', 'codegen'] };
    const folder = wired(
      { jest: mine },
      { 'lifecycle.json': { ...LIFECYCLE, bindings: { ...LIFECYCLE.bindings, jest: 'make:run' } } },
    );
    editDefaults(folder, (defaults) => delete defaults.tsc);
    edit(folder, SHOP, ({ targets }) => delete targets.tsc);
    wire(folder);
    empty(folder);
    expect(defaultsOf(folder)).toEqual({ jest: mine });
  });
});

test.each<[string, Tree]>([
  ['no `targets`', { 'libs/a/project.json': { name: 'a' } }],
  ['empty `targets`', { 'libs/a/project.json': { targets: {} } }],
  ['an empty `nx`', { 'libs/a/package.json': { name: 'a', nx: {} } }],
  ['empty `nx.targets`', { 'libs/a/package.json': { name: 'a', nx: { targets: {} } } }],
  ['empty `targetDefaults`', { 'nx.json': { targetDefaults: {} } }],
  ['a preset', { 'nx.json': { extends: 'nx/presets/npm.json' } }],
])('a file with %s is as it was once the lifecycle is emptied', (_, tree) => {
  const stages = { make: { ...LIFECYCLE.stages.make, target: 'make-all' } };
  const folder = workspace({
    'lifecycle.json': { ...LIFECYCLE, stages },
    ...onNx('22.0.0'),
    ...tree,
  });
  const before = valuesIn(folder);
  wire(folder);
  empty(folder);
  expect(valuesIn(folder)).toEqual(before);
});

describe('the fewest edges', () => {
  const library = (name: string, targets: object) => ({
    [`libs/${name}/project.json`]: { targets },
  });

  test('leave out a rare ^ edge that another implies, until a project ends that', () => {
    const folder = wired({}, library('ui', { tsc: REAL }));
    expect(defaultsOf(folder)).toMatchObject({
      codegen: { dependsOn: ['^tsc'] },
      tsc: { dependsOn: ['^tsc', 'codegen'] },
    });
    writeTree(folder, library('spec', { codegen: REAL }));
    expect(ids(wire(folder))).toEqual(['missing-edge']);
    expect(defaultsOf(folder).tsc.dependsOn).toContain('^codegen');
  });

  test('assume nothing of a target that a plugin may infer', () => {
    const folder = wired(
      {},
      { ...library('ui', { tsc: REAL }), 'nx.json': { plugins: ['./mine.js'] } },
    );
    expect(defaultsOf(folder).tsc.dependsOn).toContain('^codegen');
  });

  test("leave a project's own list alone where the order holds through it", () => {
    const stages = { ...LIFECYCLE.stages, test: { dependsOn: ['make'] } };
    const folder = wired(
      {},
      {
        'lifecycle.json': {
          ...LIFECYCLE,
          stages,
          bindings: { ...LIFECYCLE.bindings, jest: 'test' },
        },
      },
    );
    const jest = { ...REAL, dependsOn: ['tsc'] };
    writeTree(folder, library('ui', { codegen: REAL, tsc: REAL, jest }));
    expect(plan(folder).status).toBe('in-sync');
    writeTree(folder, library('ui', { codegen: { ...REAL }, jest }));
    expect(plan(folder).findings).toContainEqual(
      expect.objectContaining({ id: 'missing-edge', project: 'ui', target: 'jest' }),
    );
  });

  test("go on an executor's default, until another name takes it", () => {
    const shared = { cache: true, dependsOn: ['^tsc'] };
    const folder = workspace({
      'lifecycle.json': LIFECYCLE,
      'nx.json': { targetDefaults: { [ACME.executor]: shared } },
      [SHOP]: { targets: { codegen: REAL, tsc: ACME } },
    });
    expect(wire(folder).changes.map(({ path }) => path)).toEqual(['nx.json']);
    writeTree(folder, library('ui', { codegen: REAL, tsc: ACME }));
    expect(plan(folder).status).toBe('in-sync');

    writeTree(folder, library('docs', { render: ACME }));
    wire(folder);
    expect(defaultsOf(folder)[ACME.executor]).toEqual(shared);
    expect(readJson(folder, SHOP).targets.tsc.dependsOn).toEqual(['^tsc', 'codegen']);
  });

  test('go on a glob whose names all need them', () => {
    const bindings = { codegen: 'make:pre', 'tsc-app': 'make:run', 'tsc-lib': 'make:run' };
    const folder = wired(
      { 'tsc-*': { cache: true } },
      {
        'lifecycle.json': { ...LIFECYCLE, bindings },
        [SHOP]: { targets: { codegen: REAL, 'tsc-app': REAL, 'tsc-lib': REAL } },
      },
    );
    expect(Object.keys(defaultsOf(folder))).toEqual(['tsc-*', 'codegen', '__lifecycle']);
    expect(defaultsOf(folder)['tsc-*'].dependsOn).toContain('codegen');
  });
});

test("a binding's `exclude` takes our edges off that one target", () => {
  const own = { ...REAL, dependsOn: [] };
  const folder = wired({}, { [SHOP]: { name: 'shop', targets: { codegen: own, tsc: own } } });
  edit(
    folder,
    'lifecycle.json',
    ({ bindings }) => (bindings.tsc = { hook: 'make:run', exclude: ['shop'] }),
  );
  wire(folder);
  expect(readJson(folder, SHOP).targets).toMatchObject({
    tsc: own,
    codegen: { dependsOn: ['^codegen', '^tsc'] },
  });
});

test('the check warns of a default that may switch ours off for inferred targets', () => {
  const folder = wired(
    {},
    { ...onNx('24.0.0'), 'nx.json': { plugins: ['./mine.js'] }, 'libs/a/project.json': {} },
  );
  editDefaults(folder, (defaults) => (defaults['nx:run-commands'] = { cache: true }));
  wire(folder);
  expect(plan(folder).needsNx).toMatchObject([{ id: 'executor-default', required: true }]);
  expect(ids(plan(folder))).toEqual(['unchecked-default', 'unseen-plugins']);
});

describe("a key of the user's", () => {
  test('is not taken for a copy of a glob that comes to have the same values', () => {
    const folder = wired({ tsc: { cache: true } });
    editDefaults(folder, (defaults) => (defaults['ts*'] = { cache: true }));
    empty(folder);
    expect(defaultsOf(folder).tsc).toEqual({ cache: true });
  });

  test('goes on hiding a glob when its last edge is removed', () => {
    const folder = wired({ 'ts*': { cache: true }, tsc: { dependsOn: ['lint'] } });
    editDefaults(folder, ({ tsc }) => tsc.dependsOn.shift());
    expect(plan(folder).status).toBe('in-sync');
  });

  test('goes on hiding a glob in a chain that has no record of it', () => {
    const folder = wired(
      { 'ts*': { cache: true }, tsc: {} },
      { 'lifecycle.json': { ...LIFECYCLE, wiring: 'chain' } },
    );
    editDefaults(folder, (defaults) => delete defaults.__lifecycle);
    expect(plan(folder).status).toBe('in-sync');
  });

  test('that is not bound never takes the record of a deleted key', () => {
    const folder = wired({ lint: {} });
    const { dependsOn } = defaultsOf(folder).tsc;
    editDefaults(folder, (defaults) =>
      Object.assign(defaults, { tsc: undefined, deploy: { dependsOn } }),
    );
    edit(folder, SHOP, ({ targets }) => delete targets.tsc);
    wire(folder);
    expect(defaultsOf(folder).deploy).toEqual({ dependsOn });
  });
});

describe('a pattern', () => {
  const lifecycle = (pattern: string) => ({
    'lifecycle.json': {
      ...LIFECYCLE,
      stages: { make: { hooks: ['pre', 'run'] } },
      bindings: { codegen: 'make:pre', [pattern]: 'make:run' },
    },
  });

  test("puts its edges on the user's glob, which stays when another glob repeats it", () => {
    const glob = { cache: true, dependsOn: ['^tsc'] };
    const folder = wired(
      { 'e2e--**/*': glob },
      {
        ...lifecycle('e2e--*'),
        [SHOP]: { targets: { codegen: REAL, 'e2e--src/a': REAL, 'e2e--merge': REAL } },
      },
    );
    expect(defaultsOf(folder)).toMatchObject({
      'e2e--**/*': { cache: true, dependsOn: ['^tsc', 'codegen'] },
      'e2e--*{,/*/**/*}': expect.not.objectContaining({ cache: true }),
    });
    editDefaults(folder, (defaults) => (defaults['unit--**/*'] = glob));
    expect(plan(folder).status).toBe('in-sync');
  });

  test('is wired where only a plugin has a name that starts so', () => {
    const folder = wired(
      {},
      { ...lifecycle('type*'), 'nx.json': { plugins: ['@nx/js/typescript'] } },
    );
    expect(defaultsOf(folder)['type*{,/**}']).toEqual({ dependsOn: ['codegen'] });
  });

  test('reaches a name with a dot folder, which no wildcard matches', () => {
    const hidden = 'gen--src/.api/a';
    const bindings = { 'gen--*': 'make:pre', tsc: 'make:run' };
    const folder = wired(
      {},
      {
        'lifecycle.json': { ...LIFECYCLE, bindings },
        [SHOP]: { targets: { [hidden]: REAL, tsc: REAL } },
      },
    );
    expect(defaultsOf(folder).tsc.dependsOn).toContain(hidden);
  });
});

test('no edge is left out that an excluded project with a list of its own would cut', () => {
  const folder = wired(
    {},
    {
      'lifecycle.json': { ...LIFECYCLE, exclude: ['ui'] },
      'libs/ui/project.json': { targets: { tsc: { ...REAL, dependsOn: [] } } },
    },
  );
  expect(defaultsOf(folder).codegen.dependsOn).toContain('^codegen');
});

import { LIFECYCLE, places, plan, REAL, SHOP, shop, wire, wired, workspace } from '../support/plan';
import { readJson, readText, snapshot, writeTree } from '../support/scratch';

const UI = 'libs/ui/project.json';
const STUBS = ['build:_', 'build:pre', 'build:run', 'build', 'test:_', 'test'];

const generated = (...dependsOn: unknown[]) => ({
  executor: 'nx:noop',
  dependsOn,
  configurations: { __lifecycle: {} },
});
const stubs = (names: string[]) => Object.fromEntries(names.map((name) => [name, {}]));
const defaultsOf = (folder: string) => readJson(folder, 'nx.json').targetDefaults;

function rewire(folder: string, lifecycle: object) {
  writeTree(folder, { 'lifecycle.json': lifecycle });
  return wire(folder);
}

test("the manual's example gives exactly these values", () => {
  const folder = wired({
    'nx.json': { targetDefaults: { tsc: { cache: true, dependsOn: ['^tsc'] } } },
    'package.json': { workspaces: ['libs/*'] },
    'libs/ui/package.json': { name: 'ui', scripts: { tsc: 'tsc' } },
  });
  expect(defaultsOf(folder)).toEqual({
    'build:_': generated('^build'),
    'build:pre': generated('build:_', 'codegen'),
    'build:run': generated('build:pre', 'tsc'),
    build: generated('build:run'),
    'test:_': generated('build'),
    test: generated('test:_', 'jest'),
    codegen: { dependsOn: ['build:_'] },
    tsc: { cache: true, dependsOn: ['^tsc', 'build:pre'] },
    jest: { dependsOn: ['test:_'] },
  });
  expect(readJson(folder, SHOP)).toEqual(shop(stubs(STUBS))[SHOP]);
  expect(readJson(folder, 'libs/ui/package.json').nx).toEqual({ targets: stubs(STUBS) });
  expect(Object.keys(snapshot(folder))).not.toContain(UI);
});

test('the order of keys and of edges, and the formatting, are no drift', () => {
  const folder = wired();
  const reversed = (path: string) =>
    JSON.stringify(readJson(folder, path), (_, value) => {
      if (Array.isArray(value)) return value.toReversed();
      return typeof value === 'object'
        ? Object.fromEntries(Object.entries(value).reverse())
        : value;
    });
  writeTree(folder, { 'nx.json': reversed('nx.json'), [SHOP]: reversed(SHOP) });
  expect(plan(folder)).toMatchObject({ status: 'in-sync', findings: [] });
});

describe('what goes', () => {
  const { build, test: testStage } = LIFECYCLE.stages;

  test("a stage takes its defaults, stubs and our edges along, but not the user's edge to it", () => {
    const folder = wired(shop({ e2e: { ...REAL, dependsOn: ['test', 'test:_'] } }));
    const bindings = { ...LIFECYCLE.bindings, jest: undefined };
    expect(rewire(folder, { stages: { build }, bindings }).reshaped).toBe(true);
    expect(Object.keys(defaultsOf(folder)).sort()).toEqual(
      [...STUBS.slice(0, 4), 'codegen', 'tsc'].sort(),
    );
    const e2e = { ...REAL, dependsOn: ['test'] };
    expect(readJson(folder, SHOP)).toEqual(shop({ e2e, ...stubs(STUBS.slice(0, 4)) })[SHOP]);
  });

  test('a hook leaves the chain closed behind it', () => {
    const folder = wired(shop({ tsc: { ...REAL, dependsOn: ['^tsc'] } }));
    rewire(folder, {
      stages: { build: { ...build, hooks: ['run'] }, test: testStage },
      bindings: { ...LIFECYCLE.bindings, codegen: 'build:run' },
    });
    expect(defaultsOf(folder)['build:run']).toEqual(generated('build:_', 'codegen', 'tsc'));
    expect(readJson(folder, SHOP).targets.tsc.dependsOn).toEqual(['^tsc', 'build:_']);
    expect(readText(folder, 'nx.json') + readText(folder, SHOP)).not.toContain('build:pre');
  });

  test("a binding takes its two edges, but not an unbound target's edge to the hook", () => {
    const own = { ...REAL, dependsOn: ['build:pre'] };
    const folder = wired(shop({ tsc: own, docs: own }));
    const bindings = { ...LIFECYCLE.bindings, tsc: undefined };
    expect(rewire(folder, { ...LIFECYCLE, bindings }).reshaped).toBe(false);
    expect(defaultsOf(folder)['build:run']).toEqual(generated('build:pre'));
    expect(readJson(folder, SHOP).targets).toMatchObject({ tsc: { dependsOn: [] }, docs: own });
  });

  test.each(['22.0.0', '23.0.0'])('with plugins on Nx %s, a list that we emptied', (nx) => {
    const nxJson = { plugins: ['@nx/jest/plugin'], targetDefaults: { jest: { cache: true } } };
    const folder = wired({ 'nx.json': nxJson, 'package.json': { devDependencies: { nx } } });
    rewire(folder, { stages: {}, bindings: {} });
    expect(readJson(folder, 'nx.json')).toEqual(nxJson);
  });

  test('a stub that the user has filled stays, and a package is as it was', () => {
    const folder = workspace({
      'package.json': { workspaces: ['libs/*'] },
      'libs/ui/package.json': { name: 'ui' },
      ...shop({ test: { cache: false } }),
    });
    const { 'libs/ui/package.json': ui, [SHOP]: project } = snapshot(folder);
    wire(folder);
    rewire(folder, { stages: {}, bindings: {} });
    expect(snapshot(folder)).toMatchObject({ 'libs/ui/package.json': ui, [SHOP]: project });
  });
});

describe('forwarding', () => {
  const forward = { target: 'jest', params: 'forward' };
  const bindings = { ...LIFECYCLE.bindings, jest: { hook: 'test', params: 'forward' } };

  test('puts the edge first, and is undone again', () => {
    const folder = wired();
    rewire(folder, { ...LIFECYCLE, bindings });
    expect(defaultsOf(folder).test.dependsOn).toEqual([forward, 'test:_']);
    rewire(folder, LIFECYCLE);
    expect(defaultsOf(folder).test.dependsOn.sort()).toEqual(['jest', 'test:_']);
  });

  test("takes the plain edge's place on a real target with the stage's name", () => {
    const folder = wired(shop({ test: { ...REAL, dependsOn: [] } }));
    rewire(folder, { ...LIFECYCLE, bindings });
    expect(readJson(folder, SHOP).targets.test.dependsOn).toEqual([forward, 'test:_']);
    expect(places(plan(folder))).toEqual([]);
  });

  test("of the user's, copied from a glob, leaves their plain edge to that target", () => {
    const clean = { target: 'clean', params: 'forward' };
    const folder = wired({
      'lifecycle.json': { ...LIFECYCLE, nxVersion: 24 },
      'nx.json': { targetDefaults: { 'te*': { dependsOn: [clean] } } },
      ...shop({ test: { ...REAL, dependsOn: ['...', 'clean'] } }),
    });
    expect(readJson(folder, SHOP).targets.test.dependsOn).toEqual(
      expect.arrayContaining([clean, 'clean']),
    );
  });

  test('has drifted where the edge is not first', () => {
    const folder = wired({ 'lifecycle.json': { ...LIFECYCLE, bindings } });
    const targetDefaults = { ...defaultsOf(folder), test: generated('test:_', forward) };
    writeTree(folder, { 'nx.json': { targetDefaults } });
    expect(wire(folder).findings).toMatchObject([{ id: 'changed-default', target: 'test' }]);
  });
});

test.each(['@acme/ui', 'libs/ui', 'libs/*', './libs/**', 'libs/ui/', '{libs,tools}/*'])(
  'a project that %j excludes is neither wired nor refused',
  (pattern) => {
    const folder = workspace({
      'lifecycle.json': { ...LIFECYCLE, exclude: [pattern] },
      [UI]: { name: '@acme/ui', targets: { tsc: { dependsOn: [] }, 'build:pre': REAL } },
    });
    expect(wire(folder).changes.map(({ path }) => path)).toEqual(['nx.json', SHOP]);
    expect(places(plan(folder))).toEqual([]);
  },
);

test('a project that is excluded once it is wired is left alone, with a warning', () => {
  const folder = wired();
  writeTree(folder, { 'lifecycle.json': { ...LIFECYCLE, exclude: ['shop'] } });
  expect(plan(folder)).toMatchObject({
    status: 'in-sync',
    findings: [{ id: 'wired-exclude', file: SHOP }],
  });
});

test("an unbound target loses its edge to a stage whose default is the user's", () => {
  const folder = wired({ 'nx.json': { targetDefaults: { test: { cache: true } } } });
  rewire(folder, { ...LIFECYCLE, bindings: {} });
  expect(defaultsOf(folder).jest).toBeUndefined();
});

test("the user's edge to a real target stays when a hook gives up that name", () => {
  const folder = wired();
  const { targets } = readJson(folder, SHOP);
  const deploy = { ...REAL, dependsOn: ['build:pre'] };
  writeTree(folder, shop({ ...targets, 'build:pre': REAL, deploy }));
  rewire(folder, {
    stages: { build: { hooks: ['first', 'run'] } },
    bindings: { 'build:pre': 'build:first', tsc: 'build:run' },
  });
  expect(readJson(folder, SHOP).targets.deploy).toEqual(deploy);
  expect(defaultsOf(folder).tsc.dependsOn).toEqual(['build:first']);
});

test('a list that hides inferred edges on purpose still does so once its binding moves', () => {
  const folder = wired({
    'nx.json': { plugins: ['@nx/jest/plugin'], targetDefaults: { tsc: { dependsOn: [] } } },
    'lifecycle.json': { ...LIFECYCLE, nxVersion: 24 },
  });
  rewire(folder, { ...LIFECYCLE, nxVersion: 24, bindings: { tsc: 'build:pre' } });
  expect(defaultsOf(folder).tsc.dependsOn).toEqual(['build:_']);
});

test('the order of the projects in an edge is no drift', () => {
  const after = (projects: string[]) => ({
    'lifecycle.json': { stages: { a: { dependsOn: [{ target: 'tsc', projects }] } }, bindings: {} },
  });
  const folder = wired(after(['shop', 'ui']));
  writeTree(folder, after(['ui', 'shop']));
  expect(plan(folder).status).toBe('in-sync');
});

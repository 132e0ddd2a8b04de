import { type Json, type JsonPath, withValue } from '../../src/jsonc/value';
import type { Plan } from '../../src/plan/plan';
import { LIFECYCLE, plan, REAL, SHOP, shop, wire, wired, workspace } from '../support/plan';
import { readJson, readText, type Tree, writeTree } from '../support/scratch';

/** The finding's id, its file, text on the line that it points at, and part of its message. */
type Expected = [id: string, file: string, onLine: string, says: string];

function expectFinding(folder: string, result: Plan, [id, file, onLine, says]: Expected) {
  expect(result.findings.map((finding) => finding.id)).toContain(id);
  const finding = result.findings.find((candidate) => candidate.id === id);
  expect(finding).toMatchObject({ file, message: expect.stringContaining(says) });
  expect(readText(folder, file).split('\n')[finding.line - 1]).toContain(onLine);
}

const lifecycle = (more: object): Tree => ({ 'lifecycle.json': { ...LIFECYCLE, ...more } });
const bindings = (more: object) => lifecycle({ bindings: { ...LIFECYCLE.bindings, ...more } });
const defaults = (targetDefaults: object, more = {}) => ({
  'nx.json': { ...more, targetDefaults },
});
const PLUGINS = { plugins: ['@nx/jest/plugin'] };
const MARKED = { executor: 'nx:noop', dependsOn: [], configurations: { __lifecycle: {} } };

test.each<[...Expected, JsonPath, Json | undefined]>([
  ['missing-default', 'nx.json', 'targetDefaults', '`build:run`', ['build:run'], undefined],
  ['changed-default', 'nx.json', 'dependsOn', '`build`', ['build', 'dependsOn'], []],
  ['changed-default', 'nx.json', 'executor', '`build:_`', ['build:_', 'executor'], 'a:b'],
  ['stale-default', 'nx.json', 'old:_', '`old:_`', ['old:_'], MARKED],
  ['missing-edge', 'nx.json', 'dependsOn', 'before `build:pre`', ['tsc', 'dependsOn'], []],
  [
    'stale-edge',
    'nx.json',
    'test:_',
    'still waits for `test:_`',
    ['tsc', 'dependsOn'],
    ['build:pre', 'test:_'],
  ],
  ['missing-stub', SHOP, 'targets', '`shop` does not declare `test:_`', ['test:_'], undefined],
  [
    'missing-edge',
    SHOP,
    'dependsOn',
    '`shop:tsc` sets its own `dependsOn`, so it would start before `build:pre`',
    ['tsc', 'dependsOn'],
    [],
  ],
])('one edit to a wired workspace is %s in %s, at %s', (id, file, onLine, says, at, value) => {
  const folder = wired();
  const path = [file === SHOP ? 'targets' : 'targetDefaults', ...at];
  writeTree(folder, { [file]: withValue(readJson(folder, file), path, value) });
  const result = plan(folder);
  expectFinding(folder, result, [id, file, onLine, says]);
  expect(result).toMatchObject({ status: 'drift', findings: [{ id }], changes: [{ path: file }] });
  wire(folder);
});

test('a stub that outlives its stage is stale-stub', () => {
  const folder = wired();
  writeTree(folder, { 'lifecycle.json': { stages: { test: {} }, bindings: {} } });
  expectFinding(folder, plan(folder), ['stale-stub', SHOP, 'build:_', 'still declares']);
});

test.each<[...Expected, Tree]>([
  [
    'shadowed-glob',
    SHOP,
    '"build"',
    '`bui*`',
    { ...defaults({ 'bui*': { cache: true } }), ...shop({ build: REAL }) },
  ],
  [
    'inherited-defaults',
    'nx.json',
    'extends',
    '`base.json`',
    { 'nx.json': { extends: './base.json' }, 'base.json': { targetDefaults: { a: {} } } },
  ],
  [
    'copied-cache',
    SHOP,
    '"tsc"',
    '`shop:tsc`',
    defaults({ 'ts*': { cache: true }, 'nx:run-commands': {} }),
  ],
  [
    'hidden-glob',
    'nx.json',
    'targetDefaults',
    '`te*`',
    defaults({ 'te*': { cache: true } }, PLUGINS),
  ],
])('a first plan has %s in %s, which the write settles', (id, file, onLine, says, tree) => {
  const folder = workspace(tree);
  expectFinding(folder, plan(folder), [id, file, onLine, says]);
  wire(folder);
  expect(plan(folder).findings.map((finding) => finding.id)).not.toContain(id);
});

test.each<[...Expected, Tree]>([
  ['hook-collision', 'nx.json', 'build:pre', 'another name', defaults({ 'build:pre': {} })],
  [
    'hook-collision',
    'apps/shop/package.json',
    'build:run',
    'is a real script',
    { 'apps/shop/package.json': { scripts: { 'build:run': 'tsc' } } },
  ],
  [
    'invalid-lifecycle',
    'lifecycle.json',
    '...',
    'no list to inherit',
    lifecycle({ stages: { a: { dependsOn: ['...'] } }, bindings: {} }),
  ],
  ['stage-collision', 'nx.json', '"build"', 'in every project', defaults({ build: REAL })],
  ['unwirable-target', SHOP, 'ts*', 'also matches `tsc`', shop({ 'ts*': { dependsOn: [] } })],
  [
    'inferred-wiring',
    'nx.json',
    'nx-lifecycle/plugin',
    'no files to keep in sync',
    { 'nx.json': { plugins: ['a', 'nx-lifecycle/plugin'] } },
  ],
  [
    'cycle',
    'nx.json',
    'dependsOn',
    'shop:tsc → shop:test →',
    defaults({ tsc: { dependsOn: ['test'] } }),
  ],
])('%s in %s is refused, with no change planned', (id, file, onLine, says, tree) => {
  const folder = workspace(tree);
  const result = plan(folder);
  expectFinding(folder, result, [id, file, onLine, says]);
  expect(result).toMatchObject({ status: 'error', findings: [{ id }], changes: [] });
});

test.each<[...Expected, Tree]>([
  [
    'unused-binding',
    'lifecycle.json',
    'lnit',
    'Did you mean `lint`?',
    { ...bindings({ lnit: 'test' }), ...shop({ lint: REAL }) },
  ],
  ['unused-exclude', 'lifecycle.json', 'gone', '`gone`', lifecycle({ exclude: ['gone'] })],
  [
    'unknown-dependency',
    'lifecycle.json',
    'biuld',
    'Did you mean `build`?',
    lifecycle({ stages: { ...LIFECYCLE.stages, test: { dependsOn: ['biuld'] } } }),
  ],
  ['shortened-path', SHOP, '^test', 'first stub', shop({ e2e: { ...REAL, dependsOn: ['^test'] } })],
  [
    'continuous-target',
    SHOP,
    'continuous',
    '`shop:tsc`',
    shop({ tsc: { ...REAL, continuous: true } }),
  ],
  [
    'shallow-outputs',
    'nx.json',
    '{',
    '"transitive": true',
    defaults({ tsc: { inputs: [{ dependentTasksOutputFiles: '*.d.ts' }] } }),
  ],
  [
    'unforwarded-edge',
    SHOP,
    'jest',
    '`shop:e2e`',
    {
      ...bindings({ jest: { hook: 'test', params: 'forward' } }),
      ...shop({ e2e: { ...REAL, dependsOn: ['jest'] } }),
    },
  ],
  [
    'unforwarded-edge',
    'lifecycle.json',
    'je*',
    '`jest`',
    lifecycle({
      stages: { ...LIFECYCLE.stages, report: { dependsOn: ['je*', 'test'] } },
      bindings: { jest: { hook: 'test', params: 'forward' } },
    }),
  ],
  [
    'continuous-target',
    'nx.json',
    'continuous',
    '`tsc`',
    { ...defaults({ 'a:b': { continuous: true } }), ...shop({ tsc: { executor: 'a:b' } }) },
  ],
  ['byte-order-mark', 'nx.json', '\uFEFF', 'before 24', { 'nx.json': '\uFEFF{}' }],
  ['byte-order-mark', 'package.json', '\uFEFF', 'before 24', { 'package.json': '\uFEFF{}' }],
  ['ignored-config', 'workspace.json', '{', '`project.json`', { 'workspace.json': {} }],
  [
    'ignored-config',
    'nx.json',
    'targetDependencies',
    '`targetDefaults`',
    { 'nx.json': { targetDependencies: {} } },
  ],
  [
    'unseen-plugins',
    'nx.json',
    'plugins',
    '`@nx/jest/plugin`',
    { 'nx.json': PLUGINS, ...lifecycle({ nxVersion: 24 }) },
  ],
])('%s in %s is told, and does not fail the check', (id, file, onLine, says, tree) => {
  const folder = wired(tree);
  const result = plan(folder);
  expectFinding(folder, result, [id, file, onLine, says]);
  expect(result).toMatchObject({ status: 'in-sync', findings: [{ id }] });
});

test.each<[string, Tree]>([
  [
    'a binding that a plugin may infer',
    {
      ...bindings({ vitest: 'test' }),
      'nx.json': { plugins: ['@acme/plugin'] },
      'package.json': { devDependencies: { nx: '24.0.0' } },
    },
  ],
  [
    'a continuous default that the project turns off',
    {
      ...defaults({ tsc: { continuous: true } }),
      ...shop({ tsc: { ...REAL, continuous: false } }),
    },
  ],
  ['a continuous target that is not bound', shop({ serve: { ...REAL, continuous: true } })],
  [
    'transitive outputs',
    defaults({ tsc: { inputs: [{ dependentTasksOutputFiles: '*', transitive: true }] } }),
  ],
  ['a byte-order mark on Nx 24', { 'nx.json': '\uFEFF{}', ...lifecycle({ nxVersion: 24 }) }],
  ['`^build` where the stage has it too', shop({ e2e: { ...REAL, dependsOn: ['^build'] } })],
])('%s gets no warning', (_, tree) => {
  expect(plan(wired(tree)).findings.filter(({ severity }) => severity === 'warning')).toEqual([]);
});

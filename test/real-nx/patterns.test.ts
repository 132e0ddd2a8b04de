import { cliJson, writeWiring } from '../support/cli';
import { judge, judgeRestored } from '../support/judge';
import { nxGraph, nxWorkspace, PLUGIN, PLUGIN_FILES } from '../support/real-nx';
import { writeTree } from '../support/scratch';

const echo = { command: 'echo' };
const all = (...names: string[]) => Object.fromEntries(names.map((name) => [name, echo]));

const stages = { accept: { hooks: ['pre', 'run', 'post'], dependsOn: ['^accept'] } };
const bindings = {
  'spec-setup': 'accept:pre',
  'spec-src/login.ts': 'accept:pre',
  'spec-*': 'accept:run',
  'spec-slow*': 'accept:post',
  report: 'accept:post',
};
const [FIRST, LAST] = [
  ['spec-setup', 'spec-src/login.ts'],
  ['spec-slow', 'spec-slow/a.ts', 'report'],
];
const MIDDLE = ['spec-a', 'spec-setup2', 'spec-src/a.ts', 'spec-src/deep/a.ts', 'spec-lib/a.ts'];

test.each([
  ['direct', '20'],
  ['chain', '22'],
  ['direct', '24'],
])(
  'in the %s wiring on Nx %s, an exact binding and a longer pattern win over a pattern',
  (wiring, nx) => {
    const folder = nxWorkspace(nx, {
      ...PLUGIN_FILES,
      'nx.json': { plugins: [PLUGIN], targetDefaults: { 'spec-**/*': { dependsOn: ['^other'] } } },
      'a/project.json': {
        name: 'a',
        implicitDependencies: ['b'],
        targets: all(...FIRST, ...MIDDLE, ...LAST),
      },
      'b/project.json': { name: 'b', targets: all('other') },
      'b/infer.json': { targets: all(...FIRST, ...MIDDLE, ...LAST) },
      'lifecycle.json': { wiring, stages, bindings },
    });
    const before = nxGraph(folder);
    writeWiring(folder);
    const after = nxGraph(folder);
    // The judge of the direct wiring looks at real tasks alone, so it suits both.
    expect(judge(before, after, { wiring: 'direct', stages, bindings })).toEqual([]);
    expect(after.tasks['b spec-src/deep/a.ts']).not.toEqual([]);

    writeTree(folder, { 'lifecycle.json': { wiring, stages: {}, bindings: {} } });
    writeWiring(folder);
    if (wiring === 'direct') expect(judgeRestored(before, nxGraph(folder))).toEqual([]);
  },
);

test('an unbound target that Nx refuses to run does not hide the tasks of a pattern', () => {
  const folder = nxWorkspace('22', {
    'a/project.json': { name: 'a', targets: all('spec-setup', 'spec-a') },
    'b/project.json': { name: 'b', targets: { docs: { ...echo, outputs: ['dist/docs'] } } },
    'lifecycle.json': { wiring: 'direct', stages, bindings },
  });
  expect(cliJson(folder, '--verify')).toMatchObject({ code: 0, status: 'fixed' });
});

test('verify judges a real target that has the name of the no-op over the specs', () => {
  const folder = nxWorkspace('22-plugins', {
    ...PLUGIN_FILES,
    'nx.json': { plugins: ['@nx/playwright/plugin', PLUGIN] },
    'a/infer.json': { name: 'a', targets: all('seed', 'e2e-ci') },
    'lifecycle.json': {
      wiring: 'direct',
      stages,
      bindings: { seed: 'accept:pre', 'e2e-ci': 'accept:run', 'e2e-ci--*': 'accept:run' },
    },
  });
  cliJson(folder, '--verify');
  const { code, findings } = cliJson(folder, '--check', '--verify');
  expect([code, findings[0]]).toMatchObject([1, { id: 'lost-edge', target: 'e2e-ci' }]);
});

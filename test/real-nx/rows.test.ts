import { writeWiring } from '../support/cli';
import { holdDirectWiring } from '../support/direct';
import { judge, judgeRestored } from '../support/judge';
import { LIFECYCLE } from '../support/plan';
import { MAIN_NX, nxGraph, nxWorkspace } from '../support/real-nx';
import { writeTree } from '../support/scratch';
import { inferring, ROWS } from './rows';

/** A link waits for its bound targets directly, and a user could have written that edge. */
const edgeFromLink = (target: string, edge: string) =>
  /^(test|build:\w+)$/.test(target) && edge in LIFECYCLE.bindings;

describe.each(ROWS)('$name', ({ nx = MAIN_NX, tree, lifecycle = LIFECYCLE }) => {
  test.each(nx)('is wired and unwired both ways in Nx %s', (version) => {
    const folder = nxWorkspace(version, { ...tree, 'lifecycle.json': lifecycle });
    const before = nxGraph(folder);
    holdDirectWiring(nxWorkspace(version, tree), before, lifecycle);

    expect(writeWiring(folder).status).toBe('fixed');
    const after = nxGraph(folder);
    expect(judge(before, after, lifecycle)).toEqual([]);
    for (const name of lifecycle.exclude ?? []) {
      const [had, has] = [before, after].map(({ projects }) => Object.keys(projects[name].targets));
      expect(has).toEqual(had);
    }

    writeTree(folder, { 'lifecycle.json': { stages: {}, bindings: {} } });
    writeWiring(folder);
    expect(judgeRestored(before, nxGraph(folder), edgeFromLink)).toEqual([]);
  });
});

test('a removal brings back the inferred edges that our list hid', () => {
  const folder = nxWorkspace('22', {
    ...inferring({ tsc: { command: 'tsc', dependsOn: ['setup'] } }),
    'lifecycle.json': LIFECYCLE,
  });
  const before = nxGraph(folder);
  writeWiring(folder);
  writeTree(folder, { 'lifecycle.json': { stages: {}, bindings: {} } });
  writeWiring(folder);
  expect(judgeRestored(before, nxGraph(folder))).toEqual([]);
});

test('an inferred target that no filter takes keeps the values of its glob', () => {
  const targetDefaults = {
    tsc: [{ filter: { projects: ['ui'] }, cache: false }],
    'ts*': { cache: true },
  };
  const folder = nxWorkspace('24', {
    ...inferring({ tsc: { command: 'tsc' } }, { targetDefaults }),
    'lifecycle.json': LIFECYCLE,
  });
  writeWiring(folder);
  expect(nxGraph(folder).projects.shop.targets.tsc).toMatchObject({ cache: true });
});

test.each([
  ["the user's default", { 'nx.json': { targetDefaults: { test: { cache: true } } } }],
  [
    'a real target',
    {
      'b/project.json': {
        targets: { test: { command: 'b', dependsOn: [] }, jest: { command: 'b' } },
      },
    },
  ],
])('a binding moves to a later stage, where %s has the name of its old one', (_, tree) => {
  const folder = nxWorkspace('22', {
    'a/project.json': { targets: { jest: { command: 'jest' } } },
    'lifecycle.json': { stages: { test: {} }, bindings: { jest: 'test' } },
    ...tree,
  });
  const before = nxGraph(folder);
  writeWiring(folder);
  const later = {
    stages: { test: {}, accept: { dependsOn: ['test'] } },
    bindings: { jest: 'accept' },
  };
  writeTree(folder, { 'lifecycle.json': later });
  writeWiring(folder);
  expect(judge(before, nxGraph(folder), later)).toEqual([]);
});

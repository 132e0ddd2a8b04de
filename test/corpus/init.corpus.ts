import { join } from 'node:path';
import { parse } from 'jsonc-parser';
import { cli, writeWiring } from '../support/cli';
import { orderFaults } from '../support/init-rule';
import { judge } from '../support/judge';
import { linkNx, type NxGraph, nxGraph } from '../support/real-nx';
import { git, readJson, readText, scratch, writeTree } from '../support/scratch';
import { bundles, graphWithoutPlugins, installFor } from './bundles';

const workspaces = bundles('workspaces');
const addedLines: number[] = [];

describe.each(workspaces)('$name', ({ files, folder: within, nx }) => {
  function checkout() {
    const top = scratch(files);
    git(top, 'init');
    git(top, 'add', '--all', '--force');
    return join(top, within);
  }

  let before: NxGraph;
  beforeAll(() => {
    before = graphWithoutPlugins(checkout(), nx);
  });

  function expectSameOrder(folder: string, after: NxGraph) {
    const lifecycle = readJson(folder, 'lifecycle.json');
    expect([...orderFaults(before, after), ...judge(before, after, lifecycle)]).toEqual([]);
    const buildsUpstream = Object.values(before.projects).some(({ targets }) =>
      targets.build?.dependsOn?.includes('^build'),
    );
    if (buildsUpstream) expect(lifecycle.bindings).toHaveProperty('build');
  }

  test('keeps its order where Nx is not installed', () => {
    const folder = checkout();
    expect(cli(folder, ['init']).code).toBe(0);
    const { findings } = writeWiring(folder);
    const lines = git(folder, 'diff', '--numstat').match(/^\d+/gm) ?? [];
    addedLines.push(lines.reduce((sum, count) => sum + Number(count), 0));

    expect(findings.map(({ id }) => id)).not.toContain('hidden-inferred-edges');
    expectSameOrder(folder, graphWithoutPlugins(folder, nx));
  });

  test.each(['direct', 'chain'])('keeps its order in the %s wiring, by what Nx says', (wiring) => {
    const folder = checkout();
    const nxJson = parse(readText(folder, 'nx.json'));
    writeTree(folder, {
      'nx.json': { ...nxJson, plugins: undefined, tasksRunnerOptions: undefined },
    });
    linkNx(folder, installFor(nx));
    expect(cli(folder, ['init', '--wiring', wiring, '--verify']).code).toBe(0);
    writeWiring(folder);
    expectSameOrder(folder, nxGraph(folder));
  });
});

test('the wiring adds a median of at most 20 lines', () => {
  expect(addedLines).toHaveLength(workspaces.length);
  expect(addedLines.toSorted((a, b) => a - b)[addedLines.length >> 1]).toBeLessThanOrEqual(20);
});

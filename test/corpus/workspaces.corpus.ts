import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'jsonc-parser';
import { cli, cliJson, writeWiring } from '../support/cli';
import { holdDirectWiring } from '../support/direct';
import { judge, type Lifecycle } from '../support/judge';
import { ALL_NX, linkNx, type NxGraph, nxGraph } from '../support/real-nx';
import { git, readJson, readText, scratch, writeTree } from '../support/scratch';
import { bundles } from './bundles';

const AROUND: Lifecycle = {
  stages: { make: { hooks: ['pre', 'run'], dependsOn: ['^make'] }, prove: { dependsOn: ['make'] } },
  bindings: { build: 'make:run', test: 'prove' },
};
const BEFORE: Lifecycle = {
  stages: { build: { hooks: ['pre'] } },
  bindings: { 'make-sources': 'build:pre' },
};

const NAMED: Lifecycle = {
  stages: {
    build: { hooks: ['pre', 'run', 'post'], dependsOn: ['^build'] },
    test: { dependsOn: ['build'] },
  },
  bindings: {
    'make-sources': 'build:pre',
    build: 'build:run',
    'make-map': 'build:post',
    test: 'test',
  },
};

function installFor(version: string) {
  const [major, minor] = version.split('.');
  const nearest = major === '22' ? major : `${major}.${minor}`;
  return [nearest, major].find((name) => ALL_NX.includes(name)) ?? '19';
}

describe.each(bundles('workspaces'))('$name', ({ files, folder: within, nx }) => {
  function checkout() {
    const top = scratch(files);
    git(top, 'init');
    return join(top, within);
  }

  /** The plugins' code is not in the bundle, so real Nx sees the files without them. */
  function graphOf(folder: string) {
    const text = readText(folder, 'nx.json');
    writeTree(folder, {
      'nx.json': { ...parse(text), plugins: undefined, tasksRunnerOptions: undefined },
    });
    linkNx(folder, installFor(nx));
    const graph = nxGraph(folder);
    rmSync(join(folder, 'node_modules'));
    writeTree(folder, { 'nx.json': text });
    return graph;
  }

  let before: NxGraph;
  beforeAll(() => {
    before = graphOf(checkout());
  });

  test('with stages around build and test is red, then green, and red with a new project', () => {
    const folder = checkout();
    writeTree(folder, { 'lifecycle.json': AROUND });
    expect(cli(folder, ['--check']).code).toBe(1);
    writeWiring(folder);
    expect(judge(before, graphOf(folder), AROUND)).toEqual([]);

    writeTree(folder, { 'latecomer/project.json': { name: 'latecomer' } });
    expect(cliJson(folder, '--check')).toMatchObject({
      code: 1,
      changedFiles: ['latecomer/project.json'],
    });
  });

  test('with a stage named build is wired, unless its default has an executor', () => {
    const folder = checkout();
    writeTree(folder, { 'lifecycle.json': BEFORE });
    if (parse(readText(folder, 'nx.json')).targetDefaults?.build?.executor) {
      expect(cliJson(folder)).toMatchObject({ code: 2, findings: [{ id: 'stage-collision' }] });
    } else {
      writeWiring(folder);
      expect(judge(before, graphOf(folder), BEFORE)).toEqual([]);
    }
  });

  test('with direct stages named build and test holds the order, and gives the graph back', () => {
    holdDirectWiring(checkout(), before, NAMED, undefined, graphOf);
  });

  test('gets a lifecycle from init that holds', () => {
    const folder = checkout();
    expect(cli(folder, ['init']).code).toBe(0);
    const lifecycle = readJson(folder, 'lifecycle.json');
    expect(lifecycle.bindings).toHaveProperty('build');
    writeWiring(folder);
    expect(judge(before, graphOf(folder), lifecycle)).toEqual([]);
  });
});

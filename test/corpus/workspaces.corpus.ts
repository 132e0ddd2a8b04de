import { join } from 'node:path';
import { parse } from 'jsonc-parser';
import { cli, cliJson, writeWiring } from '../support/cli';
import { holdDirectWiring } from '../support/direct';
import { judge, type Lifecycle } from '../support/judge';
import type { NxGraph } from '../support/real-nx';
import { git, readText, scratch, writeTree } from '../support/scratch';
import { bundles, graphWithoutPlugins } from './bundles';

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

describe.each(bundles('workspaces'))('$name', ({ files, folder: within, nx }) => {
  function checkout() {
    const top = scratch(files);
    git(top, 'init');
    return join(top, within);
  }

  const graphOf = (folder: string) => graphWithoutPlugins(folder, nx);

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
});

import { writeWiring } from '../support/cli';
import { judge, judgeRestored } from '../support/judge';
import { LIFECYCLE } from '../support/plan';
import { nxGraph, nxWorkspace } from '../support/real-nx';
import { readJson, writeTree } from '../support/scratch';

test('the judge sees each kind of fault', () => {
  const targets = {
    tsc: { command: 'tsc', cache: true },
    jest: { command: 'jest', dependsOn: ['tsc'] },
  };
  const folder = nxWorkspace('22', { 'lifecycle.json': LIFECYCLE, 'a/project.json': { targets } });
  const before = nxGraph(folder);
  writeWiring(folder);
  const wired = readJson(folder, 'a/project.json').targets;
  writeTree(folder, {
    'a/project.json': {
      targets: {
        ...wired,
        tsc: { command: 'tsc', dependsOn: [] },
        jest: { command: 'jest', dependsOn: ['test:_', 'test'] },
        codegen: { command: 'gen' },
      },
    },
  });
  const after = nxGraph(folder);

  expect(judge(before, after, LIFECYCLE)).toEqual([
    expect.stringMatching(/^a:tsc was .*"cache":true/),
    'a:jest lost the edges tsc',
    'a:codegen is a new real target',
    expect.stringMatching(/^a cycle holds up/),
    'a tsc does not wait for a build:_,a build:pre,a codegen',
  ]);
  expect(judgeRestored(before, after)).toContain('a:build:_ keeps the edges ^build');
});

import fc from 'fast-check';
import { diskFiles } from '../../src/files/disk';
import { Folder } from '../../src/files/folder';
import { targetNames } from '../../src/workspace/project';
import { resolveTarget } from '../../src/workspace/target';
import { readWorkspace } from '../../src/workspace/workspace';
import { writeWiring } from '../support/cli';
import { holdDirectWiring } from '../support/direct';
import { judge, judgeRestored } from '../support/judge';
import { randomWorkspace } from '../support/random-workspace';
import { ALL_NX, type NxGraph, nxGraph, nxWorkspace, versionOf } from '../support/real-nx';
import { runs } from '../support/runs';
import { writeTree } from '../support/scratch';

const { seed, numRuns } = runs(1);
const PROJECTS = 40;

/** Where our model of Nx's merging and Nx itself disagree. */
function disagreements(folder: string, graph: NxGraph) {
  const { projects, defaults } = readWorkspace(new Folder(diskFiles(folder), ''));
  const plain = (list: readonly unknown[] = []) => JSON.stringify(list.filter((e) => e !== '...'));
  return projects.flatMap((project) =>
    targetNames(project).flatMap((name) => {
      const ours = resolveTarget(project, name, defaults);
      const theirs = graph.projects[project.name].targets[name];
      const [expected, actual] = [
        `${theirs !== undefined && theirs.executor !== 'nx:noop'} ${plain(theirs?.dependsOn)}`,
        `${ours?.real} ${plain(ours?.dependsOn)}`,
      ];
      return expected === actual ? [] : [`${project.name}:${name} is ${expected}, not ${actual}`];
    }),
  );
}

/** A stage with no hooks waits for its targets directly, and a user could have written that edge. */
const edgeFromStage = (target: string, edge: string) =>
  target === 'test' && /jest|mocha/.test(edge);

describe.each(ALL_NX)('Nx %s', (nx) => {
  const release = parseFloat(versionOf(nx));
  const samples = fc.sample(randomWorkspace(release, PROJECTS), {
    seed: seed * 100 + ALL_NX.indexOf(nx),
    numRuns,
    unbiased: true,
  });

  test.each(samples.map((sample, index) => ({ ...sample, index })))(
    'keeps the promise in random workspace $index, as a lifecycle comes, changes and goes',
    ({ tree, lifecycle, later, index }) => {
      const folder = nxWorkspace(nx, { ...tree, 'lifecycle.json': lifecycle });
      const before = nxGraph(folder);
      expect(disagreements(folder, before)).toEqual([]);
      // Every other workspace gives its first stage a target.
      const { build } = lifecycle.stages;
      const stages = {
        ...lifecycle.stages,
        build: { ...build, target: (index + ALL_NX.indexOf(nx)) % 2 ? 'all' : undefined },
      };
      // No target is inferred here. Asked, an Nx before 21.5 would refuse some of these for a false cycle.
      holdDirectWiring(
        nxWorkspace(nx, tree),
        before,
        { ...lifecycle, stages },
        later,
        nxGraph,
        '--no-verify',
      );

      writeWiring(folder, '--no-verify');
      expect(judge(before, nxGraph(folder), lifecycle)).toEqual([]);

      writeTree(folder, { 'lifecycle.json': later });
      writeWiring(folder, '--no-verify');
      expect(judge(before, nxGraph(folder), later)).toEqual([]);

      writeTree(folder, { 'lifecycle.json': { stages: {}, bindings: {} } });
      writeWiring(folder, '--no-verify');
      expect(judgeRestored(before, nxGraph(folder), edgeFromStage)).toEqual([]);
    },
  );
});

// Holds the direct wiring against the chain, through Nx's own task graph.
import { join } from 'node:path';
import fc from 'fast-check';
import { diskFiles } from '../../src/files/disk';
import { Folder } from '../../src/files/folder';
import { loadInputs } from '../../src/inputs/load-inputs';
import { runRules } from '../../src/plan/plan-workspace';
import { createContext } from '../../src/plan/rule-context';
import { targetNames } from '../../src/workspace/project';
import { resolveTarget } from '../../src/workspace/target';
import { run } from '../support/cli';
import { installOf, nxEnv } from '../support/real-nx';
import { runs } from '../support/runs';
import { readJson, scratch, writeTree } from '../support/scratch';

const STAGES = ['s0', 's1', 's2', 's3'];
const BOUND = ['a', 'b', 'c', 'd', 'e', 'f'];
const REAL = [...BOUND, 'setup'];
const PROJECTS = ['p0', 'p1', 'p2', 'p3', 'p4', 'p5'];

const rarely = fc.nat(3).map((roll) => roll === 0);
const stage = (index: number) => {
  const earlier = STAGES.slice(0, index);
  const entries = [...earlier, ...STAGES.map((name) => `^${name}`), 'setup', '^setup'];
  return fc.record({
    hooks: fc.constantFrom(undefined, ['x'], ['x', 'y'], ['x', 'y', 'z']),
    dependsOn: fc.subarray(entries, { maxLength: 3 }),
    hasTarget: rarely,
  });
};
const project = (index: number) =>
  fc.record({
    targets: fc.subarray(REAL),
    overrides: fc.subarray(BOUND, { maxLength: 1 }),
    dependencies: fc.subarray(PROJECTS.slice(0, index), { maxLength: Math.min(index, 2) }),
  });
const sample = fc.record({
  stages: fc.tuple(...STAGES.map((_, index) => stage(index))),
  bindings: fc.tuple(...BOUND.map(() => fc.nat(11))),
  projects: fc.tuple(...PROJECTS.map((_, index) => project(index))),
  requested: fc.constantFrom(...BOUND),
});
type Sample = typeof sample extends fc.Arbitrary<infer T> ? T : never;

function lifecycleOf({ stages, bindings }: Sample, wiring: string, allTargets: boolean) {
  const hooks = stages.flatMap(
    ({ hooks }, i) => hooks?.map((hook) => `s${i}:${hook}`) ?? [`s${i}`],
  );
  const entries = stages.map(({ hasTarget, ...values }, i) => {
    const target = wiring === 'direct' && (hasTarget || allTargets) ? `all${i}` : undefined;
    return [`s${i}`, { ...values, target }];
  });
  return {
    wiring,
    stages: Object.fromEntries(entries),
    bindings: Object.fromEntries(BOUND.map((name, i) => [name, hooks[bindings[i] % hooks.length]])),
  };
}

/** The projects as the planner leaves them. A stage that needs a target gets one, as its error says. */
function wiredProjects(folder: string, one: Sample, wiring: string, allTargets = false) {
  writeTree(folder, { 'lifecycle.json': lifecycleOf(one, wiring, allTargets) });
  const inputs = loadInputs(new Folder(diskFiles(folder), ''), {});
  const problems = inputs.lifecycle.problems.map(({ message }) => message);
  if (
    !allTargets &&
    problems.length > 0 &&
    problems.every((text) => text.includes('Add a `target`'))
  ) {
    return wiredProjects(folder, one, wiring, true);
  }
  expect(problems).toEqual([]);
  const { defaults, projects } = runRules(createContext(inputs)).value;
  return Object.fromEntries(
    projects.map((project, index) => {
      const targets = targetNames(project).map((name) => [
        name,
        { executor: 'nx:noop', dependsOn: resolveTarget(project, name, defaults)?.dependsOn },
      ]);
      const { dependencies } = one.projects[index];
      return [project.name, { targets: Object.fromEntries(targets), dependencies }];
    }),
  );
}

type Tasks = Record<string, string[]>;

/** Each real task that runs, and each pair of them that is ordered. */
function factsOf(tasks: Tasks) {
  const isReal = (id: string) => REAL.includes(id.split(':')[1]);
  return Object.keys(tasks)
    .filter(isReal)
    .flatMap((id) => {
      const earlier = new Set(tasks[id]);
      for (const next of earlier) for (const further of tasks[next]) earlier.add(further);
      return [id, ...[...earlier].filter(isReal).map((other) => `${id} after ${other}`)];
    });
}

const samples = fc.sample(sample, { ...runs(200), unbiased: true });
let requests: object[];

beforeAll(() => {
  const folder = scratch({ 'nx.json': {} });
  requests = samples.flatMap((one) => {
    for (const [index, { targets, overrides }] of one.projects.entries()) {
      const entries = targets.map((name) => [
        name,
        { command: 'x', dependsOn: overrides.includes(name) ? [] : undefined },
      ]);
      writeTree(folder, { [`p${index}/project.json`]: { targets: Object.fromEntries(entries) } });
    }
    const both = ['chain', 'direct'].map((wiring) => wiredProjects(folder, one, wiring));
    return [BOUND, [one.requested]].flatMap((targets) =>
      both.map((projects) => ({ projects, targets })),
    );
  });
});

test.each(['21', '22.0', '22', '23', '24'])(
  'on Nx %s the direct wiring loses no task and no order of the chain',
  (nx) => {
    const out = scratch({ 'graphs.json': JSON.stringify(requests) });
    const args = [join(__dirname, '../support/print-task-graphs.cjs'), join(out, 'graphs.json')];
    expect(run(installOf(nx), process.execPath, args, nxEnv())).toMatchObject({ code: 0 });
    const graphs: Tasks[] = readJson(out, 'graphs.json');

    let ordered = 0;
    for (let index = 0; index < graphs.length; index += 2) {
      const [chain, direct] = [factsOf(graphs[index]), new Set(factsOf(graphs[index + 1]))];
      const lost = chain.filter((fact) => !direct.has(fact));
      const cyclic = [...direct].filter((fact) => /^(\S+) after \1$/.test(fact));
      if (lost.length + cyclic.length > 0) {
        throw new Error(JSON.stringify({ lost, cyclic, sample: samples[index >> 2] }));
      }
      ordered += chain.filter((fact) => fact.includes(' after ')).length;
    }
    expect(ordered).toBeGreaterThan(samples.length * 10);
  },
);

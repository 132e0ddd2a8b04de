// Holds the wiring against one with an edge to every earlier target, through Nx's own task graph.
import { join } from 'node:path';
import fc from 'fast-check';
import { loadWorkspace, planWorkspace } from '../../src/plan/plan-workspace';
import { targetNames } from '../../src/workspace/project';
import { resolveTarget } from '../../src/workspace/target';
import { run } from '../support/cli';
import { memoryFiles } from '../support/memory-files';
import { installOf, nxEnv } from '../support/real-nx';
import { runs } from '../support/runs';
import { readJson, scratch } from '../support/scratch';

const BOUND = ['a', 'b', 'c', 'd', 'e'];
const HOOKS = ['s0:x', 's0:y', 's0:z', 's1:x', 's1:y', 's2'];
const STAGES = fc.record({
  s0: fc.constant({ hooks: ['x', 'y', 'z'], dependsOn: ['^s0'] }),
  s1: fc
    .constantFrom(['s0'], ['^s0'], [])
    .map((more) => ({ hooks: ['x', 'y'], dependsOn: [...more, '^s1'] })),
  s2: fc.subarray(['s0', 's1', '^s0', '^s1']).map((dependsOn) => ({ dependsOn })),
});

// Most projects have `b`, as most have a build. A list of its own names some targets of the project.
const project = fc.record({
  names: fc
    .tuple(fc.subarray(BOUND), fc.nat(5))
    .map(([names, roll]) => [...new Set(roll ? [...names, 'b'] : names)]),
  overridden: fc.subarray(BOUND, { maxLength: 1 }),
  list: fc.subarray([...BOUND, '^b'], { maxLength: 2 }),
});
const sample = fc.record({
  stages: STAGES,
  hooks: fc.tuple(...BOUND.map(() => fc.constantFrom(...HOOKS))),
  projects: fc.tuple(project, project, project, project),
});
type Sample = typeof sample extends fc.Arbitrary<infer T> ? T : never;
type Texts = Record<string, string>;
type Lists = Record<string, unknown[]>;

function projectFile({ hooks, projects }: Sample, index: number): Texts {
  const { names, overridden, list } = projects[index];
  const rank = (name: string) => HOOKS.indexOf(hooks[BOUND.indexOf(name.replace('^', ''))]);
  // No edge of the user's goes against the order, which would be a cycle. Only s0 and s1 go upstream.
  const listOf = (name: string) => list.filter((entry) => rank(entry) < rank(name));
  const targets = names.map((name) => [
    name,
    { command: 'x', dependsOn: overridden.includes(name) ? listOf(name) : undefined },
  ]);
  return { [`p${index}/project.json`]: JSON.stringify({ targets: Object.fromEntries(targets) }) };
}

/** Each project's lists: as the files give them, and as the user's own with every need added. */
function listsIn(texts: Texts): [Lists[], Lists[]] {
  const { workspace, own, requirements } = loadWorkspace(memoryFiles(texts), {}).context;
  const read = ({ projects, defaults }: typeof own, more: (name: string) => readonly unknown[]) =>
    projects.map((one) =>
      Object.fromEntries(
        targetNames(one).map((name) => [
          name,
          [...(resolveTarget(one, name, defaults)?.dependsOn ?? []), ...more(name)],
        ]),
      ),
    );
  return [read(workspace, () => []), read(own, (name) => requirements.get(name).needs)];
}

/** Imports are in no file, so the order has to hold along any path. This has each path of three. */
function everyPath(lists: Lists[]) {
  const paths = lists.flatMap((top) =>
    lists.flatMap((middle) => lists.map((end) => [top, middle, end])),
  );
  const projects = paths.flatMap((path, index) =>
    path.map((targets, depth) => [
      `n${index}-${depth}`,
      {
        targets: Object.fromEntries(
          Object.entries(targets).map(([name, dependsOn]) => [
            name,
            { executor: 'nx:noop', dependsOn },
          ]),
        ),
        dependencies: depth < 2 ? [`n${index}-${depth + 1}`] : [],
      },
    ]),
  );
  return { projects: Object.fromEntries(projects), targets: BOUND };
}

function orderOf(tasks: Record<string, string[]>) {
  return Object.keys(tasks)
    .sort()
    .flatMap((id) => {
      const earlier = new Set(tasks[id]);
      for (const next of earlier) for (const further of tasks[next]) earlier.add(further);
      return [...earlier].sort().map((other) => `${id} after ${other}`);
    });
}

const samples = fc.sample(sample, { ...runs(40), unbiased: true });
let cases: { one: Sample; isRed: boolean; leftOut: number; requests: object[] }[];

beforeAll(() => {
  cases = samples
    .map((one) => {
      const bindings = Object.fromEntries(BOUND.map((name, index) => [name, one.hooks[index]]));
      const texts: Texts = Object.assign(
        {
          'nx.json': '{}',
          'package.json': JSON.stringify({ devDependencies: { nx: '22.7.0' } }),
          'lifecycle.json': JSON.stringify({ wiring: 'direct', stages: one.stages, bindings }),
        },
        ...[0, 1, 2].map((index) => projectFile(one, index)),
      );
      const { status, changes } = planWorkspace(memoryFiles(texts));
      if (status === 'error') return undefined;
      for (const { path, after } of changes) texts[path] = after;
      const grown = { ...texts, ...projectFile(one, 3) };
      const [written, all] = listsIn(texts);
      const count = (lists: Lists[]) =>
        lists.flatMap((targets) => Object.values(targets).flat()).length;
      return {
        one,
        isRed: planWorkspace(memoryFiles(grown)).status !== 'in-sync',
        leftOut: count(all) - count(written),
        requests: [written, all, ...listsIn(grown)].map(everyPath),
      };
    })
    .filter(Boolean);
});

test('the samples leave edges out, and a new project turns some red and leaves some green', () => {
  const share = (test: (one: (typeof cases)[0]) => boolean) =>
    cases.filter(test).length / samples.length;
  expect(share(({ leftOut }) => leftOut > 0)).toBeGreaterThan(0.4);
  expect(share(({ isRed }) => isRed)).toBeGreaterThan(0.1);
  expect(share(({ isRed }) => !isRed)).toBeGreaterThan(0.1);
});

test.each(['21', '22', '23', '24'])(
  'on Nx %s the order is that of all edges, and the check is red exactly when a new project ends that',
  (nx) => {
    const out = scratch({
      'graphs.json': JSON.stringify(cases.flatMap(({ requests }) => requests)),
    });
    const args = [join(__dirname, '../support/print-task-graphs.cjs'), join(out, 'graphs.json')];
    expect(run(installOf(nx), process.execPath, args, nxEnv())).toMatchObject({ code: 0 });
    const graphs = readJson(out, 'graphs.json');

    const faults = cases.flatMap(({ one, isRed }, index) => {
      const [written, all, grown, allGrown] = graphs.slice(index * 4, index * 4 + 4).map(orderOf);
      const kept = new Set(grown);
      const lost = allGrown.find((fact) => !kept.has(fact));
      const fault =
        written.join() !== all.join()
          ? 'another order'
          : isRed !== (lost !== undefined) && `red: ${isRed}, lost: ${lost}`;
      return fault ? `${fault} in ${JSON.stringify(one)}` : [];
    });
    expect(faults).toEqual([]);
  },
);

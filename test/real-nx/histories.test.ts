// Plays a workspace's life, with a write after each step. For a longer search:
// PROPERTY_RUNS=200 npx jest histories
import { spawnSync } from 'node:child_process';
import { isDeepStrictEqual } from 'node:util';
import fc from 'fast-check';
import { parse } from 'jsonc-parser';
import { planWorkspace } from '../../src/plan/plan-workspace';
import type { Graph } from '../../src/workspace/graph';
import {
  bind,
  EDITS,
  firstWorkspace,
  hasPlugin,
  NAMES,
  nxOf,
  type Pick,
  type Values,
} from '../support/history';
import { reachedFrom } from '../support/init-rule';
import { judge, newTargets } from '../support/judge';
import { memoryFiles } from '../support/memory-files';
import { type NxGraph, nxGraphs, PLUGIN_FILES } from '../support/real-nx';
import { runs } from '../support/runs';
import { scratch } from '../support/scratch';

const STEPS = 10;
const { seed, numRuns } = runs(6);

type Texts = Record<string, string>;

const map = <A, B>(object: Record<string, A>, change: (value: A, key: string) => B) =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value, key)]));
const textsOf = (files: Values): Texts =>
  map(files, (value) => `${JSON.stringify(value, null, 2)}\n`);
const valuesOf = (texts: Texts): Values => map(texts, (text) => parse(text));

/** What the tests' plugin infers, as Nx would tell the planner. Nx itself is only the judge here. */
function answerFor(files: Values): Graph | undefined {
  if (!hasPlugin(files)) return undefined;
  const projects = Object.keys(files)
    .filter((path) => path.endsWith('infer.json'))
    .map((path) => ({
      name: path.split('/')[1],
      root: path.replace('/infer.json', ''),
      tags: [],
      dependencies: [],
      targets: Object.entries<Values>(files[path].targets).map(([name, { dependsOn = [] }]) => ({
        name,
        dependsOn,
        continuous: false,
        hashesDirectOutputs: false,
        inferred: { executor: 'nx:run-commands', dependsOn },
      })),
    }));
  return { projects, tasks: [] };
}

function applyPlan(texts: Texts, graph?: Graph): Texts {
  const { status, findings, changes } = planWorkspace(memoryFiles(texts), { graph });
  expect(status === 'error' ? `${findings[0].message}\n${texts[findings[0].file]}` : '').toBe('');
  return { ...texts, ...Object.fromEntries(changes.map(({ path, after }) => [path, after])) };
}

/** Writes as `--verify` does, and holds that both kinds of check then pass. */
function write(files: Values): Values {
  const graph = answerFor(files);
  const texts = applyPlan(textsOf(files), graph);
  for (const options of [{}, { graph }]) {
    const { findings } = planWorkspace(memoryFiles(texts), options);
    expect(findings.filter(({ severity }) => severity === 'error')).toEqual([]);
  }
  return valuesOf(texts);
}

/** Two branches each bind a target and write. Git merges the files, and the user the lifecycle. */
function merge(pick: Pick, own: Values, wired: Values): Values {
  const unbound = NAMES.filter((name) => !own['lifecycle.json'].bindings[name]);
  const edits = unbound.slice(0, 2).map((name) => bind(pick, [name]));
  if (edits.length < 2) return wired;
  const [ours, theirs] = edits.map((edit) => {
    const branch = structuredClone(wired);
    edit(branch);
    return textsOf(write(branch));
  });
  for (const edit of edits) edit(own);
  const merged = map(textsOf(wired), (base, path) => {
    if (path === 'lifecycle.json') return textsOf(own)[path];
    if (ours[path] === base || theirs[path] === base)
      return ours[path] === base ? theirs[path] : ours[path];
    const cwd = scratch({ base, ours: ours[path], theirs: theirs[path] });
    return spawnSync('git', ['merge-file', '-p', 'ours', 'base', 'theirs'], {
      cwd,
      encoding: 'utf8',
    }).stdout;
  });
  return valuesOf(applyPlan(merged));
}

/** The chain writes what `nx-lifecycle` does, so it can't note that it created an empty `targets` or list. */
function withoutEmpties(files: Values) {
  const isEmpty = (key: string, value: unknown) =>
    ['targets', 'dependsOn'].includes(key) && Object.keys(value).length === 0;
  return JSON.parse(
    JSON.stringify(files, (key, value) => (isEmpty(key, value) ? undefined : value)),
  );
}

interface Step {
  story: string;
  own: Values;
  wired: Values;
  once: Values;
}

function play(history: number): Step[] {
  const rolls = fc.sample(fc.nat(), {
    seed: seed * 10_000 + history,
    numRuns: 5000,
    unbiased: true,
  });
  const pick: Pick = (choices) => choices[rolls.pop() % choices.length];
  const own = firstWorkspace(pick, history);
  let wired = write(own);
  let story = `history ${history}`;
  let wasChain = false;
  const steps: Step[] = [];
  while (steps.length < STEPS) {
    const name = pick([...Object.keys(EDITS), 'merge']);
    const edit = EDITS[name]?.(pick, own, wired);
    if (name !== 'merge' && !edit) continue;
    story += `, ${name}`;
    const before = JSON.stringify(wired);
    try {
      if (edit) for (const files of [own, wired]) edit(files);
      else wired = merge(pick, own, wired);
      wired = write(wired);
      wasChain ||= own['lifecycle.json'].wiring === 'chain';
      const lifecycle = {
        'lifecycle.json': { ...own['lifecycle.json'], stages: {}, bindings: {} },
      };
      const emptied = valuesOf(applyPlan(textsOf({ ...wired, ...lifecycle })));
      const comparable = wasChain ? withoutEmpties : (files: Values) => files;
      expect(comparable(emptied)).toEqual(comparable({ ...own, ...lifecycle }));
      steps.push({
        story,
        own: structuredClone(own),
        wired: structuredClone(wired),
        once: write(own),
      });
    } catch (error) {
      throw new Error(`${story}\n${error.message}\nfrom ${before}\nto ${JSON.stringify(wired)}`, {
        cause: error,
      });
    }
  }
  return steps;
}

/** Which real tasks each one waits for, however far. */
function orderOf(graph: NxGraph, isCounted: (task: string) => boolean) {
  const tasks = Object.keys(graph.tasks).filter(isCounted).sort();
  return tasks.map((task) => `${task}: ${[...reachedFrom(graph, task)].filter(isCounted).sort()}`);
}

const histories = Array.from({ length: numRuns }, (_, history) => history);
const played: Step[] = [];

test.each(histories)("history %i gives the user's own files back after each step", (history) => {
  played.push(...play(history));
});

describe.each(['20', '22', '24'])('on Nx %s', (nx) => {
  test.each([true, false])(
    "a history ends as the user's edits do when wired once (plugin: %s)",
    (plugin) => {
      const steps = played.filter(({ own }) => nxOf(own) === nx && hasPlugin(own) === plugin);
      const support = map(PLUGIN_FILES, (content) =>
        Buffer.isBuffer(content) ? String(content) : '{}',
      );
      const all = steps.flatMap(({ own, wired, once }) => [own, wired, once]);
      const graphs = nxGraphs(
        nx,
        all.map((files) => ({ ...support, ...textsOf(files) })),
      );
      expect(graphs.length).toBeGreaterThan(0);

      const faults = steps.flatMap(({ story, own, wired }, index) => {
        const [before, lived, fresh] = graphs.slice(index * 3);
        const lifecycle = own['lifecycle.json'];
        const isUsers = (task: string) => task in before.tasks;
        const [order, freshOrder] = [lived, fresh].map((graph) => orderOf(graph, isUsers));
        const found = [
          ...judge(before, lived, lifecycle),
          ...(lifecycle.wiring === 'direct'
            ? newTargets(before, lived, lifecycle).map(({ id }) => `${id} is new`)
            : []),
          ...order.flatMap((line, at) =>
            isDeepStrictEqual(line, freshOrder[at]) ? [] : `${line} | once: ${freshOrder[at]}`,
          ),
        ];
        return found.length > 0
          ? `${story}\n${found.slice(0, 3).join('\n')}\n${JSON.stringify(wired)}`
          : [];
      });
      expect(
        faults.slice(0, 2).join('\n\n') + (faults[0] ? `\n${faults.length} steps fail` : ''),
      ).toBe('');
    },
    1_800_000,
  );
});

import type { JsonObject } from '../jsonc/value';
import { targetOf, type Wiring } from '../lifecycle/stage';
import { createContext } from '../plan/rule-context';
import { KnownNames } from '../plan/warnings/known-names';
import type { Graph } from '../workspace/graph';
import { dependsOnOf } from '../workspace/layer';
import { scriptsOrderedByLerna } from '../workspace/lerna';
import { isUsuallyInferred } from '../workspace/plugins';
import type { Workspace } from '../workspace/workspace';
import { type Draft, lifecycleOf, type Names } from './draft';
import { patternFor, rootTargetsThatCallNx } from './exclude';
import { type ProjectTasks, takeInventory } from './inventory';
import { growOrder, needsOf } from './order';
import { type Candidates, findCandidates, type StatedEdge } from './targets';
import { lifecycleIn, Trial } from './trial';
import { UsualOrder } from './usual-order';

const EMPTY = { stages: {}, bindings: {} };

/** A target that lacks an edge which most targets of its name have. The wiring will add it. */
export interface ChangedTarget {
  readonly project: string;
  readonly target: string;
  readonly gains: readonly string[];
}

export interface ProposedLifecycle {
  readonly lifecycle: JsonObject;
  readonly changedTargets: readonly ChangedTarget[];
  readonly changedFiles: readonly string[];
  /** The entries of `exclude`, by the reason. */
  readonly excluded: Readonly<Record<'callsNx' | 'hasNoFile' | 'ownOrder', readonly string[]>>;
  /** The root project's targets that start Nx, if it is excluded for them. */
  readonly callingNx: readonly string[];
  /** The stage to bind a generator to. */
  readonly generate: string | undefined;
  /** The bound scripts that only Lerna has ordered so far. */
  readonly orderedByLerna: readonly string[];
  /** The targets that are left unbound only because there are too many. */
  readonly overLimit: readonly string[];
  /** Edges that many targets have, but that the lifecycle does not state. */
  readonly leftOut: readonly StatedEdge[];
}

/** A lifecycle for the order that the workspace has. `graph` is given where Nx was asked. */
export function proposeLifecycle(
  workspace: Workspace,
  wiring: Wiring,
  graph?: Graph,
): ProposedLifecycle {
  const inventory = takeInventory(workspace, graph);
  const projects = [
    ...workspace.projects,
    ...inventory.flatMap(({ project, hasFiles }) => (hasFiles ? [] : project)),
  ];
  const meter = workspace.budget.meterFor(workspace.nxJson.document.path);
  const pattern = (root: string): string => patternFor(root, projects, meter);
  const patternsOf = (all: readonly ProjectTasks[]): string[] =>
    all.map(({ project }) => pattern(project.root));
  const ordered = namesOrderedBy(workspace);
  // The plain check would fail on a binding whose target only Nx can know of, as `unused-binding`.
  const known = new KnownNames(
    createContext({ workspace, lifecycle: lifecycleIn(workspace, EMPTY) }),
  );
  const isKnownWithoutNx = (name: string): boolean =>
    known.mayHideTarget(name) || known.hasTarget(name);
  const survey = (outside: readonly ProjectTasks[]): [UsualOrder, Candidates] => {
    const usual = new UsualOrder(
      inventory.filter((one) => !outside.includes(one)),
      workspace.budget,
    );
    const found = findCandidates(usual, workspace.defaults, ordered);
    return [usual, { ...found, targets: found.targets.filter(isKnownWithoutNx) }];
  };
  // The chain needs stubs in each project.
  const hasNoFile = inventory.filter(({ hasFiles }) => !hasFiles && wiring === 'chain');
  const withRoot = survey(hasNoFile);
  const callingNx = inventory
    .flatMap(rootTargetsThatCallNx)
    .filter((name) => withRoot[1].targets.includes(name));
  const callsNx = inventory.filter(({ project }) => project.root === '' && callingNx.length > 0);
  const outside = [...callsNx, ...hasNoFile];
  const [usual, candidates] = callsNx.length > 0 ? survey(outside) : withRoot;

  const trial = new Trial(workspace, graph, inventory);
  const names: Names = {
    isFree: freeNames(workspace, inventory, graph),
    placeOf: (target) => trial.placeOf(target),
  };
  const { draft, changedFiles } = growOrder(
    { workspace, usual, trial, names, patternFor: pattern },
    {
      wiring,
      build: candidates.build,
      exclude: patternsOf(outside),
      order: new Map(),
      specs: specPatterns(inventory),
    },
    candidates,
  );

  const needs = needsOf(workspace, draft, names);
  const ownOrder = draft.exclude.slice(outside.length);
  return {
    lifecycle: lifecycleOf(draft, names),
    changedTargets: changedTargets(needs, usual, (root) => !ownOrder.includes(pattern(root))),
    changedFiles,
    excluded: { callsNx: patternsOf(callsNx), hasNoFile: patternsOf(hasNoFile), ownOrder },
    callingNx,
    generate: draft.generate?.stage,
    orderedByLerna: scriptsOrderedByLerna(workspace).filter((name) =>
      needs.get(name)?.includes(`^${name}`),
    ),
    overLimit: candidates.overLimit,
    leftOut: candidates.edges.filter(({ target, entry }) => !needs.get(target)?.includes(entry)),
  };
}

/** Each key of `targetDefaults` that has edges, and the targets that those edges name. */
function namesOrderedBy({ defaults }: Workspace): string[] {
  const names = defaults.keys().flatMap((key) => {
    const list = defaults.entries(key).flatMap(({ config }) => dependsOnOf(config) ?? []);
    return list.length > 0 ? [key, ...list.flatMap((entry) => targetOf(entry) ?? [])] : [];
  });
  return [...new Set(names)];
}

function specPatterns(inventory: readonly ProjectTasks[]): Draft['specs'] {
  const patterns = new Map<string, string[]>();
  for (const { splitFrom } of inventory.flatMap(({ tasks }) => [...tasks.values()])) {
    if (splitFrom === undefined) continue;
    const { target, prefix } = splitFrom;
    patterns.set(target, [...new Set(patterns.get(target)).add(`${prefix}*`)]);
  }
  return patterns;
}

function freeNames(
  { defaults, nxJson }: Workspace,
  inventory: readonly ProjectTasks[],
  graph: Graph | undefined,
): Names['isFree'] {
  const used = inventory.flatMap(({ tasks }) =>
    [...tasks.values()].flatMap(({ name, edges }) => [name, ...edges.map(({ target }) => target)]),
  );
  const taken = new Set([...used, ...defaults.keys()]);
  return (name) =>
    ['', ':_', ':pre', ':run', ':post'].every((hook) => !taken.has(name + hook)) &&
    (graph !== undefined || !isUsuallyInferred(nxJson, name));
}

function changedTargets(
  needs: ReadonlyMap<string, readonly string[]>,
  usual: UsualOrder,
  isWired: (root: string) => boolean,
): ChangedTarget[] {
  return [...needs].flatMap(([target, entries]) => {
    const gains = new Map<string, string[]>();
    for (const entry of entries) {
      for (const { owner } of usual.lacking(target, entry)) {
        const { name, root } = owner.project;
        if (isWired(root)) gains.set(name, [...(gains.get(name) ?? []), entry]);
      }
    }
    return [...gains].map(([project, all]) => ({ project, target, gains: all }));
  });
}

import type { JsonObject } from '../jsonc/value';
import type { Wiring } from '../lifecycle/stage';
import type { Graph } from '../workspace/graph';
import { isUsuallyInferred } from '../workspace/plugins';
import type { Workspace } from '../workspace/workspace';
import { lifecycleOf, type Names } from './draft';
import { isRootThatCallsNx, patternFor } from './exclude';
import { type ProjectTasks, takeInventory } from './inventory';
import { growOrder, needsOf } from './order';
import { chooseTargets, type StatedEdge } from './targets';
import { Trial } from './trial';
import { UsualOrder } from './usual-order';

/** A target that lacks what most of its name wait for, until the wiring is written. */
export interface ChangedTarget {
  readonly project: string;
  readonly target: string;
  readonly gains: readonly string[];
}

export interface Proposal {
  readonly lifecycle: JsonObject;
  readonly changedTargets: readonly ChangedTarget[];
  readonly changedFiles: readonly string[];
  /** The entries of `exclude`, by the reason. */
  readonly excluded: Readonly<Record<'callsNx' | 'hasNoFile' | 'ownOrder', readonly string[]>>;
  /** Edges that many targets have, but that the lifecycle does not state. */
  readonly leftOut: readonly StatedEdge[];
}

/** A lifecycle for the order that the workspace has. `graph` is given where Nx was asked. */
export function proposeLifecycle(workspace: Workspace, wiring: Wiring, graph?: Graph): Proposal {
  const inventory = takeInventory(workspace, graph);
  const projects = [
    ...workspace.projects,
    ...inventory.flatMap(({ project, hasFiles }) => (hasFiles ? [] : project)),
  ];
  const meter = workspace.budget.meterFor(workspace.nxJson.document.path);
  const pattern = (root: string): string => patternFor(root, projects, meter);
  const patternsOf = (all: readonly ProjectTasks[]): string[] =>
    all.map(({ project }) => pattern(project.root));
  const callsNx = inventory.filter(isRootThatCallsNx);
  // The chain needs stubs in each project.
  const hasNoFile = inventory.filter(({ hasFiles }) => !hasFiles && wiring === 'chain');
  const outside = [...callsNx, ...hasNoFile];

  const usual = new UsualOrder(inventory.filter((one) => !outside.includes(one)));
  const choice = chooseTargets(usual, workspace.defaults);
  const trial = new Trial(workspace, graph, inventory);
  const names: Names = {
    isFree: freeNames(workspace, inventory, graph),
    placeOf: (target) => trial.placeOf(target),
  };
  const { draft, changedFiles } = growOrder(
    { workspace, usual, trial, names, patternFor: pattern },
    { wiring, build: choice.build, exclude: patternsOf(outside), order: new Map() },
    choice,
  );

  const needs = needsOf(workspace, draft, names);
  const ownOrder = draft.exclude.slice(outside.length);
  return {
    lifecycle: lifecycleOf(draft, names),
    changedTargets: changedTargets(needs, usual, (root) => !ownOrder.includes(pattern(root))),
    changedFiles,
    excluded: { callsNx: patternsOf(callsNx), hasNoFile: patternsOf(hasNoFile), ownOrder },
    leftOut: choice.edges.filter(({ target, entry }) => !needs.get(target)?.includes(entry)),
  };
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

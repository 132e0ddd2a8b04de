import type { JsonObject } from '../jsonc/value';
import { readLifecycle } from '../lifecycle/lifecycle';
import type { Edge } from '../workspace/edge';
import { isGlob } from '../files/glob';
import type { Workspace } from '../workspace/workspace';
import { FINDING_KINDS } from '../plan/finding';
import { refuseCycle } from '../plan/rules/cycles';
import { runRules } from '../plan/plan-workspace';
import { createContext } from '../plan/rule-context';
import { declaredDependencies } from '../workspace/dependencies';
import { type Inventory, takeInventory } from './inventory';
import { BUILD, CHECKS, CONVENTIONAL, type Kind, KINDS, SERVES_OR_DEPLOYS } from './kinds';

interface Draft {
  readonly name: string;
  /** The targets of each hook. */
  readonly levels: readonly (readonly string[])[];
  readonly dependsOn: readonly string[];
}

/**
 * A lifecycle for the targets that the workspace has, in the order that most projects already give
 * them. It grows a piece at a time, and keeps a piece only if the planner accepts the result.
 */
export function proposeLifecycle(workspace: Workspace): JsonObject {
  const inventory = takeInventory(workspace);
  const dependencies = declaredDependencies(workspace.projects);
  let drafts: Draft[] = [];
  const keepIfSound = (draft: Draft): boolean => {
    const index = drafts.findIndex(({ name }) => name === draft.name);
    const tried = index < 0 ? [...drafts, draft] : drafts.with(index, draft);
    const sound = isSound(lifecycleOf(tried), workspace, dependencies);
    if (sound) drafts = tried;
    return sound;
  };

  for (const kind of KINDS) {
    const bound = drafts.flatMap(({ levels }) => levels.flat());
    const targets = targetsOfKind(kind, inventory).filter((target) => !bound.includes(target));
    if (!targets.some((target) => kind.targets.test(target))) continue;
    const name = freeName(kind, inventory, workspace);
    // Where the projects disagree on the order, one hook for all still holds.
    const shapes = [levelsOf(targets, inventory), [targets.filter((t) => kind.targets.test(t))]];
    shapes.some((levels) => keepIfSound({ name, levels, dependsOn: [] }));
  }
  for (const { name } of drafts) {
    for (const edge of usualEdges(name, drafts, inventory)) {
      const draft = drafts.find((other) => other.name === name);
      if (draft) keepIfSound({ ...draft, dependsOn: [...draft.dependsOn, edge] });
    }
  }
  // With no target that it knows, there is still a stage to bind to.
  if (drafts.length === 0) {
    keepIfSound({ name: freeName(BUILD, inventory, workspace), levels: [], dependsOn: [] });
  }
  return lifecycleOf(drafts);
}

function lifecycleOf(drafts: readonly Draft[]): JsonObject {
  const stages: [string, JsonObject][] = [];
  const bindings: [string, string][] = [];
  for (const { name, levels, dependsOn } of drafts) {
    const hooks = hookNames(levels.length);
    stages.push([
      name,
      { ...(hooks.length > 0 && { hooks }), ...(dependsOn.length > 0 && { dependsOn }) },
    ]);
    for (const [index, targets] of levels.entries()) {
      const hook = [name, ...hooks.slice(index, index + 1)].join(':');
      bindings.push(...targets.map((target): [string, string] => [target, hook]));
    }
  }
  return { stages: Object.fromEntries(stages), bindings: Object.fromEntries(bindings) };
}

function hookNames(count: number): string[] {
  const usual = [[], [], ['pre', 'run'], ['setup', 'pre', 'run']][count];
  return usual ?? Array.from({ length: count }, (_, index) => `step-${index + 1}`);
}

function isSound(
  value: JsonObject,
  workspace: Workspace,
  dependencies: Map<string, string[]>,
): boolean {
  const lifecycle = readLifecycle({ document: workspace.nxJson.document, at: [], value });
  if (lifecycle.problems.length > 0) return false;
  const context = createContext({ lifecycle, workspace });
  const { value: desired, findings } = runRules(context);
  const all = [...findings, ...refuseCycle(context, desired, dependencies)];
  return !all.some(({ id }) => FINDING_KINDS[id] === 'input');
}

function freeName({ stageNames }: Kind, { taken }: Inventory, { defaults }: Workspace): string {
  const isFree = (name: string): boolean =>
    ![...taken].some((other) => other === name || other.startsWith(`${name}:`));
  const numbered = Array.from(
    { length: taken.size + 1 },
    (_, i) => `${stageNames.at(-1) ?? ''}-${i + 2}`,
  );
  const unmatched = stageNames.filter((name) => defaults.globsFor(name).length === 0);
  return [...unmatched, ...stageNames, ...numbered].find(isFree) ?? '';
}

/** Whether at least half of the instances of `targets` have such an edge. */
function mostWait(
  targets: readonly string[],
  inventory: Inventory,
  test: (edge: Edge) => boolean,
): boolean {
  const instances = targets.flatMap((target) => inventory.targets.get(target) ?? []);
  const waiting = instances.filter(({ edges }) => edges.some(test));
  return waiting.length > 0 && waiting.length * 2 >= instances.length;
}

function usuallyAfter(target: string, earlier: string, inventory: Inventory): boolean {
  return mostWait([target], inventory, (edge) => edge.of === 'self' && edge.target === earlier);
}

/** The kind's own targets, and those of no kind that they usually wait for, such as `codegen`. */
function targetsOfKind(kind: Kind, inventory: Inventory): string[] {
  const count = (name: string): number => inventory.targets.get(name)?.length ?? 0;
  const bindable = [...inventory.targets]
    .filter(([name]) => !isGlob(name) && !SERVES_OR_DEPLOYS.test(name))
    .filter(
      ([, all]) => all.some(({ real }) => real) && !all.some(({ keepsRunning }) => keepsRunning),
    )
    .map(([name]) => name)
    .sort();
  const followsChecks = (name: string): boolean =>
    mostWait(
      [name],
      inventory,
      ({ of, target }) => of === 'self' && CHECKS.some(({ targets }) => targets.test(target)),
    );
  const named = bindable.filter((name) => kind.targets.test(name));
  const own = named
    .filter((name) => kind !== BUILD || !followsChecks(name))
    .filter(
      (name) =>
        CONVENTIONAL.test(name) || count(name) > 1 || named.every((other) => count(other) < 5),
    );
  const before = bindable.filter(
    (name) =>
      !KINDS.some(({ targets }) => targets.test(name)) &&
      own.some((target) => usuallyAfter(target, name, inventory)),
  );
  return [...before, ...own];
}

/** Groups the targets so that each group usually waits for an earlier one. */
function levelsOf(targets: readonly string[], inventory: Inventory): string[][] {
  const waits = (target: string): boolean =>
    targets.some((other) => other !== target && usuallyAfter(target, other, inventory));
  const first = targets.filter((target) => !waits(target));
  const later = targets.filter(waits);
  if (first.length === 0 || later.length === 0) return [[...targets]];
  return [first, ...levelsOf(later, inventory)];
}

/** The stages that most of a stage's targets already wait for, here or in their dependencies. */
function usualEdges(name: string, drafts: readonly Draft[], inventory: Inventory): string[] {
  const targets = drafts.find((draft) => draft.name === name)?.levels.flat() ?? [];
  return drafts.flatMap((other) => {
    const waits = (of: Edge['of']): boolean =>
      mostWait(
        targets,
        inventory,
        (edge) => edge.of === of && other.levels.flat().includes(edge.target),
      );
    return [
      ...(other.name !== name && waits('self') ? [other.name] : []),
      ...(waits('dependencies') ? [`^${other.name}`] : []),
    ];
  });
}

import type { Json } from '../../jsonc/value';
import { printCycle } from '../../lifecycle/cycle';
import type { Defaults } from '../../workspace/defaults';
import { isGlob } from '../../files/glob';
import { dependsOnOf, type Place, SPREAD } from '../../workspace/layer';
import { targetNames } from '../../workspace/project';
import { resolveTarget } from '../../workspace/target';
import { type Task, taskGraphOf } from '../../workspace/task-graph';
import type { DesiredState } from '../desired-state';
import { draft, type DraftFinding } from '../draft-finding';
import { isGenerated } from '../requirements/requirement';
import type { RuleContext } from '../rule-context';

/** Refuses a cycle through the wiring's edges, in the files as they would be written. */
export function refuseCycle(
  context: RuleContext,
  desired: DesiredState,
  dependencies?: ReadonlyMap<string, readonly string[]>,
): DraftFinding[] {
  const cycle = findTaskCycle(context, desired, dependencies);
  return cycle ? describeCycle(context, desired.defaults, cycle) : [];
}

/** Only Nx knows the whole project graph, so `^` edges are followed only along `dependencies`. */
export function findTaskCycle(
  context: RuleContext,
  { defaults, projects }: DesiredState,
  dependencies?: ReadonlyMap<string, readonly string[]>,
): Task[] | undefined {
  const { workspace, requirements, edges, alike } = context;
  // The lifecycle's own order has no cycle, so the search starts at the targets with other edges.
  const starts: Task[] = [];
  // Projects that are alike have the same lists, so the first of each group tells for all of them.
  const groups =
    projects === workspace.projects ? [...alike.values()] : projects.map((one) => [one]);
  const withOwnList = groups.filter(([first]) =>
    first?.manifests.some(({ tuned }) => tuned.length > 0),
  );
  const names = (): string[] => [...new Set(projects.flatMap(targetNames))];
  for (const { name, needs } of requirements.including(names)) {
    const ordered = needs.map((need) => edges.local(need));
    const isOrdered = (entry: Json): boolean => {
      const { target, of } = edges.read(entry);
      if (of === 'dependencies') return dependencies === undefined;
      return of === 'self' && ordered.includes(target) && requirements.has(target);
    };
    // Unless a default that may apply has other edges, only a project's own list can have them.
    const mayApply = (key: string): boolean =>
      key === name || isGlob(key) || (!requirements.has(key) && key.includes(':'));
    const inDefaults = defaults
      .keys()
      .filter(mayApply)
      .flatMap((key) => defaults.entries(key))
      .some(
        ({ config }) =>
          dependsOnOf(config)?.every((one) => one === SPREAD || isOrdered(one)) === false,
      );
    let last: readonly Json[] = [];
    for (const group of inDefaults ? groups : withOwnList) {
      const list = (group[0] && resolveTarget(group[0], name, defaults)?.dependsOn) ?? last;
      // Most projects share the default's list.
      if (list === last || list.every(isOrdered)) last = list;
      else for (const project of group) starts.push({ project, name });
    }
  }
  if (starts.length === 0) return undefined;

  // A cycle that has none of our edges was there before, and stops no write.
  const isOurs = ({ name }: Task): boolean => {
    const requirement = requirements.get(name);
    const isDirect = context.lifecycle.wiring === 'direct' && Boolean(requirement?.needs.length);
    return isDirect || isGenerated(requirement);
  };
  const { budget } = workspace;
  return taskGraphOf({ projects, defaults, edges, dependencies, budget }).findCycle(starts, isOurs);
}

function describeCycle(
  context: RuleContext,
  defaults: Defaults,
  cycle: readonly Task[],
): DraftFinding[] {
  const { requirements, edges } = context;
  // The edge to point at is one of the user's, since ours alone form no cycle.
  const culprits = cycle.filter(({ name, project }, index) => {
    const next = cycle[(index + 1) % cycle.length];
    const needs = requirements.get(name)?.needs ?? [];
    return next?.project !== project || !needs.some((need) => edges.local(need) === next.name);
  });
  const first = culprits.find(({ name }) => requirements.has(name)) ?? culprits[0] ?? cycle[0];
  if (first === undefined) return [];
  const target = resolveTarget(first.project, first.name, defaults);
  const layers = [...(target?.defaults ?? []), ...(target?.own ?? [])];
  const layer = layers.findLast(({ config }) => dependsOnOf(config));
  const place: Place = {
    file: layer?.file ?? defaults.file,
    at: [...(layer?.at ?? []), 'dependsOn'],
  };

  const start = cycle.indexOf(first);
  const names = [...cycle.slice(start), ...cycle.slice(0, start)].map(
    ({ project, name }) => `${project.name}:${name}`,
  );
  const message = `The wiring would close a cycle, which Nx refuses to run: ${printCycle(names)}. Remove one of your own edges in it, or bind the target to another hook.`;
  return [{ ...draft('cycle', place, message, first.name), project: first.project.name }];
}

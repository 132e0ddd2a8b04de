import type { Json } from '../../jsonc/value';
import { chainOrder } from '../../lifecycle/chain';
import { findCycle, printCycle } from '../../lifecycle/cycle';
import type { Defaults } from '../../workspace/defaults';
import type { Edge } from '../../workspace/edge';
import { compileGlob, isGlob } from '../../files/glob';
import { dependsOnOf, type Place } from '../../workspace/layer';
import { declares, type Project, targetNames } from '../../workspace/project';
import { selectProjects } from '../../workspace/select';
import { resolveTarget } from '../../workspace/target';
import { note } from '../draft-finding';
import type { Wiring } from '../rule-context';

/** A project's target, or else all the targets that one edge out of a project leads to. */
interface Task {
  readonly project?: Project;
  readonly name: string;
  readonly leadsTo?: () => Task[];
}

/**
 * Refuses a cycle through a stage or hook, in the files as they would be written. Only Nx knows
 * the project graph, so `^` edges are followed only where the caller has a guess at it.
 */
export function refuseCycle(
  wiring: Wiring,
  defaults: Defaults,
  projects: readonly Project[],
  dependencies?: ReadonlyMap<string, readonly string[]>,
): void {
  const { duties, edges, nx } = wiring;
  const byName = new Map(projects.map((project) => [project.name, project]));
  const tasks = new Map<Project | string, Map<string, Task>>();
  const intern = (owner: Project | string, task: Task): Task => {
    const known = tasks.get(owner) ?? new Map<string, Task>();
    if (!known.has(task.name)) tasks.set(owner, known.set(task.name, task));
    return known.get(task.name) ?? task;
  };
  const tasksOf = (project: Project, pattern: string): Task[] =>
    (isGlob(pattern) ? targetNames(project).filter(compileGlob(pattern)) : [pattern]).map((name) =>
      intern(project, { project, name }),
    );

  function follow(project: Project, { target: name, of }: Edge): Task[] {
    if (of === 'self') return tasksOf(project, name);
    if (of !== 'dependencies') {
      const leadsTo = (): Task[] => selectProjects(of, byName).flatMap((p) => tasksOf(p, name));
      return [intern(`projects\n${of.join('\n')}`, { name, leadsTo })];
    }
    const others = dependencies?.get(project.name)?.flatMap((other) => byName.get(other) ?? []);
    if (others === undefined) return [];
    // The edge passes through a dependency that lacks the target.
    const leadsTo = (): Task[] =>
      others.flatMap((other) =>
        follow(other, { target: name, forward: false, of: declares(other, name) ? 'self' : of }),
      );
    return [intern(`dependencies\n${project.name}`, { name, leadsTo })];
  }

  function waitsFor(task: Task): Task[] {
    const { project, name, leadsTo } = task;
    if (project === undefined) return leadsTo?.() ?? [];
    const entries = resolveTarget(project, name, defaults, nx)?.dependsOn ?? [];
    return entries
      .flatMap((entry) => follow(project, edges.read(entry)))
      .filter((next) => next !== task);
  }

  const isGenerated = ({ project, name }: Task): boolean =>
    project !== undefined && (duties.get(name)?.role ?? 'bound') !== 'bound';
  // The lifecycle's own order has no cycle, so any cycle passes through a target that goes beyond it.
  const starts: Task[] = [];
  for (const [name, ordered] of chainOrder(wiring.lifecycle.chain)) {
    const isOrdered = (entry: Json): boolean => {
      const { target, of } = edges.read(entry);
      if (of === 'dependencies') return dependencies === undefined;
      return of === 'self' && ordered.includes(target) && duties.has(target);
    };
    let last: readonly Json[] = [];
    for (const project of projects) {
      const list = resolveTarget(project, name, defaults, nx)?.dependsOn ?? last;
      // Most projects share the default's list.
      if (list === last || list.every(isOrdered)) last = list;
      else starts.push(intern(project, { project, name }));
    }
  }
  const cycle = findCycle(starts, waitsFor, isGenerated)?.filter((task) => task.project);
  if (cycle) noteCycle(wiring, defaults, cycle);
}

function noteCycle(wiring: Wiring, defaults: Defaults, cycle: readonly Task[]): void {
  const { duties, edges, nx, notes } = wiring;
  // The edge to point at is one of the user's, since ours alone form no cycle.
  const culprits = cycle.filter(({ name, project }, index) => {
    const next = cycle[(index + 1) % cycle.length];
    const needs = duties.get(name)?.needs ?? [];
    return next?.project !== project || !needs.some((need) => edges.local(need) === next?.name);
  });
  const first = culprits.find(({ name }) => duties.has(name)) ?? culprits[0] ?? cycle[0];
  if (first?.project === undefined) return;
  const target = resolveTarget(first.project, first.name, defaults, nx);
  const layers = [...(target?.defaults ?? []), ...(target?.own ?? [])];
  const layer = layers.findLast(({ config }) => dependsOnOf(config));
  const place: Place = {
    file: layer?.file ?? defaults.file,
    at: [...(layer?.at ?? []), 'dependsOn'],
  };

  const start = cycle.indexOf(first);
  const names = [...cycle.slice(start), ...cycle.slice(0, start)].map(
    ({ project, name }) => `${project?.name ?? ''}:${name}`,
  );
  const message = `The wiring would close a cycle, which Nx refuses to run: ${printCycle(names)}. Remove one of your own edges in it, or bind the target to another hook.`;
  notes.push({ ...note('cycle', place, message, first.name), project: first.project.name });
}

// Judges by real Nx's graphs alone, and shares no code with the product. Each function gives the
// faults that it finds, so that a test shows them all.
import { isDeepStrictEqual } from 'node:util';
import type { NxGraph, NxTarget } from './real-nx';

export interface Lifecycle {
  wiring?: string;
  stages: Record<string, { hooks?: string[]; dependsOn?: unknown[]; target?: string }>;
  bindings: Record<string, string | { hook: string; params?: string }>;
  exclude?: string[];
}

export function judge(before: NxGraph, after: NxGraph, lifecycle: Lifecycle) {
  return [
    ...losses(before, after),
    ...gains(before, after),
    ...cycles(after),
    ...(lifecycle.wiring === 'direct'
      ? directDisorder(after, lifecycle)
      : disorder(after, lifecycle)),
  ];
}

/** After a removal: the very targets and edges of before. `mayStay` are edges that no file shows to be ours. */
export function judgeRestored(
  before: NxGraph,
  after: NxGraph,
  mayStay: (target: string, edge: string) => boolean = () => false,
) {
  const added = eachTarget(after).flatMap(({ id, project, name, target }) => {
    const old = before.projects[project]?.targets[name];
    const edges = edgesOf(target).filter(
      (edge) => !edgesOf(old).includes(edge) && !mayStay(name, edge),
    );
    if (edges.length > 0) return [`${id} keeps the edges ${edges}`];
    return old || edgesOf(target).length > 0 ? [] : [`${id} is left behind`];
  });
  return [...losses(before, after), ...gains(before, after), ...added];
}

function eachTarget({ projects }: NxGraph) {
  return Object.entries(projects).flatMap(([project, { targets }]) =>
    Object.entries(targets).map(([name, target]) => ({
      id: `${project}:${name}`,
      project,
      name,
      target,
    })),
  );
}

function edgesOf(target?: NxTarget) {
  return (target?.dependsOn ?? [])
    .map((edge) => {
      if (typeof edge === 'string') return edge;
      const { target, ...rest } = edge as { target: string };
      return Object.keys(rest).length === 0 ? target : JSON.stringify(edge);
    })
    .filter((edge) => edge !== '...');
}

/** Our record, and a script's description, which old releases show on any target with `metadata`. */
const IGNORED_METADATA = ['lifecycle', 'scriptContent', 'runCommand'];

function settingsOf(target: NxTarget) {
  const configurations = Object.entries(target.configurations ?? {}).filter(
    ([name]) => name !== '__lifecycle',
  );
  // An explicit `false` and no setting both mean uncached.
  const cache = target.cache ?? false;
  return {
    ...target,
    cache,
    configurations: Object.fromEntries(configurations),
    metadata: Object.entries(target.metadata ?? {}).filter(
      ([key]) => !IGNORED_METADATA.includes(key),
    ),
    dependsOn: undefined,
  };
}

function losses(before: NxGraph, after: NxGraph) {
  const roots = ({ projects }: NxGraph) =>
    Object.entries(projects)
      .map(([name, { root }]) => `${name} ${root}`)
      .sort()
      .join();
  if (roots(before) !== roots(after))
    return [`projects were ${roots(before)}, are ${roots(after)}`];
  return eachTarget(before).flatMap(({ id, project, name, target }) => {
    const now = after.projects[project].targets[name];
    if (!now) return [`${id} is gone`];
    // Nx 22.7 reports some of a project's own edges as `project:target`.
    const kept = edgesOf(now).flatMap((edge) => [edge, edge.replace(`${project}:`, '')]);
    const lost = edgesOf(target).filter((edge) => !kept.includes(edge));
    const [was, is] = [settingsOf(target), settingsOf(now)];
    return [
      ...(lost.length > 0 ? [`${id} lost the edges ${lost}`] : []),
      ...(isDeepStrictEqual(was, is)
        ? []
        : [`${id} was ${JSON.stringify(was)}, is ${JSON.stringify(is)}`]),
    ];
  });
}

function gains(before: NxGraph, after: NxGraph) {
  return eachTarget(after)
    .filter(
      ({ project, name, target }) =>
        target.executor !== 'nx:noop' && !before.projects[project]?.targets[name],
    )
    .map(({ id }) => `${id} is a new real target`);
}

function reachedFrom({ tasks }: NxGraph, task: string) {
  const reached = new Set(tasks[task]);
  for (const next of reached) for (const further of tasks[next] ?? []) reached.add(further);
  return reached;
}

function cycles({ tasks }: NxGraph) {
  const left = new Set(Object.keys(tasks));
  for (let size = -1; size !== left.size;) {
    size = left.size;
    for (const task of left) if (!tasks[task].some((next) => left.has(next))) left.delete(task);
  }
  return left.size > 0 ? [`a cycle holds up ${[...left].slice(0, 10)}`] : [];
}

function disorder(graph: NxGraph, { stages, bindings, exclude = [] }: Lifecycle) {
  const boundTo = (hook: string) =>
    Object.entries(bindings)
      .filter(([, binding]) => (typeof binding === 'string' ? binding : binding.hook) === hook)
      .map(([target]) => target);
  const linksOf = (stage: string) => [
    ...['_', ...(stages[stage].hooks ?? [])].map((hook) => `${stage}:${hook}`),
    stage,
  ];
  /** The tasks of some links in a project, with those of the targets that it has bound to them. */
  const tasksOf = (project: string, links: string[]) =>
    [
      ...links,
      ...links.flatMap(boundTo).filter((name) => graph.projects[project].targets[name]),
    ].map((name) => `${project} ${name}`);

  const faults: string[] = [];
  const mustWait = (task: string, earlier: string[]) => {
    const reached = reachedFrom(graph, task);
    const missed = earlier.filter((other) => other !== task && !reached.has(other));
    if (missed.length > 0 || !graph.tasks[task]) faults.push(`${task} does not wait for ${missed}`);
  };
  for (const [project, { targets, dependencies }] of Object.entries(graph.projects)) {
    if (exclude.includes(project)) continue;
    for (const [stage, { dependsOn = [] }] of Object.entries(stages)) {
      const earlierStages = dependsOn.flatMap((edge) => {
        const name = String(edge).replace('^', '');
        const owners =
          name === edge ? [project] : dependencies.filter((other) => !exclude.includes(other));
        return stages[name] ? owners.flatMap((owner) => tasksOf(owner, linksOf(name))) : [];
      });
      const links = linksOf(stage);
      for (const [index, link] of links.entries()) {
        const earlier = [...earlierStages, ...tasksOf(project, links.slice(0, index))];
        mustWait(`${project} ${link}`, [...earlier, ...tasksOf(project, [link])]);
        for (const name of boundTo(link))
          if (targets[name]) mustWait(`${project} ${name}`, earlier);
      }
    }
  }
  return faults;
}

/** The targets that a project has gained, other than a stage's own. */
export function newTargets(before: NxGraph, after: NxGraph, { stages }: Lifecycle) {
  const allowed = Object.values(stages).map(({ target }) => target);
  return eachTarget(after).filter(
    ({ project, name }) => !before.projects[project]?.targets[name] && !allowed.includes(name),
  );
}

/** The hook of a target: its own binding, or else the longest that ends in `*` and fits. */
function hookOf({ bindings }: Lifecycle, name: string) {
  const [key] = Object.keys(bindings)
    .filter((one) => one === name || (one.endsWith('*') && name.startsWith(one.slice(0, -1))))
    .sort((a, b) => Number(b === name) - Number(a === name) || b.length - a.length);
  const binding = bindings[key];
  return typeof binding === 'object' ? binding.hook : binding;
}

/** Each bound task and stage target has to wait for every real task that the lifecycle puts first. */
function directDisorder(graph: NxGraph, lifecycle: Lifecycle) {
  const { stages, exclude = [] } = lifecycle;
  const hooksOf = (stage: string) =>
    stages[stage].hooks?.map((hook) => `${stage}:${hook}`) ?? [stage];
  const tasksOf = (project: string, hooks: string[]) =>
    Object.keys(graph.projects[project].targets)
      .filter((name) => hooks.includes(hookOf(lifecycle, name)))
      .map((name) => `${project} ${name}`);
  const before = (project: string, stage: string, seen = new Set<string>()): string[] =>
    (stages[stage].dependsOn ?? []).flatMap((edge) => {
      const name = String(edge).replace('^', '');
      const owners = name === edge ? [project] : graph.projects[project].dependencies;
      return owners.flatMap((owner) => {
        if (!stages[name] || exclude.includes(owner) || seen.has(`${owner} ${name}`)) return [];
        seen.add(`${owner} ${name}`);
        return [...tasksOf(owner, hooksOf(name)), ...before(owner, name, seen)];
      });
    });

  const faults: string[] = [];
  const mustWait = (task: string, earlier: string[]) => {
    const reached = reachedFrom(graph, task);
    const missed = earlier.filter((other) => other !== task && !reached.has(other));
    if (missed.length > 0 || !graph.tasks[task]) faults.push(`${task} does not wait for ${missed}`);
  };
  for (const project of Object.keys(graph.projects).filter((name) => !exclude.includes(name))) {
    for (const [stage, { target }] of Object.entries(stages)) {
      const earlier = before(project, stage);
      for (const hook of hooksOf(stage)) {
        for (const task of tasksOf(project, [hook])) mustWait(task, earlier);
        earlier.push(...tasksOf(project, [hook]));
      }
      if (target) mustWait(`${project} ${target}`, earlier);
    }
  }
  return faults;
}

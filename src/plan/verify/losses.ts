// Compares Nx's graph before a write with the one after it, predicted or real.
import { isGlob } from '../../files/glob';
import { isArray, isObject, type Json } from '../../jsonc/value';
import { listNames } from '../../lifecycle/names';
import type { Defaults } from '../../workspace/defaults';
import { describeEdge } from '../../workspace/edge';
import type { Graph, GraphProject, GraphTarget } from '../../workspace/graph';
import { NOOP, SPREAD } from '../../workspace/layer';
import type { Project } from '../../workspace/project';
import { resolveDependsOn } from '../../workspace/task-graph';
import type { DesiredState } from '../desired-state';
import { type DraftFinding, draftOnTarget } from '../draft-finding';
import type { RuleContext } from '../rule-context';
import { placeOf } from './places';
import { describeTaskCycle } from './task-cycle';
import { Tasks } from './tasks';

export interface Write {
  readonly desired: DesiredState;
  readonly before: Graph;
  readonly after: Graph;
}

/** Each edge that the write costs a task, and a cycle that it closes. `context` is from before it. */
export function findLosses(context: RuleContext, write: Write): DraftFinding[] {
  const [before, after] = [new Tasks(context, write.before), new Tasks(context, write.after)];
  const isOurs = ownership(context, before, removedEdges(context, write.desired));
  const losses = write.before.projects.flatMap((project) =>
    project.targets.flatMap((target) => {
      // The specs under one pattern are one cause.
      const name = context.requirements.get(target.name)?.pattern?.glob ?? target.name;
      const text = whatIsLost(before, after, isOurs, project, target);
      if (text === undefined) return [];
      return draftOnTarget('lost-edge', placeOf(context, project, name), project, name, text);
    }),
  );
  return [...losses, ...describeTaskCycle(context, after, newCycle(context, before, after))];
}

function whatIsLost(
  before: Tasks,
  after: Tasks,
  isOurs: IsOurs,
  project: GraphProject,
  old: GraphTarget,
): string | undefined {
  const now = after.target(after.project(project.name), old.name);
  if (now === undefined) return old.executor === NOOP ? undefined : 'would be gone.';
  const kept = now.dependsOn.map(describeEdge);
  const gone = old.dependsOn
    .map(describeEdge)
    .filter((edge) => edge !== SPREAD && !kept.includes(edge));
  const lost = gone.filter((edge) => !isOurs(project, old, edge));
  if (lost.length > 0) {
    return `would no longer wait for ${listNames(lost, 5)}, since a new \`dependsOn\` replaces that. Give the target a list in its project.json that has those edges, or leave its name out of the lifecycle.`;
  }
  // Where the wiring takes out an edge of its own, the tasks behind that are meant to go.
  if (gone.length > 0) return undefined;

  // Only a new stub can take a task from an edge that is still there.
  const stubs = after.waitsFor(now.task).flatMap((task) => {
    const [owner, stub] = after.ownerOf(task) ?? [];
    const isNew = owner && stub && !before.target(before.project(owner.name), stub.name);
    return isNew && kept.includes(`^${stub.name}`) ? stub.name : [];
  });
  const cut = before.waitsFor(old.task).filter((task) => {
    const [owner, earlier] = before.ownerOf(task) ?? [];
    const still = after.target(after.project(owner?.name ?? ''), earlier?.name ?? '');
    if (still === undefined || !stubs.includes(still.name)) return false;
    if (after.waitsDirectly(now, still)) return false;
    // Caches and servers don't see past a no-op.
    return now.hashesDirectOutputs || still.continuous || !after.reaches(now, still);
  });
  if (cut.length === 0) return undefined;
  const names = listNames(
    cut.map((task) => before.nameOf(task)),
    5,
  );
  return `would no longer wait directly for ${names}, since Nx ends a \`^\` edge at the first stub. Give the stage another name, or use the direct wiring.`;
}

type IsOurs = (project: GraphProject, target: GraphTarget, edge: string) => boolean;

/** Tells the edges that a target has only through the wiring, which a write is free to take away. */
function ownership(context: RuleContext, tasks: Tasks, removed: readonly Entry[]): IsOurs {
  return (node, { name, executor }, edge) => {
    const spellings = [edge, `${node.name}:${edge}`];
    const hasEdge = (project: Project, defaults: Defaults): boolean =>
      resolveDependsOn(project, name, defaults)?.some((entry) =>
        spellings.includes(describeEdge(entry)),
      ) === true;
    const wired = tasks.planned(node);
    if (wired === undefined) return false;
    if (hasEdge(context.unwireProject(wired).own, context.own.defaults)) return false;
    if (hasEdge(wired, context.workspace.defaults)) return true;
    // The files don't show how the target gets it, as with a default that is filtered by plugin.
    const couldApply = (key: string): boolean => key === name || key === executor || isGlob(key);
    return removed.some((one) => spellings.includes(one.edge) && couldApply(one.key));
  };
}

/** An entry of the `dependsOn` under some key of a file's targets or defaults. */
interface Entry {
  readonly key: string;
  readonly edge: string;
}

/** The entries that the write takes out on purpose, each once. */
function removedEdges({ workspace }: RuleContext, desired: DesiredState): Entry[] {
  const planned = new Map(desired.projects.map((project) => [project.root, project]));
  const targetsOf = (project: Project | undefined): Json =>
    project?.manifests.map(({ targets }) => targets) ?? [];
  const pairs: (readonly [Json, Json])[] = [
    [workspace.defaults.value, desired.defaults.value],
    ...workspace.projects.map((one) => [targetsOf(one), targetsOf(planned.get(one.root))] as const),
  ];
  const removed = pairs.flatMap(([before, after]) => {
    const kept = entriesIn(after);
    return [...entriesIn(before)].filter(([id]) => !kept.has(id));
  });
  return [...new Map(removed).values()];
}

function entriesIn(value: Json, key = '', found = new Map<string, Entry>()): Map<string, Entry> {
  if (!isObject(value) && !isArray(value)) return found;
  for (const [name, inner] of Object.entries(value)) {
    if (name === 'dependsOn' && isArray(inner)) {
      for (const edge of inner.map(describeEdge)) found.set(`${key}\n${edge}`, { key, edge });
    } else {
      entriesIn(inner, isArray(value) ? key : name, found);
    }
  }
  return found;
}

function newCycle({ requirements }: RuleContext, before: Tasks, after: Tasks): number[] {
  const edgeName = (tasks: Tasks, from: number, to: number | undefined): string =>
    `${tasks.nameOf(from)}\n${tasks.nameOf(to)}`;
  const old = new Set(
    before.graph.tasks.flatMap(({ waitsFor }, from) =>
      waitsFor.map((to) => edgeName(before, from, to)),
    ),
  );
  const isNew = (from: number, to: number | undefined): boolean =>
    !old.has(edgeName(after, from, to));
  const cycle = after.cycle(
    (name) => requirements.has(name),
    (task) => after.waitsFor(task).some((to) => isNew(task, to)),
  );
  return cycle.some((task, index) => isNew(task, cycle[(index + 1) % cycle.length])) ? cycle : [];
}

// Compares what Nx made of the workspace before a write with what it makes of it after, or is predicted to.
import { isGlob } from '../../files/glob';
import { isArray, isObject, type Json } from '../../jsonc/value';
import { listNames } from '../../lifecycle/names';
import { describeEdge } from '../../workspace/edge';
import type { Graph, GraphProject, GraphTarget } from '../../workspace/graph';
import { NOOP, SPREAD } from '../../workspace/layer';
import type { Project } from '../../workspace/project';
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
  const removed = removedEdges(context, write.desired);
  // A new list on a project leaves out the edges of our default that the order does not need there.
  const ours = [...context.earlier.lists].flatMap(([key, lists]) =>
    lists.flatMap(({ added }) => added.map((entry) => ({ key, edge: describeEdge(entry) }))),
  );
  const losses = write.before.projects.flatMap((project) =>
    project.targets.flatMap((target) => {
      const inferred = target.inferred?.dependsOn.map(describeEdge) ?? [];
      const mayGo = [...removed, ...ours.filter(({ edge }) => !inferred.includes(edge))];
      const text = whatIsLost(before, after, mayGo, project, target);
      if (text === undefined) return [];
      const name = context.requirements.get(target.name)?.pattern?.glob ?? target.name;
      return draftOnTarget('lost-edge', placeOf(context, project, name), project, name, text);
    }),
  );
  return [...losses, ...describeTaskCycle(context, after, newCycle(context, before, after))];
}

function whatIsLost(
  before: Tasks,
  after: Tasks,
  removed: readonly Entry[],
  project: GraphProject,
  old: GraphTarget,
): string | undefined {
  const now = after.target(after.project(project.name), old.name);
  if (now === undefined) return old.executor === NOOP ? undefined : 'would be gone.';
  const kept = now.dependsOn.map(describeEdge);
  const gone = old.dependsOn
    .map(describeEdge)
    .filter((edge) => edge !== SPREAD && !kept.includes(edge));
  const couldApply = (key: string): boolean =>
    key === old.name || key === old.executor || isGlob(key);
  const lost = gone.filter(
    (edge) =>
      !removed.some(
        (one) => [edge, `${project.name}:${edge}`].includes(one.edge) && couldApply(one.key),
      ),
  );
  if (lost.length > 0) {
    return `would no longer wait for ${listNames(lost, 5)}, since a new \`dependsOn\` replaces that. Give the target a list in its project.json that has those edges, or leave the name \`${old.name}\` out of the lifecycle.`;
  }
  // The tasks behind an edge that we took out were meant to go.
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

// Compares what Nx made of the workspace before a write with what it makes of it after.
import { parseValue } from '../../jsonc/parse/document';
import { isArray, isObject, type Json } from '../../jsonc/value';
import { listNames } from '../../lifecycle/names';
import { describeEdge } from '../../workspace/edge';
import {
  type Graph,
  type GraphProject,
  type GraphTarget,
  withOwnEdgesPlain,
} from '../../workspace/graph';
import { NOOP, SPREAD } from '../../workspace/layer';
import { type DraftFinding, draftOnTarget } from '../draft-finding';
import type { FileChange } from '../plan';
import type { RuleContext } from '../rule-context';
import { cycleFindings, placeOf } from './places';
import { Tasks } from './tasks';

export interface Write {
  readonly changes: readonly FileChange[];
  readonly before: Graph;
  readonly after: Graph;
}

/** Each edge that the write cost a task, and a cycle that it closed. */
export function findLosses(context: RuleContext, write: Write): DraftFinding[] {
  const [before, after] = [new Tasks(write.before), new Tasks(write.after)];
  const removed = removedEdges(write.changes);
  const losses = write.before.projects.flatMap((project) =>
    project.targets.flatMap((target) => {
      const text = whatIsLost(before, after, removed, project, target);
      if (text === undefined) return [];
      const name = context.requirements.get(target.name)?.pattern?.glob ?? target.name;
      return draftOnTarget('lost-edge', placeOf(context, project, name), project, name, text);
    }),
  );
  return [...losses, ...cycleFindings(context, after, newCycle(context, before, after))];
}

function whatIsLost(
  before: Tasks,
  after: Tasks,
  removed: ReadonlySet<string>,
  project: GraphProject,
  old: GraphTarget,
): string | undefined {
  const now = after.target(after.project(project.name), old.name);
  if (now === undefined) return old.executor === NOOP ? undefined : 'would be gone.';
  const kept = withOwnEdgesPlain(project, now.dependsOn).map(describeEdge);
  const gone = withOwnEdgesPlain(project, old.dependsOn)
    .map(describeEdge)
    .filter((edge) => edge !== SPREAD && !kept.includes(edge));
  const lost = gone.filter((edge) => !removed.has(edge) && !removed.has(`${project.name}:${edge}`));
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
    if (after.waitsFor(now.task).includes(still.task ?? -1)) return false;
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

/** The edges that some file has fewer of after its change. */
function removedEdges(changes: readonly FileChange[]): Set<string> {
  return new Set(
    changes.flatMap(({ path, before, after }) => {
      const kept = edgesIn(parseValue(path, after), '');
      return [...edgesIn(parseValue(path, before), '')].flatMap(([place, edge]) =>
        kept.has(place) ? [] : edge,
      );
    }),
  );
}

/** Each entry of a `dependsOn` within `value`, by a key that says in which list it stands. */
function edgesIn(
  value: Json,
  path: string,
  found = new Map<string, string>(),
): Map<string, string> {
  if (!isObject(value) && !isArray(value)) return found;
  for (const [key, inner] of Object.entries(value)) {
    if (key === 'dependsOn' && isArray(inner)) {
      for (const edge of inner.map(describeEdge)) found.set(`${path}\n${edge}`, edge);
    } else {
      edgesIn(inner, isArray(value) ? path : `${path}\n${key}`, found);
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

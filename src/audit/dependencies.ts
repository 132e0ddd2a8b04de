// What a task waits for in the projects that it depends on.
import { member } from '../jsonc/value';
import type { Project } from '../workspace/project';
import type { AuditContext, AuditedTask } from './context';
import { packageOf } from './entry-points';

/** Whether the root tsconfig leads an import of the project to its sources. */
export function isAliased({ aliases }: AuditContext, project: Project): boolean {
  const name = member(packageOf(project), 'name');
  return typeof name === 'string' && aliases.has(name);
}

export function namesOtherProjects({ edges }: AuditContext, task: AuditedTask): boolean {
  return task.dependsOn.some((entry) => edges.read(entry).of !== 'self');
}

/** The direct dependencies in which the task surely waits for no task that `counts`. */
export function skippedDependencies(
  context: AuditContext,
  task: AuditedTask,
  counts: (earlier: AuditedTask) => boolean = () => true,
): Project[] {
  const upstream = task.dependsOn
    .map((entry) => context.edges.read(entry))
    .filter(({ of }) => of === 'dependencies');
  // Most tasks have a `^` edge that settles it, and are spared the search.
  const isSettled = (project: Project): boolean =>
    upstream.some(({ target }) => {
      const earlier = context.tasksOf(project).get(target);
      return earlier !== undefined && counts(earlier);
    });
  const left = new Set(context.dependenciesOf(task.project).filter((one) => !isSettled(one)));
  if (left.size === 0) return [];
  const waitsForAll = context.waitsFor(
    task,
    (earlier) => counts(earlier) && left.delete(earlier.project) && left.size === 0,
  );
  return waitsForAll === false ? [...left] : [];
}

/** Whether an edge from `task` to `earlier` would close a cycle. */
export function wouldCycle(
  context: AuditContext,
  task: AuditedTask,
  earlier: AuditedTask,
): boolean {
  if (task === earlier) return true;
  if (earlier.project !== task.project && !context.hasProjectCycle) return false;
  // Two projects that depend on each other would each be told to wait for the other.
  const isMutual =
    task.name === earlier.name && context.dependenciesOf(earlier.project).includes(task.project);
  return isMutual || context.waitsFor(earlier, (other) => other === task) === true;
}

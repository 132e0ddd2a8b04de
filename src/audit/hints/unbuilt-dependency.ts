// A task waits for nothing of a dependency whose build it needs.
import type { Project } from '../../workspace/project';
import type { AuditContext, AuditedTask } from '../context';
import { isAliased, skippedDependencies, wouldCycle } from '../dependencies';
import { exportsOnlySource, exportsSource } from '../entry-points';
import { isConfigured } from '../helpers';
import { groupBy } from '../lists';
import type { Evidence, MissingEdge } from '../missing-edge';

const asBuild: Evidence = (names) =>
  `is a build that depends on ${names}, and doesn't wait for the build there.`;
const byEntryPoints: Evidence = (names) =>
  `depends on ${names}, whose entry points lie in a build's output, and doesn't wait for that build.`;

export function unbuiltDependencies(context: AuditContext): MissingEdge[] {
  return context.judged.filter(loadsImports).flatMap((task) => {
    // Generated sources may be all that a build needs, but they are not the entry points in `dist`.
    const counts = ({ work }: AuditedTask): boolean => task.work === 'build' || work !== 'generate';
    const needed = skippedDependencies(context, task, counts).flatMap(
      (dependency) => neededBuild(context, task, dependency) ?? [],
    );
    // Projects that depend on each other can't both come first, so their owner has had to choose.
    if (needed.some((build) => wouldCycle(context, task, build))) return [];
    return groupBy(needed, ({ name }) => name).map((builds) => ({
      id: 'unbuilt-dependency',
      task,
      edge: `^${builds[0].name}`,
      names: builds.map(({ project }) => project.name),
      evidence: task.work === 'build' ? asBuild : byEntryPoints,
    }));
  });
}

/** Most linters never follow an import, and a server's executor builds what it needs. */
function loadsImports({ project, name, work, target, command }: AuditedTask): boolean {
  if (work === 'build') return true;
  // The root's dependencies are mostly the workspace's own tools.
  if (project.root === '') return false;
  if (work === 'serve') return command !== '' && isConfigured(target, name);
  return work === 'typecheck' || work === 'test' || work === 'e2e';
}

function neededBuild(
  context: AuditContext,
  task: AuditedTask,
  dependency: Project,
): AuditedTask | undefined {
  const build = context.buildOf(dependency);
  if (task.work === 'build') {
    if (exportsOnlySource(dependency)) return undefined;
    const namesake = context.tasksOf(dependency).get(task.name);
    if (namesake?.isJudged) return namesake;
    if (task.name === 'build' || task === context.buildOf(task.project)?.task) return build?.task;
  }
  if (!build?.makesEntryPoints) return undefined;
  return exportsSource(dependency) || isAliased(context, dependency) ? undefined : build.task;
}

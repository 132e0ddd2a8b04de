import type { AuditedTask } from './context';
import { builtFolder } from './entry-points';

const USUAL_BUILDS = ['build', 'compile', 'bundle', 'tsc'];

/** The task that makes what others use of a project. */
export interface Build {
  readonly task: AuditedTask;
  /** Whether the package's entry points lie in its output. */
  readonly makesEntryPoints: boolean;
}

export function mainBuildAmong(tasks: Iterable<AuditedTask>): Build | undefined {
  const builds = [...tasks]
    .filter(({ work }) => work === 'build')
    .map((task) => ({ task, makesEntryPoints: !!builtFolder(task.project, task.values) }))
    // Entry points in `dist` show that a plugin does infer the build.
    .filter(
      ({ task, makesEntryPoints }) => !task.isGuess || (task.name === 'build' && makesEntryPoints),
    );
  const usual = USUAL_BUILDS.flatMap((name) => builds.filter(({ task }) => task.name === name));
  return (
    usual.find(({ task }) => task.isJudged || task.isGuess) ??
    builds.find(({ task }) => task.dependsOn.includes(`^${task.name}`)) ??
    usual[0]
  );
}

import { compileGlob, isGlob } from '../files/glob';
import type { Defaults } from '../workspace/defaults';
import { type Project, runsOwnOrInferred, targetNames } from '../workspace/project';
import { resolveDependsOn } from '../workspace/task-graph';
import type { DesiredState } from './desired-state';
import type { RuleContext } from './rule-context';

export interface EarlyTarget {
  readonly project: string;
  readonly target: string;
}

/** The bound targets that wait for less today than they will once `desired` is written. */
export function findEarlyTargets(context: RuleContext, desired: DesiredState): EarlyTarget[] {
  const { workspace, requirements } = context;
  const planned = new Map(desired.projects.map((project) => [project.root, project]));
  const bound = requirements.all.filter(({ role }) => role === 'bound');
  return workspace.projects.flatMap((project) =>
    bound.flatMap(({ name, pattern }) => {
      const today = waitedFor(context, project, name, workspace.defaults);
      const then = waitedFor(context, planned.get(project.root) ?? project, name, desired.defaults);
      const isEarly = [...then].some((work) => !today.has(work));
      return isEarly
        ? { project: project.name, target: pattern ? `${pattern.prefix}*` : name }
        : [];
    }),
  );
}

/** The project's real targets that `start` leads to, and the edges by which it leaves the project. */
function waitedFor(
  { edges }: RuleContext,
  project: Project,
  start: string,
  defaults: Defaults,
): Set<string> {
  const work = new Set<string>();
  const reached = new Set([start]);
  for (const name of reached) {
    if (name !== start && runsOwnOrInferred(project, name)) work.add(name);
    for (const entry of resolveDependsOn(project, name, defaults) ?? []) {
      const { target, of } = edges.read(entry);
      if (of !== 'self') work.add(JSON.stringify([of, target]));
      else if (!isGlob(target)) reached.add(target);
      else for (const one of targetNames(project).filter(compileGlob(target))) reached.add(one);
    }
  }
  return work;
}

import type { Meter } from '../files/budget';
import { exclusion } from '../plan/exclusion';
import type { Project } from '../workspace/project';
import type { ProjectTasks } from './inventory';
import { CALLS_NX, kindOf } from './kinds';

/** Whether the root's `build` or `test` starts those of the others, which would then run twice. */
export function isRootThatCallsNx({ project, tasks }: ProjectTasks): boolean {
  if (project.root !== '') return false;
  const all = [...tasks.values()].filter(({ does }) => does !== 'unseen' && does !== 'gathers');
  const calling = all.filter(({ runs }) => CALLS_NX.test(runs));
  return calling.some(({ name }) => calling.length === all.length || kindOf(name) !== undefined);
}

/** What to put in `exclude` for one of `projects`: its name, unless that takes in others too. */
export function patternFor(root: string, projects: readonly Project[], meter: Meter): string {
  const name = projects.find((project) => project.root === root)?.name;
  const matched = name === undefined ? [] : projects.filter(exclusion([name], meter));
  const isExact = matched.length === 1 && matched[0]?.root === root;
  return isExact && name !== undefined ? name : `directory:${root || '.'}`;
}

import type { Meter } from '../files/budget';
import { exclusion } from '../plan/exclusion';
import type { Project } from '../workspace/project';
import type { ProjectTasks } from './inventory';
import { CALLS_NX } from './kinds';

/** The root project's targets that start Nx themselves, as `"build": "nx run-many -t build"` does. */
export function rootTargetsThatCallNx({ project, tasks }: ProjectTasks): string[] {
  if (project.root !== '') return [];
  return [...tasks.values()].flatMap(({ name, runs }) => (CALLS_NX.test(runs) ? name : []));
}

/** What to put in `exclude` for one of `projects`: its name, unless that takes in others too. */
export function patternFor(root: string, projects: readonly Project[], meter: Meter): string {
  const name = projects.find((project) => project.root === root)?.name;
  const matched = name === undefined ? [] : projects.filter(exclusion([name], meter));
  const isExact = matched.length === 1 && matched[0]?.root === root;
  return isExact && name !== undefined ? name : `directory:${root || '.'}`;
}

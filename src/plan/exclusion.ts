import { joinPath } from '../files/folder';
import { compileGlobs } from '../files/glob';
import type { Project } from '../workspace/project';

export type IsExcluded = (project: Pick<Project, 'name' | 'root'>) => boolean;

/** Tells whether a project has one of the names, or a root that one of the globs matches. */
export function exclusion(patterns: readonly string[]): IsExcluded {
  const names = new Set(patterns);
  const roots = compileGlobs(
    patterns.map((pattern) => joinPath(pattern) || '.'),
    { dot: true },
  );
  return ({ name, root }) => names.has(name) || roots(root || '.');
}

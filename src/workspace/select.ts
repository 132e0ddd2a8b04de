import type { Meter } from '../files/budget';
import { compileGlob, isGlob, type Matcher } from '../files/glob';
import { type Project, tagsOf } from './project';

export type ProjectsByName = ReadonlyMap<string, Project>;

/** Nx's project patterns: names, `tag:`, `name:`, `directory:`, globs and `!`, applied in order. */
export function selectProjects(
  patterns: readonly string[],
  projects: ProjectsByName,
  meter?: Meter,
): Project[] {
  const selected = new Set<Project>(patterns[0]?.startsWith('!') ? projects.values() : []);
  for (const pattern of patterns) {
    const excluding = pattern.startsWith('!');
    const apply = (matches: readonly Project[]): boolean => {
      const { size } = selected;
      for (const project of matches) {
        if (excluding) selected.delete(project);
        else selected.add(project);
      }
      return selected.size !== size;
    };
    const text = excluding ? pattern.slice(1) : pattern;
    const [, label, value = text] = projects.has(text) ? [] : (LABELLED.exec(text) ?? []);
    if (value === '') continue;
    meter?.(STEPS_PER_PROJECT * (projects.has(value) ? 1 : projects.size));
    if (value === '*') apply([...projects.values()]);
    else if (label === 'tag') apply(matching(value, projects, tagsOf, meter));
    else if (label === 'directory' || (!apply(named(value, projects, meter)) && label !== 'name')) {
      apply(matching(value, projects, ({ root }) => [root || '.'], meter));
    }
  }
  return [...selected];
}

/** For the pass over all projects that any pattern but an exact name takes. */
const STEPS_PER_PROJECT = 10;

const LABELLED = /^(tag|name|directory):(.*)$/;

function matching(
  glob: string,
  projects: ProjectsByName,
  textsOf: (project: Project) => readonly string[],
  meter?: Meter,
): Project[] {
  const matches: Matcher = compileGlob(glob, { dot: true, meter });
  return [...projects.values()].filter((project) => textsOf(project).some(matches));
}

function named(name: string, projects: ProjectsByName, meter?: Meter): Project[] {
  const exact = projects.get(name);
  if (exact) return [exact];
  if (isGlob(name)) return matching(name, projects, (project) => [project.name], meter);
  // A plain word also selects the projects that have it as a part of their name.
  const escaped = name.slice(0, 256).replace(/[.*+?^${}()|[\]\\]/g, '\\$&');
  const word = new RegExp(`(?<![@a-z0-9-])${escaped}(?![@a-z0-9-])`, 'i');
  return [...projects.values()].filter((project) => word.test(project.name));
}

import type { Meter } from '../files/budget';
import { joinPath } from '../files/folder';
import { compileGlobs } from '../files/glob';
import { type Project, tagsOf } from '../workspace/project';

export type IsExcluded = (project: Project) => boolean;

/** `!x` brings a project back, while `!(x|y)` is a glob. */
export function withoutNegation(pattern: string): string {
  return pattern.replace(/^!(?!\()/, '');
}

/**
 * Nx's patterns for projects, of which the last that matches wins. Unlike in Nx, a plain word has to
 * be the whole name or root, so that no project drops out of the check by a likeness of names.
 */
export function exclusion(patterns: readonly string[], meter: Meter): IsExcluded {
  // Neighbours with the same sign are matched together, so a long list of names is one look-up.
  const runs: { excludes: boolean; patterns: string[] }[] = [];
  for (const pattern of patterns) {
    const plain = withoutNegation(pattern);
    const last = runs.at(-1);
    if (last?.excludes === (plain === pattern)) last.patterns.push(plain);
    else runs.push({ excludes: plain === pattern, patterns: [plain] });
  }
  const rules = runs.map((run) => ({
    excludes: run.excludes,
    matches: anyOf(run.patterns, meter),
  }));
  if (rules.length === 0) return () => false;
  const otherwise = rules[0]?.excludes === false;
  return (project) => rules.findLast(({ matches }) => matches(project))?.excludes ?? otherwise;
}

function anyOf(patterns: readonly string[], meter: Meter): IsExcluded {
  const labelled = (label: string): string[] =>
    patterns.flatMap((pattern) => (pattern.startsWith(label) ? pattern.slice(label.length) : []));
  const options = { dot: true, meter };
  const names = compileGlobs([...patterns, ...labelled('name:')], options);
  const roots = compileGlobs(
    [...patterns, ...labelled('directory:')].map((pattern) => joinPath(pattern) || '.'),
    options,
  );
  const tagPatterns = labelled('tag:');
  const tags = compileGlobs(tagPatterns, options);
  const takesAll = patterns.includes('*');
  return (project) =>
    takesAll ||
    names(project.name) ||
    roots(project.root || '.') ||
    (tagPatterns.length > 0 && tagsOf(project).some(tags));
}

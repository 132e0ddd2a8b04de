import type { Meter } from './budget';
import { compileGlob, type Matcher } from './glob';

interface Rule {
  readonly matches: Matcher;
  readonly negated: boolean;
  readonly foldersOnly: boolean;
  /** Matched against the path from the ignore file's folder, not against the name alone. */
  readonly anchored: boolean;
}

/** An ignore file, and those of its kind in the folders above it. */
export interface IgnoreFile {
  /** Last line first, since the last that matches wins. */
  readonly rules: readonly Rule[];
  /** How much of a path from the repository's top is the file's own folder. */
  readonly prefixLength: number;
  readonly outer: IgnoreFile | undefined;
}

/** Gives a parser that compiles each line once, since projects' ignore files tend to be alike. */
export function ignoreParser(): (text: string, meter: Meter) => Rule[] {
  const known = new Map<string, Rule>();
  return (text, meter) => {
    const rules: Rule[] = [];
    for (const line of new Set(text.split(/\r?\n/).reverse())) {
      if (line.trim() === '' || line.startsWith('#')) continue;
      let rule = known.get(line);
      if (rule === undefined) known.set(line, (rule = parseRule(line, meter)));
      rules.push(rule);
    }
    return rules;
  };
}

function parseRule(line: string, meter: Meter): Rule {
  const trimmed = line.endsWith('\\ ') ? line : line.trimEnd();
  const negated = trimmed.startsWith('!');
  const foldersOnly = trimmed.endsWith('/');
  // `**/name` is the long way to say `name`.
  const pattern = trimmed
    .slice(negated ? 1 : 0, foldersOnly ? -1 : undefined)
    .replace(/^\*\*\/(?=[^/]+$)/, '');
  const matches = compileGlob(pattern.replace(/^\//, ''), { dot: true, git: true, meter });
  return { matches, negated, foldersOnly, anchored: pattern.includes('/') };
}

/** What the nearest file with a matching line says of `path`; `undefined` where none has one. */
export function ignores(
  nearest: IgnoreFile | undefined,
  path: string,
  name: string,
  isFolder: boolean,
): boolean | undefined {
  for (let file = nearest; file !== undefined; file = file.outer) {
    for (const { matches, negated, foldersOnly, anchored } of file.rules) {
      if (matches(anchored ? path.slice(file.prefixLength) : name) && (isFolder || !foldersOnly)) {
        return !negated;
      }
    }
  }
  return undefined;
}

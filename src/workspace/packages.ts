import { posix } from 'node:path';
import { type JsonDocument, lineOf } from '../jsonc/parse/document';
import { badInput } from '../errors/bad-input';
import { type Json, type JsonPath, member, stringsOf, valueAt } from '../jsonc/value';
import type { Folder } from '../files/folder';
import { compileGlobs, GLOB_LIMIT, isOverLimit, type Matcher } from '../files/glob';
import { readYaml } from '../files/yaml';

const PNPM_WORKSPACE = 'pnpm-workspace.yaml';

/** What the package manager's files say of the workspace. */
export interface Packages {
  readonly root: JsonDocument | undefined;
  readonly pnpm: Json | undefined;
  /** Lerna's settings, from `lerna.json` or the root's `package.json`. */
  readonly lerna?: Json;
  /** Whether a `package.json`, given by its path, is a project by itself. */
  readonly isMember: Matcher;
}

export function readPackages(folder: Folder): Packages {
  const root = folder.document('package.json');
  const rootManifest = root?.value;
  const pnpm = readYaml(folder, PNPM_WORKSPACE);
  // Nx reads none of the globs where there is no root package.json.
  if (rootManifest === undefined) return { root, pnpm, isMember: () => false };

  const lerna = folder.document('lerna.json');
  const lernaGlobs = globsAt('lerna.json', lerna?.value, ['packages'], lerna);
  const lists = [
    { file: 'package.json', globs: globsAt('package.json', rootManifest, ['workspaces'], root) },
    {
      file: 'package.json',
      globs: globsAt('package.json', rootManifest, ['workspaces', 'packages'], root),
    },
    { file: PNPM_WORKSPACE, globs: globsAt(PNPM_WORKSPACE, pnpm, ['packages']) },
    { file: 'lerna.json', globs: lerna && lernaGlobs.length === 0 ? ['packages/*'] : lernaGlobs },
    { file: 'package.json', globs: member(rootManifest, 'nx') ? ['.'] : [] },
  ];
  const patterns = lists.flatMap(({ globs }) => globs).map(manifestPattern);
  const largest = lists.reduce((a, b) => (b.globs.join().length > a.globs.join().length ? b : a));

  const negative = patterns.filter((glob) => glob.startsWith('!')).map((glob) => glob.slice(1));
  const positive = patterns.filter((glob) => !glob.startsWith('!'));
  if (negative.length > 0 && ['', 'package.json'].includes(positive.join())) {
    positive.push('**/package.json');
  }
  const meter = folder.budget.meterFor(largest.file);
  const included = compileGlobs(positive, { meter });
  const excluded = compileGlobs(negative, { meter });
  return {
    root,
    pnpm,
    lerna: lerna?.value ?? member(rootManifest, 'lerna'),
    isMember: (path) => included(path) && !excluded(path),
  };
}

/** Refuses a glob that would be matched as plain text, since its projects would go unchecked. */
function globsAt(
  file: string,
  value: Json | undefined,
  at: JsonPath,
  document?: JsonDocument,
): string[] {
  const globs = stringsOf(valueAt(value, at));
  const index = globs.map(manifestPattern).findIndex(isOverLimit);
  if (index < 0) return globs;
  const line = document ? lineOf(document, [...at, index]) : 1;
  const message = `Glob ${index + 1} of \`${at.join('.')}\` is beyond the limit of ${GLOB_LIMIT}. Split it into several.`;
  throw badInput('over-limit', file, line, message);
}

/** The `!` is normalised as part of the path, as in Nx, which is why `!./x` has no effect. */
function manifestPattern(glob: string): string {
  const pattern = glob.endsWith('/package.json') ? glob : posix.join(glob, 'package.json');
  return pattern.replace(/^\.\//, '');
}

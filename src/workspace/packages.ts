import { posix } from 'node:path';
import { isArray, type Json, member, stringsOf } from '../jsonc/value';
import type { Folder } from './folder';
import { compileGlobs, type Matcher } from './glob';
import { readYaml } from './yaml';

/** What the package manager's files say of the workspace. */
export interface Packages {
  readonly rootManifest: Json | undefined;
  readonly pnpm: Json | undefined;
  /** Whether a `package.json`, given by its path, is a project by itself. */
  readonly isMember: Matcher;
}

export function readPackages(folder: Folder): Packages {
  const rootManifest = folder.document('package.json')?.value;
  const pnpm = readYaml(folder, 'pnpm-workspace.yaml');
  // Nx reads none of the globs where there is no root package.json.
  if (rootManifest === undefined) return { rootManifest, pnpm, isMember: () => false };

  const workspaces = member(rootManifest, 'workspaces');
  const lerna = folder.document('lerna.json')?.value;
  const lernaGlobs = stringsOf(member(lerna, 'packages'));
  const patterns = [
    ...stringsOf(isArray(workspaces) ? workspaces : member(workspaces, 'packages')),
    ...stringsOf(member(pnpm, 'packages')),
    ...(lerna !== undefined && lernaGlobs.length === 0 ? ['packages/*'] : lernaGlobs),
    ...(member(rootManifest, 'nx') ? ['.'] : []),
  ].map(manifestPattern);

  const negative = patterns.filter((glob) => glob.startsWith('!')).map((glob) => glob.slice(1));
  const positive = patterns.filter((glob) => !glob.startsWith('!'));
  if (negative.length > 0 && ['', 'package.json'].includes(positive.join())) {
    positive.push('**/package.json');
  }
  const included = compileGlobs(positive);
  const excluded = compileGlobs(negative);
  return { rootManifest, pnpm, isMember: (path) => included(path) && !excluded(path) };
}

/** The `!` is normalised as part of the path, as in Nx, which is why `!./x` has no effect. */
function manifestPattern(glob: string): string {
  const pattern = glob.endsWith('/package.json') ? glob : posix.join(glob, 'package.json');
  return pattern.replace(/^\.\//, '');
}

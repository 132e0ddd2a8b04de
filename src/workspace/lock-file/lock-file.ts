import { catchBadInput } from '../../errors/bad-input';
import { childPath, type Folder } from '../../files/folder';
import { ignoreParser, ignores } from '../../files/ignore';
import { member } from '../../jsonc/value';
import { type Packages, readPackages } from '../packages';
import { readBunLock } from './bun';
import { readNpmLock } from './npm';
import { readPnpmLock } from './pnpm';
import type { Dependent, LockReader } from './search';
import { readYarnLock } from './yarn';

const MAX_LOCK_BYTES = 64 * 1024 * 1024;

interface PackageManager {
  readonly name: string;
  /** It uses the first of these that exists. */
  readonly files: readonly string[];
  readonly read: LockReader;
}

const MANAGERS: readonly PackageManager[] = [
  { name: 'npm', files: ['npm-shrinkwrap.json', 'package-lock.json'], read: readNpmLock },
  { name: 'pnpm', files: ['pnpm-lock.yaml'], read: readPnpmLock },
  { name: 'yarn', files: ['yarn.lock'], read: readYarnLock },
  { name: 'bun', files: ['bun.lock'], read: readBunLock },
];

/**
 * The version of `nx` that each lock file gives the workspace's root. They are those beside it, or
 * else those of a larger package workspace that it is a member of. One that can't be read gives none.
 */
export function lockedVersions(
  folder: Folder,
  packages: Packages,
  ranges: readonly string[],
): string[] {
  const stated = member(packages.root?.value, 'name');
  const name = typeof stated === 'string' ? stated : undefined;
  const { value } = catchBadInput(() => {
    if (hasLockFile(folder)) return versionsIn(folder, packages, { path: '', name, ranges });
    const names = folder.pathFromRepository();
    for (let up = 1; up <= names.length; up++) {
      const outer = folder.at('../'.repeat(up));
      if (!hasLockFile(outer)) continue;
      const path = names.slice(-up).join('/');
      const outerPackages = readPackages(outer);
      const isMember = outerPackages.isMember(childPath(path, 'package.json'));
      if (isMember) return versionsIn(outer, outerPackages, { path, name, ranges });
    }
    return [];
  });
  return value ?? [];
}

function namesIn(folder: Folder): string[] {
  return folder.listIfAllowed('').map(({ name }) => name);
}

function hasLockFile(folder: Folder): boolean {
  return namesIn(folder).some((name) => MANAGERS.some(({ files }) => files.includes(name)));
}

function versionsIn(folder: Folder, packages: Packages, dependent: Dependent): string[] {
  const names = namesIn(folder);
  const stated = member(packages.root?.value, 'packageManager');
  // A lock file that git ignores is not in CI, and the verdict must be the same there.
  const rules = ignoreParser()(
    folder.text('.gitignore') ?? '',
    folder.budget.meterFor('.gitignore'),
  );
  const isCommitted = (file: string): boolean =>
    names.includes(file) &&
    !ignores({ rules, prefixLength: 0, outer: undefined }, file, file, false);

  return MANAGERS.flatMap(({ name, files, read }) => {
    if (typeof stated === 'string' && !stated.startsWith(`${name}@`)) return [];
    const file = files.find(isCommitted);
    const bytes = file === undefined ? undefined : folder.bytes(file, undefined, MAX_LOCK_BYTES);
    return (bytes && read(bytes, dependent)) ?? [];
  });
}

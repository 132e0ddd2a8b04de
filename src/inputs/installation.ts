import { catchBadInput } from '../errors/bad-input';
import type { Files } from '../files/files';
import { childPath, Folder, parentOf } from '../files/folder';
import { type Json, member, valueAt } from '../jsonc/value';

/** The files by which each package manager is known. As in Nx, npm's count only if there are no others. */
const MANAGER_FILES = {
  bun: ['bun.lock', 'bun.lockb'],
  yarn: ['yarn.lock'],
  pnpm: ['pnpm-lock.yaml', 'pnpm-workspace.yaml'],
  npm: ['package-lock.json', 'npm-shrinkwrap.json'],
};

export type PackageManager = keyof typeof MANAGER_FILES;

/** Where and how the CLI is installed. It is read from committed files, never `node_modules`. */
export interface Installation {
  readonly manager: PackageManager;
  /** The folder whose `package.json` lists this package, or else the one that should. */
  readonly folder: string;
  readonly isListed: boolean;
  /** Where `package.json` takes this package from, such as `github:owner/repository#ref`. */
  readonly source?: string;
}

/** Looks in the workspace's folder `root` and above it. Paths start at the top of `files`. */
export function findInstallation(files: Files, root: string): Installation {
  const top = new Folder(files, '');
  const packages = foldersUpFrom(root).flatMap((folder) => {
    const manifest = catchBadInput(() => top.document(childPath(folder, 'package.json'))).value;
    return manifest ? { folder, manifest: manifest.value } : [];
  });
  const listing = packages.find(({ manifest }) => sourceIn(manifest) !== undefined);
  const managers = packages.flatMap(
    ({ folder, manifest }) => managerIn(top, folder, manifest) ?? [],
  );
  return {
    manager: managers[0] ?? 'npm',
    folder: (listing ?? packages[0])?.folder ?? '',
    isListed: listing !== undefined,
    source: sourceIn(listing?.manifest),
  };
}

export function foldersUpFrom(folder: string): string[] {
  return folder === '' ? [''] : [folder, ...foldersUpFrom(parentOf(folder))];
}

/** The version, address or path under which the manifest lists this package. */
function sourceIn(manifest: Json | undefined): string | undefined {
  for (const section of ['devDependencies', 'dependencies']) {
    const own = valueAt(manifest, [section, 'nx-lifecycle-action']);
    if (typeof own === 'string') return own;
    // With a plain version, this name is the original package. An alias has a protocol or a path.
    const alias = valueAt(manifest, [section, 'nx-lifecycle']);
    if (typeof alias === 'string' && /[:/]/.test(alias)) return alias;
  }
  return undefined;
}

function managerIn(top: Folder, folder: string, manifest: Json): PackageManager | undefined {
  const managers = Object.keys(MANAGER_FILES) as PackageManager[];
  const stated = member(manifest, 'packageManager');
  const names = new Set(top.listIfAllowed(folder).map(({ name }) => name));
  return (
    managers.find((name) => typeof stated === 'string' && stated.startsWith(`${name}@`)) ??
    managers.find((name) => MANAGER_FILES[name].some((file) => names.has(file)))
  );
}

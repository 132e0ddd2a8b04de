import type { Folder } from '../files/folder';
import { readYaml } from '../files/yaml';
import { type Json, member, valueAt } from '../jsonc/value';
import { lockedVersions } from './lock-file/lock-file';
import { isSettled, type NxVersion, type Releases } from './nx-version';
import type { Packages } from './packages';
import { allows, releasesOf } from './range';

const SECTIONS = ['devDependencies', 'dependencies', 'optionalDependencies', 'peerDependencies'];

/** `stated` is the lifecycle's `nxVersion`. It wins, but the files may narrow a `23` to 23.3. */
export function detectNxVersion(
  folder: Folder,
  packages: Packages,
  nxJson: Json,
  stated?: NxVersion,
): NxVersion {
  if (stated && isSettled(stated)) return stated;
  const found = versionInFiles(folder, packages, nxJson);
  return stated === undefined || isWithin(found, stated) ? found : stated;
}

function isWithin({ release, newest }: Releases, outer: Releases): boolean {
  if (release === undefined || outer.release === undefined) return false;
  const major = (of: number): number => Math.floor(of / 100);
  return (
    release >= outer.release && major(newest ?? release) <= major(outer.newest ?? outer.release)
  );
}

function versionInFiles(folder: Folder, packages: Packages, nxJson: Json): NxVersion {
  for (const section of SECTIONS) {
    const at = [section, 'nx'];
    const specifier = valueAt(packages.root?.value, at);
    if (typeof specifier !== 'string') continue;
    const releases = releasesFor(specifier, folder, packages);
    if (releases.release !== undefined) return { ...releases, file: 'package.json', at };
  }
  const at = ['installation', 'version'];
  return { ...releasesOf(valueAt(nxJson, at)), file: 'nx.json', at };
}

/** Reads the lock file only where the range spans releases of Nx that behave differently. */
function releasesFor(specifier: string, folder: Folder, packages: Packages): Releases {
  const inCatalog = specifier.startsWith('catalog:') && catalogRange(specifier, folder, packages);
  const range = typeof inCatalog === 'string' ? inCatalog : specifier;
  const allowed = releasesOf(range);
  if (isSettled(allowed)) return allowed;

  // The next install replaces a locked version that the range does not allow.
  const locked = lockedVersions(folder, packages, [specifier, range])
    .filter((version) => allows(range, version))
    .map((version) => releasesOf(version).release);
  const [release] = locked;
  // The lock files of two package managers may disagree.
  return release && locked.every((other) => other === release) ? { release } : allowed;
}

/** pnpm, Bun and Yarn keep catalogs of one shape, each in a file of its own. */
function catalogRange(reference: string, folder: Folder, packages: Packages): Json | undefined {
  const name = reference.slice('catalog:'.length).trim() || 'default';
  const lookUp = (holder: Json | undefined): Json | undefined =>
    valueAt(holder, ['catalogs', name, 'nx']) ??
    (name === 'default' ? valueAt(holder, ['catalog', 'nx']) : undefined);
  return (
    lookUp(packages.pnpm) ??
    lookUp(member(packages.root?.value, 'workspaces')) ??
    lookUp(packages.root?.value) ??
    lookUp(readYaml(folder, '.yarnrc.yml'))
  );
}

import minVersion from 'semver/ranges/min-version';
import { type Json, type JsonPath, member, valueAt } from '../jsonc/value';
import type { Folder } from '../files/folder';
import type { Packages } from './packages';
import { readYaml } from '../files/yaml';

/** A release of Nx as `major * 100 + minor`, so that releases compare as numbers. */
export type Release = number;

/** The first release with each behaviour that the wiring turns on. */
export const SINCE = {
  /** Of the ignore files above the workspace, only `.gitignore` counts, and not its paths. */
  ownIgnoreWalk: 2100,
  /** A `project.json` with no name is named after its folder, even beside a named package. */
  folderNames: 2100,
  /** The paths in a `.gitignore` above the workspace are taken to start at the workspace. */
  rebasedIgnorePaths: 2207,
  /** `a:b` means the project's own target, even where a project is named `a`. */
  ownTargetFirst: 2207,
  /** Defaults are a layer under the project's files, and `"..."` inherits a list. */
  layeredDefaults: 2300,
  /** Defaults may be filtered lists, and take on the executor of the target. */
  filteredDefaults: 2301,
  /** Caching by name shows in the graph, and is only for targets that take an executor's key. */
  cacheByNameInGraph: 2301,
  /** `"..."` in `nx.targets` reaches the defaults. */
  packageSpread: 2301,
  /** A default keeps a command of its own rather than the target's. */
  ownDefaultCommand: 2302,
  /** `"..."` can be relied on in every project file. */
  projectSpread: 2303,
  /** `.ignore` files no longer hide anything. */
  noDotIgnore: 2303,
  /** `cache: true` under a target's name no longer holds where another key, or none, applies. */
  noCacheByName: 2400,
  packageNamesAgain: 2400,
  byteOrderMark: 2400,
  noProjectsSelf: 2400,
} as const;

export const SUPPORTED = { oldest: 19, newest: 24 } as const;

export interface NxVersion {
  /** `undefined` where the files don't tell. */
  readonly release: Release | undefined;
  /** Where the version is stated. */
  readonly file: string;
  readonly at: JsonPath;
}

export function surelyHas({ release }: NxVersion, since: Release): boolean {
  return release !== undefined && release >= since;
}

export function mayHave({ release }: NxVersion, since: Release): boolean {
  return release === undefined || release >= since;
}

/** The lowest release that a range allows. `*` and `latest` tell nothing. */
export function lowestRelease(range: Json | undefined): Release | undefined {
  if (typeof range !== 'string' || range.length > 256) return undefined;
  try {
    const lowest = minVersion(range.replace(/^npm:nx@/, ''), { loose: true });
    return lowest?.major ? lowest.major * 100 + Math.min(lowest.minor, 99) : undefined;
  } catch {
    return undefined;
  }
}

const SECTIONS = ['devDependencies', 'dependencies', 'optionalDependencies', 'peerDependencies'];

export function detectNxVersion(folder: Folder, packages: Packages, nxJson: Json): NxVersion {
  for (const section of SECTIONS) {
    const at = [section, 'nx'];
    const range = valueAt(packages.root?.value, at);
    const inCatalog = typeof range === 'string' && range.startsWith('catalog:');
    const release = lowestRelease(inCatalog ? catalogRange(range, folder, packages) : range);
    if (release !== undefined) return { release, file: 'package.json', at };
  }
  const at = ['installation', 'version'];
  return { release: lowestRelease(valueAt(nxJson, at)), file: 'nx.json', at };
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

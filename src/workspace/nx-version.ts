import type { JsonPath } from '../jsonc/value';

/** A release of Nx as `major * 100 + minor`, so that releases compare as numbers. */
export type Release = number;

/** The first release with each behaviour that the wiring turns on. */
export const SINCE = {
  /** Globs work as keys of `targetDefaults` and in `dependsOn`. */
  targetGlobs: 1905,
  /** Of the ignore files above the workspace, only `.gitignore` counts, and not its paths. */
  ownIgnoreWalk: 2100,
  /** A `project.json` with no name is named after its folder, even beside a named package. */
  folderNames: 2100,
  continuous: 2100,
  /** A target without `inputs` takes the named input `default`. It came after 22.0, and by 22.7. */
  defaultInput: 2207,
  /** The paths in a `.gitignore` above the workspace are taken to start at the workspace. */
  rebasedIgnorePaths: 2207,
  /** `a:b` means the project's own target, even where a project is named `a`. */
  ownTargetFirst: 2207,
  /** Defaults are a layer under the project's files, and `"..."` inherits a list. */
  layeredDefaults: 2300,
  /** A layer that runs something else no longer lets defaults replace the values of other targets. */
  harmlessRivals: 2300,
  /** An output of the root project may have `{projectRoot}` in its middle. */
  rootOutputs: 2300,
  noCacheableOperations: 2300,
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
  /** `nx affected` selects tasks by their inputs, and no longer whole projects. */
  affectedByInputs: 2400,
} as const;

export const SUPPORTED = { oldest: 19, newest: 24 } as const;

/** The releases of Nx that a workspace may be running. */
export interface Releases {
  /** The oldest, or `undefined` where the files don't tell. */
  readonly release: Release | undefined;
  /** The last change of rules that a range reaches past `release`, if it reaches any. */
  readonly newest?: Release | undefined;
}

export interface NxVersion extends Releases {
  /** Where the version is stated. */
  readonly file: string;
  readonly at: JsonPath;
}

export function surelyHas({ release }: Releases, since: Release): boolean {
  return release !== undefined && release >= since;
}

export function mayHave({ release, newest }: Releases, since: Release): boolean {
  return release === undefined || (newest ?? release) >= since;
}

/** Whether the same rules hold on all the releases. */
export function isSettled({ release, newest }: Releases): boolean {
  return release !== undefined && newest === undefined;
}

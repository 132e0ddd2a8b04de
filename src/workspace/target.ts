import { isObject, type Json, type JsonObject, member } from '../jsonc/value';
import type { Defaults } from './defaults';
import { type Layer, listOf, NOOP, runsSomething, SPREAD } from './layer';
import { fromLayer, merge, mergeDefaults, type Merged, NOTHING, RUN_SCRIPT } from './merge';
import { mayHave, type NxVersion, type Release, SINCE } from './nx-version';
import { isPackageJson, type Project } from './project';

/** A project's target, as Nx resolves it from the files. */
export interface Target {
  readonly executor: string | undefined;
  /** Whether it does something, unlike a stub or a no-op. */
  readonly real: boolean;
  readonly isScript: boolean;
  /** The key of `targetDefaults` that Nx picks, even if it then drops it. */
  readonly key: string | undefined;
  /** The entries of that key that take effect. */
  readonly defaults: readonly Layer[];
  /** The project's own layers that take effect, lowest first. */
  readonly own: readonly Layer[];
  /** `undefined` where no file sets it. A `"..."` in it stands for what a plugin infers. */
  readonly dependsOn: readonly Json[] | undefined;
  /** What is left of `dependsOn` on the least generous release, where the version is unknown. */
  readonly guaranteed: readonly Json[];
}

/** One release for each way of merging defaults. */
const ALL_WAYS: readonly Release[] = [
  SINCE.layeredDefaults - 1,
  SINCE.layeredDefaults,
  SINCE.filteredDefaults,
  SINCE.ownDefaultCommand,
];

/** Gives `undefined` where no file of the project declares the target. */
export function resolveTarget(
  project: Project,
  name: string,
  defaults: Defaults,
  nx: NxVersion,
): Target | undefined {
  const files = declarations(project, name);
  if (files.length === 0) return undefined;
  const own = files.reduce(merge, NOTHING);
  const choice = defaults.choose(project, name, own.executor);
  const entries = choice?.entries ?? [];

  const outcomes = (nx.release === undefined ? ALL_WAYS : [nx.release])
    .map((release) => mergeDefaults(release, entries, files))
    .sort((a, b) => a.layers.length - b.layers.length);
  const least = outcomes[0] ?? own;
  const most = outcomes.at(-1) ?? own;
  const hasScript = project.scripts.includes(name);
  const dependsOn = mergeLists(most.layers, nx, hasScript);
  return {
    executor: most.executor,
    real:
      most.executor === undefined
        ? most.layers.some(({ config }) => runsSomething(config))
        : most.executor !== NOOP,
    isScript: hasScript && most.executor === RUN_SCRIPT,
    key: choice?.key,
    defaults: most.layers.filter((layer) => entries.includes(layer)),
    own: most.layers.filter((layer) => !entries.includes(layer)),
    dependsOn,
    guaranteed: (least === most ? dependsOn : mergeLists(least.layers, nx, hasScript)) ?? [],
  };
}

/** What each of the project's files makes of the target, lowest first. */
function declarations(project: Project, name: string): Merged[] {
  const files: Merged[] = [];
  for (const manifest of project.manifests) {
    const config = member(manifest.targets, name);
    const file = manifest.document.path;
    let merged = isObject(config)
      ? fromLayer({ file, at: [...manifest.at, name], config })
      : NOTHING;
    if (
      isPackageJson(manifest) &&
      merged.executor === undefined &&
      project.scripts.includes(name)
    ) {
      merged = merge({ ...NOTHING, executor: RUN_SCRIPT, script: name }, merged);
    }
    if (merged !== NOTHING) files.push(merged);
  }
  return files;
}

/** The highest list replaces the others, but for what its `"..."` brings back. */
function mergeLists(
  layers: readonly Layer[],
  nx: NxVersion,
  hasScript: boolean,
): readonly Json[] | undefined {
  let merged: readonly Json[] | undefined;
  const spreads = mayHave(nx, SINCE.layeredDefaults);
  for (const { config, at } of layers) {
    const list = listOf(config);
    if (list === undefined || (spreads && merged && yieldsToLower(config))) continue;
    // Nx 23.0 expands it too early in `nx.targets`, unless the target replaces a script.
    const replacesScript = hasScript && Boolean(config['executor'] ?? config['command']);
    const broken = at[0] === 'nx' && !replacesScript && !mayHave(nx, SINCE.packageSpread);
    const lower = spreads && !broken ? (merged ?? [SPREAD]) : [];
    merged = list.includes(SPREAD) ? list.flatMap((e) => (e === SPREAD ? lower : [e])) : list;
  }
  return merged;
}

/** A key before a `"..."` key is only a fallback for the lower layers' value. */
function yieldsToLower(config: JsonObject): boolean {
  if (config[SPREAD] === undefined) return false;
  const keys = Object.keys(config);
  return keys.indexOf('dependsOn') < keys.indexOf(SPREAD);
}

import {
  isEmptyObject,
  isObject,
  type Json,
  type JsonObject,
  member,
  sameValue,
} from '../jsonc/value';
import type { AppliedKey, Defaults } from './defaults';
import { type Layer, dependsOnOf, NOOP, runsSomething, SPREAD, type Target } from './layer';
import {
  fromLayer,
  merge,
  mergeDefaults,
  type Merged,
  type MergeReleases,
  NOTHING,
  RUN_SCRIPT,
} from './merge';
import { type Release, SINCE } from './nx-version';
import { type Project, topManifest } from './project';

export type { Target };

type MergedTarget = Pick<Merged, 'executor' | 'layers'> & Pick<Target, 'dependsOn'>;

/** Gives `undefined` where no file of the project declares the target, and no plugin is known to. */
export function resolveTarget(
  project: Project,
  name: string,
  defaults: Defaults,
): Target | undefined {
  if (isOnlyDeclared(project, name))
    return resolveStub(defaults, defaults.choose(project, name, undefined));
  const files = declarations(project, name);
  if (files.length === 0) return undefined;
  const applied = defaults.choose(project, name, files.reduce(merge, NOTHING).executor);
  return combine(applied, files, defaults.releases, project.scripts.includes(name));
}

function resolveStub({ stubs, releases }: Defaults, applied: AppliedKey): Target {
  let target = stubs.get(applied);
  if (target === undefined) stubs.set(applied, (target = combine(applied, [], releases, false)));
  return target;
}

function combine(
  { key, entries }: AppliedKey,
  files: readonly Merged[],
  { newest, older }: MergeReleases,
  hasScript: boolean,
): Target {
  let most = mergeOn(newest, entries, files, hasScript);
  let guaranteed = most.dependsOn ?? [];
  for (const release of older) {
    const other = mergeOn(release, entries, files, hasScript);
    if (other.layers.length > most.layers.length) most = other;
    guaranteed = common(guaranteed, other.dependsOn ?? []);
  }
  const { executor, layers, dependsOn } = most;
  return {
    executor,
    real:
      executor === undefined
        ? layers.some(({ config }) => runsSomething(config))
        : executor !== NOOP,
    isScript: hasScript && executor === RUN_SCRIPT,
    key,
    defaults: layers.filter((layer) => entries.includes(layer)),
    own: layers.filter((layer) => !entries.includes(layer)),
    dependsOn,
    guaranteed,
  };
}

function mergeOn(
  release: Release,
  entries: readonly Layer[],
  files: readonly Merged[],
  hasScript: boolean,
): MergedTarget {
  const { executor, layers } = mergeDefaults(release, entries, files);
  return { executor, layers, dependsOn: mergeLists(layers, release, hasScript) };
}

function common(list: readonly Json[], other: readonly Json[]): readonly Json[] {
  return list === other
    ? list
    : list.filter((entry) => other.some((each) => sameValue(each, entry)));
}

/** Whether all that the project says of the target is a `{}` in the file where stubs go. */
function isOnlyDeclared(project: Project, name: string): boolean {
  const { manifests, scripts } = project;
  return (
    isEmptyObject(member(topManifest(project).targets, name)) &&
    (manifests.length === 1 || !Object.hasOwn(manifests[0].targets, name)) &&
    !scripts.includes(name) &&
    project.inferred?.has(name) !== true
  );
}

/** What a plugin and each of the project's files make of the target, lowest first. */
function declarations(project: Project, name: string): Merged[] {
  const inferred = project.inferred?.get(name);
  const files: Merged[] = inferred ? [{ ...NOTHING, executor: inferred.executor }] : [];
  for (const manifest of project.manifests) {
    const config = member(manifest.targets, name);
    const file = manifest.document.path;
    let merged = isObject(config)
      ? fromLayer({ file, at: [...manifest.at, name], config })
      : NOTHING;
    if (
      manifest.kind === 'package.json' &&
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
  release: Release,
  hasScript: boolean,
): readonly Json[] | undefined {
  let merged: readonly Json[] | undefined;
  const spreads = release >= SINCE.layeredDefaults;
  for (const { config, at } of layers) {
    const list = dependsOnOf(config);
    if (list === undefined || (spreads && merged && yieldsToLower(config))) continue;
    // Nx 23.0 expands it too early in `nx.targets`, unless the target replaces a script.
    const replacesScript = hasScript && Boolean(config['executor'] ?? config['command']);
    const broken = at[0] === 'nx' && !replacesScript && release < SINCE.packageSpread;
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

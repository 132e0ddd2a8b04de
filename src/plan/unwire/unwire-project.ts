import {
  isEmptyObject,
  isObject,
  type Json,
  type JsonObject,
  member,
  valueAt,
  without,
  withValue,
} from '../../jsonc/value';
import type { Defaults } from '../../workspace/defaults';
import type { InferredTarget } from '../../workspace/graph';
import { dependsOnOf, type Layer, runsSomething, SPREAD } from '../../workspace/layer';
import { type Manifest, manifestOf, type Project } from '../../workspace/project';
import { resolveTarget } from '../../workspace/target';
import type { BaseContext } from '../base-context';
import { except } from '../lists';
import { fingerprint } from '../record/fingerprint';
import { storedRecord, withStoredRecord } from '../record/in-projects';
import { emptyRecord, type WiringRecord } from '../record/record';
import { hasStubRecord, overridesOn, withOverrides } from '../record/stub-overrides';
import { onlyTarget, withLayer } from '../target-layer';
import { chainEdgesIn } from './chain-edges';
import type { EarlierProject, EarlierTarget } from './earlier';
import { type Renames, withRenames } from './find-lists';
import type { FormerChain } from './former-chain';
import { lastInferred } from './last-inferred';
import { recordOnTarget } from './stored-records';
import { namesMissingEntries, unwireList } from './unwire-list';

export interface UnwiredProject {
  readonly own: Project;
  readonly earlier: EarlierProject;
}

/** What nx.json has told, which every project needs for its own unwiring. */
export interface FromDefaults {
  readonly former: FormerChain;
  /** The user's own. */
  readonly defaults: Defaults;
  readonly renames: Renames;
  /** The names under which a `{}` is a stub of ours. */
  readonly stubs: ReadonlySet<string>;
}

/** The project as the user has it, without anything that the wiring wrote. */
export function unwireProject(
  context: BaseContext,
  known: FromDefaults,
  project: Project,
): UnwiredProject {
  const earlier = new Map<string, EarlierTarget>();
  const inferred = new Map<string, InferredTarget>();

  function unwireTarget(name: string, layer: Layer): JsonObject | undefined {
    const { file } = layer;
    const remember = (more: Omit<EarlierTarget, 'file'>): void => {
      earlier.set(name, { ...earlier.get(name), file, ...more });
    };
    let { config } = layer;
    if (hasStubRecord(config)) {
      remember({ stub: overridesOn(config) });
      config = withOverrides(config, []);
    }
    const stored = recordOnTarget(context, name, config);
    const chainEdges = chainEdgesIn(context, known.former, name, dependsOnOf(config));
    const record = stored
      ? withRenames(stored, known.renames, dependsOnOf(config) ?? [])
      : chainEdges.length > 0 && guessRecord(context, known, project, name, layer, chainEdges);
    if (record) {
      const list = unwireList(config, record, chainEdges, stored !== undefined);
      const values = unwireValues(list.config, record);
      const isOutdated = namesMissingEntries(record, config);
      remember({
        ...(list.earlier && { list: list.earlier }),
        declined: values.declined,
        isOutdated,
      });
      config = stored ? withStoredRecord(values.config, undefined) : values.config;
      const last = stored && lastInferred(context, known, project, name, record, list.earlier);
      if (last) inferred.set(name, last);
      if (record.created === 'key' && isEmptyObject(config)) return undefined;
    }
    if (!isEmptyObject(config) || !known.stubs.has(name)) return config;
    remember({ stub: earlier.get(name)?.stub ?? [] });
    return undefined;
  }

  const unwireManifest = (manifest: Manifest): Manifest => {
    const { document, at, targets } = manifest;
    let isChanged = false as boolean;
    const own = Object.entries(targets).flatMap(([name, config]): [string, Json][] => {
      if (!isObject(config)) return [[name, config]];
      const rest = unwireTarget(name, { file: document.path, at: [...at, name], config });
      isChanged ||= rest !== config;
      return rest ? [[name, rest]] : [];
    });
    return ownManifest(manifest, project.root, isChanged ? Object.fromEntries(own) : targets);
  };
  const [lower, upper] = project.manifests;
  const first = unwireManifest(lower);
  const manifests = upper ? ([first, unwireManifest(upper)] as const) : ([first] as const);
  const own = { ...project, manifests, ...(inferred.size > 0 && { inferred }) };
  return { own, earlier };
}

/**
 * The chain of earlier releases kept no record of a list that it created. It had to create one where
 * the default of the target's name does not apply, and filled it with what the target inherits.
 */
function guessRecord(
  { workspace }: BaseContext,
  { defaults }: FromDefaults,
  project: Project,
  name: string,
  layer: Layer,
  chainEdges: readonly Json[],
): WiringRecord {
  const config = without(layer.config, 'dependsOn');
  const bare = withLayer(onlyTarget(project, name), name, layer, config);
  const wired = resolveTarget(bare, name, workspace.defaults);
  const rest = except(dependsOnOf(layer.config) ?? [], chainEdges);
  const inherited = except(resolveTarget(bare, name, defaults)?.dependsOn ?? [], [SPREAD]);
  const isCopy =
    except(rest, [...inherited, SPREAD]).length === 0 &&
    (rest.includes(SPREAD) || except(inherited, rest).length === 0);
  if (!isCopy || (wired?.key === name && wired.defaults.length > 0)) return emptyRecord('nothing');
  const created = project.scripts.includes(name) ? 'key' : 'list';
  return { ...emptyRecord(created), inherited: except(rest, [SPREAD]) };
}

/** A copied value that the user has changed or removed is theirs, and is not copied again. */
function unwireValues(
  config: JsonObject,
  { values, replaced }: WiringRecord,
): { config: JsonObject; declined: JsonObject } {
  const ours = Object.keys(values).filter((key) => {
    const value = member(config, key);
    return value !== undefined && fingerprint(value) === values[key];
  });
  return {
    config: ours.reduce(
      (own, key) => withValue(own, [key], member(replaced, key)) as JsonObject,
      config,
    ),
    declined: without(values, ...ours),
  };
}

/** Takes out an emptied `targets`, and a package's emptied `nx`, where the wiring created them. */
function ownManifest(manifest: Manifest, root: string, targets: JsonObject): Manifest {
  const { kind, document, at } = manifest;
  const above = at.slice(0, -1);
  const holder = valueAt(document.value, above);
  const created = member(storedRecord(holder), 'created');
  const isNoted = created === 'targets' || created === 'nothing';
  if (!isObject(holder) || (targets === manifest.targets && !isNoted)) return manifest;

  const rest = isNoted ? withStoredRecord(holder, undefined) : holder;
  const isPackage = kind === 'package.json';
  const goes = isEmptyObject(targets) && (isNoted ? created === 'targets' : isPackage);
  const own = goes ? without(rest, 'targets') : { ...rest, targets };
  // The root's `nx` is what makes the root a project.
  const holderGoes = isPackage && !isNoted && root !== '' && isEmptyObject(own);
  const value = withValue(document.value, above, holderGoes ? undefined : own);
  return manifestOf(kind, { ...document, value }, targets);
}

/** Under a default of the user's that runs something, `{}` is a real target and no stub. */
export function stubNames(
  { requirements }: BaseContext,
  { hooks, stages }: FormerChain,
  defaults: Defaults,
): Set<string> {
  const generated = requirements.all.flatMap(({ name, role }) => (role === 'bound' ? [] : name));
  const isReal = (name: string): boolean =>
    defaults.entries(name).some(({ config }) => runsSomething(config));
  return new Set([...hooks, ...stages, ...generated].filter((name) => !isReal(name)));
}

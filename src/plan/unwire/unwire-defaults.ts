import {
  isArray,
  isEmptyObject,
  type Json,
  type JsonObject,
  member,
  without,
  withValue,
} from '../../jsonc/value';
import { prefixOfGlob } from '../../lifecycle/patterns';
import type { Defaults } from '../../workspace/defaults';
import { type Layer, NOOP } from '../../workspace/layer';
import { NX_JSON, type NxJson } from '../../workspace/nx-json';
import { targetsAt } from '../../workspace/validate';
import type { BaseContext } from '../base-context';
import { repeatedGlob } from '../globs';
import { fingerprint } from '../record/fingerprint';
import { GATHERS, listsIn, type Notes } from '../record/in-defaults';
import { isMarked, MARKER } from '../record/marker';
import { emptyRecord, USUAL_IN_DEFAULTS, type WiringRecord } from '../record/record';
import { isGenerated } from '../requirements/requirement';
import { chainEdgesIn } from './chain-edges';
import type { EarlierDefaults, EarlierList } from './earlier';
import { findLists, type Renames } from './find-lists';
import type { FormerChain } from './former-chain';
import { notesInDefaults, recordsInDefaults, storedInDefaults } from './stored-records';
import { namesMissingEntries, unwireList } from './unwire-list';

export interface UnwiredDefaults {
  readonly nxJson: NxJson;
  readonly defaults: Defaults;
  readonly earlier: EarlierDefaults;
  readonly renames: Renames;
}

interface UnwiredEntry {
  readonly config: JsonObject;
  readonly earlier?: EarlierList;
  readonly record: WiringRecord;
}

/** nx.json as the user has it, without anything that the wiring wrote. */
export function unwireDefaults(context: BaseContext, former: FormerChain): UnwiredDefaults {
  const today = context.workspace.defaults;
  const all = listsIn(today);
  const { records, renames, ...found } = findLists(context, all, recordsInDefaults(today));
  const outdated = [...found.outdated];
  const unwired = new Map<Layer, UnwiredEntry>();
  for (const one of all) {
    const { id, key, layer, list } = one;
    const chainEdges = chainEdgesIn(context, former, key, list);
    const stored = records.get(one);
    if (stored === undefined && chainEdges.length === 0) continue;
    const record = stored ?? emptyRecord(isOptOut(today, former, key) ? 'list' : USUAL_IN_DEFAULTS);
    if (namesMissingEntries(record, layer.config)) outdated.push(id);
    const entry = unwireList(layer.config, record, chainEdges, stored !== undefined);
    const staysEmpty = !stored && keepsEmptyList(context, key, entry.config);
    const config = staysEmpty ? { dependsOn: [], ...entry.config } : entry.config;
    unwired.set(layer, { ...entry, config, record });
  }

  const own = new Map(Object.entries(without(today.value, MARKER)));
  const lists = new Map<string, EarlierList[]>();
  const generated = new Map<string, JsonObject>();
  const mayBeCopies = new Map<string, string | undefined>();
  for (const key of today.keys()) {
    const layers = today.entries(key);
    const ours = layers.flatMap((layer) => unwired.get(layer) ?? []);
    const [first] = layers;
    if (first && isMarked(today.value[key])) {
      generated.set(key, first.config);
      const rest = isGenerated(context.requirements.get(key)) ? {} : usersPart(first.config);
      if (isEmptyObject(rest)) own.delete(key);
      else own.set(key, rest);
    }
    if (ours.length === 0) continue;
    lists.set(
      key,
      ours.flatMap(({ earlier }) => earlier ?? []),
    );
    const glob = ours.find(({ record }) => record.glob)?.record.glob;
    const entries = layers.flatMap((layer) => {
      const { config = layer.config, record } = unwired.get(layer) ?? {};
      return record?.created === 'key' && isEmptyObject(config) ? [] : config;
    });
    const value = isArray(today.value[key]) ? entries : (entries[0] ?? {});
    if (entries.length === 0 && glob === undefined) own.delete(key);
    else own.set(key, value);
    // Earlier releases kept no fingerprint, so their copy is the user's unless it would be left behind.
    const isGuessed = !context.requirements.has(key) || prefixOfGlob(key) !== undefined;
    const mayBeOurs = isGuessed && ours.every(({ record }) => record.created === 'key');
    if (glob !== undefined || mayBeOurs) mayBeCopies.set(key, glob);
  }

  const withCopies = today.with(Object.fromEntries(own));
  const globCopies = new Map<string, string>();
  for (const [key, print] of mayBeCopies) {
    const value = own.get(key);
    if (value === undefined) continue;
    const glob = repeatedGlob(withCopies, key, value);
    if (print === undefined ? glob === undefined : print !== fingerprint(value)) continue;
    own.delete(key);
    if (glob !== undefined) globCopies.set(key, glob);
  }

  const notes = notesInDefaults(today);
  const stored = Object.entries(storedInDefaults(today));
  const gatherers = stored.flatMap(([name, value]) => (value === GATHERS ? name : []));
  const isUntouched = lists.size + generated.size + stored.length === 0;
  return {
    ...(isUntouched
      ? { nxJson: context.workspace.nxJson, defaults: today }
      : ownNxJson(context, Object.fromEntries(own), notes)),
    earlier: { lists, generated, globCopies, gatherers, notes, outdated },
    renames,
  };
}

/**
 * An empty key of the user's keeps a glob off its target. In a chain of an earlier release it has no
 * record. It is known by its place: it and the glob were there before the generated defaults.
 */
function isOptOut(defaults: Defaults, { hooks }: FormerChain, key: string): boolean {
  const isOlder = (name: string): boolean =>
    defaults.keys().find((one) => one === name || hooks.has(one)) === name;
  return !isArray(defaults.value[key]) && defaults.globsFor(key).some(isOlder) && isOlder(key);
}

/** The `nx-lifecycle` package leaves `[]` on a target that is no longer bound, and so does the chain. */
function keepsEmptyList(
  { lifecycle, requirements, hasPlugins }: BaseContext,
  key: string,
  rest: JsonObject,
): boolean {
  const isChain = lifecycle.wiring === 'chain' && lifecycle.stages.length > 0;
  // With plugins an empty list would hide the edges that they infer.
  return isChain && !hasPlugins && !requirements.has(key) && !isEmptyObject(rest);
}

/** The settings that the user has added to a generated default. */
function usersPart(marked: JsonObject): JsonObject {
  const configurations = without(marked['configurations'] as JsonObject, MARKER);
  const rest = without(marked, 'dependsOn', ...(marked['executor'] === NOOP ? ['executor'] : []));
  return isEmptyObject(configurations)
    ? without(rest, 'configurations')
    : { ...rest, configurations };
}

function ownNxJson(
  { workspace: { nxJson, defaults } }: BaseContext,
  value: JsonObject,
  notes: Notes,
): Pick<UnwiredDefaults, 'nxJson' | 'defaults'> {
  const { document, base } = nxJson;
  if (defaults.file !== NX_JSON) return { nxJson, defaults: defaults.with(value) };
  // Under `extends`, even an empty `targetDefaults` replaces the inherited ones.
  const goes =
    notes.extends === undefined
      ? isEmptyObject(value) && !notes.wasEmpty && !member(document.value, 'extends')
      : notes.extends === fingerprint(value);
  const inherits = goes && base && member(base.value, 'targetDefaults') !== undefined;
  const targetDefaults = inherits ? targetsAt(base, ['targetDefaults'], true) : goes ? {} : value;
  const defaultsFile = inherits ? base.path : NX_JSON;
  const own: Json = withValue(document.value, ['targetDefaults'], goes ? undefined : value);
  return {
    nxJson: { ...nxJson, document: { ...document, value: own }, targetDefaults, defaultsFile },
    defaults: defaults.with(targetDefaults, defaultsFile),
  };
}

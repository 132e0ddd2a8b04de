import { isArray, isEmptyObject, type Json, type JsonObject, member } from '../../jsonc/value';
import { listNames } from '../../lifecycle/names';
import type { Defaults } from '../../workspace/defaults';
import { dependsOnOf, runsSomething, SPREAD } from '../../workspace/layer';
import { defaultPlace } from '../../workspace/nx-json';
import { SINCE } from '../../workspace/nx-version';
import { mayInferEdges } from '../../workspace/plugins';
import { type Project, runsOwn } from '../../workspace/project';
import { beforeEdges, type DraftFinding, draftOnTarget } from '../draft-finding';
import { repeatedGlob } from '../globs';
import { except, inOrderOf } from '../lists';
import { fingerprint } from '../record/fingerprint';
import {
  type Created,
  emptyRecord,
  formatRecord,
  USUAL_IN_DEFAULTS,
  type WiringRecord,
} from '../record/record';
import type { RuleContext } from '../rule-context';
import { chooseKeys, type WiredKey } from './default-keys';
import { edgesForDefault, type Taker } from './fewest-edges';
import { generateDefaults } from './generated-defaults';
import { inferredUnder } from './inferred-edges';
import { type CreatedList, isNewList, startsWithSpread, stillNeeded } from './new-lists';
import { withoutChainEdges } from './recording';

export interface WiredDefaults {
  readonly defaults: Defaults;
  /** By the entry of a default that each is for. */
  readonly records: ReadonlyMap<JsonObject, WiringRecord>;
  readonly createdLists: readonly CreatedList[];
  /** Why a default has to change, if it turns out to differ from the file's. */
  readonly findings: readonly DraftFinding[];
}

interface WiredEntry {
  readonly config: JsonObject;
  readonly record?: WiringRecord;
  readonly created?: CreatedList;
}

/** Adds the generated defaults to the user's own, and our edges to those that bound targets take. */
export function wireDefaults(context: RuleContext): WiredDefaults {
  const { defaults } = context.own;
  const generated = generateDefaults(context);
  const values = new Map<string, Json>(generated.values);
  const findings = [...generated.findings];
  const createdLists = [...generated.createdLists];
  const records = new Map<JsonObject, WiringRecord>();
  for (const wired of chooseKeys(context)) {
    const { key } = wired;
    const source = member(defaults.value, key) === undefined ? (wired.source ?? key) : key;
    const { edges, unmet } = chooseEdges(context, wired, source);
    const entries = edges.length > 0 ? wireEntries(context, wired, source, edges) : [];
    const first = entries.find(({ record }) => record);
    if (first === undefined) continue;

    const copy = source === key ? undefined : member(defaults.value, source);
    for (const entry of entries) {
      if (entry.created) createdLists.push(entry.created);
      if (!entry.record) continue;
      const glob = entry === first && copy !== undefined ? fingerprint(copy) : undefined;
      const record = withoutChainEdges(context, { ...entry.record, glob });
      const stated = formatRecord(record, USUAL_IN_DEFAULTS);
      if (!isArray(stated) || stated.length > 0) records.set(entry.config, record);
    }
    const configs = entries.map(({ config }) => config);
    values.set(key, isArray(member(defaults.value, source)) ? configs : first.config);
    if (unmet.length > 0) findings.push(missingEdge(context, wired, unmet));
  }
  const value = { ...defaults.value, ...Object.fromEntries(values) };
  const wired = values.size > 0 ? defaults.with(value) : defaults;
  return { defaults: wired, records, createdLists, findings };
}

/** The edges that the key had stay if they are enough. Otherwise it gets those of a first write. */
function chooseEdges(
  context: RuleContext,
  { key, requirement, takers, isShared }: WiredKey,
  source: string,
): { edges: readonly Json[]; unmet: Json[] } {
  const { order, lists, edges, own, lifecycle, earlier, gathering } = context;
  const { needs } = requirement;
  const kept = stillNeeded(context, needs, earlier.lists.get(key));

  const entries = own.defaults.entries(source).map(({ config }) => config);
  const usersLists = entries.flatMap((config) =>
    dependsOnOf(config) ? [dependsOnOf(config) ?? []] : [],
  );
  const hasListForAll = entries.some((config) => !config['filter'] && dependsOnOf(config));
  const all = hasListForAll || gathering.has(key) ? usersLists : [...usersLists, []];
  const isChain = lifecycle.wiring === 'chain';
  const isUnseen = !isShared && order.mayBeUnseen(requirement.name);
  const unseen = isChain || isUnseen ? all.map((list): Taker => ({ requirement, list })) : [];

  // A target that has its edges in a list of ours on its project needs none from here.
  const onProject = (project: Project | undefined, name: string): Json[] =>
    stillNeeded(context, needs, [project && context.earlierIn(project).get(name)?.list]);
  const unmet = new Set(
    [...takers, ...unseen].flatMap(({ project, requirement: one, list, isExample }) =>
      order.unmet(
        project,
        one,
        lists.withEdges(list, [...kept, ...onProject(isExample ? undefined : project, one.name)]),
      ),
    ),
  );
  // A forwarding edge that the user has moved behind another no longer forwards.
  for (const { list } of earlier.lists.get(key) ?? []) {
    for (const need of lists.unmet(list, requirement))
      if (edges.includes(list, need)) unmet.add(need);
  }
  if (unmet.size === 0) return { edges: kept, unmet: [] };
  const fresh = isChain ? needs : edgesForDefault(context, needs, [...takers, ...unseen]);
  return { edges: fresh, unmet: needs.filter((need) => unmet.has(need)) };
}

function wireEntries(
  context: RuleContext,
  wired: WiredKey,
  source: string,
  edges: readonly Json[],
): WiredEntry[] {
  const { own, workspace, gathering } = context;
  const { key, requirement } = wired;
  const configs = own.defaults.entries(source).map(({ config }) => config);
  // A target that no filter matches takes the next key. An entry without a filter would prevent
  // that, so such a target gets its edges in its project. A stub must never take a glob's values.
  const fallsThrough =
    requirement.role === 'bound' &&
    configs.length > 0 &&
    configs.every((config) => config['filter']) &&
    (wired.isShared ?? own.defaults.globsFor(key).some((glob) => glob !== source));
  const hasListForAll = configs.some((config) => !config['filter'] && dependsOnOf(config));
  const createsList = !hasListForAll && !fallsThrough && !gathering.has(key);
  // Later entries win, so the list for all projects goes first, where it replaces no other.
  const [first] = configs;
  const isForAll = first && !first['filter'] && (configs.length === 1 || !runsSomething(first));
  const all = createsList && !isForAll ? [undefined, ...configs] : configs;

  return all.map((config, index) => {
    const model = dependsOnOf(workspace.defaults.entries(key).at(index - all.length)?.config);
    const record = emptyRecord(config ? whatIsCreated(context, key, source, config) : 'key');
    return createsList && index === 0
      ? createList(context, wired, config ?? {}, record, edges, model)
      : extendList(context, wired, config ?? {}, record, edges, model);
  });
}

/** For an entry that the user has under `source`. */
function whatIsCreated(
  { own, lifecycle }: RuleContext,
  key: string,
  source: string,
  config: JsonObject,
): Created {
  const list = dependsOnOf(config);
  if (lifecycle.wiring === 'direct' && source === key) return list ? 'nothing' : 'list';
  // The chain, and a copy, say so only where the entry would pass for a leftover of ours.
  if (list?.every((entry) => entry === SPREAD)) return 'nothing';
  const repeats = source === key && repeatedGlob(own.defaults, key, config) !== undefined;
  return isEmptyObject(config) || repeats ? 'list' : 'key';
}

function extendList(
  context: RuleContext,
  wired: WiredKey,
  config: JsonObject,
  record: WiringRecord,
  edges: readonly Json[],
  model: readonly Json[] | undefined,
): WiredEntry {
  const list = dependsOnOf(config);
  if (list === undefined) return { config };
  const { lists } = context;
  const dependsOn = arrange(context, wired, lists.withEdges(list, edges), model);
  const isSame =
    dependsOn.length === list.length &&
    lists.unmet(list, wired.requirement).length ===
      lists.unmet(dependsOn, wired.requirement).length;
  if (isSame) return { config };
  return {
    config: { ...config, dependsOn },
    record: { ...record, added: except(dependsOn, list) },
  };
}

function createList(
  context: RuleContext,
  wired: WiredKey,
  config: JsonObject,
  record: WiringRecord,
  edges: readonly Json[],
  model: readonly Json[] | undefined,
): WiredEntry {
  const { hasPlugins, nx, workspace, graph, order, lists } = context;
  const { key, requirement, isShared } = wired;
  const earlier = context.earlier.lists.get(key)?.find(({ wasCreated }) => wasCreated);
  const copies = earlier?.inferred ?? [];
  const known = graph && !isShared ? inferredUnder(context, wired, copies) : undefined;
  const mayHaveInferredEdges = !isShared && mayInferEdges(workspace.nxJson, requirement.name);
  const isInferred = known?.isAny ?? copies.length > 0;
  const spreads = startsWithSpread(nx, SINCE.layeredDefaults, earlier, {
    hasEdges: hasPlugins,
    mayHaveInferredEdges,
    isInferred,
  });
  const inferred = spreads || !hasPlugins ? [] : (known?.common ?? copies);

  const ours = lists.withEdges(spreads ? [SPREAD] : [], edges);
  const dependsOn = arrange(context, wired, [...ours, ...except(inferred, ours)], model);
  // What a project's own files run replaces an inferred target whole.
  const isOwnEverywhere =
    order.samples.length > 0 && order.samples.every((one) => runsOwn(one, key));
  const mayHide = mayHaveInferredEdges && !spreads && !isOwnEverywhere;
  return {
    config: { ...config, dependsOn },
    record: { ...record, added: except(ours, inferred), inferred },
    created: {
      target: key,
      place: defaultPlace(key),
      mayHide,
      isNew: isNewList(earlier, dependsOn),
    },
  };
}

/** In the order that the file has, unless that keeps an edge from forwarding. */
function arrange(
  { lists }: RuleContext,
  { requirement }: WiredKey,
  list: readonly Json[],
  model: readonly Json[] | undefined,
): readonly Json[] {
  const arranged = inOrderOf(list, model);
  const isWorse = lists.unmet(arranged, requirement).length > lists.unmet(list, requirement).length;
  return isWorse ? list : arranged;
}

function missingEdge(
  { workspace }: RuleContext,
  { key, requirement, takers, isShared }: WiredKey,
  unmet: readonly Json[],
): DraftFinding {
  const names = isShared ? [...new Set(takers.map((one) => one.requirement.name))] : [key];
  const text = `lacks ${unmet.length > 1 ? 'edges' : 'an edge'}, so ${listNames(names)} would start ${beforeEdges(unmet)}.`;
  const layer = workspace.defaults.entries(key).find(({ config }) => dependsOnOf(config));
  const place = layer ? defaultPlace(...layer.at.slice(1), 'dependsOn') : defaultPlace(key);
  const finding = draftOnTarget('missing-edge', place, undefined, key, text);
  return { ...finding, target: isShared ? requirement.name : key };
}

import { isObject, type Json, member, valueAt } from '../../jsonc/value';
import type { Defaults } from '../../workspace/defaults';
import { dependsOnOf, type Layer, SPREAD } from '../../workspace/layer';
import type { Project } from '../../workspace/project';
import type { Target } from '../../workspace/target';
import { shadowedGlobs } from '../globs';
import type { RuleContext } from '../rule-context';
import { whyStaleInChain } from './chain-edges';
import { recordIds, recordOf } from './default-records';
import { isMarked } from './marker';
import { recordOn } from './project-records';
import { holds, type ListRecord } from './record';

/** Whether the wiring created the list, as far as its entries and its record show. */
export function isOurList(
  context: RuleContext,
  name: string,
  list: readonly Json[] | undefined,
  record: ListRecord | undefined,
): boolean {
  if (list === undefined) return true;
  if (record?.created === 'nothing') return false;
  if (record !== undefined && record.copied.length > 0) return true;
  const { edges, lifecycle, requirements } = context;
  const needs = lifecycle.wiring === 'chain' ? (requirements.get(name)?.needs ?? []) : [];
  const isOurs = (entry: Json): boolean =>
    holds(record?.added ?? [], entry) ||
    edges.includes(needs, entry) ||
    whyStaleInChain(context, name, entry) !== undefined;
  return list.some(isOurs) && list.every((entry) => entry === SPREAD || isOurs(entry));
}

/** `layer` is an entry of `defaults`, which may be planned. Today's files tell whose its list is. */
export function isOurDefaultList(context: RuleContext, defaults: Defaults, layer: Layer): boolean {
  const key = String(layer.at[1]);
  const today = context.workspace.defaults;
  if (isMarked(layer.config) || isMarked(member(today.value, key))) return true;
  const entries = defaults.entries(key);
  const id = recordIds(key, entries)[entries.indexOf(layer)];
  const requirement = context.requirements.get(key);
  // A new key starts as a copy of a glob, whose list is the user's.
  const isNew = requirement !== undefined && today.entries(key).length === 0;
  const old = today.entries(isNew ? (shadowedGlobs(today, requirement)[0] ?? key) : key);
  const list = dependsOnOf(old[recordIds(key, old).indexOf(id)]?.config);
  return isOurList(context, key, list, recordOf(today, id));
}

/** The layers of a target whose lists keep out what a plugin infers, by whose they are. */
export function hidingLayers(
  context: RuleContext,
  defaults: Defaults,
  project: Project,
  name: string,
  target: Target,
): { ours: Layer[]; users: Layer[] } {
  const isOurs = (layer: Layer): boolean => {
    if (target.defaults.includes(layer)) return isOurDefaultList(context, defaults, layer);
    const manifest = project.manifests.find(({ document }) => document.path === layer.file);
    const today = valueAt(manifest?.document.value, layer.at);
    const record = isObject(today) ? recordOn(context, name, today) : undefined;
    return isOurList(context, name, dependsOnOf(today), record);
  };
  const hiding = [...target.defaults, ...target.own].filter(
    ({ config }) => dependsOnOf(config)?.includes(SPREAD) === false,
  );
  const ours = hiding.filter(isOurs);
  return { ours, users: hiding.filter((layer) => !ours.includes(layer)) };
}

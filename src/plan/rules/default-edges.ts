import { isArray, type JsonObject, member } from '../../jsonc/value';
import type { Defaults } from '../../workspace/defaults';
import { dependsOnOf, runsSomething } from '../../workspace/layer';
import { defaultPlace } from '../../workspace/nx-json';
import { unmet, withEdges } from '../lists';
import { listEdges, noteOnTarget } from '../draft-finding';
import { isMarked } from '../ownership';
import type { Duty, Wiring } from '../rule-context';
import { startOfNewDefault } from './inferred';
import { whyStale } from './stale-edges';

/** Adds our edges to the user's defaults: those of bound targets, and those with a stage's name. */
export function addDefaultEdges(wiring: Wiring, defaults: Defaults): Defaults {
  let { value } = defaults;
  for (const duty of wiring.duties.values()) {
    const { name } = duty;
    const existing = member(value, name);
    if (isMarked(existing)) continue;
    // A new key would shadow the glob that applies today, so it starts as a copy.
    const globs = defaults.globsFor(name);
    const source = existing === undefined ? (globs[0] ?? name) : name;
    const entries = defaults
      .entries(source)
      .map(({ config }) => (source === name ? config : withoutOurEdges(wiring, name, config)));
    const isList = isArray(member(defaults.value, source));
    // What no filter takes falls to the next glob. An entry for all would cut that off, so such
    // targets get their edge in their projects. Stubs, though, must never fall to a glob.
    const fallsThrough =
      duty.role === 'bound' &&
      entries.every((entry) => entry['filter']) &&
      globs.some((glob) => glob !== source);
    const listed = addToLists(wiring, duty, entries, isList && source === name);
    const wired = fallsThrough ? listed : addListForAll(wiring, duty, listed);
    if (wired.every((entry, index) => entry === entries[index])) continue;
    value = { ...value, [name]: isList ? wired : (wired[0] ?? {}) };
  }
  return defaults.with(value);
}

function withoutOurEdges(wiring: Wiring, name: string, config: JsonObject): JsonObject {
  const dependsOn = dependsOnOf(config)?.filter((entry) => !whyStale(wiring, name, entry));
  return dependsOn ? { ...config, dependsOn } : config;
}

function addToLists(
  wiring: Wiring,
  duty: Duty,
  entries: readonly JsonObject[],
  indexed: boolean,
): JsonObject[] {
  return entries.map((entry, index) => {
    const list = dependsOnOf(entry);
    const lacking = list ? unmet(list, duty.needs, wiring.edges) : [];
    if (list === undefined || lacking.length === 0) return entry;
    const at = indexed ? [index, 'dependsOn'] : ['dependsOn'];
    noteMissing(wiring, duty, at, `lacks the edge to ${listEdges(lacking)}`);
    return { ...entry, dependsOn: withEdges(list, lacking, duty.needs, wiring.edges) };
  });
}

function addListForAll(wiring: Wiring, duty: Duty, entries: JsonObject[]): JsonObject[] {
  if (entries.some((entry) => !entry['filter'] && dependsOnOf(entry))) return entries;

  noteMissing(wiring, duty, [], `lacks the edge to ${listEdges(duty.needs)}`);
  const dependsOn = [...startOfNewDefault(wiring, duty.name), ...duty.needs];
  // Later entries win, so the list for all projects goes first, where it replaces no other.
  const [first = {}, ...rest] = entries;
  const isForAll = !first['filter'] && (rest.length === 0 || !runsSomething(first));
  return isForAll ? [{ ...first, dependsOn }, ...rest] : [{ dependsOn }, ...entries];
}

function noteMissing(
  { notes }: Wiring,
  { name, role, link }: Duty,
  at: readonly (string | number)[],
  fault: string,
): void {
  const effect =
    role === 'bound'
      ? `start \`${name}\` before \`${link.previous ?? ''}\` is done`
      : 'not wait for the whole stage';
  const text = `${fault}, so Nx would ${effect}.`;
  notes.push(noteOnTarget('missing-edge', defaultPlace(name, ...at), undefined, name, text));
}

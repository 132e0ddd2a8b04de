import { isArray, type Json, type JsonObject, member, without } from '../../jsonc/value';
import { comesAfter } from '../../lifecycle/chain';
import type { Defaults } from '../../workspace/defaults';
import { describeEdge } from '../../workspace/edge';
import { type Layer, dependsOnOf, SPREAD } from '../../workspace/layer';
import { NX_JSON } from '../../workspace/nx-json';
import { type Project, withTargets } from '../../workspace/project';
import { noteOnTarget } from '../draft-finding';
import { isMarked } from '../ownership';
import { isHook, type Wiring } from '../rule-context';

/** Why an entry of the target `owner` is ours and has to go, or `undefined` if it stays. */
export function whyStale(wiring: Wiring, owner: string, entry: Json): string | undefined {
  const { edges, duties, former, lifecycle } = wiring;
  const hook = edges.meant(entry);
  if (hook === undefined) return undefined;
  // The user may have written a link's edge to its target too, so it goes only where it must.
  if (former.bound.get(hook) === owner && duties.get(hook)?.link.name !== owner) {
    return comesAfter(lifecycle.chain, hook, owner) ? 'which is now bound after it' : undefined;
  }
  if (!isHook(duties.get(hook))) {
    const wasWired = former.bound.has(owner) || former.previous.has(owner);
    const gone = former.hooks.has(hook) && duties.get(hook)?.role !== 'stage';
    return gone && (wasWired || !former.reused.has(hook)) ? 'which is no longer a hook' : undefined;
  }
  const duty = duties.get(owner);
  if (hook === duty?.link.previous) {
    return edges.local(entry) === hook ? undefined : "which Nx reads as another project's target";
  }
  if (duty?.role === 'bound') return `but its place is after \`${duty.link.previous ?? ''}\``;
  if (former.bound.has(owner)) return 'but is no longer bound';
  return former.previous.get(owner) === hook ? 'which no longer comes just before it' : undefined;
}

/** The layer's list without our stale edges, or `undefined` where it has none of them. */
function freshList(
  wiring: Wiring,
  project: Project | undefined,
  owner: string,
  { file, at, config }: Layer,
): Json[] | undefined {
  const list = dependsOnOf(config) ?? [];
  const fresh = list.filter((entry, index) => {
    const reason = whyStale(wiring, owner, entry);
    if (reason === undefined) return true;
    const text = `waits for \`${describeEdge(entry)}\`, ${reason}, so Nx would not follow the lifecycle.`;
    const place = { file, at: [...at, 'dependsOn', index] };
    wiring.notes.push(noteOnTarget('stale-edge', place, project, owner, text));
    return false;
  });
  return fresh.length < list.length ? fresh : undefined;
}

export function dropStaleEdgesFromDefaults(wiring: Wiring, defaults: Defaults): Defaults {
  let value: JsonObject = defaults.value;
  for (const key of defaults.keys()) {
    if (isMarked(member(value, key))) continue;
    const entries = defaults.entries(key);
    const fresh = entries.map((entry) => {
      const list = freshList(wiring, undefined, key, { ...entry, file: NX_JSON });
      if (list === undefined) return entry.config;
      // An empty list would hide the edges that plugins infer. A wired one is about to be filled.
      const hides =
        wiring.hasPlugins && !wiring.duties.has(key) && list.every((edge) => edge === SPREAD);
      return hides ? without(entry.config, 'dependsOn') : { ...entry.config, dependsOn: list };
    });
    if (fresh.every((config, index) => config === entries[index]?.config)) continue;

    // What we emptied goes too, unless it still keeps a glob's values away.
    const shadows = defaults.globsFor(key).length > 0;
    const kept = fresh.filter(
      (config, index) =>
        shadows || config === entries[index]?.config || Object.keys(config).length > 0,
    );
    const [only] = kept;
    if (only === undefined) value = without(value, key);
    else value = { ...value, [key]: isArray(member(value, key)) ? kept : only };
  }
  return defaults.with(value);
}

export function dropStaleEdges(wiring: Wiring, project: Project): Project {
  return project.manifests.reduce((result, manifest) => {
    let { targets } = manifest;
    for (const name of Object.keys(targets)) {
      if (dependsOnOf(targets[name]) === undefined) continue;
      const config = targets[name] as JsonObject;
      const layer = { file: manifest.document.path, at: [...manifest.at, name], config };
      const dependsOn = freshList(wiring, project, name, layer);
      if (dependsOn) targets = { ...targets, [name]: { ...config, dependsOn } };
    }
    return targets === manifest.targets ? result : withTargets(result, manifest, targets);
  }, project);
}

import { type Json, member } from '../../jsonc/value';
import type { Defaults } from '../../workspace/defaults';
import { dependsOnOf, SPREAD } from '../../workspace/layer';
import { declares, type Project } from '../../workspace/project';
import { resolveTarget, type Target } from '../../workspace/target';
import { unmet, withEdges } from '../lists';
import { listEdges, noteOnTarget } from '../draft-finding';
import { isMarked } from '../ownership';
import { layerToEdit, withLayer } from '../target-layer';
import { type Duty, isHook, type Wiring } from '../rule-context';
import { startOfNewList } from './inferred';
import { keepShadowedValues, keepUncached } from './shadowed-globs';
import { whyStale } from './stale-edges';

/** The defaults without what is stale, and then with what is new. */
export interface DefaultsChange {
  readonly before: Defaults;
  readonly after: Defaults;
}

/**
 * Resolves one target as Nx will once the defaults are written, and puts on the project whatever
 * it then lacks: our edges, and anything that our keys take from it.
 */
export function wireTarget(
  wiring: Wiring,
  defaults: DefaultsChange,
  original: Project,
  duty: Duty,
): Project {
  const after = resolveTarget(original, duty.name, defaults.after, wiring.nx);
  if (after === undefined) return original;
  const before = usersTarget(wiring, defaults, original, duty);
  if (!before && unmetNeeds(wiring, original, duty, after).length === 0) return original;
  return mendTarget(wiring, defaults.after, original, duty, { before, after });
}

function mendTarget(
  wiring: Wiring,
  defaults: Defaults,
  original: Project,
  duty: Duty,
  { before, after }: { before: Target | undefined; after: Target },
): Project {
  const { name } = duty;
  const resolve = (project: Project): Target | undefined =>
    resolveTarget(project, name, defaults, wiring.nx);
  const kept = before ? keepShadowedValues(wiring, original, name, before, resolve) : original;
  const project = before ? keepUncached(wiring, kept, name, defaults) : kept;
  const target = resolve(project) ?? after;
  const lacks = (now: Target | undefined): Json[] => [
    ...lostEdges(wiring, name, before, now),
    ...unmetNeeds(wiring, project, duty, now),
  ];
  const lacking = lacks(target);
  if (lacking.length === 0) return project;

  const wired = addEdges(wiring, project, duty, target, lacking);
  if (lacks(resolve(wired)).length > 0) {
    const text = `has its \`dependsOn\` before a \`"..."\` key, where Nx lets the defaults replace it. Move \`dependsOn\` below that key.`;
    const place = layerToEdit(project, name, target);
    wiring.notes.push(noteOnTarget('unwirable-target', place, project, name, text));
  }
  return wired;
}

/** The target as it resolves today, where a key of ours is about to change that. */
function usersTarget(
  { nx }: Wiring,
  { before, after }: DefaultsChange,
  project: Project,
  duty: Duty,
): Target | undefined {
  if (before === after || isHook(duty)) return undefined;
  const today = member(before.value, duty.name);
  if (today === member(after.value, duty.name) || isMarked(today)) return undefined;
  return resolveTarget(project, duty.name, before, nx);
}

function lostEdges(wiring: Wiring, name: string, before?: Target, now?: Target): Json[] {
  return (before?.dependsOn ?? []).filter(
    (entry) =>
      entry !== SPREAD &&
      !wiring.edges.includes(now?.dependsOn ?? [], entry) &&
      whyStale(wiring, name, entry) === undefined,
  );
}

/** A list on a project needs no edge to a bound target that the project can't have. */
function unmetNeeds(
  { duties, edges, hasPlugins }: Wiring,
  project: Project,
  duty: Duty,
  target: Target | undefined,
): Json[] {
  const lacking = unmet(target?.guaranteed ?? [], duty.needs, edges);
  if (lacking.length === 0 || hasPlugins) return lacking;
  return lacking.filter((need) => {
    const name = edges.local(need) ?? '';
    return duties.get(name)?.role !== 'bound' || declares(project, name);
  });
}

function addEdges(
  wiring: Wiring,
  project: Project,
  duty: Duty,
  target: Target,
  lacking: readonly Json[],
): Project {
  const { name } = duty;
  const { edges } = wiring;
  const listed = target.own.findLast(({ config }) => dependsOnOf(config));
  const layer = listed ?? layerToEdit(project, name, target);
  const place = { file: layer.file, at: [...layer.at, 'dependsOn'] };
  const list =
    dependsOnOf(listed?.config) ??
    startOfNewList(wiring, project, name, target, place).filter(
      (entry) => whyStale(wiring, name, entry) === undefined,
    );
  const added = lacking.filter(
    (entry, index) =>
      !edges.includes(lacking.slice(0, index), entry) &&
      (edges.read(entry).forward || !edges.includes(list, entry)),
  );

  const reason = listed ? 'sets its own `dependsOn`' : whyNoDefault(name, target);
  const text = `${reason}, so it would start before ${listEdges(added.length > 0 ? added : lacking)}.`;
  wiring.notes.push(noteOnTarget('missing-edge', place, project, name, text));
  const dependsOn = withEdges(list, added, duty.needs, edges);
  return withLayer(project, name, layer, { ...layer.config, dependsOn });
}

function whyNoDefault(name: string, { key, defaults, isScript }: Target): string {
  if (key !== name)
    return `takes the default \`${key ?? ''}\`, which switches off the one named \`${name}\``;
  if (defaults.length > 0) return `can't rely on the default named \`${name}\` for all its edges`;
  return `${isScript ? 'is a script' : 'runs something of its own'}, over which Nx drops the default named \`${name}\``;
}

import { isObject, type JsonObject, member, sameValue, without } from '../../jsonc/value';
import type { Defaults } from '../../workspace/defaults';
import { SINCE, surelyHas } from '../../workspace/nx-version';
import type { Project } from '../../workspace/project';
import { resolveTarget, type Target } from '../../workspace/target';
import { valuesOf } from '../../workspace/values';
import { noteOnTarget } from '../draft-finding';
import { layerToEdit, withLayer } from '../target-layer';
import type { Wiring } from '../rule-context';

/**
 * Puts on the target the values that our default would cost it: mostly a glob's, whose place our key
 * takes, but also those of a layer with a rival command, which Nx drops once there is one below it.
 */
export function keepShadowedValues(
  { notes }: Wiring,
  project: Project,
  name: string,
  before: Target,
  resolve: (project: Project) => Target | undefined,
): Project {
  const after = resolve(project);
  if (after === undefined) return project;
  const had = resolvedValues(before);
  const has = resolvedValues(after);
  const lost = Object.keys(had).filter((key) => !sameValue(had[key], member(has, key)));
  if (lost.length === 0) return project;

  const layer = layerToEdit(project, name, after);
  const glob = `the default \`${before.key ?? ''}\``;
  const text =
    before.key === after.key || before.key === undefined
      ? `has values beside a rival command, which Nx drops once the default named \`${name}\` has our edge.`
      : `has values from ${glob}, which Nx stops applying once there is a default named \`${name}\`.`;
  notes.push(noteOnTarget('shadowed-glob', layer, project, name, text));
  const values = Object.fromEntries(lost.map((key) => [key, had[key] ?? null]));
  const kept = withLayer(project, name, layer, { ...layer.config, ...values });

  const { key = name } = resolve(kept) ?? after;
  if (key !== name && key !== after.key) {
    const refusal = `gets its executor from ${glob}, which the stage's default would shadow. Written on the target, that executor would bring in the default \`${key}\`. Give the stage another name.`;
    notes.push(noteOnTarget('stage-collision', layer, project, name, refusal));
  }
  return kept;
}

/** Nx caches by a key's name even where it applies another, so a glob's copy can reach too far. */
export function keepUncached(
  { nx, notes, workspace }: Wiring,
  project: Project,
  name: string,
  defaults: Defaults,
): Project {
  const isCopy = workspace.defaults.entries(name).length === 0;
  if (!isCopy || surelyHas(nx, SINCE.noCacheByName)) return project;
  if (valuesOf(defaults.entries(name))['cache'] !== true) return project;
  const target = resolveTarget(project, name, defaults, nx);
  if (!target || resolvedValues(target)['cache'] !== undefined) return project;

  const layer = layerToEdit(project, name, target);
  const text = `is not cached, but Nx would cache it once the default named \`${name}\` is a copy of the glob's.`;
  if (!surelyHas(nx, SINCE.cacheByNameInGraph)) {
    // On these releases the task runner decides, not the graph, so it is the user's to settle.
    const remedy = 'Give it `"cache": false` unless you want that.';
    notes.push(noteOnTarget('copied-cache', layer, project, name, `${text} ${remedy}`));
    return project;
  }
  if (target.key === name) return project;
  notes.push(noteOnTarget('shadowed-glob', layer, project, name, text));
  return withLayer(project, name, layer, { ...layer.config, cache: false });
}

/** Without edges, which join a list rather than replace it, and without a rival executor. */
function resolvedValues({ defaults, own, isScript }: Target): JsonObject {
  const hasOwn = isScript || own.some(({ config }) => config['executor'] ?? config['command']);
  const inherited = without(valuesOf(defaults), ...(hasOwn ? ['executor', 'command'] : []));
  // A script or `command` of the target's own outranks the same thing in the options below it.
  const lower = isScript ? withoutOption(inherited, 'script') : inherited;
  const values = without(valuesOf([{ config: lower }, ...own]), 'dependsOn', 'filter');
  return values['command'] ? withoutOption(values, 'command') : values;
}

function withoutOption(values: JsonObject, key: string): JsonObject {
  const { options } = values;
  return isObject(options) ? { ...values, options: without(options, key) } : values;
}

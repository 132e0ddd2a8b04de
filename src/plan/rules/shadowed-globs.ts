import { isObject, type JsonObject, member, sameValue, without } from '../../jsonc/value';
import type { Defaults } from '../../workspace/defaults';
import { SINCE, surelyHas } from '../../workspace/nx-version';
import type { Project } from '../../workspace/project';
import { resolveTarget, type Target } from '../../workspace/target';
import { valuesOf } from '../../workspace/values';
import { draftOnTarget } from '../draft-finding';
import { isMarked } from '../record/marker';
import { type RuleResult, unchanged } from '../rule';
import { layerToEdit, withLayer } from '../target-layer';
import type { RuleContext } from '../rule-context';

/**
 * Copies to the target the values that it would lose through our default. Mostly those are a glob's,
 * whose place our key takes. Nx also drops an entry with another command once ours lies below it.
 */
export function keepShadowedValues(
  project: Project,
  name: string,
  before: Target,
  defaults: Defaults,
  declined: JsonObject,
): RuleResult<Project> {
  const after = resolveTarget(project, name, defaults);
  if (after === undefined) return unchanged(project);
  const had = resolvedValues(before);
  const has = resolvedValues(after);
  const lost = Object.keys(had).filter(
    (key) => !sameValue(had[key], member(has, key)) && !Object.hasOwn(declined, key),
  );
  if (lost.length === 0) return unchanged(project);

  const layer = layerToEdit(project, name, after);
  const glob = `the default \`${before.key ?? ''}\``;
  const text =
    before.key === after.key || before.key === undefined
      ? `has values from a default with another command, which Nx drops once the default named \`${name}\` has our edge.`
      : `has values from ${glob}, which Nx stops applying once there is a default named \`${name}\`.`;
  const findings = [draftOnTarget('shadowed-glob', layer, project, name, text)];
  const values = Object.fromEntries(lost.map((key) => [key, had[key] ?? null]));
  const kept = withLayer(project, name, layer, { ...layer.config, ...values });

  const { key = name } = resolveTarget(kept, name, defaults) ?? after;
  if (key !== name && key !== after.key) {
    const refusal = `gets its executor from ${glob}, which the stage's default would shadow. Written on the target, that executor would bring in the default \`${key}\`. Give the stage another name.`;
    findings.push(draftOnTarget('stage-collision', layer, project, name, refusal));
  }
  return { value: kept, findings };
}

/** Before Nx 24, `cache` under a target's name applies even when another default wins. */
export function keepUncached(
  { nx, own, earlier }: RuleContext,
  project: Project,
  name: string,
  defaults: Defaults,
): RuleResult<Project> {
  const isCopy = own.defaults.entries(name).length === 0 && !isMarked(member(defaults.value, name));
  if (!isCopy || surelyHas(nx, SINCE.noCacheByName)) return unchanged(project);
  if (valuesOf(defaults.entries(name))['cache'] !== true) return unchanged(project);
  const target = resolveTarget(project, name, defaults);
  if (!target || resolvedValues(target)['cache'] !== undefined) return unchanged(project);

  const layer = layerToEdit(project, name, target);
  const text = `is not cached, but Nx would cache it once the default named \`${name}\` is a copy of the glob's.`;
  if (!surelyHas(nx, SINCE.cacheByNameInGraph)) {
    // These releases cache by name without showing it in the graph, so the user has to decide.
    if (earlier.lists.has(name)) return unchanged(project);
    const remedy = 'Give it `"cache": false` unless you want that.';
    const warning = draftOnTarget('copied-cache', layer, project, name, `${text} ${remedy}`);
    return { value: project, findings: [warning] };
  }
  if (target.key === name) return unchanged(project);
  return {
    value: withLayer(project, name, layer, { ...layer.config, cache: false }),
    findings: [draftOnTarget('shadowed-glob', layer, project, name, text)],
  };
}

/** A target's values but for `dependsOn`, and without a default's executor that its own overrides. */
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

import { isObject, type JsonObject, member, sameValue, without } from '../../jsonc/value';
import type { Project } from '../../workspace/project';
import type { Target } from '../../workspace/target';
import { valuesOf } from '../../workspace/values';
import { noteOnTarget } from '../note';
import { layerToEdit, withLayer } from '../target-layer';
import type { Wiring } from '../wiring';

/** Where our key takes the place of a glob, puts the values that it would lose on the target. */
export function keepShadowedValues(
  { notes }: Wiring,
  project: Project,
  name: string,
  before: Target,
  resolve: (project: Project) => Target | undefined,
): Project {
  const after = resolve(project);
  if (after === undefined || before.key === after.key || before.defaults.length === 0)
    return project;
  const had = resolvedValues(before);
  const has = resolvedValues(after);
  const lost = Object.keys(had).filter((key) => !sameValue(had[key], member(has, key)));
  if (lost.length === 0) return project;

  const layer = layerToEdit(project, name, after);
  const glob = `the default \`${before.key ?? ''}\``;
  const text = `has values from ${glob}, which Nx stops applying once there is a default named \`${name}\`.`;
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

/** Without edges, which join a list rather than replace it, and without a rival executor. */
function resolvedValues({ defaults, own, isScript }: Target): JsonObject {
  const hasOwn = isScript || own.some(({ config }) => config['executor'] ?? config['command']);
  const inherited = without(valuesOf(defaults), ...(hasOwn ? ['executor', 'command'] : []));
  const values = without(valuesOf([{ config: inherited }, ...own]), 'dependsOn', 'filter');
  // A `command` or script of the target's own outranks the same thing in the default's options.
  const outranked = values['command'] ? ['command'] : isScript ? ['script'] : [];
  const { options } = values;
  return isObject(options) ? { ...values, options: without(options, ...outranked) } : values;
}

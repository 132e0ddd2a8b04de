// The chain keeps no record of the lists that it created, and leaves an emptied one as `[]`. On a
// move to the direct wiring such a list would pass for the user's, so it goes where the files show
// that the chain had to create it.
import { isEmptyObject, type Json, type JsonObject, without } from '../../jsonc/value';
import type { Defaults } from '../../workspace/defaults';
import { dependsOnOf, type Layer, SPREAD } from '../../workspace/layer';
import type { Project } from '../../workspace/project';
import { resolveTarget } from '../../workspace/target';
import type { RuleContext } from '../rule-context';
import { withLayer } from '../target-layer';

/** `project` without the list of `layer`, if all that is left in it is what the target inherits. */
export function withoutChainList(
  context: RuleContext,
  defaults: Defaults,
  project: Project,
  name: string,
  layer: Layer,
): Project {
  const config: JsonObject = without(layer.config, 'dependsOn');
  const isScript = project.scripts.includes(name) && isEmptyObject(config);
  const bare = withLayer(project, name, layer, isScript ? undefined : config);
  // Where the default of its name reaches the target, the chain needed no list here.
  const wired = resolveTarget(bare, name, context.workspace.defaults);
  if (wired?.key === name && wired.defaults.length > 0) return project;

  const list = dependsOnOf(layer.config) ?? [];
  const inherited = resolveTarget(bare, name, defaults)?.dependsOn ?? [];
  const within = (some: readonly Json[], all: readonly Json[]): boolean =>
    some.every((entry) => entry === SPREAD || context.edges.includes(all, entry));
  const isCopy = within(list, inherited) && (list.includes(SPREAD) || within(inherited, list));
  return isCopy ? bare : project;
}

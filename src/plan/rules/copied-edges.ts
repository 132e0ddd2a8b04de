import { type Json, without } from '../../jsonc/value';
import type { Defaults } from '../../workspace/defaults';
import { dependsOnOf, SPREAD } from '../../workspace/layer';
import type { Project } from '../../workspace/project';
import { resolveTarget, type Target } from '../../workspace/target';
import { whyStaleInChain } from '../ownership/chain-edges';
import { hasRecordKey, recordOn } from '../ownership/project-records';
import type { TargetRequirement } from '../requirements/requirement';
import type { RuleContext } from '../rule-context';
import { withLayer } from '../target-layer';

/** The edges that the user has since added below a list which we created, and which it would hide. */
export function uncopiedEdges(
  context: RuleContext,
  defaults: Defaults,
  project: Project,
  { name, needs }: TargetRequirement,
  target: Target | undefined,
): Json[] {
  const layer = target?.own.findLast(({ config }) => dependsOnOf(config));
  if (layer === undefined || !hasRecordKey(layer.config)) return [];
  if ((recordOn(context, name, layer.config)?.created ?? 'nothing') === 'nothing') return [];
  const bare = withLayer(project, name, layer, without(layer.config, 'dependsOn'));
  const known = [...(target?.dependsOn ?? []), ...needs];
  return (resolveTarget(bare, name, defaults)?.guaranteed ?? []).filter(
    (entry) =>
      entry !== SPREAD &&
      !context.edges.covers(known, entry) &&
      whyStaleInChain(context, name, entry) === undefined,
  );
}

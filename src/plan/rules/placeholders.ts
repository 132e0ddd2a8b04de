// Nx removes a target that runs nothing and has no edges. Our edges would turn such a placeholder
// into a no-op, at which a `^` edge stops and which Nx's tools take for a real target.
import type { Defaults } from '../../workspace/defaults';
import { dependsOnOf, SPREAD } from '../../workspace/layer';
import { mayBeInferred } from '../../workspace/plugins';
import type { Project } from '../../workspace/project';
import type { Target } from '../../workspace/target';
import { draftOnTarget } from '../draft-finding';
import { recordOfLayer } from '../ownership/default-records';
import { recordOn } from '../ownership/project-records';
import { holds } from '../ownership/record';
import type { TargetRequirement } from '../requirements/requirement';
import { type RuleResult, unchanged } from '../rule';
import type { RuleContext } from '../rule-context';
import { layerToEdit, withLayer } from '../target-layer';

/** Whether Nx would remove the target but for the direct wiring's edges. */
export function isPlaceholder(
  context: RuleContext,
  defaults: Defaults,
  { name, role }: TargetRequirement,
  target: Target,
): boolean {
  if (target.executor !== undefined || target.real || role !== 'bound') return false;
  const { lifecycle, workspace } = context;
  if (lifecycle.wiring === 'chain' || mayBeInferred(workspace.nxJson, name)) return false;
  // A list of the user's that asks for the default's edges is not ours to empty.
  if (target.own.some(({ config }) => dependsOnOf(config)?.includes(SPREAD))) return false;
  const layer = [...target.defaults, ...target.own].findLast(({ config }) => dependsOnOf(config));
  if (layer === undefined) return true;
  const record = target.own.includes(layer)
    ? recordOn(context, name, layer.config)
    : recordOfLayer(defaults, layer);
  return (target.dependsOn ?? []).every(
    (entry) => entry === SPREAD || holds(record?.added ?? [], entry),
  );
}

export function keepOutOfGraph(
  project: Project,
  name: string,
  target: Target,
): RuleResult<Project> {
  if ((target.dependsOn ?? []).every((entry) => entry === SPREAD)) return unchanged(project);
  const listed = target.own.findLast(({ config }) => dependsOnOf(config));
  const layer = listed ?? layerToEdit(project, name, target);
  const text =
    "runs nothing, so Nx leaves it out, but the wiring's edges would make a no-op of it. It needs an empty `dependsOn`, unless you delete it.";
  return {
    value: withLayer(project, name, layer, { ...layer.config, dependsOn: [] }),
    findings: [draftOnTarget('stale-edge', layer, project, name, text)],
  };
}

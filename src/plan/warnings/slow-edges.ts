import type { Json } from '../../jsonc/value';
import { listNames } from '../../lifecycle/names';
import { bindingsOf } from '../../lifecycle/stage';
import { isUsuallyInferred } from '../../workspace/plugins';
import { draft, type DraftFinding, placeInLifecycle } from '../draft-finding';
import type { RuleContext } from '../rule-context';

/** Nx's time grows with the square of projects × rare names: 0.3 s at this product, and 5 s at four times it. */
const SLOW = 300;

/** For a `^x` that a dependency lacks, Nx does work for each pair of task and project. */
export function warnOfSlowEdges(context: RuleContext, added: readonly Json[]): DraftFinding[] {
  const { lifecycle, workspace, order, alike } = context;
  const { length } = workspace.projects;
  if (lifecycle.wiring === 'chain') return [];
  const upstream = new Set(added.map((entry) => order.upstreamName(entry)));
  const sizes = [...alike.values()].map((group) => group.length);
  const isRare = (name: string): boolean => {
    if (!upstream.has(name) || isUsuallyInferred(workspace.nxJson, name)) return false;
    const count = order.samples.reduce(
      (sum, one, i) => sum + (order.has(one, name) ? (sizes[i] ?? 0) : 0),
      0,
    );
    return count * 2 < length && (count > 0 || !order.mayBeUnseen(name));
  };
  const stages = lifecycle.stages
    .map((stage) => ({
      stage,
      rare: bindingsOf(stage).filter(({ nxName }) => !stage.target && isRare(nxName)),
    }))
    .filter(({ rare }) => rare.length > 0);
  if (length * stages.flatMap(({ rare }) => rare).length < SLOW) return [];
  return stages.map(({ stage, rare }) => {
    const message = `Most of the ${length} projects lack ${listNames(rare.map(({ target }) => target))}, and waiting for that with \`^\` costs Nx time that grows with the square of the projects. Give the stage \`${stage.name}\` a target, such as \`"target": "${stage.name}-all"\`.`;
    return draft('slow-edges', placeInLifecycle(lifecycle, 'stages', stage.name), message);
  });
}

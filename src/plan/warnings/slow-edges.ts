import type { Json } from '../../jsonc/value';
import { listNames } from '../../lifecycle/names';
import { bindingsOf } from '../../lifecycle/stage';
import { declaredDependencies } from '../../workspace/dependencies';
import { isUsuallyInferred } from '../../workspace/plugins';
import { draft, type DraftFinding, placeInLifecycle } from '../draft-finding';
import type { RuleContext } from '../rule-context';

/** Nx's time grows with the square of projects × rare names. At this product it is about 0.3 s. */
const SLOW = 300;

/** That figure is for so many dependencies a project. Each one more is another path to walk. */
const USUAL_DEPENDENCIES = 3;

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
    return count * 2 <= length && (count > 0 || !order.mayBeUnseen(name));
  };
  const stages = lifecycle.stages
    .map((stage) => ({
      stage,
      rare: bindingsOf(stage).filter(({ nxName }) => !stage.target && isRare(nxName)),
    }))
    .filter(({ rare }) => rare.length > 0);
  if (!isSlow(context, stages.flatMap(({ rare }) => rare).length)) return [];
  return stages.map(({ stage, rare }) => {
    const message = `Half or more of the ${length} projects lack ${listNames(rare.map(({ target }) => target))}, and waiting for that with \`^\` costs Nx time that grows with the square of the projects. Give the stage \`${stage.name}\` a target, such as \`"target": "${stage.name}-all"\`.`;
    return draft('slow-edges', placeInLifecycle(lifecycle, 'stages', stage.name), message);
  });
}

function isSlow({ workspace: { projects, budget } }: RuleContext, rareNames: number): boolean {
  const product = projects.length * rareNames;
  if (product >= SLOW || product < SLOW / 3) return product >= SLOW;
  const count = [...declaredDependencies(projects, budget).values()].flat().length;
  return (count * rareNames) / USUAL_DEPENDENCIES >= SLOW;
}

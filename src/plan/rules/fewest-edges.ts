// Chooses which of a target's needs to write, once some are unmet.
import { type Json, member } from '../../jsonc/value';
import { expandInputs, namedInputsOf } from '../../workspace/inputs';
import type { Project } from '../../workspace/project';
import { valuesOf } from '../../workspace/values';
import type { TargetRequirement } from '../requirements/requirement';
import type { RuleContext } from '../rule-context';

/** A target that takes a default. It has no project where a plugin may infer it. */
export interface Taker {
  readonly project?: Project;
  readonly requirement: TargetRequirement;
  /** The edges that the user's own files give it. */
  readonly list: readonly Json[];
  /** Set where it has a list of its own, and only stands for the next target of its name. */
  readonly isExample?: boolean;
}

/**
 * A default gets every need, so that the next project is no drift. Only a `^x` that some project
 * lacks is left out where the rest imply it, since that is the kind of edge that slows Nx down.
 */
export function edgesForDefault(
  context: RuleContext,
  needs: readonly Json[],
  takers: readonly Taker[],
): readonly Json[] {
  const { order, lists } = context;
  if (takers.some(({ list }) => mayReachMore(context, [...list, ...needs]))) return needs;
  return needs.reduce<readonly Json[]>((wanted, need) => {
    const name = order.upstreamName(need);
    if (name === undefined || order.samples.every((one) => order.has(one, name))) return wanted;
    const fewer = wanted.filter((other) => other !== need);
    const isEnough = ({ project, requirement, list }: Taker): boolean =>
      order.unmet(project, requirement, lists.withEdges(list, fewer)).length === 0;
    return takers.every(isEnough) ? fewer : wanted;
  }, needs);
}

/** A project's own list gets no more than it needs: the nearest targets, which wait for the rest. */
export function edgesForProject(
  context: RuleContext,
  project: Project,
  requirement: TargetRequirement,
  list: readonly Json[],
): readonly Json[] {
  const { order, lists, edges, lifecycle } = context;
  const unmetWith = (added: readonly Json[]): Json[] =>
    order.unmet(project, requirement, lists.withEdges(list, added));
  const unmet = unmetWith([]);
  if (unmet.length === 0 || lifecycle.wiring === 'chain') return unmet;
  if (hashesDirectOutputs(context, project, requirement.name)) return unmet;

  const { needs } = requirement;
  const upstream = lists.unmet(list, requirement).filter((need) => order.upstreamName(need));
  const added = mayReachMore(context, [...list, ...needs]) ? upstream : [];
  for (let rest = unmetWith(added); rest.length > 0; rest = unmetWith(added)) {
    const fresh = rest.filter((need) => !added.includes(need));
    const next = fresh.findLast((need) => edges.local(need)) ?? fresh.at(-1);
    if (next === undefined) break;
    added.push(next);
  }
  return needs.filter((need) => added.includes(need));
}

/**
 * Where a dependency lacks one `^` target, Nx applies all the task's `^` edges one level further. That
 * reaches more tasks only for a name that does not wait for itself upstream, so then none is left out.
 */
function mayReachMore({ order }: RuleContext, list: readonly Json[]): boolean {
  return list.some((entry) => {
    const name = order.upstreamName(entry);
    return name !== undefined && !order.waitsFor(name, `^${name}`);
  });
}

/** Such a cache key sees the outputs of a step only through a direct edge. */
function hashesDirectOutputs({ order, own }: RuleContext, project: Project, name: string): boolean {
  const target = order.targetOf(project, name);
  const { inputs } = valuesOf([...(target?.defaults ?? []), ...(target?.own ?? [])]);
  return expandInputs(
    Array.isArray(inputs) ? inputs : ['default'],
    namedInputsOf(own.nxJson, project),
  ).some((input) => member(input, 'dependentTasksOutputFiles') && !member(input, 'transitive'));
}

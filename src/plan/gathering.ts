import { staysInProject, targetOf } from '../lifecycle/stage';
import type { InferredTarget } from '../workspace/graph';
import { NOOP } from '../workspace/layer';
import { splitTargets } from '../workspace/plugins';
import type { BaseContext } from './base-context';

/**
 * The bound targets under which a plugin only lists others, one for each spec file. A list of ours
 * would hide those, and a copy of them would go stale.
 */
export interface Gathering {
  has(name: string): boolean;
  /** Those that only Nx knows to be lists of specs. The record keeps their names for the plain check. */
  readonly recorded: readonly string[];
}

/** `earlier` is what the record says. Nx's answer overrules it. */
export function findGathering(
  { workspace, pluginProjects, requirements, graph }: BaseContext,
  earlier: readonly string[],
): Gathering {
  const bound = requirements.all.flatMap(({ name, role }) => (role === 'bound' ? name : []));
  const stated = splitTargets(workspace.nxJson).filter((name) => bound.includes(name));
  const gathers = (name: string): boolean =>
    graph
      ? [...workspace.projects, ...pluginProjects].some(({ inferred }) =>
          listsSpecs(name, inferred?.get(name)),
        )
      : earlier.includes(name);
  const recorded = bound.filter((name) => !stated.includes(name) && gathers(name));
  const names = new Set([...stated, ...recorded]);
  return { has: (name) => names.has(name), recorded };
}

function listsSpecs(name: string, target: InferredTarget | undefined): boolean {
  if (target?.executor !== NOOP) return false;
  return target.dependsOn.some(
    (entry) => staysInProject(entry) && targetOf(entry)?.startsWith(`${name}-`),
  );
}

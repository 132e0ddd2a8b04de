import { member } from '../jsonc/value';
import { staysInProject, targetOf } from '../lifecycle/stage';
import type { InferredTarget } from '../workspace/graph';
import { NOOP } from '../workspace/layer';
import { splitTargets } from '../workspace/plugins';
import type { Project } from '../workspace/project';
import type { Workspace } from '../workspace/workspace';
import { GATHERS, storedRecords } from './ownership/default-records';
import type { Requirements } from './requirements/requirement';

/**
 * The bound targets under which a plugin only lists others, one for each spec file. A list of ours
 * would hide those, and a copy of them would go stale.
 */
export interface Gathering {
  has(name: string): boolean;
  /** Those that no file shows to gather. The record names them, so that a plain check knows. */
  readonly recorded: readonly string[];
}

/** `projects` is given where Nx was asked, and then overrules the record. */
export function findGathering(
  { nxJson, defaults }: Workspace,
  requirements: Requirements,
  projects: readonly Project[] | undefined,
): Gathering {
  const bound = requirements.all.flatMap(({ name, role }) => (role === 'bound' ? name : []));
  const stated = splitTargets(nxJson).filter((name) => bound.includes(name));
  const isSaidToGather = (name: string): boolean =>
    projects?.some(({ inferred }) => listsSpecs(name, inferred?.get(name))) ??
    member(storedRecords(defaults), name) === GATHERS;
  const recorded = bound.filter((name) => !stated.includes(name) && isSaidToGather(name));
  const names = new Set([...stated, ...recorded]);
  return { has: (name) => names.has(name), recorded };
}

function listsSpecs(name: string, target: InferredTarget | undefined): boolean {
  if (target?.executor !== NOOP) return false;
  return target.dependsOn.some(
    (entry) => staysInProject(entry) && targetOf(entry)?.startsWith(`${name}-`),
  );
}

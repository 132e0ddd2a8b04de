// A `dependsOn` replaces the one below it, so a list that we create has to bring that one along.
import type { Json } from '../../jsonc/value';
import { listNames } from '../../lifecycle/names';
import { type Place, SPREAD } from '../../workspace/layer';
import { SINCE, surelyHas } from '../../workspace/nx-version';
import { mayInferEdges } from '../../workspace/plugins';
import { type Project, runsOwn } from '../../workspace/project';
import type { Target } from '../../workspace/target';
import { draft, type DraftFinding } from '../draft-finding';
import type { RuleContext } from '../rule-context';

/** A new list, before our edges are added. */
export interface NewList {
  readonly entries: readonly Json[];
  /** Goes on the finding for which the list is created. */
  readonly replacesList: NonNullable<DraftFinding['replacesList']>;
}

function newList(entries: readonly Json[], mayHide = false): NewList {
  return { entries, replacesList: { mayHide } };
}

export function newDefaultList({ hasPlugins, nx, workspace }: RuleContext, name: string): NewList {
  if (!hasPlugins) return newList([]);
  if (surelyHas(nx, SINCE.layeredDefaults)) return newList([SPREAD]);
  // What a project's own files run replaces an inferred target whole.
  const isOwnEverywhere =
    workspace.projects.length > 0 && workspace.projects.every((project) => runsOwn(project, name));
  return newList([], !isOwnEverywhere && mayInferEdges(workspace.nxJson, name));
}

/** It starts with the edges that applied to the target before. */
export function newProjectList(
  { hasPlugins, nx, workspace }: RuleContext,
  project: Project,
  name: string,
  target: Target,
  place: Place,
): NewList {
  const applied = (target.dependsOn ?? []).filter((entry) => entry !== SPREAD);
  // A script replaces an inferred target whole, edges included.
  const mayInherit = hasPlugins && !target.isScript && (target.dependsOn?.includes(SPREAD) ?? true);
  if (surelyHas(nx, SINCE.projectSpread)) {
    return newList(mayInherit || applied.length > 0 ? [SPREAD] : []);
  }
  if (!mayInherit) return newList(applied);
  const since = place.at[0] === 'nx' ? SINCE.packageSpread : SINCE.layeredDefaults;
  if (surelyHas(nx, since)) return newList([SPREAD]);
  return newList(applied, !runsOwn(project, name) && mayInferEdges(workspace.nxJson, name));
}

/** One warning for all such lists, where Nx has not said what they would hide. */
export function warnOfUnseenEdges(
  { graph }: RuleContext,
  findings: readonly DraftFinding[],
): DraftFinding[] {
  const hiding = graph ? [] : findings.filter(({ replacesList }) => replacesList?.mayHide);
  const [first] = hiding;
  if (first === undefined) return [];
  const names = new Set(hiding.map(({ target = '' }) => target));
  const message = `Before Nx 23 a \`dependsOn\` replaces the one that a plugin infers, and Nx was not asked what it infers for ${listNames([...names])}. Write the wiring with \`--verify\` where Nx is installed, which keeps those edges.`;
  return [draft('hidden-inferred-edges', first, message)];
}

import type { Json } from '../../jsonc/value';
import { type Place, SPREAD } from '../../workspace/layer';
import { defaultPlace } from '../../workspace/nx-json';
import { SINCE, surelyHas } from '../../workspace/nx-version';
import type { Project } from '../../workspace/project';
import type { Target } from '../../workspace/target';
import { draftOnTarget } from '../draft-finding';
import { type RuleResult, unchanged } from '../rule';
import type { RuleContext } from '../rule-context';

// A `dependsOn` replaces the one below it, so a list that we create has to bring that one along.

const HIDES =
  'gets a `dependsOn`, which on this Nx hides any that a plugin infers. `--verify` names the hidden edges, and where to copy them.';

/** A new list for `nx.json`, before our edges are added. */
export function createDefaultList(
  { hasPlugins, nx }: RuleContext,
  name: string,
): RuleResult<Json[]> {
  if (!hasPlugins) return unchanged([]);
  if (surelyHas(nx, SINCE.layeredDefaults)) return unchanged([SPREAD]);
  const warning = draftOnTarget(
    'hidden-inferred-edges',
    defaultPlace(name),
    undefined,
    name,
    HIDES,
  );
  return { value: [], findings: [warning] };
}

/** A new list for a project's target, with the edges that applied to it before. */
export function createProjectList(
  { hasPlugins, nx }: RuleContext,
  project: Project,
  name: string,
  target: Target,
  place: Place,
): RuleResult<Json[]> {
  const applied = (target.dependsOn ?? []).filter((entry) => entry !== SPREAD);
  // A script replaces an inferred target whole, edges included.
  const mayInherit = hasPlugins && !target.isScript && (target.dependsOn?.includes(SPREAD) ?? true);
  if (surelyHas(nx, SINCE.projectSpread)) {
    return unchanged(mayInherit || applied.length > 0 ? [SPREAD] : []);
  }
  if (!mayInherit) return unchanged(applied);
  const since = place.at[0] === 'nx' ? SINCE.packageSpread : SINCE.layeredDefaults;
  if (surelyHas(nx, since)) return unchanged([SPREAD]);
  const warning = draftOnTarget('hidden-inferred-edges', place, project, name, HIDES);
  return { value: applied, findings: [warning] };
}

import type { Json } from '../../jsonc/value';
import type { Defaults } from '../../workspace/defaults';
import { type Place, SPREAD } from '../../workspace/layer';
import { defaultPlace } from '../../workspace/nx-json';
import { SINCE, surelyHas } from '../../workspace/nx-version';
import type { Project } from '../../workspace/project';
import type { Target } from '../../workspace/target';
import { noteOnTarget } from '../draft-finding';
import type { Wiring } from '../rule-context';

// A `dependsOn` replaces the one below it, so a list that we create has to bring that one along.

const HIDES =
  'gets a `dependsOn`, which on this Nx hides any that a plugin infers. `--verify` names the hidden edges, and where to copy them.';

/** What a new list in `nx.json` starts with. */
export function startOfNewDefault({ hasPlugins, nx, notes }: Wiring, name: string): Json[] {
  if (!hasPlugins) return [];
  if (surelyHas(nx, SINCE.layeredDefaults)) return [SPREAD];
  notes.push(noteOnTarget('hidden-inferred-edges', defaultPlace(name), undefined, name, HIDES));
  return [];
}

/** What a new list on a project's target starts with: the edges that applied to it before. */
export function startOfNewList(
  { hasPlugins, nx, notes }: Wiring,
  project: Project,
  name: string,
  target: Target,
  place: Place,
): Json[] {
  const applied = (target.dependsOn ?? []).filter((entry) => entry !== SPREAD);
  // A script replaces an inferred target whole, edges included.
  const open = hasPlugins && !target.isScript && (target.dependsOn?.includes(SPREAD) ?? true);
  if (surelyHas(nx, SINCE.projectSpread)) return open || applied.length > 0 ? [SPREAD] : [];
  const since = place.at[0] === 'nx' ? SINCE.packageSpread : SINCE.layeredDefaults;
  if (open && surelyHas(nx, since)) return [SPREAD];
  if (open) notes.push(noteOnTarget('hidden-inferred-edges', place, project, name, HIDES));
  return applied;
}

export function warnOfHiddenGlob({ notes }: Wiring, name: string, defaults: Defaults): void {
  const [glob] = defaults.globsFor(name);
  if (glob === undefined) return;
  const text = `takes the place of \`${glob}\`, also for a \`${name}\` that only a plugin infers. Copy into it the values that such a target needs, other than \`dependsOn\`.`;
  notes.push(noteOnTarget('hidden-glob', defaultPlace(name), undefined, name, text));
}

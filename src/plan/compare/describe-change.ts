import { type Json, type JsonObject, sameValue, without } from '../../jsonc/value';
import { listNames } from '../../lifecycle/names';
import { dependsOnOf, type Place, SPREAD } from '../../workspace/layer';
import type { Project } from '../../workspace/project';
import { type DraftFinding, draftOnTarget, listEdges } from '../draft-finding';
import { except } from '../lists';
import type { RuleContext } from '../rule-context';
import type { EarlierList } from '../unwire/earlier';

/** A default, or a project's target, that is not as the wiring would have it. */
export interface Change {
  readonly project?: Project;
  readonly name: string;
  readonly place: Place;
  /** Its entries or layers, in the files and once wired. */
  readonly today: readonly JsonObject[];
  readonly wired: readonly JsonObject[];
  readonly earlier: readonly EarlierList[];
  /** What the lifecycle asks of it. */
  readonly needs: readonly Json[];
  /** What the rules have said that it lacks. */
  readonly reasons: readonly DraftFinding[];
}

/** The rules tell what is missing. This adds what is left over, and which copies are out of date. */
export function describeChange({ edges, gathering }: RuleContext, change: Change): DraftFinding[] {
  const { project, name, place, today, wired, earlier, needs } = change;
  const [had, has] = [today, wired].map((configs) =>
    configs.flatMap((one) => dependsOnOf(one) ?? []),
  );
  const gone = except(had ?? [], has ?? []);
  const stale = earlier
    .flatMap(({ added }) => added)
    .filter((entry) => gone.includes(entry) && !edges.includes(needs, entry));
  const values = differingKeys(today, wired);
  const reasons = change.reasons.filter(({ id }) => id !== 'shadowed-glob' || values.length > 0);
  const finding = (id: 'stale-edge' | 'stale-copy', text: string, entry?: Json): DraftFinding[] => {
    const index = entry === undefined ? -1 : (dependsOnOf(today.at(-1)) ?? []).indexOf(entry);
    const at = index < 0 ? place.at : [...place.at, 'dependsOn', index];
    return [...reasons, draftOnTarget(id, { ...place, at }, project, name, text)];
  };
  if (stale.length > 0) {
    const text = `still waits for ${listEdges(stale)}, which the lifecycle no longer asks of it.`;
    return finding('stale-edge', text, stale[0]);
  }
  if (reasons.length > 0) return reasons;

  if (gathering.has(name) && has?.length === 0 && gone.length > 0) {
    return finding(
      'stale-edge',
      'hides the targets that a plugin lists under it, so Nx would not run them.',
    );
  }
  if (wired.length === 0 && project) {
    return finding(
      'stale-edge',
      'has a list that the wiring wrote and no longer needs. Where the target itself is gone, Nx makes a no-op of that list.',
    );
  }
  if (has?.includes(SPREAD) && !had?.includes(SPREAD)) {
    return finding(
      'stale-copy',
      'has a `dependsOn` from the wiring that hides the edges which plugins infer. This Nx can inherit those with `"..."`, which stays right as projects change.',
    );
  }
  const copies = earlier.flatMap((list) => list.copies).filter((entry) => gone.includes(entry));
  if (copies.length > 0) {
    const text = `still waits for ${listEdges(copies)}, a copy from a default or a plugin that does not give that edge to every target which gets it here.`;
    return finding(
      'stale-copy',
      project
        ? `still waits for ${listEdges(copies)}, which the wiring copied from a default or a plugin that no longer gives it.`
        : text,
      copies[0],
    );
  }
  const fresh = except(has ?? [], had ?? []);
  if (values.length + fresh.length === 0)
    return finding('stale-edge', 'has wiring that the lifecycle no longer needs there.');
  const what = [
    ...(values.length > 0 ? [listNames(values)] : []),
    ...(fresh.length > 0 ? [`the edge to ${listEdges(fresh)}`] : []),
  ];
  return finding(
    'stale-copy',
    `takes the place of another default, and its copy of that one is out of date in ${what.join(' and in ')}. Nx would not see the change.`,
  );
}

function differingKeys(today: readonly JsonObject[], wired: readonly JsonObject[]): string[] {
  const [had = {}, has = {}] = [today, wired].map((configs) =>
    configs.reduce((all, one) => ({ ...all, ...without(one, 'dependsOn', 'metadata') }), {}),
  );
  return Object.keys({ ...had, ...has }).filter((key) => !sameValue(had[key], has[key]));
}

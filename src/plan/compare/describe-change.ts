import { type Json, type JsonObject, sameValue, without } from '../../jsonc/value';
import { listNames } from '../../lifecycle/names';
import { dependsOnOf, type Place, SPREAD } from '../../workspace/layer';
import { SINCE, surelyHas } from '../../workspace/nx-version';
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

/** Why a change is due, and the entry to point at. */
type Cause = readonly [id: 'stale-edge' | 'stale-copy', text: string, entry?: Json];

/** The rules tell what is missing. This adds what is left over, and which copies are out of date. */
export function describeChange(context: RuleContext, change: Change): DraftFinding[] {
  const { project, name, place, today, wired, earlier, needs } = change;
  const gone = except(entriesOf(today), entriesOf(wired));
  const stale = earlier
    .flatMap(({ added }) => added)
    .filter((entry) => gone.includes(entry) && !context.edges.includes(needs, entry));
  const values = differingKeys(today, wired);
  const reasons = change.reasons.filter(({ id }) => id !== 'shadowed-glob' || values.length > 0);
  if (stale.length === 0 && reasons.length > 0) return reasons;

  const noLongerAsked = `still waits for ${listEdges(stale)}, which the lifecycle no longer asks of it.`;
  const [id, text, entry]: Cause =
    stale.length > 0
      ? ['stale-edge', noLongerAsked, stale[0]]
      : otherCause(context, change, gone, values);
  const index = entry === undefined ? -1 : entriesOf(today.slice(-1)).indexOf(entry);
  const at = index < 0 ? place.at : [...place.at, 'dependsOn', index];
  return [...reasons, draftOnTarget(id, { ...place, at }, project, name, text)];
}

function otherCause(
  { gathering, nx }: RuleContext,
  { project, name, today, wired, earlier }: Change,
  gone: readonly Json[],
  values: readonly string[],
): Cause {
  const fresh = except(entriesOf(wired), entriesOf(today));
  const copies = earlier.flatMap((list) => list.copies).filter((entry) => gone.includes(entry));
  const hadInferred = earlier.some(({ inferred }) => inferred.length > 0);
  if (gathering.has(name) && entriesOf(wired).length === 0 && gone.length > 0) {
    return [
      'stale-edge',
      'hides the targets that a plugin lists under it, so Nx would not run them.',
    ];
  }
  if (fresh.includes(SPREAD) || (hadInferred && surelyHas(nx, SINCE.layeredDefaults))) {
    return [
      'stale-copy',
      'has a `dependsOn` from the wiring that hides the edges which plugins infer. This Nx can inherit those with `"..."`, which stays right as projects change.',
    ];
  }
  if (project && wired.length === 0) {
    return [
      'stale-edge',
      'has a list that the wiring wrote and no longer needs. Where the target itself is gone, Nx makes a no-op of that list.',
    ];
  }
  if (copies.length > 0) {
    const where = project
      ? 'no longer gives it'
      : 'does not give it to every target that takes this default';
    return [
      'stale-copy',
      `still waits for ${listEdges(copies)}. The wiring copied that from a default or a plugin, which ${where}.`,
      copies[0],
    ];
  }
  const outdated = [
    ...(values.length > 0 ? [listNames(values)] : []),
    ...(fresh.length > 0 ? [`the edge to ${listEdges(fresh)}`] : []),
  ];
  return outdated.length === 0
    ? ['stale-edge', 'has wiring that the lifecycle no longer needs there.']
    : [
        'stale-copy',
        `takes the place of another default, and its copy of that one is out of date in ${outdated.join(' and in ')}. Nx would not see the change.`,
      ];
}

function entriesOf(configs: readonly JsonObject[]): Json[] {
  return configs.flatMap((config) => dependsOnOf(config) ?? []);
}

function differingKeys(today: readonly JsonObject[], wired: readonly JsonObject[]): string[] {
  const [had = {}, has = {}] = [today, wired].map((configs) =>
    configs.reduce((all, one) => ({ ...all, ...without(one, 'dependsOn', 'metadata') }), {}),
  );
  return Object.keys({ ...had, ...has }).filter((key) => !sameValue(had[key], has[key]));
}

// A `dependsOn` replaces the one below it, so a list that we create has to bring that one along:
// with `"..."` where Nx has that, and otherwise as a copy.
import type { Json } from '../../jsonc/value';
import { type Place, SPREAD } from '../../workspace/layer';
import {
  mayHave,
  type NxVersion,
  type Release,
  SINCE,
  surelyHas,
} from '../../workspace/nx-version';
import { except } from '../lists';
import type { RuleContext } from '../rule-context';
import type { EarlierList } from '../unwire/earlier';

/** A list that the wiring creates where there are plugins. */
export interface CreatedList {
  readonly target: string;
  readonly place: Place;
  /** Whether it replaces a list that a plugin may infer. */
  readonly mayHide: boolean;
  /** Whether it is new, or has lost an entry of ours that a plugin may infer too. */
  readonly isNew: boolean;
}

/** The entries of ours in these lists that the lifecycle still asks for, each once. */
export function stillNeeded(
  { edges }: RuleContext,
  needs: readonly Json[],
  lists: readonly (EarlierList | undefined)[] = [],
): Json[] {
  const ours = lists.flatMap((list) => (list ? [...list.added, ...list.copies] : []));
  const byMeaning = new Map(ours.map((entry) => [edges.key(entry), entry]));
  return [...byMeaning.values()].filter((entry) => edges.includes(needs, entry));
}

export function isNewList(earlier: EarlierList | undefined, list: readonly Json[]): boolean {
  return !earlier?.wasCreated || except([...earlier.added, ...earlier.copies], list).length > 0;
}

/** Whether a list that we create starts with `"..."`. Nx honours that in its place from `since` on. */
export function startsWithSpread(
  nx: NxVersion,
  since: Release,
  earlier: EarlierList | undefined,
  below: { hasEdges: boolean; mayHaveInferredEdges: boolean; isInferred: boolean },
): boolean {
  if (!earlier?.wasCreated) return surelyHas(nx, since) && below.hasEdges;
  if (earlier.list.includes(SPREAD)) return mayHave(nx, SINCE.layeredDefaults);
  // The lists of the `nx-lifecycle` package have neither `"..."` nor a record, and stay in sync.
  return (
    surelyHas(nx, since) &&
    (below.isInferred || (below.mayHaveInferredEdges && earlier.wasRecorded))
  );
}

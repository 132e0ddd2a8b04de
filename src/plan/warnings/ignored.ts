import { suggestNearest } from '../../lifecycle/names';
import type { Lifecycle } from '../../lifecycle/lifecycle';
import { draft, type DraftFinding, placeInLifecycle } from '../draft-finding';
import { FINDING_KINDS, type FindingId, severityOf } from '../finding';

const IDS = Object.keys(FINDING_KINDS) as FindingId[];

export const IGNORABLE_IDS = IDS.filter((id) => severityOf(id) !== 'error');

export function refuseIgnoredErrors(lifecycle: Lifecycle): DraftFinding[] {
  return lifecycle.ignoreWarnings.flatMap((id, index) => {
    if (IGNORABLE_IDS.some((known) => known === id)) return [];
    const message = IDS.some((known) => known === id)
      ? `\`${id}\` is an error, and only a warning can be ignored.`
      : `There is no warning \`${id}\`.${suggestNearest(id, IGNORABLE_IDS)}`;
    return draft(
      'invalid-lifecycle',
      placeInLifecycle(lifecycle, 'ignoreWarnings', index),
      message,
    );
  });
}

export function withoutIgnored(
  { ignoreWarnings }: Lifecycle,
  findings: readonly DraftFinding[],
): DraftFinding[] {
  return findings.filter(({ id }) => severityOf(id) === 'error' || !ignoreWarnings.includes(id));
}

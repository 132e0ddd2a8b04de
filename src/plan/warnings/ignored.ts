// The lifecycle's `ignoreWarnings` and `failOnWarnings`.
import type { Lifecycle } from '../../lifecycle/lifecycle';
import { suggestNearest } from '../../lifecycle/names';
import { draft, type DraftFinding, placeInLifecycle } from '../draft-finding';
import { FINDING_KINDS, type FindingId, severityOf } from '../finding';

const IDS = Object.keys(FINDING_KINDS) as FindingId[];
const WARNINGS = IDS.filter((id) => severityOf(id) === 'warning');
const IGNORABLE = [...WARNINGS, ...IDS.filter((id) => severityOf(id) === 'notice')];

/** Refuses each id that `ignoreWarnings` or `failOnWarnings` can't take. */
export function refuseIgnoredErrors(lifecycle: Lifecycle): DraftFinding[] {
  const { ignoreWarnings, failOnWarnings } = lifecycle;
  const refuse = (key: string, index: number, message: string | undefined): DraftFinding | [] =>
    message ? draft('invalid-lifecycle', placeInLifecycle(lifecycle, key, index), message) : [];
  return [
    ...ignoreWarnings.flatMap((id, index) =>
      refuse('ignoreWarnings', index, whyNotAmong(IGNORABLE, id, 'be ignored')),
    ),
    ...(failOnWarnings === true ? [] : failOnWarnings).flatMap((id, index) => {
      const inBoth = `\`${id}\` is in both \`failOnWarnings\` and \`ignoreWarnings\`. Keep it in one.`;
      const message = whyNotAmong(WARNINGS, id, 'be listed in `failOnWarnings`');
      const conflict = ignoreWarnings.includes(id) ? inBoth : undefined;
      return refuse('failOnWarnings', index, message ?? conflict);
    }),
  ];
}

function whyNotAmong(allowed: readonly FindingId[], id: string, use: string): string | undefined {
  const known = IDS.find((other) => other === id);
  if (known === undefined) return `There is no warning \`${id}\`.${suggestNearest(id, allowed)}`;
  if (allowed.includes(known)) return undefined;
  const severity = severityOf(known);
  return `\`${id}\` is ${severity === 'error' ? 'an' : 'a'} ${severity}, and only a warning can ${use}.`;
}

export function withoutIgnored(
  { ignoreWarnings }: Lifecycle,
  findings: readonly DraftFinding[],
): DraftFinding[] {
  return findings.filter(({ id }) => severityOf(id) === 'error' || !ignoreWarnings.includes(id));
}

/** The ids of the warnings that fail the check. */
export function failingWarnings({ failOnWarnings, ignoreWarnings }: Lifecycle): FindingId[] {
  return WARNINGS.filter((id) =>
    failOnWarnings === true ? !ignoreWarnings.includes(id) : failOnWarnings.includes(id),
  );
}

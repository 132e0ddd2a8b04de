import { code, paragraphs } from '../../report/markdown-text';
import { plural } from '../../report/terminal';
import { type DriftReport, toFixIt } from './drift-comment';
import { marker } from './marker';
import type { Suggestion } from './suggestions';

/** `suggestions` are all that are still right, those of earlier reviews included. */
export function reviewBodyFor(
  report: DriftReport,
  suggestions: readonly Suggestion[],
  head: string,
): string {
  const { plan, cause } = report;
  const otherFiles = plan.changes.length - new Set(suggestions.map(({ path }) => path)).size;
  const apply =
    suggestions.length === 1
      ? 'apply the suggestion'
      : `apply all ${suggestions.length} suggestions in one batch`;
  const rest =
    otherFiles > 0
      ? ` The suggestions leave out ${plural(otherFiles, 'file')}: see the check's comment.`
      : '';
  return paragraphs(
    marker('review', plan.root),
    cause,
    toFixIt(report, `${apply}.${rest}`),
    `<sub>From the lifecycle check of ${code(head.slice(0, 7))}.</sub>`,
  );
}

/** A review can't be deleted, so one whose suggestions are gone says what became of them. */
export function retiredReviewBody(root: string): string {
  return paragraphs(
    marker('retired', root),
    "The lifecycle check's suggestions in this review have been applied or no longer hold.",
  );
}

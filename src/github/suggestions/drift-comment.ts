import { posix } from 'node:path';
import type { Plan } from '../../plan/plan';
import { commandSection, diffSection, findingsSection } from '../../report/markdown';
import { code, paragraphs } from '../../report/markdown-text';
import { plural } from '../../report/terminal';
import { marker } from './marker';
import type { Suggestion } from './suggestions';

/** Together under the 65,536 characters that a body holds. */
const MAX_BYTES = { findings: 10_000, diff: 45_000 };

export const NEEDS_UPDATING =
  'Some drift exists only in the merge with the base branch, so no change to this head can fix it. ' +
  'The branch needs updating: merge its base into it, or rebase it.';

/** What a pull request is to be told. */
export interface DriftReport {
  /** Made on the head. */
  readonly plan: Plan;
  readonly needsUpdating: boolean;
  readonly fixCommand: string;
  /** The label that commits the fix, where it would work. */
  readonly label: string | undefined;
}

/**
 * The one comment for the drift that no suggestion fixes, or `undefined` if there is none. It names
 * no run or commit, so that it changes only when the report does.
 */
export function driftCommentFor(
  report: DriftReport,
  suggestions: readonly Suggestion[],
): string | undefined {
  const { plan, needsUpdating } = report;
  const suggested = new Set(suggestions.map(({ path }) => path));
  const isLeftOver = (path: string): boolean => !suggested.has(posix.join(plan.root, path));
  const changes = plan.changes.filter(({ path }) => isLeftOver(path));
  if (changes.length === 0 && !needsUpdating) return undefined;

  const findings = plan.findings.filter((f) => f.severity === 'error' && isLeftOver(f.file));
  const others = suggested.size > 0 ? ' The review has suggestions for the others.' : '';
  return paragraphs(
    marker('note', plan.root),
    `### The lifecycle wiring has drifted${plan.root === '' ? '' : ` in ${code(plan.root)}`}`,
    needsUpdating && NEEDS_UPDATING,
    changes.length > 0 &&
      paragraphs(
        howToFix(report),
        findingsSection(findings, plan.root, MAX_BYTES.findings),
        `GitHub can't take the fix for ${plural(changes.length, 'file')} as suggestions.${others}`,
        diffSection(changes, plan.root, MAX_BYTES.diff),
      ),
  );
}

function howToFix({ fixCommand, label }: DriftReport): string {
  const byLabel = label === undefined ? '' : `add the label ${code(label)}, or `;
  return paragraphs(
    `To fix it, ${byLabel}run this at the repository's root and commit the result:`,
    commandSection(fixCommand),
  );
}

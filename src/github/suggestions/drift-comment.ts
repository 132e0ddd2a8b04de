import { posix } from 'node:path';
import { type Finding, FINDING_KINDS } from '../../plan/finding';
import type { FileChange, Plan } from '../../plan/plan';
import { whyFixNeedsNx } from '../../plan/verdict';
import { type FixCommand, WHERE_NX_IS } from '../../report/fix-command';
import { commandSection, diffSection, findingsSection, inWorkspace } from '../../report/markdown';
import { code, folded, paragraphs, prose } from '../../report/markdown-text';
import { plural } from '../../report/terminal';
import { marker } from './marker';
import type { Suggestion } from './suggestions';

/** Together under the 65,536 characters that a body holds. */
const MAX_BYTES = { findings: 8_000, diff: 40_000 };

/** What a pull request is to be told. */
export interface DriftReport {
  /** Made on the head, unless that could not be read. */
  readonly plan: Plan;
  /** One line of Markdown that says what the pull request did, and what follows from it. */
  readonly cause: string;
  readonly remainingDrift: readonly string[];
  readonly unfixable: readonly Finding[];
  readonly fixCommand: FixCommand;
  /** The label that commits the fix, where it would work. */
  readonly label: string | undefined;
  readonly labelIsWaiting: boolean;
}

/**
 * The one comment for the drift that no suggestion fixes, or `undefined` if there is none. It names
 * no run or commit, so that it changes only when the report does.
 */
export function driftCommentFor(
  report: DriftReport,
  suggestions: readonly Suggestion[],
): string | undefined {
  const { plan, cause, remainingDrift, unfixable } = report;
  const suggested = new Set(suggestions.map(({ path }) => path));
  const changes = plan.changes.filter(({ path }) => !suggested.has(posix.join(plan.root, path)));
  const hasDrift = changes.length > 0 || remainingDrift.length > 0;
  if (!hasDrift && unfixable.length === 0) return undefined;

  const where = inWorkspace(plan.root);
  return paragraphs(
    marker('note', plan.root),
    hasDrift && (changes.length > 0 ? cause : `The lifecycle wiring has drifted${where}.`),
    changes.length > 0 && howToFix(report),
    ...remainingDrift.map(prose),
    changes.length > 0 && details(plan, changes),
    unfixable.length > 0 &&
      paragraphs(
        plan.refused
          ? `The lifecycle wiring has drifted${where}, but with the fix Nx would lose an edge or meet a cycle:`
          : `The lifecycle check${where} fails on this, which the bot can't fix:`,
        findingsSection(unfixable, plan.root, MAX_BYTES.findings),
      ),
  );
}

/** The findings that fail the check, and that only a person can fix. */
export function unfixableIn({ findings, failOn }: Plan): Finding[] {
  return findings.filter(({ id }) => FINDING_KINDS[id] === 'order' || failOn.includes(id));
}

/** Names the label first, as it is the quickest fix. `otherwise` starts with a verb. */
export function toFixIt({ label, labelIsWaiting }: DriftReport, otherwise: string): string {
  if (label === undefined) return `To fix it, ${otherwise}`;
  if (!labelIsWaiting) return `To fix it, add the label ${code(label)}, or ${otherwise}`;
  return `The label ${code(label)} is on, and commits the fix when someone who may push next updates this pull request. Or ${otherwise}`;
}

function howToFix(report: DriftReport): string {
  const needsNx = whyFixNeedsNx(report.plan);
  const where = needsNx ? `${WHERE_NX_IS}, at the repository's root,` : "at the repository's root";
  return paragraphs(
    toFixIt(report, `run this ${where} and commit the result:`),
    commandSection(report.fixCommand),
    needsNx &&
      `The bot offers no fix of its own. Nx has to be asked, since ${prose(needsNx)}. The action does that under \`verify\`.`,
  );
}

function details(plan: Plan, changes: readonly FileChange[]): string {
  const errors = plan.findings.filter(({ severity }) => severity === 'error');
  const others = changes.length < plan.changes.length ? ' that the suggestions leave out' : '';
  return paragraphs(
    folded('What has drifted', findingsSection(errors, plan.root, MAX_BYTES.findings)),
    whyFixNeedsNx(plan) === undefined &&
      folded(
        `The diff for ${plural(changes.length, 'file')}${others}`,
        diffSection(changes, plan.root, MAX_BYTES.diff),
      ),
  );
}

/** The comment `body` with `refusal` at its top, as a quotation that replaces any earlier one. */
export function withRefusal(
  body: string | undefined,
  refusal: string | undefined,
  root: string,
): string | undefined {
  if (refusal === undefined) return body;
  const start = marker('note', root);
  const rest = body
    ?.slice(start.length)
    .replace(/^\s*> .*/, '')
    .trim();
  return paragraphs(start, `> ${prose(refusal)}`, rest);
}

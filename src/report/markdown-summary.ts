import { leftAfterFix } from '../plan/finding';
import type { Plan, Status } from '../plan/plan';
import { isOrderBroken, whyFixNeedsNx } from '../plan/verdict';
import { type FixCommand, WHERE_NX_IS } from './fix-command';
import {
  commandSection,
  diffSection,
  filesSection,
  findingsSection,
  inWorkspace,
} from './markdown';
import { fenced, folded, paragraphs, prose } from './markdown-text';
import { drawLifecycle } from './mermaid';
import { plural, VERIFIED, whyStillFailing } from './terminal';

/** Together well under 1 MiB, past which GitHub drops the whole summary. */
const MAX_BYTES = { findings: 100_000, files: 200_000, diff: 550_000, picture: 50_000 };

/** A longer list of files is folded. */
const MAX_OPEN_FILES = 20;

const HEADLINES: Readonly<Record<Status | 'fixed' | 'unfixable', string>> = {
  'in-sync': 'The lifecycle wiring is in sync',
  drift: 'The lifecycle wiring has drifted',
  fixed: 'The bot has committed new lifecycle wiring',
  unfixable: 'The lifecycle check has failed',
  error: 'The lifecycle wiring could not be checked',
};

/**
 * The job summary. `messages` say what the bot did in this run. There is no `fixCommand` where
 * nothing is left to run: after an error, or once the bot has committed the fix.
 */
export function formatSummary(
  plan: Plan,
  fixCommand: FixCommand | undefined,
  messages: readonly string[],
): string {
  const { changes, findings, root, status } = plan;
  const isFixed = changes.length > 0 && fixCommand === undefined;
  const isUnfixable = status === 'drift' && changes.length === 0 && !plan.refused;
  const files = filesSection(changes, root, MAX_BYTES.files);
  const summary = paragraphs(
    `## ${HEADLINES[isFixed ? 'fixed' : isUnfixable ? 'unfixable' : status]}${inWorkspace(root)}`,
    ...messages.map((message) => `> ${prose(message)}`),
    findingsSection(isFixed ? leftAfterFix(findings) : findings, root, MAX_BYTES.findings),
    plan.verified && changes.length === 0 && !isOrderBroken(plan) && VERIFIED,
    ...whyStillFailing(plan).map(prose),
    changes.length > 0 && fixCommand && howToFix(plan, fixCommand),
    changes.length > MAX_OPEN_FILES ? folded('Files', files) : files,
    changes.length > 0 &&
      !whyFixNeedsNx(plan) &&
      folded('The diff', diffSection(changes, root, MAX_BYTES.diff)),
    plan.reshaped && pictureSection(plan),
  );
  return `${summary}\n`;
}

function howToFix(plan: Plan, fixCommand: FixCommand): string {
  const where = whyFixNeedsNx(plan) ? ` ${WHERE_NX_IS}` : '';
  return paragraphs(
    '### How to fix it',
    `Run this at the repository's root${where}, and commit the ${plural(plan.changes.length, 'file')} that it changes:`,
    commandSection(fixCommand),
  );
}

function pictureSection({ stages }: Plan): string | false {
  const picture = fenced('mermaid', `${drawLifecycle(stages).trimEnd()}\n`);
  const fits = Buffer.byteLength(picture) <= MAX_BYTES.picture;
  return fits && paragraphs('### The lifecycle, once fixed', picture);
}

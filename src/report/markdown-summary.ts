import type { Plan, Status } from '../plan/plan';
import { commandSection, diffSection, filesSection, findingsSection } from './markdown';
import { code, fenced, folded, paragraphs, prose } from './markdown-text';
import { drawLifecycle } from './mermaid';
import { plural } from './terminal';

/** Together well under 1 MiB, past which GitHub drops the whole summary. */
const MAX_BYTES = { findings: 100_000, files: 200_000, diff: 550_000, picture: 50_000 };

/** A longer list of files is folded. */
const MAX_OPEN_FILES = 20;

const HEADLINES: Readonly<Record<Status, string>> = {
  'in-sync': 'The lifecycle wiring is in sync',
  drift: 'The lifecycle wiring has drifted',
  error: 'The lifecycle wiring could not be checked',
};

/** The job summary. `messages` are messages about this run, such as what the bot did. */
export function formatSummary(plan: Plan, fixCommand: string, messages: readonly string[]): string {
  const summary = paragraphs(
    `## ${HEADLINES[plan.status]}${plan.root === '' ? '' : ` in ${code(plan.root)}`}`,
    ...messages.map((message) => `> ${prose(message)}`),
    findingsSection(plan.findings, plan.root, MAX_BYTES.findings),
    plan.changes.length > 0 && fixSection(plan, fixCommand),
    plan.reshaped && pictureSection(plan),
  );
  return `${summary}\n`;
}

function fixSection({ changes, root }: Plan, fixCommand: string): string {
  const files = filesSection(changes, root, MAX_BYTES.files);
  return paragraphs(
    '### How to fix it',
    `Run this at the repository's root, and commit the ${plural(changes.length, 'file')} that it changes:`,
    commandSection(fixCommand),
    changes.length > MAX_OPEN_FILES ? folded('Files', files) : files,
    diffSection(changes, root, MAX_BYTES.diff),
  );
}

function pictureSection({ stages }: Plan): string | false {
  const picture = fenced('mermaid', `${drawLifecycle(stages).trimEnd()}\n`);
  const fits = Buffer.byteLength(picture) <= MAX_BYTES.picture;
  return fits && paragraphs('### The lifecycle, once fixed', picture);
}

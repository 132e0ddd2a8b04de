import * as core from '@actions/core';
import { randomUUID } from 'node:crypto';
import { mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { messageOf } from '../github/client/request-error';
import { changedFiles } from '../github/head/head';
import type { RunMessage } from '../github/context';
import type { Plan } from '../plan/plan';
import { whyFixNeedsNx } from '../plan/verdict';
import type { FixCommand } from '../report/fix-command';
import { formatSummary } from '../report/markdown-summary';
import { formatPatch } from '../report/patch';
import { escapeForLog } from '../report/escape';
import { formatFindings, formatTerminal } from '../report/terminal';
import { annotate, annotateMessage } from './annotations';

/** A longer diff would bury the findings. The summary and the patch file have it. */
const MAX_LOGGED_FILES = 20;

export interface ActionResult {
  readonly verdict: Plan;
  /** There is none once the fix is committed, or where the check could not start. */
  readonly fixCommand?: FixCommand;
  readonly messages: readonly RunMessage[];
  /** The fix commit's id. */
  readonly fix?: string;
  /** Nx's answer, for a later job. */
  readonly inferred?: string;
  /** An internal error's stack, if `NX_LIFECYCLE_DEBUG` asks for it. */
  readonly stack?: string;
}

/** Writes the annotations, log, outputs and summary. If one fails, that is only a warning. */
export async function publish(result: ActionResult): Promise<void> {
  const { verdict, fixCommand, messages } = result;
  annotate(verdict, fixCommand?.line, messages);
  const parts = {
    log: printReport,
    outputs: setOutputs,
    'patch file': writePatch,
    'job summary': writeSummary,
  };
  for (const [name, write] of Object.entries(parts)) {
    try {
      await write(result);
    } catch (error) {
      const message = `Could not write the ${name}: ${messageOf(error)}`;
      annotateMessage({ severity: 'warning', message });
    }
  }
}

function printReport({ verdict, fixCommand, fix, stack }: ActionResult): void {
  const showDiff =
    verdict.changes.length <= MAX_LOGGED_FILES && whyFixNeedsNx(verdict) === undefined;
  const options = {
    colour: false,
    mode: 'checked',
    showDiff,
    fixCommand: fixCommand?.line ?? '',
  } as const;
  const report =
    fix === undefined
      ? formatTerminal(verdict, options)
      : `${formatFindings(verdict.findings, false)}\n\nThe fix is committed as ${fix}.`;
  // Names come from the pull request, so the runner is told to obey nothing among them.
  const token = randomUUID();
  core.info(`::stop-commands::${token}`);
  if (verdict.root !== '') core.info(`In ${escapeForLog(verdict.root)}:`);
  core.info(report.trimEnd());
  for (const line of stack?.split('\n') ?? []) core.info(escapeForLog(line));
  core.info(`::${token}::`);
}

function setOutputs({ verdict, fix, inferred }: ActionResult): void {
  core.setOutput('status', fix === undefined ? verdict.status : 'fixed');
  core.setOutput('changed-files', JSON.stringify([...changedFiles(verdict).keys()]));
  core.setOutput('commit-sha', fix ?? '');
  core.setOutput('inferred', inferred ?? '');
}

function writePatch({ verdict }: ActionResult): void {
  const { changes, root } = verdict;
  let file = '';
  if (changes.length > 0 && whyFixNeedsNx(verdict) === undefined) {
    const folder = mkdtempSync(join(process.env.RUNNER_TEMP ?? tmpdir(), 'nx-lifecycle-'));
    file = join(folder, 'wiring.patch');
    writeFileSync(file, formatPatch(changes, root));
  }
  core.setOutput('patch-file', file);
}

async function writeSummary({ verdict, fixCommand, messages }: ActionResult): Promise<void> {
  const texts = messages.map(({ message }) => message);
  await core.summary.addRaw(formatSummary(verdict, fixCommand, texts)).write();
}

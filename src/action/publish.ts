import * as core from '@actions/core';
import { randomUUID } from 'node:crypto';
import { mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { messageOf } from '../github/client/failure';
import { changedFiles } from '../github/head/head';
import type { Remark } from '../github/task';
import type { Plan } from '../plan/plan';
import { formatSummary } from '../report/markdown-summary';
import { formatPatch } from '../report/patch';
import { escapeForLog } from '../report/escape';
import { formatTerminal } from '../report/terminal';
import { annotate, annotateRemark } from './annotations';

/** A longer diff would bury the findings. The summary and the patch file have it. */
const MAX_LOGGED_FILES = 20;

export interface Outcome {
  readonly verdict: Plan;
  readonly fixCommand: string;
  readonly remarks: readonly Remark[];
  /** The fix commit's id. */
  readonly fix?: string;
}

/** Tells the runner. A part that can't be written is a warning, and the verdict stands. */
export async function publish(outcome: Outcome): Promise<void> {
  const { verdict, fixCommand, remarks } = outcome;
  annotate(verdict, fixCommand, remarks);
  const parts = {
    log: printReport,
    outputs: setOutputs,
    'patch file': writePatch,
    'job summary': writeSummary,
  };
  for (const [name, write] of Object.entries(parts)) {
    try {
      await write(outcome);
    } catch (error) {
      const message = `Could not write the ${name}: ${messageOf(error)}`;
      annotateRemark({ severity: 'warning', message });
    }
  }
}

function printReport({ verdict, fixCommand }: Outcome): void {
  const showDiff = verdict.changes.length <= MAX_LOGGED_FILES;
  const report = formatTerminal(verdict, {
    colour: false,
    outcome: 'checked',
    showDiff,
    fixCommand,
  });
  // Names come from the pull request, so the runner is told to obey nothing among them.
  const token = randomUUID();
  core.info(`::stop-commands::${token}`);
  if (verdict.root !== '') core.info(`In ${escapeForLog(verdict.root)}:`);
  core.info(report.trimEnd());
  core.info(`::${token}::`);
}

function setOutputs({ verdict, fix }: Outcome): void {
  core.setOutput('status', fix === undefined ? verdict.status : 'fixed');
  core.setOutput('changed-files', JSON.stringify([...changedFiles(verdict).keys()]));
  core.setOutput('commit-sha', fix ?? '');
}

function writePatch({ verdict: { changes, root } }: Outcome): void {
  let file = '';
  if (changes.length > 0) {
    const folder = mkdtempSync(join(process.env.RUNNER_TEMP ?? tmpdir(), 'nx-lifecycle-'));
    file = join(folder, 'wiring.patch');
    writeFileSync(file, formatPatch(changes, root));
  }
  core.setOutput('patch-file', file);
}

async function writeSummary({ verdict, fixCommand, remarks }: Outcome): Promise<void> {
  const messages = remarks.map(({ message }) => message);
  await core.summary.addRaw(formatSummary(verdict, fixCommand, messages)).write();
}

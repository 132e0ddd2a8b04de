import { type Finding, FINDING_KINDS } from '../plan/finding';
import type { Plan } from '../plan/plan';
import { messageOf } from './client/failure';
import type { Head } from './head/head';
import type { PullRequest } from './pull-request';

/** What the event says about the pull request. */
export interface PullEvent {
  readonly number: number;
  readonly head: string;
  readonly sender: string;
  /** Set on a `labeled` event. */
  readonly addedLabel: string | undefined;
  readonly fromFork: boolean;
  readonly rerun: boolean;
}

export interface BotOptions {
  readonly suggest: boolean;
  readonly fixLabel: string | undefined;
  readonly commit: boolean;
  readonly commitMessage: string;
  readonly statusName: string | undefined;
}

/** All that one run of the bot works with. */
export interface Task {
  readonly pull: PullRequest;
  readonly event: PullEvent;
  readonly options: BotOptions;
  /** The check's plan, which nothing that the bot does can change. */
  readonly verdict: Plan;
  readonly fixCommand: string;
  /** Reads the event's head, at the first call only. */
  readonly head: () => Promise<Head>;
  /** Where the bot says what it did and what it could not. */
  readonly remarks: Remark[];
}

export interface Remark {
  readonly severity: 'notice' | 'warning';
  readonly message: string;
}

export function remark({ remarks }: Task, severity: Remark['severity'], message: string): void {
  if (!remarks.some((said) => said.message === message)) remarks.push({ severity, message });
}

/** Runs one step. Its failure is a warning, and the next step still runs. */
export async function attempt<T>(
  task: Task,
  purpose: string,
  step: () => Promise<T>,
): Promise<T | undefined> {
  try {
    return await step();
  } catch (error) {
    const forkHint =
      task.event.fromFork && messageOf(error).includes(': write')
        ? " On `pull_request`, the token for a fork's pull request is always read-only."
        : '';
    remark(task, 'warning', `Could not ${purpose}: ${messageOf(error)}.${forkHint}`);
    return undefined;
  }
}

/** Whether the checkout has drift that the head's fix does not mend. */
export function needsUpdating(verdict: Plan, head: Plan): boolean {
  const keys = ({ findings }: Plan): string[] => findings.filter(isDrift).map(keyOf);
  const mended = new Set(head.root === verdict.root ? keys(head) : []);
  return keys(verdict).some((key) => !mended.has(key));
}

function isDrift({ id }: Finding): boolean {
  return FINDING_KINDS[id] === 'drift';
}

/** Files and lines may differ between a head and its merge. */
function keyOf({ id, project, target }: Finding): string {
  return JSON.stringify([id, project, target]);
}

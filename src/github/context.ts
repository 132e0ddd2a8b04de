import { type Finding, FINDING_KINDS } from '../plan/finding';
import type { Plan } from '../plan/plan';
import { isRequestError, messageOf } from './client/request-error';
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
export interface BotContext {
  readonly pull: PullRequest;
  readonly event: PullEvent;
  readonly options: BotOptions;
  /** The plan that decides the check. The bot reads it, and never changes it. */
  readonly verdict: Plan;
  readonly fixCommand: string;
  /** Reads the event's head, at the first call only. */
  readonly head: () => Promise<Head>;
  /** What the bot did or could not do, for the run's annotations and summary. */
  readonly messages: RunMessage[];
}

export interface RunMessage {
  readonly severity: 'notice' | 'warning';
  readonly message: string;
}

export function addMessage(
  { messages }: BotContext,
  severity: RunMessage['severity'],
  message: string,
): void {
  if (!messages.some((other) => other.message === message)) messages.push({ severity, message });
}

/** Runs one step. Its failure is a warning, and the next step still runs. */
export async function warnOnFailure<T>(
  bot: BotContext,
  purpose: string,
  step: () => Promise<T>,
): Promise<T | undefined> {
  try {
    return await step();
  } catch (error) {
    const lacksWrite = isRequestError(error, 'forbidden') && error.permission?.level === 'write';
    const forkHint =
      bot.event.fromFork && lacksWrite
        ? " On `pull_request`, the token for a fork's pull request is always read-only."
        : '';
    addMessage(bot, 'warning', `Could not ${purpose}: ${messageOf(error)}.${forkHint}`);
    return undefined;
  }
}

/** Whether the checkout has drift that the head's fix does not fix. */
export function needsUpdating(verdict: Plan, head: Plan): boolean {
  const keys = ({ findings }: Plan): string[] => findings.filter(isDrift).map(keyOf);
  const fixed = new Set(head.root === verdict.root ? keys(head) : []);
  return keys(verdict).some((key) => !fixed.has(key));
}

function isDrift({ id }: Finding): boolean {
  return FINDING_KINDS[id] === 'drift';
}

/** Files and lines may differ between a head and its merge. */
function keyOf({ id, project, target }: Finding): string {
  return JSON.stringify([id, project, target]);
}

import type { Files } from '../files/files';
import type { EarlyTarget } from '../plan/early-targets';
import type { Plan } from '../plan/plan';
import type { FixCommand } from '../report/fix-command';
import { isRequestError, messageOf, RequestError } from './client/request-error';
import type { Commit, Head } from './head/head';
import type { PullRequest } from './pull-request';

/** What the event says about the pull request. */
export interface PullEvent {
  readonly number: number;
  readonly head: string;
  /** On `pull_request`, the commit that merges the head into its base. */
  readonly merge: string;
  readonly action: string | undefined;
  readonly sender: string;
  readonly senderIsApp: boolean;
  readonly author: string | undefined;
  readonly labels: readonly string[];
  /** Set on a `labeled` event. */
  readonly addedLabel: string | undefined;
  readonly mayHaveComments: boolean;
  readonly fromFork: boolean;
  readonly rerun: boolean;
}

/** The files on the runner that the verdict is about. */
export interface CheckedFiles {
  readonly files: Files;
  readonly hasGit: boolean;
  /** Their path in the pull request's repository, where the whole workspace is in a submodule. */
  readonly submodule: string | undefined;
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
  /** Why the answer from another job's Nx could not be used, where there was one. */
  readonly unusableAnswer: string | undefined;
  /** There is none on `pull_request_target`, where the verdict is about the head. */
  readonly checkout: CheckedFiles | undefined;
  readonly fixCommand: FixCommand;
  /** Plans the workspace that was checked, on any version of the repository's files. */
  readonly plan: (files: Files) => Plan;
  readonly earlyTargets: (files: Files) => readonly EarlyTarget[];
  readonly readCommit: (sha: string) => Promise<Commit>;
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
    warn(bot, purpose, error);
    return undefined;
  }
}

/** Like `warnOnFailure`, but throws a failure that the next requests would meet too. */
export async function warnOnRequestError<T>(
  bot: BotContext,
  purpose: string,
  step: () => Promise<T>,
): Promise<T | undefined> {
  try {
    return await step();
  } catch (error) {
    if (!(error instanceof RequestError) || isReadOnlyFork(bot, error)) throw error;
    warn(bot, purpose, error);
    return undefined;
  }
}

function warn(bot: BotContext, purpose: string, error: unknown): void {
  const cause = messageOf(error);
  // A token that is refused once is refused at every step, and has one remedy.
  const isRepeat =
    isRequestError(error, 'forbidden') &&
    bot.messages.some(({ message }) => message.includes(cause));
  if (isRepeat) return;
  const hint = isReadOnlyFork(bot, error)
    ? " On `pull_request`, the token for a fork's pull request is always read-only."
    : '';
  addMessage(bot, 'warning', `Could not ${purpose}: ${cause}.${hint}`);
}

function isReadOnlyFork({ event }: BotContext, error: unknown): boolean {
  return (
    event.fromFork && isRequestError(error, 'forbidden') && error.permission?.level === 'write'
  );
}

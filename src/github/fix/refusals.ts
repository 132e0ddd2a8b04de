import { whyFixNeedsNx } from '../../plan/verdict';
import { WHERE_NX_IS } from '../../report/fix-command';
import type { BotContext } from '../context';
import { CLOSED, hasLabel, MOVED, type PullState } from '../pull-request';
import type { ProposedFix } from './proposal';

/** Why no fix is committed, and what to do instead. */
export interface Refusal {
  readonly why: string;
  readonly instead?: string;
  /** `withdrawn` means that nobody asks for a fix any more. */
  readonly kind?: 'access' | 'moved' | 'withdrawn';
}

/** Stops a commit that is about to be sent again. */
export class LateRefusal extends Error {
  readonly refusal: Refusal;

  constructor(refusal: Refusal) {
    super(refusal.why);
    this.refusal = refusal;
  }
}

export function branchMoved(label: string | undefined): Refusal {
  const instead = label === undefined ? 'That commit has its own run.' : 'Add the label again.';
  return { why: MOVED, instead, kind: 'moved' };
}

/** `label` is the one that this run acts on. */
export function refuseByState(
  { options }: BotContext,
  state: PullState,
  label: string | undefined,
): Refusal | undefined {
  if (!state.open) return { why: CLOSED, kind: 'withdrawn' };
  if (options.commit || hasLabel(state, label)) return undefined;
  return {
    why: 'the label is no longer on the pull request',
    instead: 'Add it again.',
    kind: 'withdrawn',
  };
}

export function refuseByVerdict(bot: BotContext): Refusal | undefined {
  const { verdict, unusableAnswer } = bot;
  if (verdict.status === 'error') {
    return { why: 'the check had an error', instead: 'Correct that first.' };
  }
  if (verdict.changes.length > 0) return undefined;
  if (verdict.refused) return { why: 'with the fix Nx would lose an edge or meet a cycle' };
  if (verdict.status === 'drift') return { why: 'the bot has no fix for what the check found' };
  if (unusableAnswer !== undefined) return withoutAnswer(bot, 'the files alone show no drift');
  const unseen = verdict.hasPlugins && !verdict.hasAnswer;
  return {
    why: 'the wiring in the files is in sync',
    instead: unseen
      ? `Nx was not asked what its plugins infer: \`${bot.fixCommand.line} --verify\` does that.`
      : undefined,
  };
}

function withoutAnswer({ unusableAnswer, fixCommand }: BotContext, why: string): Refusal {
  return unusableAnswer === undefined
    ? { why, instead: `Run \`${fixCommand.line}\` ${WHERE_NX_IS}, and push the result.` }
    : { why: `${why}, and ${unusableAnswer}`, instead: 'Run the whole workflow again.' };
}

export async function refuseByAccess(
  bot: BotContext,
  state: PullState,
): Promise<Refusal | undefined> {
  if (state.fromFork)
    return { why: 'the branch is in a fork', instead: runTheCli(bot), kind: 'access' };
  if (await senderMayPush(bot)) return undefined;
  const ask = bot.options.fixLabel === undefined ? '' : ' Or ask someone who may to add the label.';
  return {
    why: `\`${bot.event.sender}\` may not push to this repository`,
    instead: runTheCli(bot) + ask,
    kind: 'access',
  };
}

/**
 * GitHub gives every App the permission `none`. So an App counts as allowed where it has just pushed
 * to the branch, or under `commit` where the pull request is its own.
 */
export async function senderMayPush({ pull, event, options }: BotContext): Promise<boolean> {
  const { sender, senderIsApp, action, author, fromFork } = event;
  if (!senderIsApp) return pull.mayPush(sender);
  const opened = action === 'opened' || author === sender;
  return !fromFork && (action === 'synchronize' || (options.commit && opened));
}

export function refuseByProposal(
  bot: BotContext,
  { plan, endsDrift }: ProposedFix,
): Refusal | undefined {
  if (plan.changes.length === 0)
    return { why: "no change to the head's own files fixes the drift" };
  const reason = whyFixNeedsNx(plan);
  if (reason !== undefined) return withoutAnswer(bot, `the fix needs Nx's answer (${reason})`);
  // A fix that left drift would start another run, and that one another fix.
  return endsDrift
    ? undefined
    : { why: 'the fix would not end the drift', instead: runTheCli(bot) };
}

function runTheCli({ fixCommand }: BotContext): string {
  return `Run \`${fixCommand.line}\` and push the result.`;
}

import type { Head } from '../head/head';
import { NEEDS_UPDATING } from '../suggestions/drift-comment';
import { CLOSED, MOVED, type PullState, sameName } from '../pull-request';
import type { BotContext } from '../context';

/** Why no fix is committed, and what to do instead. */
export interface Refusal {
  readonly why: string;
  readonly instead?: string;
}

export function hasLabel({ labels }: PullState, label: string | undefined): boolean {
  return labels.some((name) => sameName(name, label));
}

export function branchMoved(label: string | undefined): Refusal {
  const instead = label === undefined ? 'That commit has its own run.' : 'Add the label again.';
  return { why: MOVED, instead };
}

/** The pull request no longer asks for a fix. `label` is the one that started this run. */
export function refuseByState(
  { options }: BotContext,
  state: PullState,
  label: string | undefined,
): Refusal | undefined {
  if (!state.open) return { why: CLOSED };
  if (options.commit || hasLabel(state, label)) return undefined;
  return { why: 'the label is no longer on the pull request', instead: 'Add it again.' };
}

export function refuseByVerdict({ verdict }: BotContext): Refusal | undefined {
  if (verdict.status === 'error') {
    return { why: 'the check had an error', instead: 'Correct that first.' };
  }
  return verdict.changes.length === 0 ? { why: 'the wiring in the files is in sync' } : undefined;
}

export async function refuseByAccess(
  bot: BotContext,
  state: PullState,
): Promise<Refusal | undefined> {
  const { pull, event, options } = bot;
  if (state.fromFork) return { why: 'the branch is in a fork', instead: runTheCli(bot) };
  if (await pull.mayPush(event.sender)) return undefined;
  const ask = options.fixLabel === undefined ? '' : ' Or ask someone who may to add the label.';
  return {
    why: `\`${event.sender}\` may not push to this repository`,
    instead: runTheCli(bot) + ask,
  };
}

export async function refuseByHead(bot: BotContext, head: Head): Promise<Refusal | undefined> {
  const { status, findings, root } = head.plan;
  if (status === 'in-sync') {
    return { why: "the head's own files are in sync", instead: NEEDS_UPDATING };
  }
  if (status === 'error') {
    const why = "the head's own files have an error";
    return { why, instead: `${findings[0]?.message ?? ''} ${NEEDS_UPDATING}` };
  }
  // Without its own `nx.json`, the folder belongs to an outer workspace, which this run did not check.
  if (root !== bot.verdict.root) {
    return { why: 'the head lacks this workspace', instead: NEEDS_UPDATING };
  }
  // A fix that left drift would start another run, and that one another fix.
  const endsDrift = (await head.planFixed()).status === 'in-sync';
  return endsDrift
    ? undefined
    : { why: 'the fix would not end the drift', instead: runTheCli(bot) };
}

function runTheCli({ fixCommand }: BotContext): string {
  return `Run \`${fixCommand}\` and push the result.`;
}

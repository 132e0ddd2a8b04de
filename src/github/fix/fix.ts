import { commitFix, isFixOf } from './commit';
import { NEEDS_UPDATING } from '../suggestions/drift-comment';
import type { PullState } from '../pull-request';
import {
  hasLabel,
  branchMoved,
  type Refusal,
  refuseByAccess,
  refuseByHead,
  refuseByState,
  refuseByVerdict,
} from './refusals';
import { hasSuccessStatus, setSuccessStatus } from './status';
import { warnOnFailure, needsUpdating, addMessage, type BotContext } from '../context';

/**
 * Commits the fix, sets its status and takes the label off, each where that is allowed. `label` is
 * the one that started this run, if one did. Gives the fix commit's id.
 */
export async function fix(bot: BotContext, label: string | undefined): Promise<string | undefined> {
  const { pull, event } = bot;
  const state = await pull.state();
  const moved = state.open && state.head !== event.head;
  const result = await warnOnFailure(bot, 'commit the fix', () =>
    moved ? findFix(bot, state, label) : makeFix(bot, state, label),
  );

  const sha = typeof result === 'string' ? result : undefined;
  if (sha !== undefined) {
    await warnOnFailure(bot, 'set the status on the fix commit', () => setStatus(bot, sha, moved));
  } else if (typeof result === 'object') {
    const { why, instead = '' } = result;
    addMessage(bot, 'warning', `Nothing was committed, because ${why}. ${instead}`.trim());
  }

  // When an outdated commit is run again, keep the label: it belongs to a newer run.
  if (label === undefined || (event.rerun && moved && sha === undefined)) return sha;
  await warnOnFailure(bot, `take the label \`${label}\` off`, async () => {
    const now = await pull.state();
    if (now.open && hasLabel(now, label)) await pull.removeLabel(label);
  });
  return sha;
}

async function makeFix(
  bot: BotContext,
  state: PullState,
  label: string | undefined,
): Promise<string | Refusal> {
  const { pull, options } = bot;
  const refusal =
    refuseByState(bot, state, label) ??
    refuseByVerdict(bot) ??
    (await refuseByAccess(bot, state)) ??
    (await refuseByHead(bot, await bot.head())) ??
    // While the head was read, the pull request may have been closed or lost its label.
    refuseByState(bot, await pull.state(), label);
  if (refusal) return refusal;

  const { branch } = state;
  const sha = await commitFix(pull, branch, await bot.head(), options.commitMessage, async () => {
    const late = refuseByState(bot, await pull.state(), label);
    if (late) throw new Error(late.why);
  });
  if (sha === undefined) return branchMoved(label);
  addMessage(
    bot,
    'notice',
    `Committed the fix as \`${sha}\`. This run checked the commit before it.`,
  );
  return sha;
}

/** The newer head may be the fix itself, from a run that was cancelled after it committed. */
async function findFix(
  bot: BotContext,
  state: PullState,
  label: string | undefined,
): Promise<string | Refusal> {
  if (refuseByVerdict(bot)) return branchMoved(label);
  const refusal = await refuseByAccess(bot, state);
  if (refusal) return refusal;
  if (!(await isFixOf(bot.pull.client, state.head, await bot.head()))) return branchMoved(label);
  addMessage(bot, 'notice', `The fix is already at the head, as \`${state.head}\`.`);
  return state.head;
}

async function setStatus(bot: BotContext, sha: string, mayBeSet: boolean): Promise<void> {
  const { pull, options, verdict } = bot;
  if (needsUpdating(verdict, (await bot.head()).plan)) {
    addMessage(bot, 'warning', NEEDS_UPDATING);
    return;
  }
  if (options.statusName === undefined) return;
  if (mayBeSet && (await hasSuccessStatus(pull.client, sha, options.statusName))) return;
  await setSuccessStatus(pull.client, sha, options.statusName);
}

import { messageOf } from '../client/request-error';
import { addMessage, type BotContext, warnOnFailure } from '../context';
import { hasLabel, type PullState } from '../pull-request';
import { commitFix, isFixOf } from './commit';
import type { FixLabel } from './label';
import type { ProposedFix } from './proposal';
import {
  branchMoved,
  LateRefusal,
  type Refusal,
  refuseByAccess,
  refuseByProposal,
  refuseByState,
  refuseByVerdict,
} from './refusals';
import { setStatus } from './status';

export interface FixResult {
  /** The fix commit's id. */
  readonly sha?: string;
  /** Why there is no commit, where the pull request should be told. */
  readonly refusal?: string;
  /** Whether the head is no longer the one that this run planned on. */
  readonly moved?: boolean;
}

/**
 * Commits the fix, sets its status and takes the label off, each where that is allowed. `label` is
 * the one that this run acts on, if there is one.
 */
export async function fix(
  bot: BotContext,
  proposal: ProposedFix | undefined,
  label: FixLabel | undefined,
): Promise<FixResult> {
  const state = await bot.pull.state();
  const moved = state.open && state.head !== bot.event.head;
  // Once the branch has moved, a newer run acts on the label. Only the run that adding the label
  // started still answers it, and not on a rerun.
  const ownLabel = moved && (bot.event.rerun || label?.state === 'due') ? undefined : label;
  const step = moved ? findFix : makeFix;
  const result = await step(bot, proposal, state, ownLabel?.name).catch(refusalOf);

  if (typeof result === 'string') {
    if (proposal?.remainingDrift.length === 0) {
      await warnOnFailure(bot, 'set the status on the fix commit', () =>
        setStatus(bot, result, moved),
      );
    }
    if (label) await takeOff(bot, label);
    return { sha: result };
  }
  if (ownLabel) await takeOff(bot, ownLabel);
  // The drift was fixed in another way while the label waited, so there is nothing to report.
  if (ownLabel?.state === 'due' && bot.verdict.status === 'in-sync') return {};
  return reportRefusal(bot, result, ownLabel !== undefined, moved || result.kind === 'moved');
}

function reportRefusal(
  bot: BotContext,
  { why, instead = '', kind }: Refusal,
  byLabel: boolean,
  moved: boolean,
): FixResult {
  const message = `Nothing was committed, because ${why}. ${instead}`.trim();
  addMessage(bot, 'warning', message);
  if (kind === 'withdrawn') return {};
  // Without a label nobody has asked, so no comment is needed where a newer run or suggestions follow.
  if (!byLabel && (moved || (kind === 'access' && bot.options.suggest))) return {};
  return { refusal: message, moved };
}

async function makeFix(
  bot: BotContext,
  proposal: ProposedFix | undefined,
  state: PullState,
  label: string | undefined,
): Promise<string | Refusal> {
  const early =
    refuseByState(bot, state, label) ?? refuseByVerdict(bot) ?? (await refuseByAccess(bot, state));
  if (early) return early;
  if (proposal === undefined) return { why: "the pull request's head could not be read" };
  const refusal = refuseByProposal(bot, proposal);
  if (refusal) return refusal;

  const sha = await commitFix(bot, state.branch, proposal.head, async () => {
    const late = refuseByState(bot, await bot.pull.state(), label);
    if (late) throw new LateRefusal(late);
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
  proposal: ProposedFix | undefined,
  state: PullState,
  label: string | undefined,
): Promise<string | Refusal> {
  if (proposal === undefined || refuseByProposal(bot, proposal)) return branchMoved(label);
  const refusal = await refuseByAccess(bot, state);
  if (refusal) return refusal;
  if (!(await isFixOf(bot, state.head, proposal.head))) return branchMoved(label);
  addMessage(bot, 'notice', `The fix is already at the head, as \`${state.head}\`.`);
  return state.head;
}

function refusalOf(error: unknown): Refusal {
  return error instanceof LateRefusal ? error.refusal : { why: messageOf(error) };
}

async function takeOff(bot: BotContext, { name }: FixLabel): Promise<void> {
  await warnOnFailure(bot, `take the label \`${name}\` off`, async () => {
    const now = await bot.pull.state();
    if (now.open && hasLabel(now, name)) await bot.pull.removeLabel(name);
  });
}

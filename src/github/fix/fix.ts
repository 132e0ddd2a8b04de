import { messageOf } from '../client/request-error';
import { addMessage, type BotContext, warnOnFailure } from '../context';
import { hasLabel, type PullState } from '../pull-request';
import { commitFix, isFixOf } from './commit';
import type { FixLabel } from './label';
import type { Proposal } from './proposal';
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
  proposal: Proposal | undefined,
  label: FixLabel | undefined,
): Promise<FixResult> {
  const state = await bot.pull.state();
  const moved = state.open && state.head !== bot.event.head;
  const result = await (moved ? findFix : makeFix)(bot, proposal, state, label?.name).catch(
    refusalOf,
  );

  if (typeof result === 'string') {
    if (proposal?.remainingDrift.length === 0) {
      await warnOnFailure(bot, 'set the status on the fix commit', () =>
        setStatus(bot, result, moved),
      );
    }
    if (label) await takeOff(bot, label);
    return { sha: result };
  }
  return refuse(bot, result, label, moved || result.kind === 'moved');
}

async function refuse(
  bot: BotContext,
  refusal: Refusal,
  label: FixLabel | undefined,
  moved: boolean,
): Promise<FixResult> {
  const { event, options, verdict } = bot;
  // The label belongs to the newer head's run, unless this is the first run of its own event.
  const actsOnLabel = label !== undefined && !(moved && (event.rerun || label.state === 'due'));
  if (actsOnLabel) await takeOff(bot, label);
  if (label?.state === 'due' && verdict.status === 'in-sync') return {};

  const {
    why,
    instead = '',
    kind,
  } = actsOnLabel || !moved || refusal.kind === 'access' ? refusal : branchMoved(undefined);
  const message = `Nothing was committed, because ${why}. ${instead}`.trim();
  addMessage(bot, 'warning', message);
  // Without a label nobody has asked, so an outsider's push gets the suggestions and no more.
  const isNews = actsOnLabel || !(moved || (kind === 'access' && options.suggest));
  return isNews && kind !== 'withdrawn' ? { refusal: message, moved } : {};
}

async function makeFix(
  bot: BotContext,
  proposal: Proposal | undefined,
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
  proposal: Proposal | undefined,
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

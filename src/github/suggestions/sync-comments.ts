import { whyFixNeedsNx } from '../../plan/verdict';
import { type BotContext, warnOnFailure, warnOnRequestError } from '../context';
import type { FixResult } from '../fix/fix';
import type { ProposedFix } from '../fix/proposal';
import { whyOutdated } from '../pull-request';
import { describeCause, findCause } from './cause';
import { Comments } from './comments';
import { driftCommentFor, type DriftReport, unfixableIn, withRefusal } from './drift-comment';
import { suggestionsFor } from './suggestions';
import { syncReview } from './sync-review';

/** What this run has found and done so far. There is no proposal if the head could not be read. */
export interface Progress extends FixResult {
  readonly proposal: ProposedFix | undefined;
  readonly labelIsWaiting: boolean;
}

/** Brings our review and our comment in line with the verdict. */
export async function syncComments(bot: BotContext, progress: Progress): Promise<void> {
  const { pull, event, options, verdict } = bot;
  const { proposal, sha, refusal, moved = false } = progress;
  const comments = new Comments(pull, verdict.root, async () => {
    const state = await pull.state();
    // For a moment after a commit, GitHub may still name the head before it.
    const why = whyOutdated(state, moved ? state.head : event.head, sha ?? event.head);
    if (why) throw new Error(why);
  });
  if (moved || verdict.status === 'error') {
    // This run knows nothing of the head's drift, so it keeps what the comment says of that.
    await comments.setDriftComment((posted) => withRefusal(posted, refusal, verdict.root));
    return;
  }

  const plan = sha === undefined ? (proposal?.plan ?? verdict) : { ...verdict, changes: [] };
  const hasChanges = plan.changes.length > 0;
  const patches =
    hasChanges && proposal
      ? await warnOnRequestError(bot, "list the pull request's files", () => pull.patches())
      : undefined;
  const isSafe = whyFixNeedsNx(plan) === undefined;
  const labelHelps =
    isSafe && !event.fromFork && refusal === undefined && proposal?.endsDrift !== false;
  const cause =
    proposal &&
    patches &&
    (await warnOnFailure(bot, 'tell what caused the drift', () =>
      findCause(bot, proposal, patches),
    ));
  const report: DriftReport = {
    plan,
    unfixable: unfixableIn(verdict),
    cause: describeCause(plan, cause),
    remainingDrift: proposal?.remainingDrift ?? [],
    fixCommand: bot.fixCommand,
    label: labelHelps ? options.fixLabel : undefined,
    labelIsWaiting: progress.labelIsWaiting,
  };

  // Posted suggestions are left alone unless this run can tell which are still right.
  const wanted = hasChanges
    ? options.suggest && patches && (isSafe ? suggestionsFor(plan, patches) : [])
    : [];
  const shown = wanted
    ? await warnOnRequestError(bot, 'update the suggestions', () =>
        syncReview(bot, comments, report, wanted),
      )
    : [];
  const body = withRefusal(driftCommentFor(report, shown ?? []), refusal, verdict.root);
  await comments.setDriftComment(() => body);
}

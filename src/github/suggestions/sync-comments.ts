import { plural } from '../../report/terminal';
import { Comments, isSameSuggestion, type PostedSuggestion } from './comments';
import { isRequestError } from '../client/request-error';
import { sameBody } from './marker';
import { type DriftReport, NEEDS_UPDATING, driftCommentFor } from './drift-comment';
import { whyOutdated } from '../pull-request';
import { type Suggestion, suggestionsFor } from './suggestions';
import { warnOnFailure, needsUpdating, addMessage, type BotContext } from '../context';

/** Brings our comments in line with the verdict. `fix` is the commit that this run made, if any. */
export async function syncComments(bot: BotContext, fix: string | undefined): Promise<void> {
  const { pull, event, verdict } = bot;
  const report = await reportFor(bot, fix !== undefined);
  const { plan } = report;
  let wanted = plan.changes.length > 0 ? suggestionsFor(plan, await pull.patches()) : [];

  const assertCurrent = async (): Promise<void> => {
    // For a moment after a commit, GitHub may still name the head before it.
    const why = whyOutdated(await pull.state(), event.head, fix ?? event.head);
    if (why) throw new Error(why);
  };
  const comments = new Comments(pull, verdict.root, assertCurrent);
  const posted = await comments.suggestions();
  const driftComments = await comments.driftComments();
  const fresh = wanted.filter((one) => !posted.some((other) => isSameSuggestion(other, one)));
  const body = driftCommentFor(report, wanted);
  const isCurrent = driftComments.length <= 1 && sameBody(driftComments[0]?.body, body ?? '');
  if (fresh.length === 0 && staleAmong(posted, wanted).length === 0 && isCurrent) return;

  // GitHub always gives the newest head's diff, so check the head after the diff has been read.
  await assertCurrent();
  if (fresh.length > 0) {
    if (!(await tryReview(bot, comments, fresh))) {
      wanted = wanted.filter(({ path }) => !fresh.some((failed) => failed.path === path));
    }
    // A review takes seconds, and GitHub accepts one of a commit that is no longer the head.
    await assertCurrent();
  }
  await warnOnFailure(bot, 'delete the suggestions that no longer hold', async () => {
    for (const stale of staleAmong(posted, wanted)) await comments.withdraw(stale);
  });
  await comments.setDriftComment(driftComments, driftCommentFor(report, wanted));
}

async function reportFor(bot: BotContext, fixed: boolean): Promise<DriftReport> {
  const { event, options, verdict, fixCommand } = bot;
  const plan = verdict.changes.length > 0 ? (await bot.head()).plan : verdict;
  const behind = needsUpdating(verdict, plan);
  if (behind) addMessage(bot, 'warning', NEEDS_UPDATING);
  // A head that lacks the workspace, or has it elsewhere, gets no edits from this run.
  const fixable = !fixed && plan.root === verdict.root;
  return {
    plan: fixable ? plan : { ...verdict, changes: [] },
    needsUpdating: behind && options.suggest,
    fixCommand,
    label: event.fromFork ? undefined : options.fixLabel,
  };
}

/** One misplaced comment fails the whole review. Its files then go in the comment's diff. */
async function tryReview(
  bot: BotContext,
  comments: Comments,
  suggestions: readonly Suggestion[],
): Promise<boolean> {
  try {
    await comments.postReview(bot.event.head, suggestions);
    addMessage(bot, 'notice', `Posted a review with ${plural(suggestions.length, 'suggestion')}.`);
    return true;
  } catch (error) {
    if (!isRequestError(error, 'rejected', 'uncertain')) throw error;
    addMessage(bot, 'warning', `Could not post the review with suggestions: ${error.message}.`);
    return false;
  }
}

/** The posted suggestions that are no longer wanted, or that repeat another. */
function staleAmong(
  posted: readonly PostedSuggestion[],
  wanted: readonly Suggestion[],
): PostedSuggestion[] {
  const kept = wanted.map((one) => posted.find((other) => isSameSuggestion(other, one)));
  return posted.filter((comment) => !kept.includes(comment));
}

import { plural } from '../../report/terminal';
import { addMessage, type BotContext, warnOnRequestError } from '../context';
import { type Comments, isSameSuggestion } from './comments';
import type { DriftReport } from './drift-comment';
import { reviewBodyFor } from './review-body';
import type { Suggestion } from './suggestions';

/** Posts the wanted suggestions that are new, and withdraws all others. Gives those now shown. */
export async function syncReview(
  bot: BotContext,
  comments: Comments,
  report: DriftReport,
  wanted: readonly Suggestion[],
): Promise<readonly Suggestion[]> {
  const posted = await comments.suggestions();
  const postedAs = (suggestion: Suggestion): (typeof posted)[number] | undefined =>
    posted.find((comment) => isSameSuggestion(comment, suggestion));
  const fresh = wanted.filter((suggestion) => postedAs(suggestion) === undefined);
  if (fresh.length === 0 && posted.length === wanted.length) return wanted;

  const reviews =
    posted.length > 0
      ? await warnOnRequestError(bot, 'list the earlier reviews', () => comments.reviews())
      : [];
  // GitHub always gives the newest head's diff, so check the head after the diff has been read.
  await comments.assertCurrent();
  const body = reviewBodyFor(report, wanted, bot.event.head);
  const isPosted = fresh.length === 0 || (await postReview(bot, comments, body, fresh));
  // A file is suggested whole or not at all. After a failed review it goes in the comment's diff.
  const standing = wanted.filter(
    ({ path }) => isPosted || !fresh.some((failed) => failed.path === path),
  );

  const kept = posted.filter((comment) => standing.some((one) => postedAs(one) === comment));
  const stale = posted.filter((comment) => !kept.includes(comment));
  const empty = (reviews ?? []).filter(({ id }) => !kept.some(({ review }) => review === id));
  // A review takes seconds, and GitHub accepts one of a commit that is no longer the head.
  if (fresh.length > 0 && stale.length + empty.length > 0) await comments.assertCurrent();
  await warnOnRequestError(bot, 'withdraw the suggestions that no longer hold', async () => {
    for (const comment of stale) await comments.withdraw(comment);
    for (const review of empty) await comments.retireReview(review);
  });
  return standing;
}

async function postReview(
  bot: BotContext,
  comments: Comments,
  body: string,
  suggestions: readonly Suggestion[],
): Promise<boolean> {
  const isPosted = await warnOnRequestError(bot, 'post the review with suggestions', async () => {
    await comments.postReview(bot.event.head, body, suggestions);
    addMessage(bot, 'notice', `Posted a review with ${plural(suggestions.length, 'suggestion')}.`);
    return true;
  });
  return isPosted ?? false;
}

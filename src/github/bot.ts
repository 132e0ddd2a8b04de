import { addMessage, type BotContext, warnOnFailure } from './context';
import { fix } from './fix/fix';
import { findFixLabel } from './fix/label';
import { proposeFix } from './fix/proposal';
import { syncComments } from './suggestions/sync-comments';

/** Does what the options ask for, and never throws. Gives the fix commit's id, if there is one. */
export async function runBot(bot: BotContext): Promise<string | undefined> {
  const { event, options, verdict } = bot;
  const hasChanges = verdict.changes.length > 0;
  const label = await warnOnFailure(bot, 'act on the label', () => findFixLabel(bot));
  const dueLabel = label?.state === 'waiting' ? undefined : label;
  const wantsFix = dueLabel !== undefined || (options.commit && hasChanges);

  const proposal =
    hasChanges && (wantsFix || options.suggest)
      ? await warnOnFailure(bot, "read the pull request's head", () => proposeFix(bot))
      : undefined;
  for (const message of proposal?.remainingDrift ?? []) addMessage(bot, 'warning', message);
  const result = wantsFix
    ? await warnOnFailure(bot, 'commit the fix', () => fix(bot, proposal, dueLabel))
    : undefined;

  const hasNews = (result?.sha ?? result?.refusal) !== undefined;
  // After an error the run can't tell which suggestions are still right, so it leaves them.
  const suggests = options.suggest && verdict.status !== 'error';
  // An earlier run may have left a refusal, also where there are no suggestions.
  const tidies =
    verdict.status === 'in-sync' &&
    event.mayHaveComments &&
    (options.commit || options.fixLabel !== undefined);
  if (hasNews || suggests || tidies) {
    await warnOnFailure(bot, 'post or update the comments', () =>
      syncComments(bot, { proposal, ...result, labelIsWaiting: label?.state === 'waiting' }),
    );
  }
  return result?.sha;
}

import { syncComments } from './suggestions/sync-comments';
import { fix } from './fix/fix';
import { sameName } from './pull-request';
import { warnOnFailure, type BotContext } from './context';

/** Does what the options ask for, and never throws. Gives the fix commit's id, if there is one. */
export async function runBot(bot: BotContext): Promise<string | undefined> {
  const { event, options, verdict } = bot;
  const label = sameName(event.addedLabel, options.fixLabel) ? event.addedLabel : undefined;
  const wantsFix = label !== undefined || (options.commit && verdict.changes.length > 0);
  const sha = wantsFix
    ? await warnOnFailure(bot, 'commit the fix', () => fix(bot, label))
    : undefined;

  // After an error nobody knows which suggestions hold, so they stay as they are.
  if (sha !== undefined || (options.suggest && verdict.status !== 'error')) {
    await warnOnFailure(bot, 'post or update the suggestions', () => syncComments(bot, sha));
  }
  return sha;
}

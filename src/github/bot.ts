import { advise } from './suggestions/advise';
import { fix } from './fix/fix';
import { sameName } from './pull-request';
import { attempt, type Task } from './task';

/** Does what the options ask for, and never throws. Gives the fix commit's id, if there is one. */
export async function runBot(task: Task): Promise<string | undefined> {
  const { event, options, verdict } = task;
  const label = sameName(event.addedLabel, options.fixLabel) ? event.addedLabel : undefined;
  const wantsFix = label !== undefined || (options.commit && verdict.changes.length > 0);
  const sha = wantsFix ? await attempt(task, 'commit the fix', () => fix(task, label)) : undefined;

  // After an error nobody knows which suggestions hold, so they stay as they are.
  if (sha !== undefined || (options.suggest && verdict.status !== 'error')) {
    await attempt(task, 'post or update the suggestions', () => advise(task, sha));
  }
  return sha;
}

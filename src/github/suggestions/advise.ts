import { plural } from '../../report/terminal';
import { Comments, isSameSuggestion, type PostedSuggestion } from './comments';
import { failedAs } from '../client/failure';
import { sameBody } from './marker';
import { type Advice, NEEDS_UPDATING, noteFor } from './note';
import { whyOutdated } from '../pull-request';
import { type Suggestion, suggestionsFor } from './suggestions';
import { attempt, needsUpdating, remark, type Task } from '../task';

/** Brings our comments in line with the verdict. `fix` is the commit that this run made, if any. */
export async function advise(task: Task, fix: string | undefined): Promise<void> {
  const { pull, event, verdict } = task;
  const advice = await adviceFor(task, fix !== undefined);
  const { plan } = advice;
  let wanted = plan.changes.length > 0 ? suggestionsFor(plan, await pull.patches()) : [];

  const confirm = async (): Promise<void> => {
    // For a moment after a commit, GitHub may still name the head before it.
    const why = whyOutdated(await pull.state(), event.head, fix ?? event.head);
    if (why) throw new Error(why);
  };
  const comments = new Comments(pull, verdict.root, confirm);
  const posted = await comments.suggestions();
  const notes = await comments.notes();
  const fresh = wanted.filter((one) => !posted.some((other) => isSameSuggestion(other, one)));
  const note = noteFor(advice, wanted);
  const noteHolds = notes.length <= 1 && sameBody(notes[0]?.body, note ?? '');
  if (fresh.length === 0 && staleAmong(posted, wanted).length === 0 && noteHolds) return;

  // Asked last, since the diff that was just read is always the newest head's.
  await confirm();
  if (fresh.length > 0) {
    if (!(await tryReview(task, comments, fresh))) {
      wanted = wanted.filter(({ path }) => !fresh.some((failed) => failed.path === path));
    }
    // A review takes seconds, and GitHub accepts one of a commit that is no longer the head.
    await confirm();
  }
  await attempt(task, 'delete the suggestions that no longer hold', async () => {
    for (const stale of staleAmong(posted, wanted)) await comments.withdraw(stale);
  });
  await comments.setNote(notes, noteFor(advice, wanted));
}

async function adviceFor(task: Task, fixed: boolean): Promise<Advice> {
  const { event, options, verdict, fixCommand } = task;
  const plan = verdict.changes.length > 0 ? (await task.head()).plan : verdict;
  const behind = needsUpdating(verdict, plan);
  if (behind) remark(task, 'warning', NEEDS_UPDATING);
  // A head that lacks the workspace, or has it elsewhere, gets no edits from this run.
  const mendable = !fixed && plan.root === verdict.root;
  return {
    plan: mendable ? plan : { ...verdict, changes: [] },
    needsUpdating: behind && options.suggest,
    fixCommand,
    label: event.fromFork ? undefined : options.fixLabel,
  };
}

/** One misplaced comment fails the whole review. Its files then go in the note's diff. */
async function tryReview(
  task: Task,
  comments: Comments,
  suggestions: readonly Suggestion[],
): Promise<boolean> {
  try {
    await comments.postReview(task.event.head, suggestions);
    remark(task, 'notice', `Posted a review with ${plural(suggestions.length, 'suggestion')}.`);
    return true;
  } catch (error) {
    if (!failedAs(error, 'rejected', 'uncertain')) throw error;
    remark(task, 'warning', `Could not post the review with suggestions: ${error.message}.`);
    return false;
  }
}

/** All but one comment for each wanted suggestion. */
function staleAmong(
  posted: readonly PostedSuggestion[],
  wanted: readonly Suggestion[],
): PostedSuggestion[] {
  const kept = wanted.map((one) => posted.find((other) => isSameSuggestion(other, one)));
  return posted.filter((comment) => !kept.includes(comment));
}

import { commitFix, isFixOf } from './commit';
import { NEEDS_UPDATING } from '../suggestions/note';
import type { PullState } from '../pull-request';
import {
  hasLabel,
  movedOn,
  type Refusal,
  refuseByAccess,
  refuseByHead,
  refuseByState,
  refuseByVerdict,
} from './refusals';
import { hasSuccessStatus, setSuccessStatus } from './status';
import { attempt, needsUpdating, remark, type Task } from '../task';

/**
 * Commits the fix, sets its status and takes the label off, each where that is allowed. `label` is
 * the one that started this run, if one did. Gives the fix commit's id.
 */
export async function fix(task: Task, label: string | undefined): Promise<string | undefined> {
  const { pull, event } = task;
  const state = await pull.state();
  const moved = state.open && state.head !== event.head;
  const result = await attempt(task, 'commit the fix', () =>
    moved ? findFix(task, state, label) : makeFix(task, state, label),
  );

  const sha = typeof result === 'string' ? result : undefined;
  if (sha !== undefined) {
    await attempt(task, 'set the status on the fix commit', () => setStatus(task, sha, moved));
  } else if (typeof result === 'object') {
    const { why, instead = '' } = result;
    remark(task, 'warning', `Nothing was committed, because ${why}. ${instead}`.trim());
  }

  // To an old rerun, a label that is on was added for a newer head, and has a run of its own.
  if (label === undefined || (event.rerun && moved && sha === undefined)) return sha;
  await attempt(task, `take the label \`${label}\` off`, async () => {
    const now = await pull.state();
    if (now.open && hasLabel(now, label)) await pull.removeLabel(label);
  });
  return sha;
}

async function makeFix(
  task: Task,
  state: PullState,
  label: string | undefined,
): Promise<string | Refusal> {
  const { pull, options } = task;
  const refusal =
    refuseByState(task, state, label) ??
    refuseByVerdict(task) ??
    (await refuseByAccess(task, state)) ??
    (await refuseByHead(task, await task.head())) ??
    // Reading the head took time. The commit guards against a push, but not against these.
    refuseByState(task, await pull.state(), label);
  if (refusal) return refusal;

  const { branch } = state;
  const sha = await commitFix(pull, branch, await task.head(), options.commitMessage, async () => {
    const late = refuseByState(task, await pull.state(), label);
    if (late) throw new Error(late.why);
  });
  if (sha === undefined) return movedOn(label);
  remark(task, 'notice', `Committed the fix as \`${sha}\`. This run judged the commit before.`);
  return sha;
}

/** The newer head may be the fix itself, from an attempt that was cut short. */
async function findFix(
  task: Task,
  state: PullState,
  label: string | undefined,
): Promise<string | Refusal> {
  if (refuseByVerdict(task)) return movedOn(label);
  const refusal = await refuseByAccess(task, state);
  if (refusal) return refusal;
  if (!(await isFixOf(task.pull.client, state.head, await task.head()))) return movedOn(label);
  remark(task, 'notice', `The fix is already at the head, as \`${state.head}\`.`);
  return state.head;
}

async function setStatus(task: Task, sha: string, mayBeSet: boolean): Promise<void> {
  const { pull, options, verdict } = task;
  if (needsUpdating(verdict, (await task.head()).plan)) {
    remark(task, 'warning', NEEDS_UPDATING);
    return;
  }
  if (options.statusName === undefined) return;
  if (mayBeSet && (await hasSuccessStatus(pull.client, sha, options.statusName))) return;
  await setSuccessStatus(pull.client, sha, options.statusName);
}

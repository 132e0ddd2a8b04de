// The one way to plan with Nx's answer. The CLI, the executor, `nx sync` and the action all use it.
import { badInput, catchBadInput } from '../errors/bad-input';
import type { Files } from '../files/files';
import { hasConflicts } from '../plan/conflicts/resolve';
import type { DesiredState } from '../plan/desired-state';
import type { DraftFinding } from '../plan/draft-finding';
import type { Plan } from '../plan/plan';
import { type PlanOptions, planLoaded, withDrafts, withWorkspace } from '../plan/plan-workspace';
import type { RuleContext } from '../plan/rule-context';
import { withMessage, withoutFix, withoutRecordUpdates, withProblems } from '../plan/verdict';
import { findLosses } from '../plan/verify/losses';
import { predictProjects } from '../plan/verify/predict';
import { verifyOrder } from '../plan/verify/verify';
import type { Graph } from '../workspace/graph';
import { NX_JSON } from '../workspace/nx-json';
import { askNx } from './ask-nx';
import { consultNx } from './consult';

/** A workspace on the disk, where its Nx can be asked. */
export interface WorkspaceOnDisk {
  /** The workspace root, as a path of this system. */
  readonly root: string;
  readonly files: Files;
  readonly options: PlanOptions;
}

export interface Purpose {
  /** Where it is left out, Nx is asked if the plan needs it. */
  readonly verify: boolean | undefined;
  /** Whether the caller goes on to write the changes. */
  readonly writes: boolean;
}

export interface AnsweredPlan {
  readonly plan: Plan;
  /** There is none where Nx was not asked, or gave no answer. */
  readonly graph?: Graph;
}

/**
 * Asks Nx and plans again with its answer. `plain` is the plan that the files alone gave. A fix that
 * would lose an edge or close a cycle is refused: the plan then says why, and has no changes.
 */
export function planWithNx(
  plain: Plan,
  workspace: WorkspaceOnDisk,
  purpose: Purpose,
): AnsweredPlan {
  const { verify, writes } = purpose;
  if (plain.status === 'error') return { plan: plain };
  if (hasConflicts(plain)) {
    const message =
      "Nx can't read a file with a merge conflict. A write asks it after resolving that.";
    return { plan: verify ? withMessage(plain, 'not-verified', message) : plain };
  }
  const { value, problems } = catchBadInput(() =>
    consultNx(workspace.root, {
      verify,
      isNeeded: plain.needsNx.length > 0,
      wired: wiredIn(plain),
    }),
  );
  const { graph, failure } = value ?? {};
  if (failure !== undefined) {
    const message = `This run goes by the files alone. ${failure}`;
    return { plan: withMessage(plain, 'not-verified', message) };
  }
  if (graph === undefined) return { plan: withProblems(plain, problems) };
  // The order of files that have drifted, or are about to change, is not worth verifying.
  const isSettled = !writes && plain.changes.length === 0;
  const plan = planWithAnswer(workspace, graph, { verify: verify === true, isSettled });
  if (!verify || writes || plan.verified || plan.changes.length === 0) return { plan, graph };
  const message = 'Nx finds no harm in the fix, and verifies the order once that is written.';
  return { plan: withMessage(plan, 'not-verified', message), graph };
}

export function wiredIn({ requirements }: Plan): string[] {
  return requirements.map(({ name }) => name);
}

/** `isSettled` says that the files alone are in sync, and stay as they are in this run. */
export function planWithAnswer(
  { root, files, options }: WorkspaceOnDisk,
  graph: Graph,
  { verify, isSettled }: { readonly verify: boolean; readonly isSettled: boolean },
): Plan {
  return withWorkspace(files, { ...options, graph }, (loaded) => {
    const { context } = loaded;
    const planned = planLoaded(loaded);
    const plan = verify && isSettled ? withoutRecordUpdates(planned.plan) : planned.plan;
    if (plan.status === 'error') return plan;

    const hasFix = plan.changes.length > 0;
    const losses = hasFix ? predictLosses(context, planned.desired, graph, root) : [];
    if (losses.length > 0) return withDrafts(loaded, withoutFix(plan), losses);
    if (!verify || (hasFix && !isSettled)) return plan;
    const faults = verifyOrder(context, graph, plan.findings);
    return withDrafts(loaded, { ...plan, verified: true }, faults);
  });
}

/** The edges that writing `desired` would lose, and a cycle that it would close. */
export function predictLosses(
  context: RuleContext,
  desired: DesiredState,
  before: Graph,
  root: string,
): DraftFinding[] {
  // Some releases make tasks in ways of their own, so that step is left to the installed Nx.
  const wired = context.requirements.all.map(({ name }) => name);
  const after = askNx(root, wired, predictProjects(context, desired, before));
  if ('error' in after) throw badInput('verify-failed', NX_JSON, 1, after.error);
  return findLosses(context, { desired, before, after });
}

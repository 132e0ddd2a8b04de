import { catchBadInput } from '../errors/bad-input';
import type { Plan } from '../plan/plan';
import { withProblems } from '../plan/verdict';
import type { RunMode } from '../report/terminal';
import { revertChanges, writeChanges } from './write';

export interface Run {
  readonly plan: Plan;
  /** The workspace root, as a path of this system. */
  readonly root: string;
  readonly mode: RunMode;
  readonly dryRun: boolean;
}

/** Writes the plan, if that is what the run is for. */
export function applyRun(run: Run): Run {
  if (run.mode !== 'written') return run;
  const { problems } = catchBadInput(() => {
    writeChanges(run.root, run.plan.changes);
  });
  if (problems.length === 0) return run;
  return { ...run, plan: withProblems(run.plan, problems), mode: 'previewed' };
}

/** Puts back the files that `applyRun` wrote. */
export function undoRun(run: Run): Run {
  const { problems } = catchBadInput(() => {
    revertChanges(run.root, run.plan.changes);
  });
  if (problems.length === 0) return { ...run, mode: 'undone' };
  // The files stay written, so the report has to name them.
  return { ...run, plan: { ...withProblems(run.plan, problems), changes: run.plan.changes } };
}

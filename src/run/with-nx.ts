// A run that asks the workspace's own Nx: before a write for what plugins infer, and after it for
// whether anything was lost.
import { NOT_INSTALLED } from '../ask-nx/ask-nx';
import { findNx } from '../ask-nx/load-nx';
import { askAbout, verifyPlan, verifyWith, type WorkspaceOnDisk } from '../ask-nx/verify';
import { type Finding, leftAfterFix } from '../plan/finding';
import type { Plan } from '../plan/plan';
import { planWorkspace } from '../plan/plan-workspace';
import { unseenStubs, warnOfUnseenStubs } from '../plan/rules/inert-stubs';
import { isOrderBroken, withFindings, withMessage } from '../plan/verdict';
import { findLosses } from '../plan/verify/losses';
import type { Graph } from '../workspace/graph';
import { applyRun, type Run, undoRun } from './apply';

export function runWithNx(run: Run, workspace: WorkspaceOnDisk, verify: boolean): Run {
  const { plan, root, mode } = run;
  const onlyVerifies = mode === 'checked' || (mode === 'previewed' && plan.status === 'in-sync');
  if (verify && onlyVerifies) return { ...run, plan: verifyPlan(plan, workspace) };
  if (verify && !findNx(root)) return failed({ ...run, mode: 'previewed' }, NOT_INSTALLED);

  // Without plugins the files show all that the plan needs.
  const before = plan.hasPlugins ? askAbout(plan, root) : undefined;
  if (before && 'error' in before) {
    return verify
      ? failed({ ...run, mode: 'previewed' }, before.error)
      : applyRun({ ...run, plan: withUnseenStubs(plan, workspace) });
  }
  const { files, options } = workspace;
  const informed = before ? planWorkspace(files, { ...options, graph: before }) : plan;
  if (informed.status === 'error') return { ...run, plan: informed, mode: 'previewed' };
  const applied = applyRun({ ...run, plan: informed });
  if (applied.mode !== 'written') {
    return verify && plan.status === 'drift'
      ? { ...applied, plan: verifyPlan(applied.plan, workspace) }
      : applied;
  }
  return checkWrite(applied, workspace, before, verify);
}

/** The plan itself warns only of the stubs that it adds. */
function withUnseenStubs(plan: Plan, { files, options }: WorkspaceOnDisk): Plan {
  const isNew = (name: string): boolean =>
    !plan.findings.some(({ id, target }) => id === 'unchecked-stub' && target === name);
  const { findings } = planWorkspace(files, options, (context) => ({
    value: context.workspace,
    findings: warnOfUnseenStubs(unseenStubs(context, context.workspace).filter(isNew)),
  }));
  return withFindings(plan, findings);
}

function checkWrite(
  run: Run,
  workspace: WorkspaceOnDisk,
  before: Graph | undefined,
  verify: boolean,
): Run {
  const { plan, root } = run;
  const { changes } = plan;
  const after = before && changes.length === 0 ? before : askAbout(plan, root);
  if ('error' in after) return failed(before ? undoRun(run) : run, after.error);

  const losses = (): Plan =>
    planWorkspace(workspace.files, workspace.options, (context) => ({
      value: context.workspace,
      findings: before ? findLosses(context, { changes, before, after }) : [],
    }));
  if (before && before !== after && isOrderBroken(losses())) {
    const undone = undoRun(run);
    // Planned once more, so that the findings have the lines of the files as they are again.
    const findings = leftAfterFix(undone.plan.findings);
    return { ...undone, plan: withFindings({ ...undone.plan, findings }, losses().findings) };
  }
  return verify ? { ...run, plan: withVerdict(plan, verifyWith(after, workspace)) } : run;
}

function failed(run: Run, message: string): Run {
  return { ...run, plan: withMessage(run.plan, 'verify-failed', message) };
}

/** The plan that was written, with what verifying the result found besides. */
function withVerdict(written: Plan, verified: Plan): Plan {
  const key = ({ id, message }: Finding): string => `${id} ${message}`;
  const repeated = new Set(verified.findings.map(key));
  const findings = written.findings.filter(
    (finding) => finding.id !== 'unseen-plugins' && !repeated.has(key(finding)),
  );
  return withFindings({ ...written, findings }, verified.findings);
}

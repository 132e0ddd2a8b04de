// A run that asks the workspace's own Nx: before a write for what plugins infer, and after it
// whether the result is as predicted.
import { askNx } from '../ask-nx/ask-nx';
import { planWithAnswer, planWithNx, wiredIn, type WorkspaceOnDisk } from '../ask-nx/plan-with-nx';
import { hasConflicts } from '../plan/conflicts/resolve';
import type { Finding } from '../plan/finding';
import type { Plan } from '../plan/plan';
import { loadWorkspace, planWorkspace, withDrafts } from '../plan/plan-workspace';
import { withFindings, withMessage, withoutFix, withVerifyIds } from '../plan/verdict';
import { findLosses } from '../plan/verify/losses';
import type { Graph } from '../workspace/graph';
import { applyRun, type Run, undoRun } from './apply';

export function runWithNx(run: Run, workspace: WorkspaceOnDisk, verify: boolean | undefined): Run {
  const writes = run.mode === 'written';
  if (writes && hasConflicts(run.plan)) return resolveAndAsk(run, workspace, verify);
  const { plan, graph } = planWithNx(run.plan, workspace, { verify, writes });
  if (run.mode === 'checked') return { ...run, plan: withVerifyIds(plan, run.plan) };
  if (!writes || plan.status === 'error') return { ...run, plan, mode: 'previewed' };
  if (graph === undefined || plan.changes.length === 0) return applyRun({ ...run, plan });
  return writeAndConfirm({ ...run, plan }, workspace, graph, verify === true);
}

/** Nx can read the files only once their conflicts are resolved, so that is written first. */
function resolveAndAsk(run: Run, workspace: WorkspaceOnDisk, verify: boolean | undefined): Run {
  const { resolutions = [] } = run.plan;
  const resolved = applyRun({ ...run, plan: { ...run.plan, changes: resolutions } });
  if (resolved.mode !== 'written') return resolved;
  const plain = planWorkspace(workspace.files, workspace.options);
  const asked = runWithNx({ ...run, plan: plain }, workspace, verify);
  const { plan } = asked;
  if (plan.refused || (plan.status === 'error' && plan.changes.length === 0)) {
    const undone = undoRun(resolved);
    return undone.mode === 'undone' ? asked : undone;
  }
  const changes = new Map([...resolutions, ...plan.changes].map((one) => [one.path, one]));
  const conflicts = run.plan.findings.filter(({ id }) => id === 'merge-conflict');
  return {
    ...resolved,
    plan: { ...withFindings(plan, conflicts), changes: [...changes.values()] },
  };
}

/** The prediction can't know a plugin that reads the files which the write changes. */
function writeAndConfirm(
  run: Run,
  workspace: WorkspaceOnDisk,
  before: Graph,
  verify: boolean,
): Run {
  const { files, options } = workspace;
  const unwritten = loadWorkspace(files, { ...options, graph: before });
  const written = applyRun(run);
  if (written.mode !== 'written') return written;

  const after = askNx(run.root, wiredIn(run.plan));
  if ('error' in after) {
    const undone = undoRun(written);
    const plan = withMessage(undone.plan, 'verify-failed', after.error);
    return {
      ...undone,
      plan: undone.mode === 'undone' ? plan : { ...plan, changes: run.plan.changes },
    };
  }
  const desired = loadWorkspace(files, options).context.workspace;
  const losses = findLosses(unwritten.context, { desired, before, after });
  if (losses.length > 0) {
    const undone = undoRun(written);
    const plan = undone.mode === 'undone' ? withoutFix(undone.plan) : undone.plan;
    return { ...undone, plan: withDrafts(unwritten, plan, losses) };
  }
  if (!verify) return written;
  const verified = planWithAnswer(workspace, after, { verify, isSettled: true });
  return { ...written, plan: withVerdict(written.plan, withVerifyIds(verified)) };
}

/** The plan that was written, with what verifying the result found besides. */
function withVerdict(written: Plan, { findings, verified }: Plan): Plan {
  // The write may have changed a warning's wording, and then the later one counts.
  const key = ({ id, file, project, target }: Finding): string =>
    JSON.stringify([id, file, project, target]);
  const repeated = new Set(findings.map(key));
  const earlier = written.findings.filter((finding) => !repeated.has(key(finding)));
  const plan = withFindings({ ...written, findings: earlier, verified }, findings);
  return { ...plan, changes: written.changes };
}

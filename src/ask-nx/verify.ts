import type { Files } from '../files/files';
import type { Plan } from '../plan/plan';
import { type PlanOptions, planWorkspace } from '../plan/plan-workspace';
import { withMessage } from '../plan/verdict';
import { verifyOrder } from '../plan/verify/verify';
import type { Graph } from '../workspace/graph';
import { askNx, type GraphResult, NOT_INSTALLED } from './ask-nx';
import { findNx } from './load-nx';

/** A workspace on the disk, where its Nx can be asked. */
export interface WorkspaceOnDisk {
  /** The workspace root, as a path of this system. */
  readonly root: string;
  readonly files: Files;
  readonly options: PlanOptions;
}

export function askAbout(plan: Plan, root: string): GraphResult {
  return askNx(
    root,
    plan.requirements.map(({ name }) => name),
  );
}

/** Adds to a plan that was not written what the workspace's own Nx says of the order. */
export function verifyPlan(plan: Plan, workspace: WorkspaceOnDisk): Plan {
  if (plan.status === 'error') return plan;
  if (!findNx(workspace.root)) return withMessage(plan, 'verify-failed', NOT_INSTALLED);
  if (plan.status === 'drift') {
    return withMessage(plan, 'not-verified', 'Nx is asked only once the files are in sync.');
  }
  const graph = askAbout(plan, workspace.root);
  return 'error' in graph
    ? withMessage(plan, 'verify-failed', graph.error)
    : verifyWith(graph, workspace);
}

/** `graph` is what Nx makes of the files as they are now, which are in sync. */
export function verifyWith(graph: Graph, { files, options }: WorkspaceOnDisk): Plan {
  return planWorkspace(files, { ...options, graph }, (context) => verifyOrder(context, graph));
}

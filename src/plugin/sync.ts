import type { Tree } from '@nx/devkit';
import { planWithNx } from '../ask-nx/plan-with-nx';
import { planWorkspace } from '../plan/plan-workspace';
import { formatFindings, whyStillFailing } from '../report/terminal';
import { openDisk } from '../run/open';
import { treeFiles } from './tree-files';

interface OutOfSync {
  readonly outOfSyncMessage: string;
}

/** Fixes drift on `nx sync`. For `nx sync:check`, Nx sees the changes and prints the message. */
export function syncGenerator(tree: Tree): OutOfSync | undefined {
  const { files, options } = openDisk({ cwd: tree.root });
  const changed = treeFiles(tree, files, options.cwd ?? '');
  // Nx sees the disk, without what earlier generators have changed.
  const workspace = { root: tree.root, files: changed, options };
  const plain = planWorkspace(changed, options);
  const { plan } = planWithNx(plain, workspace, { verify: undefined, writes: true });
  const report = [formatFindings(plan.findings, false), ...whyStillFailing(plan)].join('\n\n');
  // Only an error can fail `nx sync:check` where there is nothing to change.
  if (plan.status !== 'in-sync' && plan.changes.length === 0) {
    // Nx prints the stack if there is one, and this is about the user's files, not our code.
    throw Object.assign(new Error(report), { stack: report });
  }
  for (const { path, after } of plan.changes) tree.write(path, after);
  if (plan.status === 'in-sync') return undefined;
  return { outOfSyncMessage: `The dependsOn wiring has drifted from the lifecycle.\n\n${report}` };
}

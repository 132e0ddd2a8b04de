import type { Tree } from '@nx/devkit';
import { askAbout } from '../ask-nx/verify';
import { planWorkspace } from '../plan/plan-workspace';
import { formatFindings } from '../report/terminal';
import { openDisk } from '../run/open';
import { treeFiles } from './tree-files';

interface OutOfSync {
  readonly outOfSyncMessage: string;
}

/** Fixes drift on `nx sync`. For `nx sync:check`, Nx sees the changes and prints the message. */
export function syncGenerator(tree: Tree): OutOfSync | undefined {
  const { files, options } = openDisk({ cwd: tree.root });
  const changed = treeFiles(tree, files, options.cwd ?? '');
  const first = planWorkspace(changed, options);
  // Nx sees the disk, without what earlier generators have changed.
  const graph = first.needsNx.length > 0 ? askAbout(first, tree.root) : undefined;
  const plan = graph && !('error' in graph) ? planWorkspace(changed, { ...options, graph }) : first;
  const report = formatFindings(plan.findings, false);
  if (plan.status === 'error') {
    // Nx prints the stack if there is one, and this is about the user's files, not our code.
    throw Object.assign(new Error(report), { stack: report });
  }
  for (const { path, after } of plan.changes) tree.write(path, after);
  if (plan.status === 'in-sync') return undefined;
  return { outOfSyncMessage: `The dependsOn wiring has drifted from the lifecycle.\n\n${report}` };
}

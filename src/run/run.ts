import { join } from 'node:path';
import { catchBadInput } from '../errors/bad-input';
import type { JsonObject } from '../jsonc/value';
import type { Settings } from '../lifecycle/lifecycle';
import { planWorkspace } from '../plan/plan-workspace';
import { EMPTY_PLAN, failsAfterFix, withProblems } from '../plan/verdict';
import { formatTerminal, withVerifyFlag } from '../report/terminal';
import { applyRun, type Run } from './apply';
import { type Location, openDisk } from './open';
import { takesColour } from './output';

export type { Run };

/** What the CLI's flags or the executor's options ask for. They win over the file's settings. */
export interface Request extends Location, Settings {
  readonly inline?: JsonObject;
  /** Where it is left out, Nx is asked only for a write that needs it. */
  readonly verify?: boolean;
}

/** Plans on the disk, and checks, previews or writes. */
export async function runRequest(request: Request): Promise<Run> {
  const { value: disk, problems } = catchBadInput(() => openDisk(request));
  const options = { ...disk?.options, inline: request.inline };
  const plan = disk ? planWorkspace(disk.files, options) : withProblems(EMPTY_PLAN, problems);
  const check = request.check ?? plan.settings.check ?? isCi();
  const dryRun = request.dryRun ?? plan.settings.dryRun ?? false;
  const mode = check ? 'checked' : dryRun || plan.status === 'error' ? 'previewed' : 'written';
  const run: Run = { plan, root: join(disk?.top ?? '', plan.root), mode, dryRun };

  // A check runs none of the workspace's code unless it is told to verify.
  const verify = request.verify ?? (check ? false : undefined);
  if (disk === undefined || plan.status === 'error' || verify === false) return applyRun(run);
  // Loaded on demand, since the plain check runs far more often and its start-up counts.
  const { runWithNx } = await import('./with-nx');
  return runWithNx(run, { root: run.root, files: disk.files, options }, verify);
}

export function exitCodeOf({ plan, mode }: Run): 0 | 1 | 2 {
  if (plan.status === 'error') return 2;
  return failsAfterFix(plan) || (plan.status === 'drift' && mode === 'checked') ? 1 : 0;
}

export function describeRun({ plan, mode, dryRun }: Run, fixCommand: string): string {
  const colour = takesColour(plan.status === 'error' ? 'stderr' : 'stdout');
  return formatTerminal(plan, {
    colour,
    mode,
    showDiff: dryRun,
    fixCommand: withVerifyFlag(fixCommand, plan),
  });
}

function isCi(): boolean {
  return !['', 'false', '0'].includes((process.env['CI'] ?? '').toLowerCase());
}

import { join } from 'node:path';
import { catchBadInput } from '../errors/bad-input';
import type { JsonObject } from '../jsonc/value';
import type { Settings } from '../lifecycle/lifecycle';
import type { Plan } from '../plan/plan';
import { planWorkspace } from '../plan/plan-workspace';
import { EMPTY_PLAN, isOrderBroken, withProblems } from '../plan/verdict';
import { formatTerminal, type RunMode } from '../report/terminal';
import { openDisk, type Location } from './open';
import { writeChanges } from './write';

/** What the CLI's flags or the executor's options ask for. They win over the file's settings. */
export interface Request extends Location, Settings {
  readonly inline?: JsonObject;
}

export interface Run {
  readonly plan: Plan;
  /** The workspace root, as a path of this system. */
  readonly root: string;
  readonly outcome: RunMode;
  readonly dryRun: boolean;
}

/** Plans on the disk, and settles what is to be done with the plan. */
export function prepareRun(request: Request): Run {
  const { value: disk, problems } = catchBadInput(() => openDisk(request));
  const plan = disk
    ? planWorkspace(disk.files, { ...disk.options, inline: request.inline })
    : withProblems(EMPTY_PLAN, problems);
  const check = request.check ?? plan.settings.check ?? isCi();
  const dryRun = request.dryRun ?? plan.settings.dryRun ?? false;
  const outcome = check ? 'checked' : dryRun || plan.status === 'error' ? 'previewed' : 'written';
  return { plan, root: join(disk?.top ?? '', plan.root), outcome, dryRun };
}

export function applyRun(run: Run): Run {
  if (run.outcome !== 'written') return run;
  const { problems } = catchBadInput(() => {
    writeChanges(run.root, run.plan.changes);
  });
  if (problems.length === 0) return run;
  return { ...run, plan: withProblems(run.plan, problems), outcome: 'previewed' };
}

export function exitCodeOf({ plan, outcome }: Run): 0 | 1 | 2 {
  if (plan.status === 'error') return 2;
  return isOrderBroken(plan) || (plan.status === 'drift' && outcome === 'checked') ? 1 : 0;
}

export function describeRun({ plan, outcome, dryRun }: Run, fixCommand: string): string {
  const stream = plan.status === 'error' ? process.stderr : process.stdout;
  const colour = stream.isTTY && !process.env['NO_COLOR'] && process.env['TERM'] !== 'dumb';
  return formatTerminal(plan, { colour, outcome, showDiff: dryRun, fixCommand });
}

function isCi(): boolean {
  return !['', 'false', '0'].includes((process.env['CI'] ?? '').toLowerCase());
}

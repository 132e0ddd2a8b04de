import { join } from 'node:path';
import { attempt } from '../jsonc/problem';
import type { JsonObject } from '../jsonc/value';
import type { Settings } from '../lifecycle/lifecycle';
import type { Plan } from '../plan/plan';
import { planWorkspace } from '../plan/plan-workspace';
import { EMPTY_PLAN, isOrderBroken, withProblems } from '../plan/verdict';
import { formatTerminal, type Outcome } from '../report/terminal';
import { openDisk, type Whereabouts } from './open';
import { writeChanges } from './write';

/** What the CLI's flags or the executor's options ask for. They win over the file's settings. */
export interface Request extends Whereabouts, Settings {
  readonly inline?: JsonObject;
}

export interface Run {
  readonly plan: Plan;
  /** The workspace root, as a path of this system. */
  readonly root: string;
  readonly outcome: Outcome;
  readonly dryRun: boolean;
}

/** Plans on the disk, and settles what is to be done with the plan. */
export function prepareRun(request: Request): Run {
  const { value: disk, problems } = attempt(() => openDisk(request));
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
  const { problems } = attempt(() => {
    writeChanges(run.root, run.plan.changes);
  });
  if (problems.length === 0) return run;
  return { ...run, plan: withProblems(run.plan, problems), outcome: 'previewed' };
}

export function exitCodeOf({ plan, outcome }: Run): 0 | 1 | 2 {
  if (plan.status === 'error') return 2;
  return isOrderBroken(plan) || (plan.status === 'drift' && outcome === 'checked') ? 1 : 0;
}

export function describeRun({ plan, outcome, dryRun }: Run, mendCommand: string): string {
  const stream = plan.status === 'error' ? process.stderr : process.stdout;
  const colour = stream.isTTY && !process.env['NO_COLOR'] && process.env['TERM'] !== 'dumb';
  return formatTerminal(plan, { colour, outcome, showDiff: dryRun, mendCommand });
}

function isCi(): boolean {
  return !['', 'false', '0'].includes((process.env['CI'] ?? '').toLowerCase());
}

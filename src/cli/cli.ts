import { resolve } from 'node:path';
import { inspect } from 'node:util';
import manifest from '../../package.json';
import { BadInput } from '../errors/bad-input';
import type { Plan } from '../plan/plan';
import { EMPTY_PLAN, failedPlan, withProblems } from '../plan/verdict';
import { printDebug } from '../report/debug';
import { formatJson } from '../report/json';
import { escapeForLog } from '../report/escape';
import { fixCommandAt } from '../run/command';
import type { Location } from '../run/open';
import { writeOutput } from '../run/output';
import { describeRun, exitCodeOf, type Run, runRequest } from '../run/run';
import { type Arguments, type Flags, readArguments, UsageError } from './arguments';
import { HELP } from './help';

/** Gives the exit code. Whatever goes wrong is reported without a stack trace. */
export async function runCli(args: readonly string[]): Promise<number> {
  try {
    return await runCommand(readArguments(args));
  } catch (error) {
    const json = args.includes('--json') || args.includes('--json=true');
    if (error instanceof UsageError && !json) {
      writeOutput('stderr', `${escapeForLog(error.message)}\nSee \`nx-lifecycle --help\`.\n`);
      return 2;
    }
    return report({ plan: planOf(error), root: '', mode: 'checked', dryRun: false }, { json });
  }
}

function planOf(error: unknown): Plan {
  if (error instanceof BadInput) return withProblems(EMPTY_PLAN, error.problems);
  if (error instanceof UsageError) return failedPlan('invalid-usage', error.message);
  printDebug(inspect(error));
  return failedPlan('internal-error', `This is a fault in nx-lifecycle: ${String(error)}`);
}

async function runCommand({ command, operands, flags }: Arguments): Promise<number> {
  const where = locationOf(flags);
  if (flags.help) return print(HELP);
  if (flags.version) return print(`${manifest.version}\n`);
  // Loaded on demand, since the check runs far more often and its start-up counts.
  if (command === 'init') return print((await import('./init')).init(where, flags));
  if (command === 'audit') return print((await import('./audit')).audit(where, flags));
  if (command === 'explain') {
    return print((await import('./explain')).explain(where, operands, flags));
  }
  if (command === 'targets') {
    return print((await import('./targets')).targets(where, operands, flags));
  }
  const { check, verify, 'dry-run': dryRun } = flags;
  return report(await runRequest({ ...where, check, dryRun, verify }), flags);
}

function locationOf(flags: Flags): Location {
  return { cwd: resolve(flags.cwd ?? ''), configFile: flags['config-file'] };
}

function print(text: string): number {
  writeOutput('stdout', text);
  return 0;
}

function report(run: Run, flags: Flags): number {
  const code = exitCodeOf(run);
  if (flags.json) {
    print(formatJson(run.plan, run.mode === 'written'));
  } else {
    const { status, settings } = run.plan;
    const fix = status === 'drift' ? fixCommandAt(locationOf(flags), settings) : '';
    writeOutput(code === 2 ? 'stderr' : 'stdout', describeRun(run, fix));
  }
  return code;
}

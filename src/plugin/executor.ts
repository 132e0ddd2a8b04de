import { resolve } from 'node:path';
import type { ExecutorContext } from '@nx/devkit';
import { type JsonObject, without } from '../jsonc/value';
import type { Settings } from '../lifecycle/lifecycle';
import { LIFECYCLE_JSON } from '../inputs/find-lifecycle';
import { commandLine } from '../report/fix-command';
import { commandSettingAt } from '../run/command';
import { describeRun, exitCodeOf, runRequest } from '../run/run';

export type ExecutorOptions = JsonObject &
  Settings & {
    readonly configFile?: string;
    readonly cwd?: string;
    readonly verify?: boolean;
  };

/** What Nx adds to the options by itself. */
const NX_OPTIONS = ['_', '__unparsed__', 'verbose'];

export async function lifecycleExecutor(
  options: ExecutorOptions,
  context: ExecutorContext,
): Promise<{ success: boolean }> {
  const { configFile, cwd, check, dryRun, verify } = options;
  const isInline = (options['stages'] ?? options['bindings']) !== undefined;
  if (!isInline && options['failOnWarnings'] !== undefined) {
    process.stdout.write('`failOnWarnings` is part of the lifecycle. Move it to its file.\n');
    return { success: false };
  }
  const isNamed = !isInline && (configFile ?? cwd) !== undefined;
  const run = await runRequest({
    cwd: context.root,
    configFile: isNamed
      ? resolve(context.root, cwd ?? '', configFile ?? LIFECYCLE_JSON)
      : undefined,
    inline: isInline ? without(options, ...NX_OPTIONS) : undefined,
    check,
    dryRun,
    verify,
  });
  const target = `${context.projectName ?? ''}:${context.targetName ?? ''}`;
  const words = ['nx', 'run', target, '--check=false', ...(run.dryRun ? ['--dryRun=false'] : [])];
  const fixCommand =
    run.plan.status === 'drift' ? commandLine(commandSettingAt({ cwd: context.root }), words) : '';
  process.stdout.write(describeRun(run, fixCommand));
  return { success: exitCodeOf(run) === 0 };
}

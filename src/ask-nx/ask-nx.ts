import { spawnSync, type SpawnSyncReturns } from 'node:child_process';
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { printDebug } from '../report/debug';
import type { GraphResult } from './graph';

/** The action's inputs, its token among them, and the files through which a step talks. */
const RUNNER_ONLY = /^(INPUT_|ACTIONS_|GITHUB_(OUTPUT|STATE|ENV|PATH|STEP_SUMMARY)$)/;

/** Plugins that start Gradle or Maven take minutes on a cold machine, but one that hangs must end. */
const DEFAULT_SECONDS = 600;

function timeLimit(): number {
  const seconds = Number(process.env['NX_LIFECYCLE_TIMEOUT']);
  return seconds > 0 ? seconds : DEFAULT_SECONDS;
}

/** Runs the workspace's Nx, and so its plugins, in a process of its own. */
export function askNx(root: string, targets: readonly string[]): GraphResult {
  const scratch = mkdtempSync(join(tmpdir(), 'nx-lifecycle-'));
  const file = join(scratch, 'graph.json');
  try {
    writeFileSync(file, JSON.stringify(targets));
    const inherited = Object.entries(process.env).filter(([name]) => !RUNNER_ONLY.test(name));
    // A file and not a pipe, which a plugin's own child could keep open for ever.
    const log = join(scratch, 'output.log');
    const output = openSync(log, 'w');
    const child = spawnSync(process.execPath, [join(__dirname, '..', 'graph', 'index.js'), file], {
      cwd: root,
      stdio: ['ignore', output, output],
      timeout: Math.ceil(timeLimit() * 1000),
      killSignal: 'SIGKILL',
      env: {
        ...Object.fromEntries(inherited),
        NX_DAEMON: 'false',
        NX_NO_CLOUD: 'true',
        NX_WORKSPACE_ROOT_PATH: root,
        // A graph of today's files, and nothing left behind in the checkout.
        NX_WORKSPACE_DATA_DIRECTORY: join(scratch, 'data'),
        NX_CACHE_DIRECTORY: join(scratch, 'cache'),
      },
    });
    closeSync(output);
    const result = JSON.parse(readFileSync(file, 'utf8')) as GraphResult | string[];
    if ('projects' in result) return result;
    printDebug(readFileSync(log, 'utf8'));
    return Array.isArray(result) ? { error: whyItEnded(child) } : result;
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

function whyItEnded({ error, signal, status }: SpawnSyncReturns<Buffer>): string {
  if ((error as NodeJS.ErrnoException | undefined)?.code === 'ETIMEDOUT') {
    return `it gave no answer in ${timeLimit()} seconds. \`NX_LIFECYCLE_TIMEOUT\` sets that limit.`;
  }
  return `it ended early, with ${error?.message ?? signal ?? `exit code ${status ?? 0}`}.`;
}

import { spawnSync, type SpawnSyncReturns } from 'node:child_process';
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { printDebug } from '../report/debug';
import type { Graph } from '../workspace/graph';
import { findNx } from './load-nx';

export type GraphResult = Graph | { readonly error: string };

export const NOT_INSTALLED =
  "Nx is not installed in this workspace, and `verify` needs it. Install the workspace's dependencies first.";

const MAX_ERROR_LENGTH = 600;

/** The action's inputs, its token among them, and the files through which a step talks. */
const RUNNER_ONLY = /^(INPUT_|ACTIONS_|GITHUB_(OUTPUT|STATE|ENV|PATH|STEP_SUMMARY)$)/;

/** Plugins that start Gradle or Maven take minutes on a cold machine, but one that hangs must end. */
const DEFAULT_SECONDS = 600;

function timeLimit(): number {
  const seconds = Number(process.env['NX_LIFECYCLE_TIMEOUT']);
  return seconds > 0 ? seconds : DEFAULT_SECONDS;
}

/** Runs the workspace's Nx, and so its plugins, in a process of its own. An error is a message. */
export function askNx(root: string, wired: readonly string[]): GraphResult {
  if (findNx(root) === undefined) return { error: NOT_INSTALLED };
  const scratch = mkdtempSync(join(tmpdir(), 'nx-lifecycle-'));
  const file = join(scratch, 'graph.json');
  try {
    writeFileSync(file, JSON.stringify(wired));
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
    const cause = Array.isArray(result) ? whyItEnded(child) : withoutStack(result.error);
    return { error: `Nx could not make its project graph: ${cause}` };
  } finally {
    removeIfPossible(scratch);
  }
}

/** Windows can't remove a file that is open, and a plugin's worker may outlive Nx's process. */
function removeIfPossible(folder: string): void {
  try {
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  } catch (error) {
    printDebug(String(error));
  }
}

function withoutStack(error: string): string {
  const lines = error.split('\n').filter((line) => !/^\s*(at |$)/.test(line));
  return [...new Set(lines.map((line) => line.trim()))].join(' ').slice(0, MAX_ERROR_LENGTH);
}

function whyItEnded({ error, signal, status }: SpawnSyncReturns<Buffer>): string {
  if (error && 'code' in error && error.code === 'ETIMEDOUT') {
    return `it gave no answer in ${timeLimit()} seconds. \`NX_LIFECYCLE_TIMEOUT\` sets that limit.`;
  }
  return `it ended early, with ${error?.message ?? signal ?? `exit code ${status ?? 0}`}.`;
}

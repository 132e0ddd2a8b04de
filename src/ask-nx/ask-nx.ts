import { spawnSync, type SpawnSyncReturns } from 'node:child_process';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { reasonOf } from '../files/disk';
import { printDebug } from '../report/debug';
import type { GraphProject } from '../workspace/graph';
import { findNx, findPlugAndPlay } from './load-nx';
import {
  ANSWER_FILE,
  type GraphResult,
  NOT_INSTALLED,
  type Question,
  QUESTION_FILE,
  WORKERS_FOLDER,
} from './question';

const MAX_ERROR_LENGTH = 600;

/** The action's inputs, its token among them, and the files through which a step talks. */
const RUNNER_ONLY = /^(INPUT_|ACTIONS_|GITHUB_(OUTPUT|STATE|ENV|PATH|STEP_SUMMARY)$)/;

/** Plugins that start Gradle or Maven take minutes on a cold machine, but one that hangs must end. */
const DEFAULT_SECONDS = 600;

function timeLimit(): number {
  const seconds = Number(process.env['NX_LIFECYCLE_TIMEOUT']);
  return seconds > 0 ? seconds : DEFAULT_SECONDS;
}

/**
 * Runs the workspace's Nx, and so its plugins, in a process of its own. An error is a message.
 * Given `projects`, it asks only for the tasks that Nx would make of those.
 */
export function askNx(
  root: string,
  wired: readonly string[],
  projects?: readonly GraphProject[],
): GraphResult {
  if (!findNx(root) && !findPlugAndPlay(root)) return NOT_INSTALLED;
  let scratch: string | undefined;
  try {
    scratch = fs.mkdtempSync(join(tmpdir(), 'nx-lifecycle-'));
    const result = runChild(root, scratch, { wired, projects });
    if (!('error' in result) || result.notInstalled) return result;
    return { error: `Nx could not make its project graph: ${withoutStack(result.error)}` };
  } catch (error) {
    return {
      error: `Nx could not be asked, as \`${tmpdir()}\` can't be written to: ${reasonOf(error)}.`,
    };
  } finally {
    if (scratch !== undefined) cleanUp(scratch);
  }
}

function runChild(root: string, scratch: string, question: Question): GraphResult {
  fs.writeFileSync(join(scratch, QUESTION_FILE), JSON.stringify(question));
  fs.mkdirSync(join(scratch, WORKERS_FOLDER));
  const log = join(scratch, 'output.log');
  const output = fs.openSync(log, 'w');
  const child = spawnSync(process.execPath, [join(__dirname, '..', 'graph', 'index.js'), scratch], {
    cwd: root,
    stdio: ['ignore', output, output],
    timeout: Math.ceil(timeLimit() * 1000),
    killSignal: 'SIGKILL',
    env: environmentFor(root, scratch),
  });
  fs.closeSync(output);
  const answer = join(scratch, ANSWER_FILE);
  const printed = fs.readFileSync(log, 'utf8');
  if (child.status !== 0 || !fs.existsSync(answer)) {
    printDebug(printed);
    // On a full disk the child can't even save why it failed. This throws the cause.
    fs.writeFileSync(answer, Buffer.alloc(1024 * 1024));
    return { error: whyItEnded(child, printed) };
  }
  const result = JSON.parse(fs.readFileSync(answer, 'utf8')) as GraphResult;
  if ('error' in result) printDebug(printed);
  return result;
}

function environmentFor(root: string, scratch: string): NodeJS.ProcessEnv {
  const inherited = Object.entries(process.env).filter(([name]) => !RUNNER_ONLY.test(name));
  return {
    ...Object.fromEntries(inherited),
    // Plugins' workers inherit the variable, and would not inherit arguments.
    NODE_OPTIONS: [process.env['NODE_OPTIONS'] ?? [], plugAndPlayOptions(root)].flat().join(' '),
    NX_DAEMON: 'false',
    NX_NO_CLOUD: 'true',
    NX_WORKSPACE_ROOT_PATH: root,
    // A graph of today's files, and nothing left behind in the checkout.
    NX_WORKSPACE_DATA_DIRECTORY: join(scratch, 'data'),
    NX_CACHE_DIRECTORY: join(scratch, 'cache'),
  };
}

/** What `yarn node` adds. Under Yarn they are there already. */
function plugAndPlayOptions(root: string): string[] {
  const runtime = findNx(root) ? undefined : findPlugAndPlay(root);
  if (runtime === undefined) return [];
  const loader = join(dirname(runtime), '.pnp.loader.mjs');
  return [
    `--require ${JSON.stringify(runtime)}`,
    ...(fs.existsSync(loader) ? [`--experimental-loader ${pathToFileURL(loader).href}`] : []),
  ];
}

/** Nx starts each plugin's worker in a process group of its own, which would outlive the child. */
function cleanUp(scratch: string): void {
  const workers = attempt(() => fs.readdirSync(join(scratch, WORKERS_FOLDER))) ?? [];
  for (const id of workers.map(Number).filter((pid) => pid > 1)) {
    if (!attempt(() => process.kill(-id, 'SIGKILL'))) attempt(() => process.kill(id, 'SIGKILL'));
  }
  attempt(() => {
    fs.rmSync(scratch, { recursive: true, force: true, maxRetries: 3 });
  });
}

function attempt<T>(step: () => T): T | undefined {
  try {
    return step();
  } catch {
    return undefined;
  }
}

function withoutStack(error: string): string {
  const lines = error.split('\n').filter((line) => !/^\s*(at |$)/.test(line));
  return [...new Set(lines.map((line) => line.trim()))].join(' ').slice(0, MAX_ERROR_LENGTH);
}

function whyItEnded({ error, signal, status }: SpawnSyncReturns<Buffer>, printed: string): string {
  if (error && 'code' in error && error.code === 'ETIMEDOUT') {
    return `it gave no answer in ${timeLimit()} seconds. \`NX_LIFECYCLE_TIMEOUT\` sets that limit.`;
  }
  const cause = /^.*Error\b.*: .+/m.exec(printed)?.[0] ?? '';
  return `it ended early, with ${error?.message ?? signal ?? `exit code ${status ?? 0}`}. ${cause}`;
}

// The child process that asks Nx. Its argument is the folder that holds the question.
import type { ChildProcess } from 'node:child_process';
import { subscribe } from 'node:diagnostics_channel';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { findNx } from './load-nx';
import {
  ANSWER_FILE,
  type GraphResult,
  NOT_INSTALLED,
  type Question,
  QUESTION_FILE,
  WORKERS_FOLDER,
} from './question';
import { readGraph } from './read-graph';
import { readTasksOf } from './read-tasks';

/** Nx wraps the plugins' errors in one that says little. */
function describe(error: unknown): string {
  const { message, getErrors } = error as Error & { getErrors?: () => Error[] };
  const inner = getErrors?.call(error).map((cause) => cause.message) ?? [];
  return [message, ...inner].join('\n');
}

/** Lets the parent end the workers, even after it has had to kill this process. */
function listWorkersIn(folder: string): void {
  subscribe('child_process', (message) => {
    const worker = (message as { process: ChildProcess }).process;
    worker.once('spawn', () => {
      const file = join(folder, String(worker.pid));
      writeFileSync(file, '');
      worker.once('exit', () => {
        rmSync(file, { force: true });
      });
    });
  });
}

async function answer({ wired, projects }: Question): Promise<GraphResult> {
  try {
    const nx = findNx(process.cwd());
    if (nx === undefined) return NOT_INSTALLED;
    return projects ? readTasksOf(nx, projects, wired) : await readGraph(nx, process.cwd(), wired);
  } catch (error) {
    console.error(error);
    return { error: describe(error) };
  }
}

async function main(folder: string): Promise<never> {
  listWorkersIn(join(folder, WORKERS_FOLDER));
  const question = JSON.parse(readFileSync(join(folder, QUESTION_FILE), 'utf8')) as Question;
  const result = await answer(question);
  try {
    writeFileSync(join(folder, ANSWER_FILE), JSON.stringify(result));
  } catch {
    process.exit(1);
  }
  // A plugin may have left something running that would never let Node end.
  process.exit(0);
}

void main(process.argv[2] ?? '');

// The child process that asks Nx. Its argument is a file that holds the names of the wired targets,
// and that it overwrites with the result. Plugins may print anything, or never let Node end.
import { readFileSync, writeFileSync } from 'node:fs';
import type { GraphResult } from './ask-nx';
import { findNx } from './load-nx';
import { readGraph } from './read-graph';

/** Nx wraps the plugins' errors in one that says little. */
function describe(error: unknown): string {
  const { message, getErrors } = error as Error & { getErrors?: () => Error[] };
  const inner = getErrors?.call(error).map((cause) => cause.message) ?? [];
  return [message, ...inner].join('\n');
}

async function main(file: string): Promise<never> {
  let result: GraphResult;
  try {
    const nx = findNx(process.cwd());
    if (nx === undefined) throw new Error('Nx is not installed.');
    result = await readGraph(nx, process.cwd(), JSON.parse(readFileSync(file, 'utf8')) as string[]);
  } catch (error) {
    console.error(error);
    result = { error: describe(error) };
  }
  writeFileSync(file, JSON.stringify(result));
  process.exit(0);
}

void main(process.argv[2] ?? '');

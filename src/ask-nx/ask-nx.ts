import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { GraphResult } from './graph';

/** The action's inputs, its token among them, and the files through which a step talks. */
const RUNNER_ONLY = /^(INPUT_|ACTIONS_|GITHUB_(OUTPUT|STATE|ENV|PATH|STEP_SUMMARY)$)/;

/** Runs the workspace's Nx, and so its plugins, in a process of its own. */
export function askNx(root: string, targets: readonly string[]): GraphResult {
  const scratch = mkdtempSync(join(tmpdir(), 'nx-lifecycle-'));
  const file = join(scratch, 'graph.json');
  try {
    writeFileSync(file, JSON.stringify(targets));
    const inherited = Object.entries(process.env).filter(([name]) => !RUNNER_ONLY.test(name));
    const child = spawnSync(process.execPath, [join(__dirname, '..', 'graph', 'index.js'), file], {
      cwd: root,
      stdio: 'ignore',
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
    const result = JSON.parse(readFileSync(file, 'utf8')) as GraphResult | string[];
    const ending = child.error?.message ?? child.signal ?? `exit code ${child.status ?? 0}`;
    return Array.isArray(result) ? { error: `it ended early, with ${ending}.` } : result;
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

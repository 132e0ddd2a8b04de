import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { REPOSITORY } from './scratch';

export const CLI = join(REPOSITORY, 'dist/cli/index.js');

/** The environment without what changes how the CLI, npm or Nx behave. */
export function plainEnv(more: Record<string, string> = {}) {
  const entries = Object.entries(process.env).filter(
    ([name]) =>
      !/^(CI|NO_COLOR|FORCE_COLOR|NODE_PATH|GITHUB_.*|NX_.*|npm_(?!config).*)$/.test(name),
  );
  // A process for each plugin triples what asking Nx costs. The tests of Nx's own plugins pay that.
  return { ...Object.fromEntries(entries), NX_ISOLATE_PLUGINS: 'false', ...more };
}

export function run(cwd: string, command: string, args: string[], env = {}) {
  const child = spawnSync(command, args, {
    cwd,
    encoding: 'utf8',
    env: plainEnv(env),
    maxBuffer: 1 << 28,
    timeout: 200_000,
  });
  if (child.error) throw child.error;
  const { status: code, stdout, stderr } = child;
  return { code, stdout, stderr, output: stdout + stderr };
}

/** Starts the committed bundle. */
export function cli(cwd: string, args: string[] = [], env = {}) {
  return run(cwd, process.execPath, [CLI, ...args], env);
}

export function cliJson(cwd: string, ...args: string[]) {
  const { code, stdout } = cli(cwd, ['--json', ...args]);
  return { code, ...JSON.parse(stdout) };
}

/** Writes the wiring, and holds that a check then passes. Gives the write's report. */
export function writeWiring(cwd: string, ...args: string[]) {
  const report = cliJson(cwd, ...args);
  expect(report.code === 0 ? [] : report.findings).toEqual([]);
  const check = cliJson(cwd, '--check');
  expect(check.findings.filter(({ severity }) => severity === 'error')).toEqual([]);
  expect(check).toMatchObject({ code: 0, status: 'in-sync', changedFiles: [] });
  return report;
}

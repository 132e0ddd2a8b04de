import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';

const repository = join(import.meta.dirname, '..', '..');
export const CLI = join(repository, 'dist/cli/index.js');
export const INSTALL = join(repository, 'test/installs/nx-22');
const USAGE = join(import.meta.dirname, 'usage.cjs');

const nxFolder = join(INSTALL, 'node_modules/nx');
const nx = JSON.parse(readFileSync(join(nxFolder, 'package.json'), 'utf8'));
export const NX_VERSION = nx.version;

/** Throws unless the exit code is the expected one, since a run that fails early would look fast. */
export function measure(cwd, args, expected = 0, env = {}) {
  const start = performance.now();
  const { status, output } = spawnSync(process.execPath, args, {
    cwd,
    // Extra certificates slow every start of Node alike, which would flatter the ratios.
    env: { ...process.env, CI: '', NODE_EXTRA_CA_CERTS: undefined, ...env },
    maxBuffer: Infinity,
    stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
  });
  const ms = performance.now() - start;
  if (status !== expected) throw new Error(`${args.join(' ')} gave ${status}:\n${output.join('')}`);
  return { ms, stdout: String(output[1]), extra: String(output[3]) };
}

/** The same, with the CPU time of all its threads and its peak memory. Reporting them costs 1 ms. */
export function measureUsage(cwd, args, expected = 0) {
  const { ms, extra } = measure(cwd, ['--require', USAGE, ...args], expected);
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(extra);
  return { ms, cpu: (userCPUTime + systemCPUTime) / 1000, mib: maxRSS / 1024 };
}

/** Nx runs without its daemon, and keeps all that it caches in the workspace's `.nx`. */
export function nxEnvironment(folder) {
  return {
    NX_DAEMON: 'false',
    NX_NO_CLOUD: 'true',
    NX_TUI: 'false',
    NX_WORKSPACE_DATA_DIRECTORY: join(folder, '.nx/data'),
    NX_CACHE_DIRECTORY: join(folder, '.nx/cache'),
  };
}

export function measureNx(folder, args) {
  return measure(folder, [join(nxFolder, nx.bin.nx), ...args], 0, nxEnvironment(folder));
}

export function inScratchFolder(use) {
  const folder = mkdtempSync(join(tmpdir(), 'nx-lifecycle-bench-'));
  try {
    return use(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

export function median(numbers) {
  return numbers.toSorted((a, b) => a - b)[numbers.length >> 1];
}

export function withRatio(ms, base) {
  return `${Math.round(ms)} (${(ms / base).toFixed(2)}×)`;
}

export function printRow(cells) {
  console.log(`| ${cells.join(' | ')} |`);
}

export function printMachine(rounds, unit = 'Milliseconds') {
  console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.version}, Nx ${NX_VERSION}`);
  console.log(`${unit}, the median of ${rounds} rounds.`);
}

export function printHeader(columns) {
  console.log();
  printRow(columns);
  printRow(columns.map(() => '---'));
}

/** The names in a flag's comma-separated value, each of which must be one of `choices`. */
export function choose(flag, value, choices) {
  const names = value.split(',');
  if (names.every((name) => choices.includes(name))) return names;
  throw new Error(`--${flag} takes ${choices.join(', ')}.`);
}

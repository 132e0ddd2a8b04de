// Usage: npm run bench -- [--rounds N] [--no-nx] [SIZE…]
// Times whole processes in turns, so that a busy machine slows them all alike.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { lifecycleWith, makeWorkspace, write } from './benchmark/workspace.mjs';

const { values: flags, positionals } = parseArgs({
  options: { rounds: { type: 'string', default: '7' }, 'no-nx': { type: 'boolean' } },
  allowPositionals: true,
});
const sizes = positionals.length > 0 ? positionals.map(Number) : [50, 500, 5000];

const repository = join(import.meta.dirname, '..');
const CLI = join(repository, 'dist/cli/index.js');
const FLOOR = join(repository, 'scripts/benchmark/floor.cjs');
const PEAK_MEMORY = join(repository, 'scripts/benchmark/peak-memory.cjs');
const installFolder = join(repository, 'test/installs/nx-22');
const nxFolder = join(installFolder, 'node_modules/nx');
const nx = JSON.parse(readFileSync(join(nxFolder, 'package.json'), 'utf8'));

/** Throws unless the exit code is the expected one, since a run that fails early would look fast. */
function measure(cwd, args, expected = 0, env = {}) {
  const start = performance.now();
  const { status, output } = spawnSync(process.execPath, args, {
    cwd,
    // Extra certificates slow every start of Node alike, which would flatter the ratio to the floor.
    env: { ...process.env, CI: '', NODE_EXTRA_CA_CERTS: undefined, ...env },
    maxBuffer: Infinity,
    stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
  });
  const ms = performance.now() - start;
  if (status !== expected) throw new Error(`${args.join(' ')} gave ${status}:\n${output.join('')}`);
  return { ms, stdout: String(output[1]), extra: String(output[3]) };
}

function coldNx(folder, size) {
  const data = join(folder, '.nx');
  const { ms, stdout } = measure(
    folder,
    [join(nxFolder, nx.bin.nx), 'show', 'projects', '--json'],
    0,
    {
      NX_DAEMON: 'false',
      NX_NO_CLOUD: 'true',
      NX_WORKSPACE_DATA_DIRECTORY: join(data, 'data'),
      NX_CACHE_DIRECTORY: join(data, 'cache'),
    },
  );
  rmSync(data, { recursive: true, force: true });
  if (JSON.parse(stdout).length !== size) throw new Error('Nx did not find every project.');
  return ms;
}

/** It starts and ends with the workspace in sync. */
function round(folder, size) {
  const floor = measure(folder, [FLOOR]).ms;
  const check = measure(folder, [CLI, '--check']).ms;
  const kib = Number(measure(folder, ['--require', PEAK_MEMORY, CLI, '--check']).extra);
  write(folder, 'lifecycle.json', lifecycleWith('post'));
  const drifted = measure(folder, [CLI, '--check'], 1).ms;
  const written = measure(folder, [CLI]).ms;
  write(folder, 'lifecycle.json', lifecycleWith());
  measure(folder, [CLI]);
  return { floor, check, drifted, written, kib, nx: flags['no-nx'] ? NaN : coldNx(folder, size) };
}

function rowOf(kind, size, rounds) {
  const median = (key) => rounds.map((one) => one[key]).sort((a, b) => a - b)[rounds.length >> 1];
  const time = (key, base) => {
    const ratio = base ? ` (${(median(key) / median(base)).toFixed(1)}×)` : '';
    return Number.isNaN(median(key)) ? '-' : `${Math.round(median(key))}${ratio}`;
  };
  const ours = ['check', 'drifted', 'written'].map((key) => time(key, 'floor'));
  const mib = Math.round(Math.max(...rounds.map(({ kib }) => kib)) / 1024);
  return [`${size} \`${kind}\``, time('floor'), ...ours, time('nx', 'check'), mib];
}

const print = (cells) => console.log(`| ${cells.join(' | ')} |`);

console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.version}, Nx ${nx.version}`);
console.log(`Milliseconds, the median of ${flags.rounds} rounds.\n`);
const heads = ['Check (× floor)', 'All drifted (× floor)', 'Write (× floor)', 'Nx (× check)'];
print(['Projects', 'Floor', ...heads, 'Check, peak MiB']);
print(Array(7).fill('---'));
for (const kind of ['project.json', 'package.json']) {
  for (const size of sizes) {
    const folder = mkdtempSync(join(tmpdir(), 'nx-lifecycle-bench-'));
    try {
      makeWorkspace(folder, kind, size, { folder: installFolder, version: nx.version });
      measure(folder, [CLI]);
      const rounds = Array.from({ length: Number(flags.rounds) }, () => round(folder, size));
      print(rowOf(kind, size, rounds));
    } finally {
      rmSync(folder, { recursive: true, force: true });
    }
  }
}

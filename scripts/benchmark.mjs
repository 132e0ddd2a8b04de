// Usage: npm run bench -- [--rounds N] [--no-nx] [SIZE…]
// Times the check and the write. Whole processes take turns, so a busy machine slows them all alike.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import {
  CLI,
  inScratchFolder,
  measure,
  measureNx,
  median,
  printHeader,
  printRow,
  withRatio,
} from './benchmark/measure.mjs';
import { lifecycleOf, makeWorkspace, write } from './benchmark/workspace.mjs';

const { values: flags, positionals } = parseArgs({
  options: { rounds: { type: 'string', default: '7' }, 'no-nx': { type: 'boolean' } },
  allowPositionals: true,
});
const sizes = positionals.length > 0 ? positionals.map(Number) : [50, 500, 5000];

const FLOOR = join(import.meta.dirname, 'benchmark/floor.cjs');
const PEAK_MEMORY = join(import.meta.dirname, 'benchmark/peak-memory.cjs');

function coldNx(folder, size) {
  const { ms, stdout } = measureNx(folder, ['show', 'projects', '--json']);
  rmSync(join(folder, '.nx'), { recursive: true, force: true });
  if (JSON.parse(stdout).length !== size) throw new Error('Nx did not find every project.');
  return ms;
}

/** It starts and ends with the workspace in sync. */
function round(folder, wiring, size) {
  const floor = measure(folder, [FLOOR]).ms;
  const check = measure(folder, [CLI, '--check']).ms;
  const kib = Number(measure(folder, ['--require', PEAK_MEMORY, CLI, '--check']).extra);
  write(folder, 'lifecycle.json', lifecycleOf(wiring, { withNewStep: true }));
  const drifted = measure(folder, [CLI, '--check'], 1).ms;
  const written = measure(folder, [CLI]).ms;
  write(folder, 'lifecycle.json', lifecycleOf(wiring));
  measure(folder, [CLI]);
  return { floor, check, drifted, written, kib, nx: flags['no-nx'] ? NaN : coldNx(folder, size) };
}

function cellsOf(rounds) {
  const ms = (key) => median(rounds.map((one) => one[key]));
  return [
    Math.round(ms('floor')),
    ...['check', 'drifted', 'written'].map((key) => withRatio(ms(key), ms('floor'))),
    flags['no-nx'] ? '-' : withRatio(ms('nx'), ms('check')),
    Math.round(Math.max(...rounds.map(({ kib }) => kib)) / 1024),
  ];
}

printHeader(flags.rounds, [
  ...['Wiring', 'Projects', 'Floor', 'Check (× floor)', 'Drifted (× floor)', 'Write (× floor)'],
  ...['Nx (× check)', 'Check, peak MiB'],
]);
for (const wiring of ['direct', 'chain']) {
  for (const kind of ['project.json', 'package.json']) {
    for (const size of sizes) {
      inScratchFolder((folder) => {
        makeWorkspace(folder, wiring, kind, size);
        measure(folder, [CLI]);
        const rounds = Array.from({ length: Number(flags.rounds) }, () =>
          round(folder, wiring, size),
        );
        printRow([wiring, `${size} \`${kind}\``, ...cellsOf(rounds)]);
      });
    }
  }
}

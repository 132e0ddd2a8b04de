// Usage: npm run bench -- [--rounds N] [--only check,growth] [--wiring direct,chain]
//                         [--against DIST] [--cpu] [--no-nx] [SIZE…]
// Times the check and the write. Whole processes take turns, so a busy machine slows them all alike.
// `--against` adds the check of another release's dist, and `--cpu` gives CPU time, not the clock's.
import { cpSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import {
  choose,
  CLI,
  inScratchFolder,
  measure,
  measureNx,
  measureUsage,
  median,
  printHeader,
  printMachine,
  printRow,
  withRatio,
} from './benchmark/measure.mjs';
import { lifecycleOf, makeOverrides, makeWorkspace, write } from './benchmark/workspace.mjs';

const { values: flags, positionals } = parseArgs({
  options: {
    rounds: { type: 'string', default: '7' },
    only: { type: 'string', default: 'check,growth' },
    wiring: { type: 'string', default: 'direct,chain' },
    against: { type: 'string' },
    cpu: { type: 'boolean' },
    'no-nx': { type: 'boolean' },
  },
  allowPositionals: true,
});
const sizes = positionals.length > 0 ? positionals.map(Number) : [50, 500, 5000];
const tables = choose('only', flags.only, ['check', 'growth']);
const wirings = choose('wiring', flags.wiring, ['direct', 'chain']);
const otherCli = flags.against && resolve(flags.against, 'cli/index.js');
const asksNx = !flags['no-nx'] && !flags.cpu;

const FLOOR = join(import.meta.dirname, 'benchmark/floor.cjs');

/** The numbers of projects, and of lists in each, before they grow tenfold. */
const GROWTH = [
  { projects: 1, lists: 500 },
  { projects: 100, lists: 8 },
];

function time(folder, args, expected) {
  return flags.cpu ? measureUsage(folder, args, expected).cpu : measure(folder, args, expected).ms;
}

/** Runs `round` as often as was asked, and gives the median of each of its figures. */
function mediansOf(round) {
  const rounds = Array.from({ length: Number(flags.rounds) }, round);
  const keys = Object.keys(rounds[0]);
  return Object.fromEntries(keys.map((key) => [key, median(rounds.map((one) => one[key]))]));
}

function coldNx(folder, size) {
  const { ms, stdout } = measureNx(folder, ['show', 'projects', '--json']);
  rmSync(join(folder, '.nx'), { recursive: true, force: true });
  if (JSON.parse(stdout).length !== size) throw new Error('Nx did not find every project.');
  return ms;
}

/** Each release checks the wiring that it wrote itself, in a copy of one workspace. */
function checkRow(scratch, wiring, kind, size) {
  const [folder, otherFolder] = [join(scratch, 'this'), join(scratch, 'other')];
  makeWorkspace(folder, wiring, kind, size);
  measure(folder, [CLI]);
  if (otherCli) {
    makeWorkspace(otherFolder, wiring, kind, size);
    measure(otherFolder, [otherCli]);
  }
  const figures = mediansOf(() => {
    const floor = time(folder, [FLOOR]);
    const check = time(folder, [CLI, '--check']);
    const other = otherCli && time(otherFolder, [otherCli, '--check']);
    const { mib } = measureUsage(folder, [CLI, '--check']);
    write(folder, 'lifecycle.json', lifecycleOf(wiring, { withNewStep: true }));
    const drifted = time(folder, [CLI, '--check'], 1);
    const written = time(folder, [CLI]);
    write(folder, 'lifecycle.json', lifecycleOf(wiring));
    measure(folder, [CLI]);
    return { floor, check, other, mib, drifted, written, nx: asksNx && coldNx(folder, size) };
  });
  const { floor, check, other, mib, drifted, written, nx } = figures;
  return [
    ...[wiring, `${size} \`${kind}\``, Math.round(floor)],
    ...[check, drifted, written].map((ms) => withRatio(ms, floor)),
    otherCli ? withRatio(other, check) : '-',
    asksNx ? withRatio(nx, check) : '-',
    Math.round(mib),
  ];
}

function firstWrite(projects, lists) {
  return inScratchFolder((scratch) => {
    const [original, folder] = [join(scratch, 'original'), join(scratch, 'copy')];
    makeOverrides(original, projects, lists);
    return mediansOf(() => {
      rmSync(folder, { recursive: true, force: true });
      cpSync(original, folder, { recursive: true });
      const { ms, cpu, mib } = measureUsage(folder, [CLI]);
      return { ms: flags.cpu ? cpu : ms, mib };
    });
  });
}

printMachine(flags.rounds, flags.cpu ? 'Milliseconds of CPU time' : undefined);
if (tables.includes('check')) {
  printHeader([
    ...['Wiring', 'Projects', 'Floor', 'Check (× floor)', 'Drifted (× floor)', 'Write (× floor)'],
    ...['Other release (× check)', 'Nx (× check)', 'Check, peak MiB'],
  ]);
  for (const wiring of wirings) {
    for (const kind of ['project.json', 'package.json']) {
      for (const size of sizes) {
        printRow(inScratchFolder((scratch) => checkRow(scratch, wiring, kind, size)));
      }
    }
  }
}
if (tables.includes('growth')) {
  printHeader([
    ...['Projects', 'Targets with a list, in each', 'Write', 'Ten times as many'],
    ...['Peak MiB', 'Ten times as many'],
  ]);
  for (const { projects, lists } of GROWTH) {
    const [few, many] = [firstWrite(projects, lists), firstWrite(projects, lists * 10)];
    printRow([
      ...[projects, `${lists} → ${lists * 10}`],
      ...['ms', 'mib'].flatMap((key) => [Math.round(few[key]), withRatio(many[key], few[key])]),
    ]);
  }
}

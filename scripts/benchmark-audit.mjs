// Usage: node scripts/benchmark-audit.mjs [--rounds N] [SIZE…]
// Compares `audit` with the check, on workspaces in which each project has three dependencies.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import {
  CLI,
  inScratchFolder,
  measure,
  measureUsage,
  median,
  printHeader,
  printMachine,
  printRow,
  withRatio,
} from './benchmark/measure.mjs';
import { makeWorkspace, write } from './benchmark/workspace.mjs';

const { values: flags, positionals } = parseArgs({
  options: { rounds: { type: 'string', default: '5' } },
  allowPositionals: true,
});
const sizes = positionals.length > 0 ? positionals.map(Number) : [5000];

/** One neighbour makes the graph as deep as it can be, and two far projects make it wide. */
function giveThreeDependencies(folder, kind, size) {
  for (let index = 1; index < size; index++) {
    const path = `libs/group-${Math.floor(index / 50)}/lib-${index}/${kind}`;
    const manifest = JSON.parse(readFileSync(join(folder, path), 'utf8'));
    const earlier = new Set([index - 1, Math.floor(index / 2), Math.floor(index / 3)]);
    const names = [...earlier].map((other) => `lib-${other}`);
    const dependencies = Object.fromEntries(names.map((name) => [name, '*']));
    write(folder, path, {
      ...manifest,
      ...(kind === 'package.json'
        ? { main: 'dist/index.js', dependencies }
        : { implicitDependencies: names }),
    });
  }
}

function cellsOf(folder, checkCode) {
  const rounds = Array.from({ length: Number(flags.rounds) }, () => ({
    check: measureUsage(folder, [CLI, '--check'], checkCode),
    audit: measureUsage(folder, [CLI, 'audit']),
  }));
  const of = (command, key) => median(rounds.map((round) => round[command][key]));
  const { findings } = JSON.parse(measure(folder, [CLI, 'audit', '--json']).stdout);
  return [
    findings.length,
    ...['ms', 'cpu'].flatMap((key) => [
      Math.round(of('check', key)),
      withRatio(of('audit', key), of('check', key)),
    ]),
    Math.round(Math.max(...rounds.map(({ audit }) => audit.mib))),
  ];
}

printMachine(flags.rounds);
printHeader([
  ...['Projects', 'Wiring', 'Findings', 'Check', 'Audit (× check)'],
  ...['Check, CPU', 'Audit, CPU (× check)', 'Audit, peak MiB'],
]);
for (const kind of ['project.json', 'package.json']) {
  for (const size of sizes) {
    for (const wiring of ['direct', 'chain']) {
      inScratchFolder((folder) => {
        makeWorkspace(folder, wiring, kind, size);
        giveThreeDependencies(folder, kind, size);
        const label = `${size} \`${kind}\``;
        // Before the write, nearly every task has a hint.
        if (wiring === 'direct') printRow([label, 'none', ...cellsOf(folder, 1)]);
        measure(folder, [CLI, '--no-verify']);
        printRow([label, wiring, ...cellsOf(folder, 0)]);
      });
    }
  }
}

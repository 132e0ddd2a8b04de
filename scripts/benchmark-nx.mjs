// Usage: npm run bench:nx -- [--rounds N] [--only WIRING,…] [SIZE…]
// Times what each wiring costs Nx: a fully cached run-many, beside edges that are written by hand.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import {
  CLI,
  inScratchFolder,
  measure,
  measureNx,
  median,
  NX_VERSION,
  printHeader,
  printRow,
  withRatio,
} from './benchmark/measure.mjs';
import { makeRoot, write } from './benchmark/workspace.mjs';

const TARGETS = ['codegen', 'build', 'sitemap'];
const BY_HAND = { build: ['^build', 'codegen'], sitemap: ['build'] };

const lifecycleOf = (wiring, more) => ({
  wiring,
  stages: { make: { hooks: ['pre', 'run', 'post'], dependsOn: ['^make'], ...more } },
  bindings: { codegen: 'make:pre', build: 'make:run', sitemap: 'make:post' },
});
const LIFECYCLES = {
  chain: lifecycleOf('chain'),
  direct: lifecycleOf('direct'),
  'stage-target': lifecycleOf('direct', { target: 'build-all' }),
};

const { values: flags, positionals } = parseArgs({
  options: {
    rounds: { type: 'string', default: '5' },
    only: { type: 'string', default: Object.keys(LIFECYCLES).join() },
  },
  allowPositionals: true,
});
const sizes = positionals.length > 0 ? positionals.map(Number) : [200];
const variants = ['by-hand', ...flags.only.split(',')];
const unknown = variants.slice(1).find((variant) => !Object.hasOwn(LIFECYCLES, variant));
if (unknown !== undefined) throw new Error(`--only takes ${Object.keys(LIFECYCLES).join(', ')}.`);

/** Three of the earlier projects, scattered, and the same in every run. */
function dependenciesOf(index) {
  const chosen = new Set();
  for (let seed = index; chosen.size < Math.min(3, index);) {
    seed = (seed * 48271) % 2147483647;
    chosen.add(`lib-${(seed >> 8) % index}`);
  }
  return [...chosen];
}

/** A step before the build in 30% of the projects, and one after it in 10%. */
function targetsOf(index) {
  return [
    ...(index % 10 < 3 ? ['codegen'] : []),
    'build',
    ...(index % 10 === 5 ? ['sitemap'] : []),
  ];
}

/** Makes the workspace and fills Nx's cache. Gives a function that times one cached run. */
function prepare(scratch, variant, size) {
  const folder = join(scratch, variant);
  const lifecycle = LIFECYCLES[variant];
  const defaultOf = (name) => ({ cache: true, dependsOn: lifecycle ? undefined : BY_HAND[name] });
  makeRoot(folder, { devDependencies: { nx: NX_VERSION } });
  write(folder, 'nx.json', {
    targetDefaults: Object.fromEntries(TARGETS.map((name) => [name, defaultOf(name)])),
  });
  let tasks = 0;
  for (let index = 0; index < size; index++) {
    const targets = targetsOf(index).map((name) => [
      name,
      { command: `echo ran>> ../${variant}.log` },
    ]);
    tasks += targets.length;
    write(folder, `libs/lib-${index}/project.json`, {
      name: `lib-${index}`,
      implicitDependencies: dependenciesOf(index),
      targets: Object.fromEntries(targets),
    });
  }
  if (lifecycle) {
    write(folder, 'lifecycle.json', lifecycle);
    measure(folder, [CLI]);
  }

  function run() {
    const { ms } = measureNx(folder, ['run-many', '-t', ...TARGETS]);
    const ran = readFileSync(`${folder}.log`, 'utf8').trim().split('\n').length;
    if (ran !== tasks) throw new Error(`${variant}: ${ran} commands have run, not ${tasks}.`);
    return ms;
  }
  run();
  return run;
}

printHeader(flags.rounds, ['Projects', ...variants]);
for (const size of sizes) {
  inScratchFolder((scratch) => {
    const runs = variants.map((variant) => prepare(scratch, variant, size));
    const rounds = Array.from({ length: Number(flags.rounds) }, () => runs.map((run) => run()));
    const [byHand, ...wired] = runs.map((_, column) => median(rounds.map((row) => row[column])));
    printRow([size, Math.round(byHand), ...wired.map((ms) => withRatio(ms, byHand))]);
  });
}

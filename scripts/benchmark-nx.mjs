// Usage: npm run bench:nx -- [--rounds N] [--only WIRING,…] [--workspace files,plugin] [SIZE…]
// Times what a wiring costs Nx: a fully cached run-many, beside the shortest hand-written edges that
// give the same order. It fails if the order differs, or if a command runs a second time.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual, parseArgs } from 'node:util';
import {
  choose,
  CLI,
  inScratchFolder,
  measure,
  measureNx,
  median,
  NX_VERSION,
  nxEnvironment,
  printHeader,
  printMachine,
  printRow,
  withRatio,
} from './benchmark/measure.mjs';
import { makeRoot, write } from './benchmark/workspace.mjs';

const TARGETS = ['codegen', 'build', 'sitemap'];
const BY_HAND = {
  codegen: ['^build', '^sitemap'],
  build: ['^build', '^sitemap', 'codegen'],
  sitemap: ['build'],
};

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
    rounds: { type: 'string', default: '3' },
    only: { type: 'string', default: 'direct' },
    workspace: { type: 'string', default: 'files,plugin' },
  },
  allowPositionals: true,
});
const sizes = positionals.length > 0 ? positionals.map(Number) : [200, 1000];
const variants = ['by-hand', ...choose('only', flags.only, Object.keys(LIFECYCLES))];
const workspaces = choose('workspace', flags.workspace, ['files', 'plugin']);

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

/** It infers `build` with `^build`, as Nx's own plugins do, so no project's file shows that target. */
function pluginText(command) {
  const build = JSON.stringify({ command, cache: true, dependsOn: ['^build'] });
  return `const { dirname } = require('node:path');
exports.createNodesV2 = [
  'libs/*/build.config.json',
  (files) => files.map((file) => [file, { projects: { [dirname(file)]: { targets: { build: ${build} } } } }]),
];
`;
}

/** Gives the number of its tasks. Each adds a line to a log beside the folder. */
function makeWorkspace(folder, variant, hasPlugin, size) {
  const lifecycle = LIFECYCLES[variant];
  const command = `echo ran>> ../${variant}.log`;
  const defaultOf = (name) => ({ cache: true, dependsOn: lifecycle ? undefined : BY_HAND[name] });
  makeRoot(folder, { devDependencies: { nx: NX_VERSION } });
  write(folder, 'nx.json', {
    plugins: hasPlugin ? ['./plugin.js'] : undefined,
    targetDefaults: Object.fromEntries(TARGETS.map((name) => [name, defaultOf(name)])),
  });
  if (hasPlugin) {
    write(folder, 'plugin.js', pluginText(command));
    // Nx loads a local plugin only where there is one.
    write(folder, 'tsconfig.base.json', { compilerOptions: {} });
  }
  let tasks = 0;
  for (let index = 0; index < size; index++) {
    const declared = targetsOf(index).filter((name) => !hasPlugin || name !== 'build');
    tasks += targetsOf(index).length;
    if (hasPlugin) write(folder, `libs/lib-${index}/build.config.json`, {});
    write(folder, `libs/lib-${index}/project.json`, {
      name: `lib-${index}`,
      implicitDependencies: dependenciesOf(index),
      targets: Object.fromEntries(declared.map((name) => [name, { command }])),
    });
  }
  if (lifecycle) {
    write(folder, 'lifecycle.json', lifecycle);
    measure(folder, [CLI], 0, nxEnvironment(folder));
  }
  return tasks;
}

/** For each real task in Nx's task graph, a bit for each real task that comes before it. */
function orderIn(folder) {
  const file = `${folder}.graph.json`;
  measureNx(folder, ['run-many', '-t', ...TARGETS, `--graph=${file}`]);
  const { tasks, dependencies } = JSON.parse(readFileSync(file, 'utf8')).tasks;
  const real = Object.keys(tasks).filter((id) => TARGETS.includes(tasks[id].target.target));
  const bits = new Map(real.sort().map((id, index) => [id, 1n << BigInt(index)]));
  const known = new Map();
  function before(id) {
    if (!known.has(id)) {
      const add = (all, other) => all | (bits.get(other) ?? 0n) | before(other);
      known.set(id, dependencies[id].reduce(add, 0n));
    }
    return known.get(id);
  }
  return real.map(before);
}

/** Makes the workspace and fills Nx's cache. Its `run` times one cached run. */
function prepare(scratch, variant, hasPlugin, size) {
  const folder = join(scratch, variant);
  const tasks = makeWorkspace(folder, variant, hasPlugin, size);
  function run() {
    const { ms } = measureNx(folder, ['run-many', '-t', ...TARGETS]);
    const ran = readFileSync(`${folder}.log`, 'utf8').trim().split('\n').length;
    if (ran !== tasks) throw new Error(`${variant}: ${ran} commands have run, not ${tasks}.`);
    return ms;
  }
  run();
  return { variant, run, order: orderIn(folder) };
}

printMachine(flags.rounds);
printHeader(['Workspace', 'Projects', ...variants]);
for (const workspace of workspaces) {
  for (const size of sizes) {
    inScratchFolder((scratch) => {
      const all = variants.map((one) => prepare(scratch, one, workspace === 'plugin', size));
      const other = all.find(({ order }) => !isDeepStrictEqual(order, all[0].order));
      if (other) throw new Error(`${other.variant} gives another order than the edges by hand.`);
      const rounds = Array.from({ length: Number(flags.rounds) }, () =>
        all.map(({ run }) => run()),
      );
      const [byHand, ...wired] = all.map((_, column) => median(rounds.map((row) => row[column])));
      printRow([workspace, size, Math.round(byHand), ...wired.map((ms) => withRatio(ms, byHand))]);
    });
  }
}

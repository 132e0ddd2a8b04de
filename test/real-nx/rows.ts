// One small workspace for each kind that docs/wiring.md and docs/corner-cases.md describe.
import type { Lifecycle } from '../support/judge';
import { PLUGIN, PLUGIN_FILES } from '../support/real-nx';
import type { Tree } from '../support/scratch';

export interface Row {
  name: string;
  /** The installs that judge it, where they are not the main ones. */
  nx?: string[];
  tree: Tree;
  lifecycle?: Lifecycle;
}

const echo = (word: string) => ({ command: `echo ${word}` });
const acme = { executor: '@acme/js:tsc' };

/** `shop` has the given targets, and depends on `ui`, which is ordinary. */
function workspace(targets: object, nxJson: object = {}, more: Tree = {}): Tree {
  return {
    'nx.json': nxJson,
    'apps/shop/project.json': {
      name: 'shop',
      implicitDependencies: ['ui'],
      targets: { setup: echo('setup'), ...targets },
    },
    'libs/ui/project.json': { name: 'ui', targets: { codegen: echo('gen'), tsc: echo('tsc') } },
    ...more,
  };
}

export function inferring(inferred: object, nxJson: object = {}, targets: object = {}): Tree {
  return workspace(
    targets,
    { plugins: [PLUGIN], ...nxJson },
    {
      ...PLUGIN_FILES,
      'apps/shop/infer.json': { targets: inferred },
    },
  );
}

export const ROWS: Row[] = [
  {
    name: 'a project with a package.json alone',
    tree: workspace(
      {},
      {},
      {
        'packages/api/package.json': {
          name: 'api',
          scripts: { tsc: 'echo', jest: 'echo' },
          nx: { implicitDependencies: ['ui'] },
        },
      },
    ),
  },
  {
    name: 'bound targets with their own dependsOn, in either file',
    tree: workspace(
      { tsc: { ...echo('tsc'), dependsOn: [] }, jest: { cache: true } },
      {},
      {
        'apps/shop/package.json': {
          name: 'shop',
          scripts: { jest: 'echo' },
          nx: { targets: { jest: { dependsOn: ['setup'] } } },
        },
      },
    ),
  },
  {
    name: 'a default keyed by the executor',
    tree: workspace(
      { tsc: acme },
      { targetDefaults: { '@acme/js:tsc': { dependsOn: ['setup'], cache: true } } },
    ),
  },
  {
    name: 'a default that Nx drops as incompatible',
    tree: workspace(
      { tsc: acme },
      { targetDefaults: { tsc: { executor: '@acme/swc:swc', dependsOn: ['setup'] } } },
    ),
  },
  {
    name: 'a default with another command, which only some releases drop',
    nx: ['22', '23.0', '23.1', '23.2'],
    tree: workspace(
      { tsc: echo('own'), jest: echo('own') },
      {
        targetDefaults: {
          tsc: { ...echo('other'), dependsOn: ['setup'] },
          jest: { executor: 'nx:run-commands', options: echo('other'), dependsOn: ['setup'] },
        },
      },
    ),
  },
  {
    name: 'glob keys that a bound key and a generated key would shadow',
    tree: workspace(
      { tsc: acme, build: { ...acme, options: { b: 2 } } },
      {
        targetDefaults: {
          'ts*': { cache: true, dependsOn: ['setup'] },
          'buil*': { cache: true, options: { a: 1 }, dependsOn: ['setup'] },
        },
      },
    ),
  },
  {
    name: "a stage's key that shadows a glob for a target that runs another script",
    nx: ['22'],
    tree: workspace(
      {},
      { targetDefaults: { 'b*': { options: { a: 1 } } } },
      {
        'packages/api/package.json': {
          name: 'api',
          scripts: { build: 'echo', other: 'echo' },
          nx: { targets: { build: { executor: 'nx:run-script', options: { script: 'other' } } } },
        },
      },
    ),
  },
  {
    name: 'values beside a rival command, and a plain edge beside a forwarding one',
    nx: ['24'],
    tree: workspace(
      {
        tsc: echo('own'),
        test: { ...acme, dependsOn: ['...', { target: 'setup', params: 'forward' }] },
      },
      {
        targetDefaults: {
          tsc: [{ filter: { projects: ['shop'] }, options: echo('rival'), cache: true }],
          'te*': { dependsOn: ['setup'] },
        },
      },
    ),
  },
  {
    name: "a glob that caches, and an uncached target under its executor's key",
    nx: ['23.1', '23', '24'],
    tree: workspace(
      { tsc: acme },
      { targetDefaults: { 'ts*': { cache: true }, '@acme/js:tsc': {} } },
    ),
  },
  {
    name: 'defaults inherited through extends',
    tree: workspace(
      { tsc: acme },
      { extends: './config/base.json' },
      {
        'config/base.json': { targetDefaults: { tsc: { cache: true }, setup: { cache: true } } },
      },
    ),
  },
  {
    name: 'defaults that are lists of filtered entries',
    nx: ['23.1', '24'],
    tree: workspace(
      { tsc: acme, codegen: acme },
      {
        targetDefaults: {
          tsc: [{ filter: { projects: ['shop'] }, dependsOn: ['setup'] }, { cache: true }],
          codegen: [{ filter: { projects: ['shop'] }, cache: true }],
          'code*': { outputs: ['{projectRoot}/gen'] },
          test: [{ filter: { projects: ['ui'] }, dependsOn: ['codegen'] }],
        },
      },
    ),
  },
  {
    name: 'a project named like a stage',
    nx: ['19', '21', '22.0', '24'],
    tree: workspace(
      { tsc: { ...acme, dependsOn: [] } },
      {},
      { 'tools/build/project.json': { name: 'build' } },
    ),
  },
  {
    name: "a project named like the first part of a stage in a stage's dependsOn",
    nx: ['19', '22.0'],
    tree: workspace({ jest: echo('jest'), tsc: acme }, {}, { 'e2e/project.json': { name: 'e2e' } }),
    lifecycle: {
      stages: { 'e2e:ci': {}, ship: { dependsOn: ['e2e:ci'] } },
      bindings: { jest: 'e2e:ci', tsc: 'ship' },
    },
  },
  {
    name: 'an unknown version, on which "..." and the name of a project depend',
    nx: ['21', '23.0'],
    tree: workspace(
      {},
      {},
      {
        'package.json': { devDependencies: { nx: 'latest' } },
        'packages/api/package.json': {
          name: 'api',
          scripts: { tsc: 'echo', codegen: 'echo' },
          nx: { targets: { tsc: { dependsOn: ['...'] } } },
        },
        'tools/build/project.json': {},
        'tools/build/package.json': { name: 'builder' },
      },
    ),
  },
  {
    name: "a real target and a script with a stage's name",
    tree: workspace(
      { build: acme, test: echo('test'), jest: echo('jest') },
      {},
      {
        'packages/api/package.json': { name: 'api', scripts: { build: 'echo', codegen: 'echo' } },
      },
    ),
  },
  {
    name: "the user's own default with a stage's name",
    tree: workspace(
      { build: acme },
      { targetDefaults: { build: { dependsOn: ['^build', 'setup'], cache: true } } },
    ),
  },
  {
    name: "a plugin that infers a target with a stage's name",
    tree: inferring({ build: acme }),
  },
  {
    name: 'a glob key that applies to a bound target that only a plugin infers',
    tree: inferring(
      { tsc: acme },
      { targetDefaults: { 'ts*': { cache: true, dependsOn: ['setup'] } } },
    ),
  },
  {
    name: 'a plugin that infers dependsOn',
    nx: ['23.0', '24'],
    tree: inferring(
      {
        build: { ...acme, dependsOn: ['setup'] },
        tsc: { ...echo('tsc'), dependsOn: ['setup'] },
        jest: { ...acme, executor: '@acme/jest:jest', dependsOn: ['setup'] },
      },
      { targetDefaults: { '@acme/jest:jest': { cache: true } } },
      { jest: { executor: '@acme/jest:jest' } },
    ),
  },
  {
    name: 'a script under a default keyed by nx:run-script',
    nx: ['19', '23.0', '23'],
    tree: workspace(
      {},
      { targetDefaults: { 'nx:run-script': { dependsOn: ['^setup'] } } },
      {
        'packages/api/package.json': { name: 'api', scripts: { tsc: 'echo' } },
      },
    ),
  },
  {
    name: "a no-op of the user's under a hook's name, and a default keyed by nx:noop",
    tree: workspace(
      { tsc: acme, 'build:pre': { dependsOn: ['setup'] }, 'build:run': { executor: 'nx:noop' } },
      {
        targetDefaults: { 'nx:noop': { cache: false } },
      },
    ),
  },
  {
    name: 'edges that the user had first',
    tree: workspace(
      {
        codegen: echo('gen'),
        tsc: { ...acme, dependsOn: ['codegen', '^tsc'] },
        jest: echo('jest'),
      },
      { targetDefaults: { jest: { dependsOn: ['setup', 'tsc'] }, tsc: { dependsOn: ['^tsc'] } } },
    ),
  },
  {
    name: 'an excluded project, and the old spelling of projects',
    nx: ['19', '24'],
    tree: workspace(
      { tsc: acme },
      {},
      { 'vendor/old/project.json': { name: 'old', targets: { 'build:run': echo('run') } } },
    ),
    lifecycle: {
      stages: {
        build: { hooks: ['run'], dependsOn: [{ target: 'build', projects: 'dependencies' }] },
      },
      bindings: { tsc: 'build:run' },
      exclude: ['old'],
    },
  },
];

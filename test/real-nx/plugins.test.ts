// Nx's own plugins, on a release before 22.7, on 22.7 and on 24.
import { mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { cli, cliJson } from '../support/cli';
import { judge } from '../support/judge';
import { installOf, type NxGraph, nxEnv, nxGraph, runNx, versionOf } from '../support/real-nx';
import { readText, scratch, type Tree, writeTree } from '../support/scratch';

const STAGES = {
  make: { hooks: ['pre', 'run'], dependsOn: ['^make'] },
  check: { dependsOn: ['^make'] },
  style: {},
  accept: { hooks: ['pre', 'run'] },
};
const BINDINGS = {
  codegen: 'make:pre',
  build: 'make:run',
  typecheck: 'check',
  lint: 'style',
  seed: 'accept:pre',
  e2e: 'accept:run',
  'e2e-ci--*': 'accept:run',
};

function library(name: string, source: string, uses?: string): Tree {
  const compilerOptions = {
    composite: true,
    rootDir: 'src',
    outDir: 'dist',
    types: [],
    lib: ['es5'],
  };
  return {
    [`packages/${name}/package.json`]: {
      name,
      version: '1.0.0',
      main: './dist/index.js',
      dependencies: uses && { [uses]: '*' },
      scripts: uses ? undefined : { codegen: 'node -e 0' },
    },
    [`packages/${name}/tsconfig.json`]: {
      files: [],
      references: [{ path: './tsconfig.lib.json' }],
    },
    [`packages/${name}/tsconfig.lib.json`]: {
      compilerOptions,
      include: ['src'],
      references: uses ? [{ path: `../${uses}/tsconfig.lib.json` }] : [],
    },
    [`packages/${name}/src/index.ts`]: source,
  };
}

/** An app with a server, and specs at three depths that need it. */
function site(name: string): Tree {
  const webServer = {
    command: `npx nx run ${name}:preview`,
    url: 'http://localhost:4300',
    reuseExistingServer: true,
  };
  return {
    [`packages/${name}/package.json`]: {
      name,
      scripts: { preview: 'echo' },
      nx: { targets: { preview: { continuous: true } } },
    },
    [`packages/${name}-e2e/package.json`]: { name: `${name}-e2e`, scripts: { seed: 'echo' } },
    [`packages/${name}-e2e/playwright.config.js`]: `module.exports = ${JSON.stringify({ testDir: '.', webServer })};`,
    ...Object.fromEntries(
      ['a', 'src/b', 'src/deep/c'].map((spec) => [`packages/${name}-e2e/${spec}.spec.js`, '']),
    ),
  };
}

function workspace(nx: string) {
  const version = versionOf(nx);
  const folder = scratch({
    '.gitignore': 'node_modules\ndist\n.nx\n*.tsbuildinfo\n',
    'package.json': { name: 'root', workspaces: ['packages/*'], devDependencies: { nx: version } },
    'package-lock.json': readText(installOf(nx), 'package-lock.json'),
    'nx.json': {
      plugins: [
        {
          plugin: '@nx/js/typescript',
          options: { build: { targetName: 'build', configName: 'tsconfig.lib.json' } },
        },
        '@nx/eslint/plugin',
        '@nx/playwright/plugin',
      ],
      sync: { disabledTaskSyncGenerators: ['@nx/js:typescript-sync'] },
    },
    'tsconfig.base.json': {},
    'eslint.config.mjs': "export default [{ files: ['**/*.ts'] }];",
    ...library('lib', 'export const n: number = 1;'),
    ...library(
      'app',
      "import { n } from '../../lib/src/index';\nexport const m: number = n;",
      'lib',
    ),
    ...site('shop'),
    ...site('blog'),
  });
  // A folder of its own, since the tools write their caches into it.
  const modules = join(installOf(nx), 'node_modules');
  mkdirSync(join(folder, 'node_modules'));
  for (const name of readdirSync(modules)) {
    symlinkSync(join(modules, name), join(folder, 'node_modules', name), 'junction');
  }
  return folder;
}

function lostDirectEdges(before: NxGraph, after: NxGraph) {
  return Object.entries(before.tasks).flatMap(([task, earlier]) =>
    earlier
      .filter((other) => !after.tasks[task]?.includes(other))
      .map((other) => `${task} → ${other}`),
  );
}

describe.each(['21-plugins', '22-plugins', '24-plugins'])('Nx %s', (nx) => {
  let before: NxGraph;
  beforeAll(() => {
    before = nxGraph(workspace(nx));
  });

  test.each(['direct', 'chain'])(
    'keeps every edge and a right cache under the %s wiring',
    (wiring) => {
      const folder = workspace(nx);
      const lifecycle = { wiring, stages: STAGES, bindings: BINDINGS };
      writeTree(folder, { 'lifecycle.json': lifecycle });
      const isolated = { NX_ISOLATE_PLUGINS: String(wiring === 'direct') };
      const { code, stdout } = cli(folder, ['--verify', '--json'], isolated);
      const { findings } = JSON.parse(stdout);
      expect([code, cli(folder, ['--check']).code]).toEqual([0, 0]);
      // The chain's no-op lacks the ESLint config that `lint` has among its inputs.
      const skips = nx === '24-plugins' && lifecycle.wiring !== 'direct';
      expect(findings.filter(({ severity }) => severity === 'warning').map(({ id }) => id)).toEqual(
        skips ? ['skipped-by-affected'] : [],
      );

      const after = nxGraph(folder);
      expect(before.tasks['app build']).toContain('lib build');
      expect(before.tasks['blog-e2e e2e-ci--src/deep/c.spec.js']).not.toEqual([]);
      expect(lostDirectEdges(before, after)).toEqual([]);
      expect(judge(before, after, lifecycle)).toEqual([]);
      for (const spec of ['a', 'src/b', 'src/deep/c']) {
        const edges = after.tasks[`shop-e2e e2e-ci--${spec}.spec.js`];
        expect(edges).toContain(wiring === 'direct' ? 'shop-e2e seed' : 'shop-e2e accept:pre');
        expect(edges.join()).not.toContain('blog');
      }

      const env = nxEnv();
      expect(runNx(folder, ['build', 'app'], env)).toMatchObject({ code: 0 });
      writeTree(folder, { 'packages/lib/src/index.ts': "export const n: string = '1';" });
      const broken = runNx(folder, ['build', 'app'], env);
      expect(broken.output).toContain('TS2322');
      expect(broken.code).toBe(1);
    },
  );
});

test('a bound e2e-ci keeps its specs, and is told their pattern', () => {
  const folder = workspace('22-plugins');
  const bindings = { seed: 'accept:pre', 'e2e-ci': 'accept:run' };
  writeTree(folder, {
    'lifecycle.json': { wiring: 'direct', stages: { accept: STAGES.accept }, bindings },
  });
  expect(cliJson(folder, '--check', '--verify')).toMatchObject({
    code: 0,
    findings: [{ id: 'gathering-target', message: expect.stringContaining('`e2e-ci--*`') }],
  });
});

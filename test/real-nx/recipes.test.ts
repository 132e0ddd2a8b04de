// Runs each lifecycle of docs/recipes.md, as the page has it.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { cli, cliJson, writeWiring } from '../support/cli';
import { nxEnv, nxWorkspace, PLUGIN, PLUGIN_FILES, runNx } from '../support/real-nx';
import { followRemedy } from '../support/remedy';
import { git, readText, REPOSITORY, type Tree, writeTree } from '../support/scratch';

function recipe(heading: string) {
  const [, section] = readText(REPOSITORY, 'docs/recipes.md').split(`\n## ${heading}\n`);
  const fences = section.split('\n## ')[0].matchAll(/```json\n([^`]*)```/g);
  return [...fences].map(([, text]) => JSON.parse(text));
}

// Earlier steps are slow, so that an unordered run would log them last.
const LOG = `setTimeout(() => require('fs').appendFileSync('run.log', process.argv[2] + '\\n'), process.argv[3]);`;

/** `targets` are the names in running order. */
function project(name: string, targets: string[], ...implicitDependencies: string[]): Tree {
  const wait = (index: number) =>
    (implicitDependencies.length > 0 ? 0 : 200) + 100 * (targets.length - 1 - index);
  const entries = targets.map((target, i) => [
    target,
    { command: `node log.cjs ${name}:${target} ${wait(i)}` },
  ]);
  return {
    [`${name}/project.json`]: { name, implicitDependencies, targets: Object.fromEntries(entries) },
  };
}

function wired(heading: string, tree: Tree, nx = '22') {
  const [lifecycle, targetDefaults] = recipe(heading);
  const folder = nxWorkspace(nx, {
    '.gitignore': 'node_modules\ngenerated\ndist\n*.log\n',
    'log.cjs': LOG,
    'lifecycle.json': lifecycle,
    'nx.json': { targetDefaults },
    ...tree,
  });
  expect(writeWiring(folder).findings.filter(({ severity }) => severity === 'warning')).toEqual([]);
  return folder;
}

function ran(folder: string, ...args: string[]) {
  rmSync(join(folder, 'run.log'), { force: true });
  expect(runNx(folder, [...args, '--parallel=5'])).toMatchObject({ code: 0 });
  return readText(folder, 'run.log').trim().split('\n');
}

const copy = (from: string, to: string) => ({
  command: `node -e "require('fs').cpSync('${from}', '${to}')"`,
});

test('a change in generated code that git ignores reaches a cached build', () => {
  const targets = {
    codegen: copy('schema.txt', 'shop/generated/a.txt'),
    build: copy('shop/generated/a.txt', 'shop/dist/a.txt'),
  };
  const folder = wired('Generated code before the build', {
    'shop/project.json': { name: 'shop', targets },
  });
  const env = nxEnv();
  for (const schema of ['one', 'two']) {
    writeTree(folder, { 'schema.txt': schema });
    expect(runNx(folder, ['build', 'shop'], env)).toMatchObject({ code: 0 });
    expect(readText(folder, 'shop/dist/a.txt')).toBe(schema);
  }
});

const OUTPUTS = { outputs: ['{projectRoot}/dist'], cache: true };

test.each<[string, string, object, object]>([
  ['has no inputs', '20', { build: OUTPUTS }, {}],
  [
    "takes an executor's default",
    '24',
    { 'nx:run-commands': { ...OUTPUTS, inputs: ['default'] }, build: OUTPUTS },
    {},
  ],
  ['is inferred', '22', {}, { ...OUTPUTS, inputs: ['{projectRoot}/src/**'] }],
  ['is inferred', '24', {}, { ...OUTPUTS, inputs: ['{projectRoot}/src/**'] }],
])(
  'where the build %s, the remedy of `unhashed-step` works on Nx %s',
  (kind, nx, targetDefaults, values) => {
    const codegen = {
      ...copy('schema.txt', 'api/generated/a.txt'),
      inputs: ['{workspaceRoot}/schema.txt'],
      outputs: ['{projectRoot}/generated'],
    };
    const targets = { build: { ...copy('api/generated/a.txt', 'shop/dist/a.txt'), ...values } };
    const isInferred = kind === 'is inferred';
    const folder = nxWorkspace(nx, {
      ...PLUGIN_FILES,
      '.gitignore': 'node_modules\ngenerated\ndist\n',
      'nx.json': { targetDefaults, plugins: isInferred ? [PLUGIN] : [] },
      'lifecycle.json': {
        wiring: 'direct',
        stages: { generate: { dependsOn: ['^generate'] }, build: { dependsOn: ['generate'] } },
        bindings: { codegen: 'generate', build: 'build' },
      },
      'api/project.json': { name: 'api', targets: { codegen } },
      'shop/project.json': {
        name: 'shop',
        implicitDependencies: ['api'],
        ...(!isInferred && { targets }),
      },
      'shop/infer.json': { name: 'shop', targets },
    });
    const warnings = () =>
      cliJson(folder, ...(isInferred ? ['--verify'] : [])).findings.filter(
        ({ id }) => id === 'unhashed-step',
      );
    const [{ message }] = warnings();
    followRemedy(folder, message);
    expect(warnings()).toEqual([]);
    const env = nxEnv();
    for (const schema of ['one', 'two']) {
      writeTree(folder, { 'schema.txt': schema });
      expect(runNx(folder, ['build', 'shop'], env)).toMatchObject({ code: 0 });
      expect(readText(folder, 'shop/dist/a.txt')).toBe(schema);
    }
  },
);

test("a step after the build runs before a dependent's build, and with the stage's target", () => {
  const steps = ['build', 'sitemap'];
  const folder = wired('A step after the build', {
    ...project('ui', steps),
    ...project('shop', steps, 'ui'),
  });
  expect(ran(folder, 'build', 'shop')).toEqual(['ui:build', 'ui:sitemap', 'shop:build']);
  expect(ran(folder, 'build-all', 'shop')).toEqual([
    'ui:build',
    'ui:sitemap',
    'shop:build',
    'shop:sitemap',
  ]);
});

test('each toolchain waits for the other in its dependencies', () => {
  const tree = {
    ...project('core', ['tsc']),
    ...project('wasm', ['cargo'], 'core'),
    ...project('shop', ['tsc', 'test'], 'wasm'),
  };
  const folder = wired('Two toolchains in one stage', tree);
  expect(ran(folder, 'test', 'shop')).toEqual(['core:tsc', 'wasm:cargo', 'shop:tsc', 'shop:test']);
});

test('a spec at any depth waits for the seed', () => {
  const spec = 'e2e-ci--src/deep/a.spec.ts';
  const folder = wired(
    'Seeding before split end-to-end specs',
    project('shop', ['seed', spec, 'e2e']),
  );
  expect(ran(folder, 'run', `shop:${spec}`)).toEqual(['shop:seed', `shop:${spec}`]);
});

test('a step for the workspace runs once, and first', () => {
  const tree = {
    ...project('database', ['migrate']),
    ...project('ui', ['test'], 'database'),
    ...project('shop', ['test'], 'ui'),
  };
  const [first, ...rest] = ran(
    wired('A step that runs once for the workspace', tree),
    'run-many',
    '-t',
    'test',
  );
  expect([first, rest.sort()]).toEqual(['database:migrate', ['shop:test', 'ui:test']]);
});

test('the names that `targets` prints run every step of what is affected', () => {
  const tree = {
    ...project('ui', ['build', 'unit']),
    ...project('shop', ['build', 'sitemap', 'unit'], 'ui'),
  };
  const folder = wired('`nx affected` in CI', tree, '24');
  git(folder, 'init');
  git(folder, 'add', '.');
  git(folder, 'commit', '-m', 'first');
  writeTree(folder, { 'shop/main.js': '' });
  const names = cli(folder, ['targets', 'build', 'test']).stdout.trim().split(' ');
  expect(names).toEqual(['build', 'sitemap', 'unit']);
  expect(ran(folder, 'affected', '--base=HEAD', '-t', ...names)).toEqual([
    'ui:build',
    'shop:build',
    'shop:sitemap',
    'shop:unit',
  ]);
});

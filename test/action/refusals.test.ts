// A fix that closes a cycle with an edge that only Nx's TypeScript plugin knows of.
import { cliJson } from '../support/cli';
import { openPullRequest } from '../support/github/pull-requests';
import { runAction, startJob } from '../support/github/runner';
import { linkNx, nxWorkspace, versionOf } from '../support/real-nx';
import { readText, snapshot, writeTree } from '../support/scratch';

const NX = '22-plugins';

function lifecycle(dependsOn: string[]) {
  const stages = { typecheck: {}, build: { dependsOn } };
  const bindings = { typecheck: 'typecheck', build: 'build' };
  return { 'lifecycle.json': { wiring: 'direct', stages, bindings } };
}

const CYCLE = lifecycle(['typecheck', '^build']);

/** The plugin makes the `typecheck` of a package that is built wait for its `build`. */
function tree(dependsOn: string[]) {
  const plugin = { plugin: '@nx/js/typescript', options: { build: { targetName: 'build' } } };
  return {
    '.gitignore': 'node_modules\n',
    'package.json': { name: 'root', workspaces: ['ui'], devDependencies: { nx: versionOf(NX) } },
    'nx.json': { plugins: [plugin], targetDefaults: { build: { dependsOn } } },
    'ui/package.json': { name: 'ui', main: './dist/index.js' },
    'ui/src/index.ts': 'export {};\n',
    'ui/tsconfig.json': { files: [], references: [{ path: './tsconfig.lib.json' }] },
    'ui/tsconfig.lib.json': { compilerOptions: { outDir: 'dist' }, include: ['src'] },
    ...lifecycle(['^build']),
  };
}

test.each([
  ['drift', ['^build']],
  ['error', ['^build', 'codegen']],
])('where the first job ends in %s, the second commits nothing', async (status, list) => {
  const github = openPullRequest(CYCLE, tree(list));
  const { head } = github.origin;
  const check = startJob(github);
  linkNx(check.folder, NX);
  const first = await check.run({ verify: true }, { NX_ISOLATE_PLUGINS: 'false' });
  expect(first.status).toBe(status);

  const inputs = { inferred: first.outputs.inferred!, suggest: true, 'fix-label': 'fix' };
  const second = await runAction(github, inputs, { label: 'fix' });
  expect([second.status, github.origin.head, github.reviews]).toEqual(['drift', head, []]);
});

test('a plain write refuses it, also where it has to resolve a merge conflict first', () => {
  const folder = nxWorkspace(NX, { ...tree(['^build']), ...CYCLE });
  const expectRefusal = () => {
    const before = snapshot(folder);
    const { code, findings } = cliJson(folder);
    expect([code, findings[0].id, snapshot(folder)]).toEqual([1, 'task-cycle', before]);
  };
  expectRefusal();

  const ours = readText(folder, 'nx.json');
  expect(cliJson(folder, '--no-verify').status).toBe('fixed');
  const theirs = readText(folder, 'nx.json');
  writeTree(folder, { 'nx.json': `<<<<<<< HEAD\n${ours}=======\n${theirs}>>>>>>> other\n` });
  expectRefusal();
});

import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { cli } from '../support/cli';
import { openPullRequest } from '../support/github/pull-requests';
import { runAction, startJob } from '../support/github/runner';
import { installOf, PLUGIN, PLUGIN_FILES, runNx, versionOf } from '../support/real-nx';
import { REPOSITORY, snapshot, type Tree, writeTree } from '../support/scratch';

const task = (...dependsOn: unknown[]) => ({ command: 'echo', dependsOn });
const plain = { command: 'echo' };
const MAKE = {
  wiring: 'direct',
  stages: { make: { hooks: ['pre', 'run'] } },
  bindings: { gen: 'make:pre', tsc: 'make:run' },
};
const shallow = { ...task('^build'), inputs: [{ dependentTasksOutputFiles: '**/*' }] };
const UPSTREAM = {
  wiring: 'direct',
  stages: { make: { hooks: ['pre', 'run'], dependsOn: ['^make'] }, ship: { dependsOn: ['make'] } },
  bindings: { gen: 'make:pre', tsc: 'make:run', pack: 'ship' },
};

interface Row {
  name: string;
  nx: string;
  files: Tree;
  refusal: RegExp;
  /** The way out that the refusal names. */
  remedy?: Tree;
}

const ROWS: Row[] = [
  {
    name: 'hides the inferred edge of a project that has no file',
    nx: '22',
    files: {
      'lifecycle.json': MAKE,
      'a/project.json': { name: 'a' },
      'a/infer.json': { targets: { gen: plain, tsc: plain } },
      'b/infer.json': { name: 'b', targets: { tsc: task('a:gen') } },
    },
    refusal: /`b:tsc` would no longer wait for `a:gen`/,
  },
  {
    name: 'puts a stub between two builds with a shallow cache key',
    nx: '22',
    files: {
      'lifecycle.json': { stages: { build: { dependsOn: ['^build'] } }, bindings: {} },
      'a/project.json': { name: 'a', implicitDependencies: ['b'] },
      'a/infer.json': { targets: { build: shallow } },
      'b/project.json': { name: 'b', implicitDependencies: ['c'] },
      'c/project.json': { name: 'c' },
      'c/infer.json': { targets: { build: shallow } },
    },
    refusal: /`a:build` would no longer wait directly for `c:build`/,
  },
  {
    name: 'closes a cycle through two projects',
    nx: '22',
    files: {
      'lifecycle.json': UPSTREAM,
      'a/project.json': { name: 'a', implicitDependencies: ['b'] },
      'a/infer.json': { targets: { gen: plain, tsc: plain } },
      'b/project.json': { name: 'b' },
      'b/infer.json': { implicitDependencies: ['a'], targets: { gen: plain, tsc: plain } },
    },
    refusal:
      /cycle of tasks.*`exclude` and give each of its bound targets a `dependsOn` of its own/,
    remedy: {
      'lifecycle.json': { ...UPSTREAM, exclude: ['b'] },
      'b/project.json': { name: 'b', targets: { gen: { dependsOn: [] }, tsc: { dependsOn: [] } } },
    },
  },
  {
    name: 'gives an old Nx a cycle that the edges do not form',
    nx: '20',
    files: {
      'lifecycle.json': UPSTREAM,
      'a/project.json': { name: 'a', targets: { pack: plain } },
      'b/project.json': {
        name: 'b',
        implicitDependencies: ['a'],
        targets: { tsc: plain, size: task('tsc'), pack: task('^gen', '^tsc', 'size') },
      },
      'c/project.json': { name: 'c', targets: { gen: plain } },
    },
    refusal: /cycle of tasks.*Give the stage `make` a `target`/,
    remedy: {
      'lifecycle.json': {
        ...UPSTREAM,
        stages: { ...UPSTREAM.stages, make: { ...UPSTREAM.stages.make, target: 'made' } },
      },
    },
  },
];

test.each(ROWS)('every entry point refuses a write that $name', async (row) => {
  const github = openPullRequest(row.files, {
    'tools/infer.cjs': PLUGIN_FILES[PLUGIN],
    'tsconfig.json': {},
    'package.json': { name: 'root', devDependencies: { nx: versionOf(row.nx) } },
    'nx.json': { plugins: [PLUGIN], sync: { globalGenerators: ['nx-lifecycle:sync'] } },
    '.gitignore': 'node_modules\n',
    'tools/project.json': { targets: { wire: { executor: 'nx-lifecycle:lifecycle' } } },
  });
  const job = startJob(github, { label: 'fix' });
  const { folder } = job;
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(
    join(installOf(row.nx), 'node_modules/nx'),
    join(folder, 'node_modules/nx'),
    'junction',
  );
  symlinkSync(REPOSITORY, join(folder, 'node_modules/nx-lifecycle'), 'junction');
  const before = snapshot(folder);
  const refused = { code: 1, output: expect.stringMatching(row.refusal) };

  expect(cli(folder)).toMatchObject(refused);
  expect(cli(folder, ['--dry-run'])).toMatchObject(refused);
  expect(runNx(folder, ['run', 'tools:wire'])).toMatchObject(refused);
  expect(runNx(folder, ['sync'])).toMatchObject(refused);
  expect(snapshot(folder)).toEqual(before);

  const bot = { suggest: true, 'fix-label': 'fix' };
  const first = await job.run({ ...bot, verify: true }, { NX_ISOLATE_PLUGINS: 'false' });
  expect(github.comments).toMatchObject([{ body: expect.stringMatching(row.refusal) }]);
  const second = await runAction(
    github,
    { ...bot, inferred: first.outputs.inferred! },
    { label: 'fix' },
  );
  for (const run of [first, second]) {
    expect(run).toMatchObject({ exitCode: 1, status: 'drift', outputs: { 'patch-file': '' } });
    expect(run.warnings).toContain('with the fix Nx would lose an edge or meet a cycle');
  }
  expect(github.writes.join()).not.toMatch(/mutation|reviews/);

  if (row.remedy === undefined) return;
  writeTree(folder, row.remedy);
  expect(cli(folder, ['--verify'])).toMatchObject({ code: 0 });
});

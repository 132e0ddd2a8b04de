import { chmodSync, existsSync, mkdirSync, symlinkSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { symlink } from '../support/github/origin';
import {
  lifecycle,
  NEW_HOOK,
  numbered,
  openPullRequest,
  project,
  projects,
  under,
  wired,
} from '../support/github/pull-requests';
import { runAction, startJob } from '../support/github/runner';
import { TOKEN } from '../support/github/state';
import { git, readText, REPOSITORY, scratch, snapshot, writeTree } from '../support/scratch';

test.each(['pull_request', 'merge_group', 'push'] as const)(
  'passes a workspace in sync on %s, with no token and no request',
  async (event) => {
    const github = openPullRequest({ 'README.md': 'Hello\n' });
    const run = await runAction(github, { token: '' }, { event });
    expect(run.exitCode).toBe(0);
    expect(run.outputs).toEqual({
      status: 'in-sync',
      'changed-files': '[]',
      'patch-file': '',
      'commit-sha': '',
      inferred: '',
    });
    expect(run.commands).toEqual([]);
    expect(run.summary).toContain('in sync');
    expect(github.requests).toEqual([]);
  },
);

test('fails on drift, leaves the work tree alone, and gives a patch that fixes it', async () => {
  const github = openPullRequest();
  const job = startJob(github);
  const before = snapshot(job.folder);
  const run = await job.run();

  expect(run).toMatchObject({ exitCode: 1, status: 'drift' });
  expect(JSON.parse(run.outputs['changed-files']!)).toEqual(['libs/cart/project.json']);
  expect(run.log).toContain('libs/cart/project.json:');
  expect(run.summary).toContain('```sh\nnpx --no-install nx-lifecycle\n```');
  expect(run.summary).toContain('- `libs/cart/project.json`');
  expect(run.summary).toContain(readText(run.outputs['patch-file']!, ''));
  expect(run.summary).not.toContain('mermaid');
  expect(run.outputs['patch-file']).not.toContain(job.folder);
  expect(snapshot(job.folder)).toEqual(before);
  expect(github.requests).toEqual([]);

  git(job.folder, 'apply', run.outputs['patch-file']!);
  expect(await job.run()).toMatchObject({ exitCode: 0, status: 'in-sync' });
});

test('annotates the line of a dependsOn that lacks its edge', async () => {
  const base = wired();
  const path = 'libs/core/project.json';
  const text = String(base[path]).replace('"command": "tsc"', '$&,\n      "dependsOn": []');
  const { errors } = await runAction(openPullRequest({ [path]: text }, base));
  const line = text.split('\n').findLastIndex((row) => row.includes('dependsOn')) + 1;
  expect(errors).toMatchObject([{ file: path, line: String(line) }]);
  expect(errors[0]!.message).toMatch(/core:tsc.*codegen.*npx --no-install nx-lifecycle/);
});

test('a new hook gets ten annotations, nx.json first, and a picture', async () => {
  const run = await runAction(openPullRequest(NEW_HOOK, wired(projects(...numbered(30)))));
  expect(run.errors).toHaveLength(10);
  expect(run.errors[0]!.file).toBe('nx.json');
  expect(run.errors.at(-1)!.message).toContain('One of 31 places');
  expect(run.summary).toMatch(/```mermaid\n[^`]*setup/);
});

test('in a subfolder of a checkout with a path, files are named from the repository', async () => {
  const { 'lifecycle.json': config, ...base } = wired();
  const github = openPullRequest(
    under('my web', projects('cart')),
    under('my web', { ...base, "it's.json": config }),
  );
  const job = startJob(github, { path: 'source' });
  const inputs = { 'working-directory': './source/my web/', 'config-file': "it's.json" };
  const run = await job.run(inputs);

  expect(run.errors[0]!.file).toBe('my web/libs/cart/project.json');
  expect(run.outputs['changed-files']).toBe('["my web/libs/cart/project.json"]');
  expect(run.summary).toContain(`nx-lifecycle --cwd 'my web' --config-file 'it'\\''s.json'`);
  git(job.folder, 'apply', run.outputs['patch-file']!);
  expect((await job.run(inputs)).status).toBe('in-sync');
});

test("the command suits the package manager and the runner's shell, and names a missing package", async () => {
  const pnpm = wired({ 'pnpm-lock.yaml': '' });
  const job = startJob(openPullRequest(under('my web', projects('cart')), under('my web', pnpm)));
  const inputs = { 'working-directory': 'my web' };
  const { summary } = await job.run(inputs, { RUNNER_OS: 'Windows' });
  expect(summary).toContain('```powershell\npnpm --dir "my web" exec nx-lifecycle\n```');
  expect(summary).toContain('`github:tools/nx-lifecycle-action#v1`');

  const devDependencies = { nx: '22.0.0', 'nx-lifecycle': 'github:tools/nx-lifecycle-action' };
  writeTree(job.folder, { 'my web/package.json': { devDependencies } });
  expect((await job.run(inputs)).summary).not.toMatch(/github:|install/i);
});

test('a sparse checkout is an error if it lacks a file that the check reads', async () => {
  const github = openPullRequest({ ...projects('cart'), 'docs/index.md': 'Hello\n' });
  const inputs = { 'fail-on-drift': false };
  const blind = await runAction(github, inputs, { sparse: ['/*.json', '/libs/core/'] });
  expect(blind).toMatchObject({ exitCode: 1, status: 'error' });
  expect(blind.errors).toMatchObject([
    { file: 'libs/cart/project.json', message: expect.stringContaining('sparse') },
  ]);
  expect((await runAction(github, inputs, { sparse: ['*.json'] })).status).toBe('drift');
});

test('with verify, a sparse checkout must have the whole workspace', async () => {
  const github = openPullRequest({ 'libs/cart/vite.config.ts': '' });
  const run = await runAction(github, { verify: true }, { sparse: ['*.json'] });
  expect(run.errors).toMatchObject([
    { file: 'libs/cart/vite.config.ts', message: expect.stringContaining('sparse') },
  ]);
});

test("with autocrlf, the patch applies to the repository's text and to the checkout", async () => {
  const crlf = `${JSON.stringify(project('crlf'), null, 2)}\n`.replaceAll('\n', '\r\n');
  const github = openPullRequest({ ...projects('cart'), 'libs/crlf/project.json': crlf });
  const job = startJob(github, { autocrlf: true });
  expect(readText(job.folder, 'libs/cart/project.json')).toContain('\r\n');
  const patch = (await job.run()).outputs['patch-file']!;

  const plain = startJob(github);
  git(plain.folder, 'apply', patch);
  expect((await plain.run()).status).toBe('in-sync');
  git(job.folder, '-c', 'core.autocrlf=true', 'apply', patch);
  expect((await job.run()).status).toBe('in-sync');
});

test("never starts a git of the pull request's, though the current folder is searched as on Windows", async () => {
  const job = startJob(openPullRequest({ git: '#!/bin/sh\n: > "$GITHUB_WORKSPACE/ran"\n' }), {
    sparse: ['/*'],
  });
  chmodSync(join(job.folder, 'git'), 0o755);
  const run = await job.run({}, { PATH: `.${delimiter}${process.env.PATH}` });
  expect(existsSync(join(job.folder, 'ran'))).toBe(false);
  expect(run.status).toBe('in-sync');
});

test('takes absolute paths where the path of the runner leads through a symlink', async () => {
  const job = startJob(openPullRequest());
  const link = join(scratch(), 'work');
  symlinkSync(job.folder, link, 'junction');
  const inputs = { 'working-directory': link, 'config-file': join(link, 'lifecycle.json') };
  expect((await job.run(inputs, { GITHUB_WORKSPACE: link })).status).toBe('drift');
});

test("fail-on-drift decides the exit code, and the lifecycle's own keys do not", async () => {
  const config = { 'lifecycle.json': { ...lifecycle(), check: false, dryRun: true } };
  const job = startJob(openPullRequest({ ...projects('cart'), ...config }));
  expect(await job.run()).toMatchObject({ exitCode: 1, status: 'drift' });
  expect(await job.run({ 'fail-on-drift': false })).toMatchObject({ exitCode: 0, status: 'drift' });
});

test('bad input fails either way, with its file and line', async () => {
  const github = openPullRequest({ 'libs/core/project.json': '{\n<<<<<<< HEAD\n}\n' });
  const run = await runAction(github, { 'fail-on-drift': false });
  expect(run).toMatchObject({ exitCode: 1, status: 'error' });
  expect(run.errors).toMatchObject([{ file: 'libs/core/project.json', line: '2' }]);
  expect(run.outputs).toMatchObject({ 'changed-files': '[]', 'patch-file': '' });
  expect(run.summary).toContain('libs/core/project.json:2');
});

test.each([
  [
    { suggest: 'yes' },
    /^\.github\/workflows\/lifecycle\.yml .*`suggest` must be `true` or `false`/,
  ],
  [{ 'working-directory': 'libs/nowhere' }, /does not exist/],
  [{ 'working-directory': '..' }, /outside the checkout/],
  [{ 'config-file': 'missing.json' }, /missing\.json/],
  [{ verify: true, inferred: 'x' }, /`inferred` is refused with `verify`/],
  [{ verify: true, 'status-name': 'lifecycle' }, /`status-name` is refused with `verify`/],
])('refuses the inputs %j', async (inputs, message) => {
  const github = openPullRequest();
  const run = await runAction(github, { 'fail-on-drift': false, ...inputs });
  expect(run).toMatchObject({ exitCode: 1, status: 'error' });
  expect(run.errors).toHaveLength(1);
  expect(`${run.errors[0]!.file} ${run.errors[0]!.message}`).toMatch(message);
  expect(github.requests).toEqual([]);
});

test('reads nothing outside the checkout, by a path or through a symlink', async () => {
  const outside = scratch({ ...wired(), 'secret.json': '{ "hunter2": 1 }' });
  const secret = join(outside, 'secret.json');
  const job = startJob(openPullRequest({ 'lifecycle.json': symlink(secret) }));
  symlinkSync(outside, join(job.folder, 'elsewhere'));
  const cases = [{}, { 'config-file': secret }, { 'working-directory': 'elsewhere' }];
  for (const inputs of cases as Record<string, string>[]) {
    const run = await job.run(inputs);
    expect(run.status).toBe('error');
    expect(run.errors[0]!.message).toMatch(/out of the repository|outside the checkout/);
    expect(run.log + run.summary).not.toContain('hunter2');
  }
});

test('prints no name in a way that the runner obeys', async () => {
  const name = 'x\n::add-mask::a\r  ::warning::b ##[group]c';
  const github = openPullRequest({
    'libs/##[debug]d/project.json': project(name, { dependsOn: [] }),
    'libs/a,b::c\n::debug::e/project.json': project('other'),
  });
  const run = await runAction(github);
  expect(run.status).toBe('drift');
  expect(new Set(run.commands.map((command) => command.name))).toEqual(new Set(['error']));
  expect(run.errors.map(({ file }) => file)).toContain('libs/a,b::c\n::debug::e/project.json');
});

test('verify with no Nx installed is an error, where the plain check passes', async () => {
  const job = startJob(openPullRequest({ 'README.md': 'Hello\n' }));
  const run = await job.run({ verify: true });
  expect(run).toMatchObject({ exitCode: 1, status: 'error' });
  expect(run.errors[0]!.title).toContain('verify-failed');
});

test('verify fails on what only Nx sees, with no patch, and keeps the token from it', async () => {
  const plugin = `exports.createNodesV2 = ['**/ghost.txt', (files) => files.map((file) => {
    require('fs').writeFileSync(process.env.SEEN, JSON.stringify(process.env));
    return [file, { projects: { ghost: { name: 'ghost', targets: { tsc: { command: 'tsc' } } } } }];
  })];`;
  const base = wired({
    'nx.json': { plugins: ['./plugin.js'] },
    'lifecycle.json': { ...lifecycle(), wiring: 'chain' },
    'plugin.js': plugin,
    'tsconfig.json': {},
  });
  const github = openPullRequest({ 'ghost/ghost.txt': '' }, base);
  const job = startJob(github);
  symlinkSync(join(REPOSITORY, 'node_modules'), join(job.folder, 'node_modules'), 'junction');
  const seen = join(scratch(), 'seen');

  expect((await job.run({}, { SEEN: seen })).status).toBe('in-sync');
  expect(existsSync(seen)).toBe(false);
  const run = await job.run({ verify: true, suggest: true, commit: true }, { SEEN: seen });
  expect(run).toMatchObject({ exitCode: 1, status: 'drift', outputs: { 'patch-file': '' } });
  expect(run.errors[0]!.message).toContain('ghost');
  expect(readText(seen, '')).not.toContain(TOKEN);
  expect(github.writes).toEqual(['POST /issues/1/comments']);
  expect(github.comments[0]!.body).toMatch(/the bot can't fix[^]*`ghost/);
});

test('a summary that cannot be written is a warning, and the verdict stands', async () => {
  const job = startJob(openPullRequest({ 'README.md': 'Hello\n' }));
  const folder = join(scratch(), 'summary');
  mkdirSync(folder);
  const run = await job.run({}, { GITHUB_STEP_SUMMARY: folder });
  expect(run).toMatchObject({ exitCode: 0, status: 'in-sync' });
  expect(run.warnings).toContain('Could not write the job summary');
});

test('an internal error prints its stack only under NX_LIFECYCLE_DEBUG, and the runner obeys none of it', async () => {
  const job = startJob(openPullRequest());
  const env = { GITHUB_WORKSPACE: join(job.folder, 'gone\n::warning::a ##[debug]b') };
  expect((await job.run({}, env)).errors).toMatchObject([
    { title: 'nx-lifecycle: internal-error' },
  ]);
  const run = await job.run({}, { ...env, NX_LIFECYCLE_DEBUG: '1' });
  expect(run.log).toMatch(/^\s+at .*:\d+:\d+/m);
  expect(run.commands.map(({ name }) => name)).toEqual(['error']);
});

test('an event that names no head leaves the verdict as it is', async () => {
  const event = join(scratch({ 'event.json': { pull_request: { number: 1 } } }), 'event.json');
  const job = startJob(openPullRequest({ 'README.md': 'Hello\n' }));
  const run = await job.run({ suggest: true }, { GITHUB_EVENT_PATH: event });
  expect(run).toMatchObject({ exitCode: 0, status: 'in-sync' });
});

test('the bot does nothing where there is no pull request', async () => {
  const github = openPullRequest();
  const run = await runAction(github, { suggest: true, commit: true }, { event: 'merge_group' });
  expect(run).toMatchObject({ exitCode: 1, status: 'drift' });
  expect(github.requests).toEqual([]);
});

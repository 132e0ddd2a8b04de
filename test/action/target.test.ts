import { submodule, symlink } from '../support/github/origin';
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
import { snapshot } from '../support/scratch';

const TARGET = { event: 'pull_request_target' } as const;

test("judges a fork's head as data, fetching only the file that the checkout lacks", async () => {
  const github = openPullRequest({ ...projects('cart'), 'src/index.ts': 'export {};\n' });
  github.source = 'stranger/shop';
  const job = startJob(github, TARGET);
  const before = snapshot(job.folder);
  const run = await job.run({ suggest: true });

  expect(run).toMatchObject({ exitCode: 1, status: 'drift' });
  expect(run.errors[0]!.file).toBe('libs/cart/project.json');
  expect(snapshot(job.folder)).toEqual(before);
  expect(github.requests.filter((name) => name.includes('/blobs/'))).toHaveLength(1);
  github.applySuggestions();
  expect((await runAction(github, {}, TARGET)).status).toBe('in-sync');
});

test('judges a workspace that only the head has, with no checkout', async () => {
  const github = openPullRequest(under('web', wired()), { 'README.md': 'Hello\n' });
  const inputs = { 'working-directory': 'web' };
  const run = await runAction(github, inputs, { ...TARGET, checkout: 'none' });
  expect(run).toMatchObject({ exitCode: 0, status: 'in-sync' });
});

test('gives the same outputs as a checkout, with symlinks, a submodule and ignored folders', async () => {
  const github = openPullRequest({
    'lifecycle.json': symlink('config/link.json'),
    'config/link.json': symlink('../config/real.json'),
    'config/real.json': NEW_HOOK['lifecycle.json'],
    'libs/linked/project.json': symlink('../../config/linked.json'),
    'config/linked.json': project('linked'),
    'libs/alias': symlink('core'),
    'libs/vendor': submodule(),
    '.gitignore': 'hidden\n',
    ...projects('hidden'),
  });
  const onDisk = await runAction(github, {}, { checkout: 'head' });
  const asData = await runAction(github, {}, TARGET);
  expect(JSON.parse(asData.outputs['changed-files']!).sort()).toEqual([
    'config/linked.json',
    'libs/core/project.json',
    'nx.json',
  ]);
  expect(asData.errors).toEqual(onDisk.errors);
  expect(asData.summary).toBe(onDisk.summary);
});

test('fetches by itself a file whose text a batch has changed', async () => {
  const marked = { 'libs/marked/project.json': `\uFEFF${JSON.stringify(project('marked'))}` };
  const github = openPullRequest({ ...projects(...numbered(12)), ...marked });
  const run = await runAction(github, {}, TARGET);
  expect(run.summary).toContain('+\uFEFF{');
  expect(github.requests.filter((name) => name.includes('/blobs/'))).toHaveLength(1);
});

test('finds the projects that a truncated tree leaves out', async () => {
  const github = openPullRequest(projects('zebra'));
  github.maxTreeEntries = 4;
  const run = await runAction(github, {}, TARGET);
  expect(run.outputs['changed-files']).toBe('["libs/zebra/project.json"]');
});

test.each([
  ['a tree that stays truncated', /truncated/, { maxTreeEntries: 1 }],
  ['a token that cannot read', /contents: read/, { token: {} }],
  ['a lost blob', /404/, { faults: [{ on: /blobs/, answer: { status: 404 } }] }],
])('%s is an error, never a pass', async (_, message, settings) => {
  const github = Object.assign(openPullRequest(), settings);
  const run = await runAction(github, { 'fail-on-drift': false, suggest: true }, TARGET);
  expect(run).toMatchObject({ exitCode: 1, status: 'error' });
  expect(run.errors[0]!.message).toMatch(message);
  expect(github.writes).toEqual([]);
});

test('a config that links out of the repository is an error', async () => {
  const edits = { 'lifecycle.json': symlink('../real.json'), 'real.json': lifecycle() };
  const run = await runAction(openPullRequest(edits), {}, TARGET);
  expect(run.errors).toMatchObject([{ title: 'nx-lifecycle: unsafe-path' }]);
});

test.each([{ verify: true }, { inferred: 'x' }])('refuses %j', async (inputs) => {
  const github = openPullRequest();
  const run = await runAction(github, inputs, TARGET);
  expect(run).toMatchObject({ exitCode: 1, status: 'error' });
  expect(run.errors[0]!.message).toContain('refused on `pull_request_target`');
  expect(github.requests).toEqual([]);
});

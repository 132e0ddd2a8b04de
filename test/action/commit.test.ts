import { MAX_FILE_BYTES } from '../../src/files/files';
import { submodule, symlink } from '../support/github/origin';
import {
  lifecycle,
  NEW_HOOK,
  openPullRequest,
  planOnHead,
  project,
  projects,
  under,
  wired,
} from '../support/github/pull-requests';
import { runAction, startJob, type Trigger } from '../support/github/runner';
import { readJson, type Tree, writeTree } from '../support/scratch';

const label = 'bot: fix/lifecycle';
const FIX = { 'fix-label': label, 'status-name': 'lifecycle' };
const REFUSED = [`DELETE /issues/1/labels/${encodeURIComponent(label)}`, 'POST /issues/1/comments'];

test('the label makes one commit with the fix alone, sets the status and comes off', async () => {
  const github = openPullRequest(NEW_HOOK);
  const drifted = github.origin.head;
  github.origin.push('main', { 'base.txt': 'From the base\n' });
  github.labels = ['other'];
  const job = startJob(github, { label });
  const formatted = { ...readJson(job.folder, 'nx.json'), leftover: true };
  writeTree(job.folder, { 'leftover.txt': 'x', 'nx.json': formatted });
  const run = await job.run(FIX);

  const { head } = github.origin;
  expect(run).toMatchObject({ exitCode: 1, status: 'fixed', warnings: '' });
  expect(run.outputs['commit-sha']).toBe(head);
  expect(run.summary).toContain(head);
  expect(run.summary + run.log).not.toMatch(/npx|has drifted/);
  expect(github.origin.git('log', '-1', '--format=%P %s', head)).toBe(
    `${drifted} chore: sync the Nx lifecycle wiring`,
  );
  expect(github.origin.changedPaths(drifted)).toEqual(['libs/core/project.json', 'nx.json']);
  expect(github.origin.text('nx.json')).not.toContain('leftover');
  expect(planOnHead(github).status).toBe('in-sync');
  expect(github.statuses).toEqual([{ sha: head, context: 'lifecycle', state: 'success' }]);
  expect(github.labels).toEqual(['other']);

  github.requests = [];
  expect((await job.run(FIX)).status).toBe('fixed');
  expect(github.writes).toEqual([]);
});

test('commit: true needs no label, and the run on its own commit does nothing', async () => {
  const github = openPullRequest();
  const inputs = { commit: true, 'fail-on-drift': false, 'commit-message': 'Wire\n\nIt drifted.' };
  expect(await runAction(github, inputs)).toMatchObject({ exitCode: 0, status: 'fixed' });
  expect(github.origin.git('log', '-1', '--format=%s|%b', 'feature')).toBe('Wire|It drifted.');
  expect(github.writes).toEqual(['mutation']);

  github.requests = [];
  expect((await runAction(github, inputs)).status).toBe('in-sync');
  expect(github.requests).toEqual([]);
});

test("keeps a file's bytes, and commits to the file behind a symlink", async () => {
  const text = `\uFEFF${JSON.stringify(project('café'), null, '\t').replaceAll('\n', '\r\n')}`;
  const link = symlink('../../real.json');
  const github = openPullRequest({ 'real.json': text, 'libs/cafe/project.json': link });
  const [change] = planOnHead(github).changes;
  const drifted = github.origin.head;
  await runAction(github, { commit: true });
  expect(github.origin.changedPaths(drifted)).toEqual(['real.json']);
  expect(github.origin.text('real.json')).toBe(change!.after);
});

test('the run that commits takes the suggestions away, also without suggest', async () => {
  const github = openPullRequest({ ...NEW_HOOK, ...projects('cart') });
  await runAction(github, { suggest: true });
  expect([github.reviewComments.length, github.comments.length]).toEqual([1, 1]);
  await runAction(github, FIX, { label });
  expect([...github.reviewComments, ...github.comments]).toEqual([]);
});

test('without the label the check stays red, and makes no request', async () => {
  const github = openPullRequest();
  expect(await runAction(github, FIX)).toMatchObject({ exitCode: 1, status: 'drift' });
  expect((await runAction(github, FIX, { label: 'other' })).exitCode).toBe(1);
  expect(github.requests).toEqual([]);
});

test('a label whose own run never started acts at the next event of someone who may push', async () => {
  const github = openPullRequest(NEW_HOOK);
  github.labels = [label];
  const inputs = { ...FIX, suggest: true };
  expect((await runAction(github, inputs, { action: 'edited', sender: 'triager' })).status).toBe(
    'drift',
  );
  expect(github.labels).toEqual([label]);
  expect(github.comments[0]!.body).toContain(`The label \`${label}\` is on`);
  expect(github.comments[0]!.body).not.toMatch(/add the label/i);

  expect(await runAction(github, inputs)).toMatchObject({ status: 'fixed', warnings: '' });
  expect(github).toMatchObject({ labels: [], comments: [], statuses: [{ state: 'success' }] });
});

test('a label that is still on comes off quietly where the drift has gone', async () => {
  const github = Object.assign(openPullRequest({ 'README.md': 'Hello\n' }), { labels: [label] });
  expect(await runAction(github, FIX)).toMatchObject({ status: 'in-sync', warnings: '' });
  expect(github).toMatchObject({ labels: [], comments: [] });
});

describe('an App, whose permission GitHub gives as none', () => {
  const sender = 'renovate[bot]';
  test.each(['opened', 'synchronize', 'edited'])(
    'gets commit: true on its own pull request: %s',
    async (action) => {
      const github = Object.assign(openPullRequest(), { author: sender });
      expect((await runAction(github, { commit: true }, { sender, action })).status).toBe('fixed');
    },
  );

  test('is known by its type, where its login has no `[bot]`', async () => {
    const github = openPullRequest();
    const run = await runAction(github, { commit: true }, { sender: 'Copilot', senderType: 'Bot' });
    expect(run.status).toBe('fixed');
    expect(github.requests.join()).not.toContain('collaborators');
  });

  test("can't commit by labelling someone else's pull request, or from a fork", async () => {
    const github = openPullRequest();
    await runAction(github, { ...FIX, commit: true }, { sender, label });
    github.source = 'stranger/shop';
    await runAction(github, { commit: true }, { sender });
    expect(github.writes).not.toContain('mutation');
  });
});

test('a label that was taken off before the run does nothing', async () => {
  const github = openPullRequest();
  const job = startJob(github, { label });
  github.labels = [];
  expect((await job.run(FIX)).warnings).toContain('the label is no longer on');
  expect(github.writes).toEqual([]);
});

describe('a refusal says why on the pull request, commits nothing, and takes the label off', () => {
  const README = { 'README.md': 'Hello\n' };
  test.each([
    [
      'a triager',
      { sender: 'triager' },
      'drift',
      /`triager` may not push.*npx --no-install nx-lifecycle/,
    ],
    ['a stranger', { sender: 'nobody' }, 'drift', /`nobody` may not push/],
    ['a fork', { source: 'stranger/shop' }, 'drift', /in a fork.*npx --no-install nx-lifecycle/],
    ['a deleted fork', { source: null }, 'drift', /in a fork/],
    ['no drift', { edits: README }, 'in-sync', /in sync/],
    ['bad input', { edits: { 'lifecycle.json': '{' } }, 'error', /had an error/],
    ['drift in the base', { edits: README, base: projects('new') }, 'drift', /needs updating/],
  ])('%s', async (_, setting, status, message) => {
    const { sender, source, edits, base } = setting as Record<string, never>;
    const github = openPullRequest(edits);
    if (source !== undefined) github.source = source;
    if (base) github.origin.push('main', base);
    const run = await runAction(github, FIX, { label, sender });
    expect(run).toMatchObject({ status, warnings: expect.stringMatching(message) });
    expect(run.summary).toMatch(message);
    expect(github.comments[0]!.body).toMatch(message);
    expect(github.writes).toEqual(REFUSED);
  });
});

test('a second refusal replaces the first, and the comment goes with the drift', async () => {
  const github = openPullRequest();
  await runAction(github, FIX, { label, sender: 'triager' });
  await runAction(github, FIX, { label, sender: 'nobody' });
  expect(github.comments).toMatchObject([{ body: expect.not.stringContaining('triager') }]);
  github.origin.push('feature', wired(projects('cart')));
  await runAction(github, FIX, { withoutCommentCount: true });
  expect(github.comments).toEqual([]);
});

test('a fix that could hide inferred edges is neither suggested nor committed', async () => {
  const base = wired({ 'nx.json': { plugins: ['./plugin.js'] } });
  const bound = { 'lifecycle.json': lifecycle(undefined, { vite: 'build:run' }) };
  const github = openPullRequest({ ...bound, ...projects('cart') }, base);
  const inputs = { ...FIX, suggest: true };
  await runAction(github, inputs);
  expect(github.comments[0]!.body).toContain('where Nx is installed');
  expect(github.comments[0]!.body).not.toMatch(/```diff|label/);
  const run = await runAction(github, inputs, { label });
  expect(run).toMatchObject({
    status: 'drift',
    warnings: expect.stringContaining('where Nx is installed'),
  });
  expect(github.writes.join()).not.toMatch(/mutation|reviews/);
  expect(run.outputs['patch-file']).toBe('');
  expect(run.log + run.summary).not.toContain('diff --git');
});

test('nor is it committed where only the base has the plugins', async () => {
  const github = openPullRequest({ 'lifecycle.json': lifecycle(undefined, { vite: 'build:run' }) });
  const plugins = github.origin.text('nx.json').replace('{', '{\n  "plugins": ["./plugin.js"],');
  github.origin.push('main', { 'nx.json': plugins });
  expect((await runAction(github, FIX, { label })).warnings).toContain('where Nx is installed');
  expect(github.writes).toEqual(REFUSED);
});

describe('the bot cannot loop with itself', () => {
  test('a fix that would not pass the check is not committed', async () => {
    // The fix would take this file past the limit on a file's size.
    const manifest = JSON.stringify({ ...project('cart'), description: '' });
    const padding = 'x'.repeat(MAX_FILE_BYTES - manifest.length);
    const github = openPullRequest({
      'libs/cart/project.json': manifest.replace('""', `"${padding}"`),
    });
    const run = await runAction(github, { commit: true });
    expect(run.warnings).toContain('the fix would not end the drift');
    expect(github.writes).not.toContain('mutation');
  });

  test('the run on its own commit makes no other, though the merge still drifts', async () => {
    const github = Object.assign(openPullRequest(), { login: 'wiring[bot]' });
    github.origin.push('main', projects('new'));
    await runAction(github, { commit: true });
    expect((await runAction(github, { commit: true }, { sender: github.login })).status).toBe(
      'drift',
    );
    expect(github.writes.filter((name) => name === 'mutation')).toHaveLength(1);
  });
});

test('a repository with SHA-256 ids gets its commit and status, and no blob is fetched', async () => {
  const github = openPullRequest(undefined, undefined, 'sha256');
  const job = startJob(github, { label });
  expect(await job.run(FIX)).toMatchObject({ status: 'fixed', warnings: '' });
  expect(github.statuses).toMatchObject([{ sha: expect.stringMatching(/^\w{64}$/) }]);
  expect(github.requests.join()).not.toContain('blobs');
  expect((await job.run(FIX)).status).toBe('fixed');
});

test('commit: true refuses a sender who may not push, and still suggests', async () => {
  const github = openPullRequest();
  const run = await runAction(github, { commit: true, suggest: true }, { sender: 'triager' });
  expect(run.status).toBe('drift');
  expect(github.writes).toEqual(['POST /pulls/1/reviews']);
});

test('a fork whose branch has moved is not told to add the label again', async () => {
  const github = Object.assign(openPullRequest(), { source: 'stranger/shop' });
  const job = startJob(github, { label });
  github.origin.push('feature', { a: 'b' });
  expect((await job.run(FIX)).warnings).toMatch(
    /in a fork\. Run `npx --no-install nx-lifecycle[^\n]*$/,
  );
});

test('a workspace that only the base has does not get the one around it fixed', async () => {
  const github = openPullRequest({ ...projects('cart'), 'web/README.md': 'Hello\n' });
  github.origin.push('main', under('web', { ...wired(), ...projects('cart') }));
  const run = await runAction(github, { ...FIX, 'working-directory': 'web' }, { label });
  expect(run).toMatchObject({ status: 'drift', warnings: expect.stringMatching(/needs updating/) });
  expect(github.writes).toEqual(REFUSED);
});

test('a commit that leaves drift in the merge gets no status', async () => {
  const github = openPullRequest();
  github.origin.push('main', projects('new'));
  const run = await runAction(github, FIX, { label });
  expect(run).toMatchObject({ status: 'fixed', warnings: expect.stringMatching(/needs updating/) });
  expect(github.statuses).toEqual([]);
});

test('nor does one whose project needs a hook that only the base has', async () => {
  const github = openPullRequest();
  github.origin.push('main', wired(NEW_HOOK));
  expect((await runAction(github, FIX, { label })).status).toBe('fixed');
  expect(github.statuses).toEqual([]);
});

test('nor one that wires a new project for a hook that the base has dropped', async () => {
  const github = openPullRequest({ 'libs/cart/project.json': project('cart', { dependsOn: [] }) });
  github.origin.push(
    'main',
    wired({ 'lifecycle.json': lifecycle(['run'], { codegen: 'build:run' }) }),
  );
  const run = await runAction(github, FIX, { label });
  const merge = await runAction(github);
  expect([run.status, merge.status]).toEqual(['fixed', 'drift']);
  expect(run.warnings).toContain('needs updating');
  expect(github.statuses).toEqual([]);
});

test("nor one whose file has the base's drift in it, which the fix does not overwrite", async () => {
  const base = wired();
  const path = 'libs/core/project.json';
  const github = openPullRequest(NEW_HOOK, base);
  github.origin.push('main', {
    [path]: String(base[path]).replace('"command": "tsc"', '$&, "dependsOn": []'),
  });
  expect((await runAction(github, FIX, { label })).status).toBe('fixed');
  expect(github.statuses).toEqual([]);
});

test('on pull_request_target the label commits, and says why it sets no status', async () => {
  const github = openPullRequest();
  const run = await runAction(github, FIX, { label, event: 'pull_request_target' });
  expect(run).toMatchObject({
    status: 'fixed',
    warnings: expect.stringMatching(/no status.*pull_request_target/i),
  });
  expect(planOnHead(github).status).toBe('in-sync');
  expect(github).toMatchObject({ statuses: [], labels: [] });
});

describe('on a branch that is up to date, drift that the head lacks gets its true cause', () => {
  const pointer = `version https://git-lfs.github.com/spec/v1\noid sha256:${'a'.repeat(64)}\nsize 120\n`;
  test.each<[string, Tree, Trigger, RegExp]>([
    ['a submodule', { 'libs/cart': submodule() }, {}, /submodule `libs\/cart`/],
    ['LFS', { 'libs/cart/project.json': pointer }, {}, /Git LFS/],
    ['no git', projects('cart'), { path: 'source', withoutGit: true }, /without git/],
    ['an earlier step', { 'README.md': 'Hello\n' }, {}, /earlier step/],
  ])('%s', async (_, edits, trigger, cause) => {
    const github = openPullRequest(edits);
    const job = startJob(github, { ...trigger, label });
    writeTree(job.folder, projects('cart'));
    const run = await job.run({ ...FIX, suggest: true, 'working-directory': trigger.path ?? '.' });
    expect(run).toMatchObject({ status: 'drift', warnings: expect.stringMatching(cause) });
    expect(github.comments[0]!.body).toMatch(cause);
    expect(run.warnings + github.comments[0]!.body).not.toContain('needs updating');
  });

  test('and the check names an LFS pointer that was checked out in place of its file', async () => {
    const run = await runAction(openPullRequest({ 'libs/cart/project.json': pointer }));
    expect(run.errors).toMatchObject([{ message: expect.stringContaining('Git LFS') }]);
  });
});

test('a warning on the checkout does not hold the status back', async () => {
  const github = openPullRequest();
  github.origin.push('main', { 'workspace.json': {} });
  const run = await runAction(github, FIX, { label });
  expect(run.commands.map(({ title }) => title)).toContain('nx-lifecycle: ignored-config');
  expect(github.statuses).toHaveLength(1);
});

test('a warning that fails the check lets the fix through, but not the status', async () => {
  const failing = { ...lifecycle(undefined, { gone: 'build:run' }), failOnWarnings: true };
  const github = openPullRequest(projects('cart'), wired({ 'lifecycle.json': failing }));
  const fixing = await runAction(github, FIX, { label });
  expect(fixing).toMatchObject({ status: 'fixed', warnings: expect.stringContaining('No status') });
  expect(github.statuses).toEqual([]);

  const run = await runAction(github, FIX, { label });
  expect(run).toMatchObject({ exitCode: 1, status: 'drift', outputs: { 'patch-file': '' } });
  expect(run.summary).toMatch(
    /check has failed[^]*`failOnWarnings` fails the check on `unused-binding`/,
  );
  expect(github.comments).toMatchObject([{ body: expect.stringContaining('`unused-binding`') }]);
  expect(github.comments[0]!.body).not.toContain('in sync');
});

describe('a newer push is never overwritten', () => {
  test.each([
    ['before the run', /pulls\/1$/],
    ['just before the commit', /mutation/],
  ])('when it comes %s', async (_, on) => {
    const github = openPullRequest();
    let pushed = '';
    github.faults = [{ on, first: () => (pushed = github.origin.push('feature', { a: 'b' })) }];
    const run = await runAction(github, FIX, { label });
    expect(run).toMatchObject({ exitCode: 1, status: 'drift' });
    expect(run.warnings).toMatch(/moved to a newer commit\. Add the label again/);
    expect(github).toMatchObject({ labels: [], statuses: [], origin: { head: pushed } });
    expect(github.comments[0]!.body).toContain('Add the label again');
  });

  test('and an old rerun leaves a label that was added since', async () => {
    const github = openPullRequest();
    const job = startJob(github, { label });
    await job.run(FIX);
    github.origin.push('feature', {}, 'Empty');
    Object.assign(github, { labels: [label], requests: [] });
    expect((await job.run(FIX)).status).toBe('drift');
    expect(github.writes).toEqual([]);
  });

  test('nor taken for the fix, when it holds the fix and more', async () => {
    const github = openPullRequest();
    const job = startJob(github, { label });
    const files = { ...wired(projects('cart')), 'extra.txt': 'x' };
    github.origin.push('feature', files, 'chore: sync the Nx lifecycle wiring');
    expect((await job.run(FIX)).status).toBe('drift');
    expect(github.statuses).toEqual([]);
  });
});

test('a rerun that finds its fix at the head finishes the remaining steps', async () => {
  const github = openPullRequest();
  await runAction(github, { suggest: true });
  github.token = { contents: 'write', 'pull-requests': 'read' };
  const job = startJob(github, { label });
  const first = await job.run(FIX);
  expect(first.status).toBe('fixed');
  expect(first.warnings).toMatch(/statuses: write[^]*pull-requests: write/);

  github.token = { contents: 'write', 'pull-requests': 'write', statuses: 'write' };
  const second = await job.run(FIX);
  expect(second.outputs['commit-sha']).toBe(first.outputs['commit-sha']);
  expect(github.writes.filter((name) => name === 'mutation')).toHaveLength(1);
  expect(github).toMatchObject({
    labels: [],
    reviewComments: [],
    statuses: [{ state: 'success' }],
  });
});

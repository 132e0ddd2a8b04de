import { symlink } from '../support/github/origin';
import {
  NEW_HOOK,
  openPullRequest,
  planOnHead,
  project,
  projects,
  under,
  wired,
} from '../support/github/pull-requests';
import { runAction, startJob } from '../support/github/runner';
import { readJson, writeTree } from '../support/scratch';

const label = 'bot: fix/lifecycle';
const FIX = { 'fix-label': label, 'status-name': 'lifecycle' };

test.each(['pull_request', 'pull_request_target'] as const)(
  'on %s the label makes one commit with the fix alone, sets the status and comes off',
  async (event) => {
    const github = openPullRequest(NEW_HOOK);
    const drifted = github.origin.head;
    github.origin.push('main', { 'base.txt': 'From the base\n' });
    github.labels = ['other'];
    const job = startJob(github, { event, label });
    const formatted = { ...readJson(job.folder, 'nx.json'), leftover: true };
    writeTree(job.folder, { 'leftover.txt': 'x', 'nx.json': formatted });
    const run = await job.run(FIX);

    const { head } = github.origin;
    expect(run).toMatchObject({ exitCode: 1, status: 'fixed', warnings: '' });
    expect(run.outputs['commit-sha']).toBe(head);
    expect(run.summary).toContain(head);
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
  },
);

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

test('the label acts on no event but its own, and the check stays red on the others', async () => {
  const github = openPullRequest();
  github.labels = [label];
  expect(await runAction(github, FIX)).toMatchObject({ exitCode: 1, status: 'drift' });
  expect((await runAction(github, FIX, { label: 'other' })).exitCode).toBe(1);
  expect(github.requests).toEqual([]);
});

test('a label that was taken off before the run does nothing', async () => {
  const github = openPullRequest();
  const job = startJob(github, { label });
  github.labels = [];
  expect((await job.run(FIX)).warnings).toContain('the label is no longer on');
  expect(github.writes).toEqual([]);
});

describe('a refusal says why, commits nothing, and takes the label off', () => {
  const README = { 'README.md': 'Hello\n' };
  test.each([
    ['a triager', { sender: 'triager' }, 'drift', /`triager` may not push.*npx nx-lifecycle/],
    ['a stranger', { sender: 'nobody' }, 'drift', /`nobody` may not push/],
    ['a fork', { source: 'stranger/shop' }, 'drift', /in a fork.*npx nx-lifecycle/],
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
    expect(github.writes).toEqual([`DELETE /issues/1/labels/${encodeURIComponent(label)}`]);
  });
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
  expect((await job.run(FIX)).warnings).toMatch(/in a fork\. Run `npx nx-lifecycle[^\n]*$/);
});

test('a workspace that only the base has does not get the one around it fixed', async () => {
  const github = openPullRequest({ ...projects('cart'), 'web/README.md': 'Hello\n' });
  github.origin.push('main', under('web', { ...wired(), ...projects('cart') }));
  const run = await runAction(github, { ...FIX, 'working-directory': 'web' }, { label });
  expect(run).toMatchObject({ status: 'drift', warnings: expect.stringMatching(/needs updating/) });
  expect(github.writes).toEqual([`DELETE /issues/1/labels/${encodeURIComponent(label)}`]);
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

test('a warning on the checkout does not hold the status back', async () => {
  const github = openPullRequest();
  github.origin.push('main', { 'workspace.json': {} });
  const run = await runAction(github, FIX, { label });
  expect(run.commands.map(({ title }) => title)).toContain('nx-lifecycle: ignored-config');
  expect(github.statuses).toHaveLength(1);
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

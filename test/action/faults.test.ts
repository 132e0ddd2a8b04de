import { join } from 'node:path';
import { NEW_HOOK, openPullRequest, projects } from '../support/github/pull-requests';
import { runAction, startJob } from '../support/github/runner';
import type { Fault } from '../support/github/server';
import { TOKEN } from '../support/github/state';
import { scratch } from '../support/scratch';

const label = 'fix';
const SUGGEST = { suggest: true };
const FIX = { 'fix-label': label, 'status-name': 'lifecycle' };
const BAD_GATEWAY = { status: 502 };
const SECONDARY_LIMIT = { message: 'You have exceeded a secondary rate limit.' };
const SHORT_LIMIT = { status: 429, headers: { 'retry-after': '0' }, body: SECONDARY_LIMIT };

/** Its advice takes both a review and a comment. */
function drifted(...faults: Fault[]) {
  return Object.assign(openPullRequest({ ...NEW_HOOK, ...projects('cart') }), { faults });
}

/** Shortens Node's own timeouts in the action's process, so that no test sits one out. */
function shortTimeouts() {
  const clock = 'const { timeout } = AbortSignal; AbortSignal.timeout = (ms) => timeout(ms / 10);';
  return { NODE_OPTIONS: `--require "${join(scratch({ 'clock.cjs': clock }), 'clock.cjs')}"` };
}

test("a fork's read-only token names the permission, and leaves the verdict", async () => {
  const github = drifted();
  github.source = 'stranger/shop';
  github.token = { contents: 'read', 'pull-requests': 'read' };
  const run = await runAction(github, { ...SUGGEST, 'fail-on-drift': false });
  expect(run).toMatchObject({ exitCode: 0, status: 'drift' });
  expect(run.warnings).toMatch(/`pull-requests: write`.*fork/);
  expect(github.writes).toHaveLength(1);
});

test('a token that may not commit names the permission, and the label comes off', async () => {
  const github = drifted();
  github.token.contents = 'read';
  const run = await runAction(github, FIX, { label });
  expect(run).toMatchObject({ exitCode: 1, status: 'drift' });
  expect(run.warnings).toContain('`contents: write`');
  expect(github).toMatchObject({ labels: [], statuses: [] });
});

test('a pass stays a pass when the token is refused', async () => {
  const github = openPullRequest({ 'README.md': 'Hello\n' });
  const run = await runAction(github, { ...SUGGEST, token: 'expired' });
  expect(run).toMatchObject({ exitCode: 0, status: 'in-sync' });
  expect(run.warnings).toContain('does not accept the token');
});

test("GitHub's message is printed without the token, and without effect", async () => {
  const message = `Bad ${TOKEN}\n::error::x ##[error]y`;
  const github = drifted({ on: /files/, answer: { status: 400, body: { message } } });
  const run = await runAction(github, SUGGEST);
  expect(run.warnings).toContain('Bad ***');
  expect(run.errors.filter(({ file }) => file === undefined)).toEqual([]);
});

test('a short rate limit is waited out', async () => {
  const github = drifted(
    { on: /trees/, answer: SHORT_LIMIT, times: 2 },
    { on: /reviews/, answer: SHORT_LIMIT, times: 2 },
  );
  expect((await runAction(github, SUGGEST)).warnings).toBe('');
  expect(github.reviews).toHaveLength(1);
});

test.each([
  ['with no retry-after', /reviews/, { status: 403, body: SECONDARY_LIMIT }],
  [
    'that lasts for an hour',
    /reviews/,
    { status: 403, headers: { 'x-ratelimit-remaining': '0', 'x-ratelimit-reset': '99999999999' } },
  ],
  [
    'in GraphQL, with status 200',
    /mutation/,
    { status: 200, body: { errors: [{ type: 'RATE_LIMITED', message: 'Slow down' }] } },
  ],
])('a rate limit %s ends in a warning, and the comment is still posted', async (_, on, answer) => {
  const github = drifted({ on, answer, times: 9 });
  const run = await runAction(github, on.test('mutation') ? { commit: true } : SUGGEST);
  expect(run).toMatchObject({ status: 'drift', warnings: expect.stringContaining('rate limit') });
  expect(run.warnings).not.toContain('permissions');
  expect(github.writes).toEqual([expect.stringMatching(on), 'POST /issues/1/comments']);
});

test.each([/files/, /trees/, /GET \/pulls\/1\/comments/])(
  'when %s fails, the comment has the whole fix',
  async (on) => {
    const github = drifted({ on, answer: { status: 400 } });
    expect((await runAction(github, SUGGEST)).warnings).toContain('400');
    expect(github.writes).toEqual(['POST /issues/1/comments']);
    expect(github.comments[0]!.body).toContain('+++ b/libs/cart/project.json');
  },
);

test('a locked pull request, an empty token and a ruleset are each named, not the permissions', async () => {
  const github = drifted();
  const empty = await runAction(github, { ...SUGGEST, token: '' });
  expect(empty.warnings).toContain('the `token` input is empty');
  github.locked = true;
  const locked = await runAction(github, SUGGEST);
  expect(locked.warnings).toContain('is locked');

  Object.assign(github, { locked: false, rule: 'Changes must be made through a pull request.' });
  const ruled = await runAction(github, FIX, { label });
  expect(ruled.warnings).toContain(`violations found ${github.rule}`);
  expect(github.comments[0]!.body).toContain(github.rule);
  expect(empty.warnings + locked.warnings + ruled.warnings).not.toMatch(/permissions|404|u000a/);
});

test('after a 422 the whole fix is shown as a diff', async () => {
  const body = { message: 'Unprocessable Entity', errors: ['Line could not be resolved'] };
  const github = drifted({ on: /reviews/, answer: { status: 422, body } });
  expect((await runAction(github, SUGGEST)).warnings).toContain('Line could not be resolved');
  expect(github.reviews).toEqual([]);
  expect(github.comments[0]!.body).toContain('+++ b/libs/cart/project.json');
});

describe.each([
  ['before', false],
  ['after', true],
])('a 502 %s a write took effect', (_, takesEffect) => {
  const fault = (on: RegExp): Fault => ({ on, answer: BAD_GATEWAY, takesEffect });

  test('gives one review and one comment', async () => {
    const github = drifted(fault(/POST .*reviews/), fault(/POST .*comments/));
    expect((await runAction(github, SUGGEST)).warnings).toBe('');
    expect([github.reviews.length, github.comments.length]).toEqual([1, 1]);
  });

  test('gives one commit and one status, and the label comes off', async () => {
    const github = drifted(fault(/mutation/), fault(/POST .*statuses/), fault(/labels/));
    const before = github.origin.head;
    const run = await runAction(github, FIX, { label });
    expect(run).toMatchObject({ status: 'fixed', warnings: '' });
    expect(github.origin.git('rev-list', `${before}..feature`)).toBe(run.outputs['commit-sha']);
    expect(github).toMatchObject({ labels: [], statuses: [{ sha: github.origin.head }] });
  });
});

test('a commit that keeps failing is a warning, with no status', async () => {
  const github = drifted({ on: /mutation/, answer: BAD_GATEWAY, times: 9 });
  const run = await runAction(github, FIX, { label });
  expect(run).toMatchObject({ status: 'drift', warnings: expect.stringContaining('502') });
  expect(github).toMatchObject({ labels: [], statuses: [] });
});

test('a review that times out after it took effect is not posted again', async () => {
  const github = drifted({ on: /reviews/, answer: 'silence', takesEffect: true });
  const run = await startJob(github).run(SUGGEST, shortTimeouts());
  expect(run).toMatchObject({ exitCode: 1, status: 'drift', warnings: '' });
  expect(github.writes).toEqual(['POST /pulls/1/reviews', 'POST /issues/1/comments']);
});

test('a list of comments that is cut short is not taken for an empty one', async () => {
  const github = drifted();
  const job = startJob(github);
  await job.run(SUGGEST);
  github.faults = [{ on: /GET \/pulls\/1\/comments/, answer: 'half a body' }];
  expect((await job.run(SUGGEST)).warnings).toBe('');
  expect(github.reviews).toHaveLength(1);
});

test('a head that moves while the review is on its way gets no further write', async () => {
  const github = drifted({ on: /reviews/, first: () => github.origin.push('feature', { a: 'b' }) });
  expect((await runAction(github, SUGGEST)).warnings).toContain('moved to a newer commit');
  expect(github.writes).toEqual(['POST /pulls/1/reviews']);
});

describe.each([
  ['a 502', BAD_GATEWAY],
  ['a short rate limit', SHORT_LIMIT],
])('after %s', (_, answer) => {
  test.each([/POST .*reviews/, /POST .*comments/])(
    '%s is not sent again to a head that has moved',
    async (on) => {
      const github = drifted({
        on,
        answer,
        first: () => github.origin.push('feature', { a: 'b' }),
      });
      expect((await runAction(github, SUGGEST)).warnings).toContain('moved to a newer commit');
      expect(github.writes.filter((name) => on.test(name))).toHaveLength(1);
      expect(github.comments).toEqual([]);
    },
  );

  test.each([
    ['the pull request is closed', { open: false }],
    ['the label is no longer on', { labels: [] }],
  ])('the commit is not sent again once %s', async (why, change) => {
    const github = drifted({ on: /mutation/, answer, first: () => Object.assign(github, change) });
    const run = await runAction(github, FIX, { label });
    expect(run).toMatchObject({ status: 'drift', warnings: expect.stringContaining(why) });
    expect(github.writes).toEqual(['mutation']);
  });
});

test('a commit whose answer was lost is found, though the pull request is slow to name it', async () => {
  const github = drifted();
  const lagging = { status: 200, body: { ...github.pullRequest(), labels: [{ name: label }] } };
  const lag = () => github.faults.push({ on: /pulls\/1$/, answer: lagging, times: 3 });
  github.faults = [{ on: /mutation/, answer: BAD_GATEWAY, takesEffect: true, first: lag }];
  const run = await runAction(github, FIX, { label });
  expect(run).toMatchObject({ status: 'fixed', warnings: '' });
  expect(github.statuses).toMatchObject([{ sha: github.origin.head }]);
});

test.each(['INTERNAL', 'SERVICE_UNAVAILABLE'])(
  "a commit that took effect is found after GraphQL's error %s",
  async (type) => {
    const answer = { status: 200, body: { errors: [{ type, message: 'Try again' }] } };
    const github = drifted({ on: /mutation/, answer, takesEffect: true });
    expect(await runAction(github, FIX, { label })).toMatchObject({
      status: 'fixed',
      warnings: '',
    });
  },
);

test("a token that may not ask for the sender's role names the permission to push", async () => {
  const body = { message: 'Must have push access to view collaborator permission.' };
  const github = drifted({ on: /collaborators/, answer: { status: 403, body } });
  expect((await runAction(github, FIX, { label })).warnings).toContain('`contents: write`');
});

test('a comment that cannot be deleted does not keep the suggestions', async () => {
  const github = drifted();
  await runAction(github, SUGGEST);
  github.faults = [{ on: /DELETE \/issues\/comments/, answer: BAD_GATEWAY, times: 9 }];
  expect((await runAction(github, FIX, { label })).warnings).toContain('502');
  expect(github.reviewComments).toEqual([]);
});

test('a comment that someone deletes just before its update is posted anew', async () => {
  const github = drifted();
  await runAction(github, SUGGEST);
  github.faults = [{ on: /PATCH/, first: () => (github.comments = []) }];
  expect((await runAction(github, { ...SUGGEST, ...FIX })).warnings).toBe('');
  expect(github.comments).toMatchObject([{ body: expect.stringContaining('add the label') }]);
});

test.each([
  ['before the run', /pulls\/1$/],
  ['while the head is read', /trees/],
])('a pull request that is closed %s gets no write', async (_, on) => {
  const github = drifted({ on, first: () => (github.open = false) });
  const run = await runAction(github, { ...SUGGEST, ...FIX }, { label });
  expect(run).toMatchObject({ exitCode: 1, status: 'drift' });
  expect(run.warnings).toContain('the pull request is closed');
  expect(github.writes).toEqual([]);
});

test('a commit that times out after it took effect is found, and gets its status', async () => {
  const github = drifted({ on: /mutation/, answer: 'silence', takesEffect: true });
  const run = await startJob(github, { label }).run(FIX, shortTimeouts());
  expect(run).toMatchObject({ status: 'fixed', warnings: '' });
  expect(github.writes.filter((name) => name === 'mutation')).toHaveLength(1);
  expect(github.statuses).toHaveLength(1);
});

test('a read that times out is tried again', async () => {
  const github = drifted({ on: /files/, answer: 'silence' });
  const run = await startJob(github).run(SUGGEST, shortTimeouts());
  expect(run).toMatchObject({ status: 'drift', warnings: '' });
  expect(github.writes).toEqual(['POST /pulls/1/reviews', 'POST /issues/1/comments']);
});

import {
  NEW_HOOK,
  numbered,
  openPullRequest,
  planOnHead,
  projects,
  visibleLines,
  wired,
} from '../support/github/pull-requests';
import { runAction } from '../support/github/runner';
import { MAX_BODY_LENGTH } from '../support/github/suggestions';
import { readText, REPOSITORY } from '../support/scratch';

const base = wired(projects(...numbered(599)));

/** The manual gives each figure, and the promise is 30. */
function expectRequests(row: string, requests: readonly string[]) {
  expect(requests.length).toBeLessThanOrEqual(30);
  const figure = new RegExp(`^\\| ${row} +\\| (\\d+)`, 'm').exec(
    readText(REPOSITORY, 'docs/bot.md'),
  );
  expect(Number(figure?.[1])).toBe(requests.length);
}

describe('a new hook in 600 projects', () => {
  test('is one comment, cut to the limit, that says what it left out', async () => {
    const github = openPullRequest(NEW_HOOK, base);
    const run = await runAction(github, { suggest: true });
    const { body } = github.comments[0]!;
    const shown = body.match(/^diff --git/gm)!.length;
    expect(body.length).toBeLessThanOrEqual(MAX_BODY_LENGTH);
    expect(body).toContain('could run too early in 600 projects');
    expect(visibleLines(body).length).toBeLessThanOrEqual(25);
    expect(body).toContain(`Left out: ${601 - shown} files`);
    expect(JSON.parse(run.outputs['changed-files']!)).toHaveLength(601);
    expectRequests('Suggestions', github.requests);
  });

  test('is read in batches where there is no checkout', async () => {
    const github = openPullRequest(NEW_HOOK, base);
    await runAction(github, { suggest: true }, { event: 'pull_request_target', checkout: 'none' });
    expect(github.comments[0]!.body).toContain('600 projects');
    expectRequests('Suggestions on `pull_request_target`, with no checkout', github.requests);
  });

  test('is one commit', async () => {
    const github = openPullRequest(NEW_HOOK, base);
    await runAction(github, { 'fix-label': 'fix', 'status-name': 'lifecycle' }, { label: 'fix' });
    expect(planOnHead(github).status).toBe('in-sync');
    expectRequests('The label, with a status', github.requests);
  });
});

test.each([
  ['with a checkout', {}],
  ['with none', { event: 'pull_request_target', checkout: 'none' }],
] as const)(
  'a flat folder of 210 projects in a truncated tree takes few requests %s',
  async (_, trigger) => {
    const github = openPullRequest(projects('zebra'), wired(projects(...numbered(210))));
    github.maxTreeEntries = 300;
    expect((await runAction(github, { suggest: true }, trigger)).warnings).toBe('');
    expect(github.suggestions()).toMatchObject([{ path: 'libs/zebra/project.json' }]);
    expect(github.requests.length).toBeLessThanOrEqual(20);
  },
);

test("a drifted file on the second page of the pull request's files gets its suggestion", async () => {
  const notes = Object.fromEntries(numbered(120).map((name) => [`docs/${name}.md`, 'Hello\n']));
  const github = openPullRequest({ ...notes, ...projects('cart') });
  await runAction(github, { suggest: true });
  expect(github.requests.filter((name) => name.includes('/files'))).toHaveLength(2);
  expect(github.writes).toEqual(['POST /pulls/1/reviews']);
});

test('a head that would take a request for each of its files is an error', async () => {
  const github = openPullRequest(NEW_HOOK, base);
  github.faults = [{ on: /query/, times: Infinity, answer: { status: 400 } }];
  const run = await runAction(github, {}, { event: 'pull_request_target', checkout: 'none' });
  expect(run).toMatchObject({ exitCode: 1, status: 'error' });
  expect(github.requests.length).toBeLessThanOrEqual(30);
});

import {
  fixed,
  NEW_HOOK,
  numbered,
  openPullRequest,
  planOnHead,
  project,
  projects,
  under,
  wired,
} from '../support/github/pull-requests';
import { runAction, startJob } from '../support/github/runner';
import type { GitHub } from '../support/github/server';
import { writeTree } from '../support/scratch';

const SUGGEST = { suggest: true };
const CART = 'libs/cart/project.json';

function suggestedPaths(github: GitHub) {
  return [...new Set(github.suggestions().map(({ path }) => path))];
}

test.each(['merge', 'head'] as const)(
  "with a checkout of the %s, one review's suggestions give the planner's text",
  async (checkout) => {
    const github = openPullRequest({ [CART]: project('cart', { dependsOn: ['lint'] }) });
    const [change] = planOnHead(github).changes;
    const run = await runAction(github, SUGGEST, { checkout });

    expect(run).toMatchObject({ exitCode: 1, status: 'drift', warnings: '' });
    expect(github.writes).toEqual(['POST /pulls/1/reviews']);
    expect(github.reviews).toMatchObject([{ state: 'COMMENT' }]);
    const [stubs, edge] = github.suggestions();
    expect(edge).toMatchObject({ start_line: null, body: expect.stringContaining('`cart:tsc`') });
    expect(stubs!.body).not.toContain('`cart:tsc`');
    github.applySuggestions();
    expect(github.origin.text(CART)).toBe(change!.after);
  },
);

test("suggests on the head's lines, though the base and an earlier step have moved them", async () => {
  const base = wired();
  const path = 'libs/core/project.json';
  const text = String(base[path]);
  const edited = text.replace('"command": "tsc"', '$&,\n      "dependsOn": []');
  const github = openPullRequest({ [path]: edited }, base);
  github.origin.push('main', { [path]: `// One\n// Two\n${text}` });
  const job = startJob(github);
  writeTree(job.folder, { [path]: JSON.stringify(JSON.parse(edited)) });
  await job.run(SUGGEST);
  github.applySuggestions();
  expect(planOnHead(github).status).toBe('in-sync');
});

test('what lies outside the diff is in one comment, with the command and the label', async () => {
  const github = openPullRequest({ ...NEW_HOOK, ...projects('cart', 'huge') });
  github.withoutPatch = ['libs/huge/project.json'];
  const job = startJob(github);
  const inputs = { ...SUGGEST, 'fix-label': 'fix it' };
  await job.run(inputs);

  expect(suggestedPaths(github)).toEqual([CART]);
  expect(github.comments).toHaveLength(1);
  const { body } = github.comments[0]!;
  expect(body.match(/(?<=^\+\+\+ b\/).*/gm)).toEqual([
    'nx.json',
    'libs/core/project.json',
    'libs/huge/project.json',
  ]);
  expect(body).toMatch(/add the label `fix it`.*\n\n```sh\nnpx --no-install nx-lifecycle\n/);

  github.requests = [];
  await job.run(inputs);
  expect(github.writes).toEqual([]);
});

test("a deleted fork's CRLF file is a diff, and its file with no final newline a suggestion", async () => {
  const text = (name: string) => JSON.stringify(project(name), null, 2);
  const crlf = 'libs/crlf/project.json';
  const edits = { [CART]: text('cart'), [crlf]: text('crlf').replaceAll('\n', '\r\n') };
  const github = Object.assign(openPullRequest(edits), { source: null });
  const run = await runAction(github, SUGGEST, { event: 'pull_request_target' });
  expect(run).toMatchObject({ status: 'drift', warnings: '' });
  expect(github.comments[0]!.body.match(/(?<=^\+\+\+ b\/).*/gm)).toEqual([crlf]);
  github.applySuggestions();
  expect(planOnHead(github).changes).toMatchObject([{ path: crlf }]);
});

test('files past the limit on suggestions go in the diff', async () => {
  const github = openPullRequest(projects(...numbered(33)));
  await runAction(github, SUGGEST);
  expect(github.suggestions()).toHaveLength(25);
  expect(github.comments[0]!.body.match(/^diff --git/gm)).toHaveLength(8);
});

test('a push keeps what holds, deletes what does not, and updates the comment', async () => {
  const github = openPullRequest(projects('cart', 'mail', 'huge', 'vast'));
  github.withoutPatch = ['libs/huge/project.json', 'libs/vast/project.json'];
  await runAction(github, SUGGEST);
  const [kept] = github.suggestions();
  const [note] = github.comments.map(({ id }) => id);

  github.origin.push('feature', {
    [CART]: `// Moves every line.\n${github.origin.text(CART)}`,
    'libs/mail/project.json': { name: 'mail', targets: { tsc: { command: 'tsc', dependsOn: [] } } },
    'libs/vast/project.json': undefined,
  });
  await runAction(github, SUGGEST);
  expect(github.suggestions()).toMatchObject([
    { id: kept!.id, line: kept!.line! + 1 },
    { path: 'libs/mail/project.json', original_commit_id: github.origin.head },
  ]);
  expect(github.comments).toMatchObject([{ id: note, body: expect.not.stringContaining('vast') }]);
});

test("a fixed pull request keeps no call to act, and people's comments stay", async () => {
  const github = openPullRequest({ ...NEW_HOOK, ...projects('cart', 'mail') });
  await runAction(github, SUGGEST);
  const [discussed, other] = github.reviewComments;
  const reply = {
    ...discussed!,
    ...github.newComment('ann', 'Why?'),
    in_reply_to_id: discussed!.id,
  };
  const pasted = { ...other!, ...github.newComment('mallory', other!.body) };
  const pastedNote = github.newComment('mallory', github.comments[0]!.body);
  const chatter = Array.from({ length: 120 }, () => github.newComment('ann', 'Nice.'));
  github.reviewComments.push({ ...reply }, { ...pasted });
  github.comments.unshift(...structuredClone([pastedNote, ...chatter]));

  github.origin.push('feature', fixed({ ...wired(), ...NEW_HOOK, ...projects('cart', 'mail') }));
  const job = startJob(github);
  expect(await job.run(SUGGEST)).toMatchObject({ exitCode: 0, status: 'in-sync' });
  expect(github.comments).toEqual([pastedNote, ...chatter]);
  expect(github.reviewComments).toEqual([discussed, reply, pasted]);
  expect(discussed!.body).toContain('no longer holds');
  expect(discussed!.body + github.reviews[0]!.body).not.toMatch(/```suggestion|npx|label/);

  github.requests = [];
  await job.run(SUGGEST);
  expect(github.writes).toEqual([]);
});

test("an App's token takes away what the workflow's own token posted, but no other App's", async () => {
  const github = openPullRequest({ ...NEW_HOOK, ...projects('cart') });
  await runAction(github, SUGGEST);
  const foreign = github.newComment('other[bot]', github.comments[0]!.body);
  github.comments.push(foreign);
  github.login = 'wiring[bot]';
  await runAction(github, { ...SUGGEST, 'fix-label': 'fix' }, { label: 'fix' });
  expect(github).toMatchObject({ comments: [foreign], reviewComments: [] });
});

test('its own suggestion is found behind 100 review comments of others', async () => {
  const github = openPullRequest();
  await runAction(github, SUGGEST);
  const [own] = github.reviewComments;
  const chatter = numbered(120).map((text) => ({ ...own!, ...github.newComment('ann', text) }));
  github.reviewComments.unshift(...chatter);
  await runAction(github, SUGGEST);
  expect(github.reviews).toHaveLength(1);
  github.origin.push('feature', wired(projects('cart')));
  await runAction(github, SUGGEST);
  expect(github.reviewComments).toEqual(chatter);
});

test('a renamed file gets a suggestion where it was edited, and a diff where it was only moved', async () => {
  const base = { ...wired(), ...projects('mail') };
  const text = String(base['libs/core/project.json']);
  const github = openPullRequest(
    {
      'libs/core/project.json': undefined,
      'libs/mail/project.json': undefined,
      'apps/core/project.json': text.replace('"command": "tsc"', '$&,\n      "dependsOn": []'),
      'apps/mail/project.json': base['libs/mail/project.json'],
    },
    base,
  );
  expect((await runAction(github, SUGGEST)).warnings).toBe('');
  expect(suggestedPaths(github)).toEqual(['apps/core/project.json']);
  expect(github.comments[0]!.body).toContain('+++ b/apps/mail/project.json');
  github.applySuggestions();
  expect(planOnHead(github).changes).toMatchObject([{ path: 'apps/mail/project.json' }]);
});

test('a review says that its suggestions are gone, once the last one is', async () => {
  const github = openPullRequest(projects('cart', 'mail'));
  await runAction(github, SUGGEST);
  const { body } = github.reviews[0]!;
  github.origin.push('feature', wired(projects('cart')));
  await runAction(github, SUGGEST);
  expect(github.reviews).toMatchObject([{ body }]);
  github.origin.push('feature', wired(projects('mail')));
  await runAction(github, SUGGEST);
  expect(github.reviews).toMatchObject([
    { body: expect.stringContaining('applied or no longer hold') },
  ]);
});

test('an old rerun changes nothing, whether it was red or green', async () => {
  const github = openPullRequest({ 'README.md': 'Hello\n' });
  const green = startJob(github);
  github.origin.push('feature', projects('cart'));
  const red = startJob(github);
  github.origin.push('feature', { [CART]: undefined, ...projects('mail') });
  await runAction(github, SUGGEST);

  github.requests = [];
  expect((await green.run(SUGGEST)).status).toBe('in-sync');
  expect((await red.run(SUGGEST)).warnings).toContain('moved to a newer commit');
  expect(github.writes).toEqual([]);
});

test('drift that only the merge has says that the branch needs updating', async () => {
  const github = openPullRequest(wired(projects('cart')));
  github.origin.push('main', wired(NEW_HOOK));
  const run = await runAction(github, SUGGEST);
  expect(run).toMatchObject({ status: 'drift', warnings: expect.stringMatching(/needs updating/) });
  expect(github.reviews).toEqual([]);
  expect(github.comments).toMatchObject([{ body: expect.stringContaining('needs updating') }]);
  expect(github.comments[0]!.body).not.toContain('```');
});

test('a merge that is in sync gets no suggestion or commit, though its head has drifted', async () => {
  const github = openPullRequest({ 'README.md': 'Hi\n' }, { ...wired(), ...projects('cart') });
  github.origin.push('main', wired(projects('cart')));
  expect((await runAction(github, { ...SUGGEST, commit: true })).status).toBe('in-sync');
  expect(github.writes).toEqual([]);
});

test("two workspaces leave each other's comments alone", async () => {
  const drift = { ...NEW_HOOK, ...projects('cart') };
  const github = openPullRequest(
    { ...under('web', drift), ...under('web-2', drift) },
    { ...under('web', wired()), ...under('web-2', wired()) },
  );
  const job = startJob(github);
  await job.run({ ...SUGGEST, 'working-directory': 'web' });
  await job.run({ ...SUGGEST, 'working-directory': 'web-2' });
  expect(github.comments).toHaveLength(2);

  await job.run({ commit: true, 'working-directory': 'web' });
  expect(planOnHead(github, 'web').status).toBe('in-sync');
  expect(suggestedPaths(github)).toEqual([`web-2/${CART}`]);
  expect(github.comments).toMatchObject([{ body: expect.stringContaining('--cwd web-2') }]);
});

test('names stay text, and backticks in a line do not end its suggestion', async () => {
  const name = '` @everyone [x](http://example.invalid) ```\n```';
  const manifest = `${JSON.stringify(project(name, { dependsOn: [] }))}\n`;
  const github = openPullRequest({ [CART]: manifest });
  await runAction(github, SUGGEST);
  const [prose] = github.suggestions()[0]!.body.split(/^````suggestion$/m);
  expect(prose).toContain('@everyone');
  expect(prose!.replace(/(?<!`)(`+)(?!`).+?(?<!`)\1(?!`)/g, '')).not.toMatch(/[@[`]/);
  github.applySuggestions();
  expect(planOnHead(github).status).toBe('in-sync');
});

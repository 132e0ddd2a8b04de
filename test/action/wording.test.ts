import {
  fixed,
  numbered,
  openPullRequest,
  planOnHead,
  project,
  visibleLines,
  wired,
} from '../support/github/pull-requests';
import { runAction } from '../support/github/runner';
import type { GitHub } from '../support/github/server';
import type { Tree } from '../support/scratch';

const INPUTS = { suggest: true, 'fix-label': 'fix', 'status-name': 'lifecycle' };
const CORE = 'libs/core/project.json';

/** With it, `jest` has its default before a pull request brings the next one. */
const TESTED = { 'libs/ui/project.json': { name: 'ui', targets: { jest: { command: 'jest' } } } };

/** The paragraphs that a reader sees. */
function read({ body }: { body: string }) {
  return visibleLines(body).filter(Boolean);
}

async function expectLabelToFix(github: GitHub) {
  expect(await runAction(github, INPUTS, { label: 'fix' })).toMatchObject({
    status: 'fixed',
    warnings: '',
  });
  expect(planOnHead(github).status).toBe('in-sync');
  expect(github).toMatchObject({
    comments: [],
    reviewComments: [],
    statuses: [{ state: 'success' }],
  });
}

describe.each(['direct', 'chain'])('in the %s wiring', (wiring) => {
  function lifecycle(hooks = ['run'], bindings: object = {}, more: object = {}): Tree {
    const stages = {
      build: { hooks: ['pre', 'run'], dependsOn: ['^build'] },
      test: { hooks, dependsOn: ['build'] },
      ...more,
    };
    return {
      'lifecycle.json': {
        wiring,
        stages,
        bindings: { codegen: 'build:pre', tsc: 'build:run', jest: 'test:run', ...bindings },
      },
    };
  }

  /** Projects that override a list, and so need wiring of their own in either wiring. */
  function overriding(...names: string[]): Tree {
    const targets = { jest: { command: 'jest', dependsOn: ['lint'] }, seed: { command: 'seed' } };
    return Object.fromEntries(
      names.map((name) => [
        `libs/${name}/project.json`,
        { name, targets: { ...project(name).targets, ...targets } },
      ]),
    );
  }

  test('a new project gets a review that names it, the label, and all its suggestions', async () => {
    const github = openPullRequest(overriding('cart'), wired({ ...lifecycle(), ...TESTED }));
    await runAction(github, INPUTS);
    expect(read(github.reviews[0]!).slice(0, 2)).toEqual([
      expect.stringMatching(
        /^This pull request adds the project `cart`, so .*`jest` could run too early in 1 project \(`cart`\)\.$/,
      ),
      expect.stringMatching(/^To fix it, add the label `fix`, or apply (all \d|the) suggestion/),
    ]);
    expect(github.comments).toEqual([]);
    github.applySuggestions();
    expect(planOnHead(github).status).toBe('in-sync');
  });

  test('an overridden list is named by its target, apart from the drift that was there before', async () => {
    const base = { ...wired({ ...lifecycle(), ...TESTED }), ...overriding('old') };
    const text =
      typeof base[CORE] === 'string' ? base[CORE] : `${JSON.stringify(base[CORE], null, 2)}\n`;
    const edits = { [CORE]: text.replace('"command": "tsc"', '$&,\n      "dependsOn": ["lint"]') };
    const github = openPullRequest(edits, base);
    await runAction(github, INPUTS);
    expect(read(github.reviews[0]!).slice(0, 2)).toEqual([
      expect.stringMatching(
        /^This pull request changes the `dependsOn` of `core:tsc`, so `tsc`.* could run too early in 1 project \(`core`\)\. 1 other project had drifted before\.$/,
      ),
      expect.stringContaining('The suggestions leave out 1 file'),
    ]);
    await expectLabelToFix(github);
  });

  test('a new hook in 100 projects is one entry, with all else folded', async () => {
    const base = wired({ ...lifecycle(), ...overriding('core', ...numbered(99)) });
    const github = openPullRequest(lifecycle(['seed', 'run'], { seed: 'test:seed' }), base);
    await runAction(github, INPUTS);
    const [comment] = github.comments;
    expect(read(comment!).slice(0, 2)).toEqual([
      'This pull request adds the hook `test:seed`, so `seed` and `jest` could run too early in 100 projects (`core`, `p000`, `p001` and 97 more).',
      expect.stringMatching(/^To fix it, add the label `fix`, or run this/),
    ]);
    expect(visibleLines(comment!.body).length).toBeLessThanOrEqual(25);
    expect(read(comment!).join()).not.toMatch(/error|diff --git/);
    expect(comment!.body).toContain('+++ b/nx.json');
    await expectLabelToFix(github);
  });

  test.each([
    ['binds `seed` to `build:pre`', lifecycle(undefined, { seed: 'build:pre' })],
    ['unbinds `codegen`', lifecycle(undefined, { codegen: undefined })],
    [
      'adds the stage `e2e`',
      lifecycle(undefined, { seed: 'e2e' }, { e2e: { dependsOn: ['test'] } }),
    ],
    [
      'reorders the hooks of `build`',
      lifecycle(undefined, {}, { build: { hooks: ['run', 'pre'], dependsOn: ['^build'] } }),
    ],
  ])('the comment says that a pull request %s', async (edit, edits) => {
    const github = openPullRequest(edits, fixed({ ...wired(lifecycle()), ...overriding('cart') }));
    await runAction(github, { suggest: true });
    const [cause, fix] = read(github.comments[0]!);
    expect(cause).toContain(`This pull request ${edit}, so `);
    expect(fix).toMatch(/^To fix it, run this/);
  });
});

test('a change of wiring is named, and the label carries it out', async () => {
  const config = {
    stages: { build: { hooks: ['pre', 'run'] } },
    bindings: { codegen: 'build:pre', tsc: 'build:run' },
  };
  const github = openPullRequest(
    { 'lifecycle.json': { wiring: 'direct', ...config } },
    wired({ 'lifecycle.json': config }),
  );
  await runAction(github, INPUTS);
  expect(read(github.comments[0]!)[0]).toBe(
    'This pull request switches to the direct wiring, so the wiring of 2 files is out of date.',
  );
  await expectLabelToFix(github);
});

test('a change of a default names the targets that take it, and counts their projects', async () => {
  const targets = { codegen: { command: 'codegen' }, tsc: { command: 'tsc' } };
  const base = wired({
    [CORE]: { name: 'core', targets },
    'libs/ui/project.json': { name: 'ui', targets },
    'libs/docs/project.json': { name: 'docs' },
  });
  const nxJson = JSON.parse(String(base['nx.json']));
  nxJson.targetDefaults.tsc.dependsOn = [];
  const github = openPullRequest({ 'nx.json': nxJson }, base);
  await runAction(github, INPUTS);
  expect(read(github.reviews[0] ?? github.comments[0]!)[0]).toBe(
    'This pull request changes `nx.json`, so `tsc` could run too early in 2 projects (`core` and `ui`).',
  );
});

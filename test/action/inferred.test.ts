import { createHash } from 'node:crypto';
import { brotliCompressSync, brotliDecompressSync, constants } from 'node:zlib';
import { MAX_LENGTH, packInferred, unpackInferred } from '../../src/action/inferred';
import type { GraphProject } from '../../src/workspace/graph';
import { lifecycle, openPullRequest, wired } from '../support/github/pull-requests';
import { runAction } from '../support/github/runner';

const FIX = { suggest: true, 'fix-label': 'fix' };

function node(root: string, targets: Record<string, unknown[]>, tags: string[] = []): GraphProject {
  return {
    name: `@acme/${root.split('/').at(-1)}`,
    root,
    tags,
    dependencies: [],
    targets: Object.entries(targets).map(([name, dependsOn]) => ({
      name,
      dependsOn: [],
      continuous: false,
      hashesDirectOutputs: false,
      inferred: { executor: 'nx:run-commands', dependsOn: dependsOn as string[] },
    })),
  };
}

function pack(head: string, projects: GraphProject[], root = '') {
  return packInferred({ root, failed: [], refused: false, graph: { projects, tasks: [] } }, head);
}

/** The text with another content, and the checksum that goes with that. */
function edited(text: string, edit: (json: string) => string) {
  const [format, head, , old] = text.split('.');
  const json = edit(brotliDecompressSync(Buffer.from(old!, 'base64url')).toString());
  const body = brotliCompressSync(json, {
    params: { [constants.BROTLI_PARAM_QUALITY]: 4 },
  }).toString('base64url');
  const checksum = createHash('sha256').update(`${head}.${body}`).digest('hex').slice(0, 16);
  return [format, head, checksum, body].join('.');
}

const CORE = [node('libs/core', { vite: ['^types'] })];

/** It binds a target that a plugin infers, so its fix needs Nx. */
function pullRequest() {
  const edits = { 'lifecycle.json': lifecycle(undefined, { vite: 'build:run' }) };
  const base = wired({ 'nx.json': { plugins: ['./plugin.js'] } });
  return openPullRequest(edits, { ...base, '.github/workflows/ci.json': {} });
}

test('an answer for the head leads to a commit that keeps the inferred edge', async () => {
  const github = pullRequest();
  const inferred = pack(github.origin.head, CORE);
  expect((await runAction(github, { ...FIX, inferred }, { label: 'fix' })).status).toBe('fixed');
  expect(JSON.parse(github.origin.text('nx.json')).targetDefaults.vite.dependsOn).toContain(
    '^types',
  );
});

test.each<[string, (good: string, head: string) => string]>([
  ['is cut short or garbled', (good) => good.slice(0, -9)],
  ['is too large', (good) => edited(good, (json) => json + ' '.repeat(33 * 1024 * 1024))],
  ['is for another commit', () => pack('0'.repeat(40), CORE)],
  ['is for another workspace', (_, head) => pack(head, CORE, 'web')],
  ['holds something other', (_, head) => pack(head, [node('../outside', { vite: [] })])],
  [
    'holds something other',
    (_, head) => pack(head, [node('libs/core', { vite: [{ target: 'x', command: 'echo' }] })]),
  ],
])('an answer that %s leads to no commit, and the message says why', async (why, make) => {
  const github = pullRequest();
  const { head } = github.origin;
  const inferred = make(pack(head, CORE), head);
  const run = await runAction(github, { ...FIX, inferred }, { label: 'fix' });
  expect(run).toMatchObject({ status: 'drift', outputs: { 'patch-file': '' } });
  expect(run.warnings).toContain(`the input \`inferred\` ${why}`);
  expect(github.comments[0]!.body).toContain(why);
  expect([github.origin.head, github.reviews]).toEqual([head, []]);
});

test('a project that the answer makes up gets no file', async () => {
  const github = pullRequest();
  const { head } = github.origin;
  const inferred = pack(head, [...CORE, node('.github/workflows', { vite: ['^types'] })]);
  await runAction(github, { ...FIX, inferred }, { label: 'fix' });
  expect(github.origin.changedPaths(head)).toContain('nx.json');
  expect(github.origin.changedPaths(head).join()).not.toContain('.github');
});

test.each<[string, (json: string) => string]>([
  ['a key of its own', (json) => json.replace('{', '{"files":{},')],
  ['a target with options', (json) => json.replace('"name":"vite"', '$&,"options":{}')],
  ['a target named __proto__', (json) => json.replace('"vite"', '"__proto__"')],
  ['an absolute root', (json) => json.replace('"libs/core"', '"/libs/core"')],
  ['a list of targets that is not there', (json) => json.replace('"targets":[0]', '"targets":[7]')],
  ['an error of the input', (json) => json.replace('"failed":[]', '"failed":["unsafe-path"]')],
])('an answer with %s is refused', (_, edit) => {
  expect(unpackInferred(edited(pack('a', CORE), edit), 'a', '')).toMatch(/^holds something other/);
});

test('the answer for 5,000 projects fits an environment variable, and comes back whole', () => {
  const word = (seed: string) => createHash('sha1').update(seed).digest('hex').slice(0, 8);
  const projects = Array.from({ length: 5000 }, (_, i) => {
    const [scope, name] = [word(`scope ${i % 50}`), word(`name ${i}`)];
    const e2e = i % 10 === 0 && { e2e: [{ target: 'serve', projects: [`@acme/${name}`] }] };
    const targets = { build: ['^build'], typecheck: ['^typecheck'], test: [], lint: [], ...e2e };
    return node(`libs/${scope}/${name}`, targets, [`scope:${scope}`, `type:${i % 4}`]);
  }).sort((a, b) => (a.root < b.root ? -1 : 1));
  const text = pack('a'.repeat(40), projects);
  expect(text.length).toBeLessThan(MAX_LENGTH);
  expect(unpackInferred(text, 'a'.repeat(40), '')).toMatchObject({ graph: { projects } });
});

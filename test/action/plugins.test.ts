// The typical workspace: Nx 22 with Nx's own Playwright plugin, and the Node of GitHub's runner.
import { cli, cliJson } from '../support/cli';
import { openPullRequest } from '../support/github/pull-requests';
import { runAction, startJob } from '../support/github/runner';
import type { GitHub } from '../support/github/server';
import { node24 } from '../support/installs';
import { linkNx, versionOf } from '../support/real-nx';
import { git, scratch, snapshot, type Tree } from '../support/scratch';

const NX = '22-plugins';
const BOT = { suggest: true, 'fix-label': 'fix' };
const IN_PROCESS = { NX_ISOLATE_PLUGINS: 'false' };

function app(name: string, targets: object = {}): Tree {
  const webServer = { command: `nx run ${name}:serve`, reuseExistingServer: true };
  return {
    [`${name}/project.json`]: { name, targets: { serve: { command: 'echo', continuous: true } } },
    [`${name}-e2e/project.json`]: { name: `${name}-e2e`, targets },
    [`${name}-e2e/playwright.config.js`]: `module.exports = ${JSON.stringify({ webServer })};\n`,
    [`${name}-e2e/home.spec.js`]: '',
  };
}

function lifecycle(bindings: object): Tree {
  const stages = { e2e: { hooks: ['pre', 'run'] } };
  return {
    'lifecycle.json': { wiring: 'direct', stages, bindings: { e2e: 'e2e:run', ...bindings } },
  };
}

const STEP = lifecycle({ seed: 'e2e:pre' });
const WITHOUT_STEP = {
  'package.json': { name: 'root', devDependencies: { nx: versionOf(NX) } },
  'nx.json': { plugins: ['@nx/playwright/plugin'] },
  '.gitignore': 'node_modules\n',
  ...lifecycle({}),
  ...app('shop', { seed: { command: 'echo' } }),
};

function installedJob(github: GitHub, label?: string) {
  const job = startJob(github, { label, node: node24() });
  linkNx(job.folder, NX);
  return job;
}

function filesAtHead({ origin }: GitHub) {
  const folder = scratch();
  origin.checkOut('head', folder);
  return snapshot(folder);
}

/** Gives the files that every way leads to. */
async function expectRedToGreen(base: Tree, edits: Tree, cause: RegExp) {
  const byCli = installedJob(openPullRequest(edits, base)).folder;
  expect(cliJson(byCli, '--verify')).toMatchObject({ code: 0, status: 'fixed' });
  expect(cli(byCli, ['--check', '--verify'])).toMatchObject({ code: 0 });
  const green = snapshot(byCli);

  const twoJobs = openPullRequest(edits, base);
  const check = installedJob(twoJobs);
  const red = await check.run({ verify: true }, IN_PROCESS);
  expect(red).toMatchObject({ exitCode: 1, status: 'drift' });
  expect(red.commands.filter(({ title }) => title === 'nx-lifecycle')).toEqual([]);
  expect(red.summary).toContain('nx-lifecycle --verify');
  git(check.folder, 'apply', red.outputs['patch-file']!);
  expect(snapshot(check.folder)).toEqual(green);

  const inputs = { ...BOT, inferred: red.outputs.inferred!, 'status-name': 'lifecycle' };
  const fix = startJob(twoJobs);
  git(fix.folder, 'apply', (await fix.run(inputs)).outputs['patch-file']!);
  expect(snapshot(fix.folder)).toEqual(green);
  expect([...twoJobs.reviews, ...twoJobs.comments][0]!.body).toMatch(cause);
  expect((await runAction(twoJobs, inputs, { label: 'fix' })).status).toBe('fixed');
  expect([filesAtHead(twoJobs), twoJobs.statuses]).toEqual([green, []]);

  const oneJob = openPullRequest(edits, base);
  const run = await installedJob(oneJob, 'fix').run({ ...BOT, verify: true }, IN_PROCESS);
  expect([run.status, filesAtHead(oneJob)]).toEqual(['fixed', green]);

  const suggested = openPullRequest(edits, base);
  await runAction(suggested, inputs);
  const paths = new Set(suggested.suggestions().map(({ path }) => path));
  expect([...paths]).toEqual(edits === STEP ? [] : ['admin-e2e/project.json']);
  if (paths.size > 0) suggested.applySuggestions();
  for (const path of paths) expect(suggested.origin.text(path)).toBe(green[path]);
  return green;
}

test('a pull request that adds a step, and then one that adds an app, go from red to green', async () => {
  const stepCause = /binds `seed` to `e2e:pre`, so `e2e` could run too early in 1 project/;
  const base = await expectRedToGreen(WITHOUT_STEP, STEP, stepCause);
  await expectRedToGreen(base, app('admin'), /adds the project `admin-e2e`, so `e2e` could run/);
});

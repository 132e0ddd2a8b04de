// What works only on the Node of GitHub's runner. On Node 20, Octokit can't parse an answer this large.
import { openPullRequest } from '../support/github/pull-requests';
import { runAction } from '../support/github/runner';
import { node24 } from '../support/installs';

test("takes the Nx version from the head's lock file, past the size limit for JSON", async () => {
  const packages = { padding: 'x'.repeat(9_000_000), 'node_modules/nx': { version: '25.0.0' } };
  const github = openPullRequest({
    'package.json': { devDependencies: { nx: '>=22' } },
    'package-lock.json': { lockfileVersion: 3, packages },
  });
  const run = await runAction(github, {}, { event: 'pull_request_target', node: node24() });
  expect(run.summary).toContain('Nx 25 is not among the supported');
});

import { failsAfterFix } from '../../plan/verdict';
import type { Client } from '../client/client';
import { writeOnce } from '../client/retry';
import { addMessage, type BotContext } from '../context';

const NO_MERGE =
  'on `pull_request_target` the merge with the base is not checked out, and may still drift. ' +
  "Use `pull_request`, or commit with a GitHub App's token so that the check runs again.";

const NOT_VERIFIED =
  "Nx has not verified it. Commit with a GitHub App's token, so that the check runs again.";

/**
 * No workflow starts for a commit that `GITHUB_TOKEN` made, so the check would stay pending.
 * `mayBeSet` says that an earlier run made the commit.
 */
export async function setStatus(bot: BotContext, sha: string, mayBeSet: boolean): Promise<void> {
  const { client } = bot.pull;
  const name = bot.options.statusName;
  if (name === undefined) return;
  const why = whyNoStatus(bot);
  if (why !== undefined) {
    addMessage(bot, 'warning', `No status was set on the fix commit: ${why}`);
    return;
  }
  if (mayBeSet && (await hasSuccessStatus(client, sha, name))) return;
  await writeOnce<unknown>(
    () =>
      client.rest.repos.createCommitStatus({
        ...client.repository,
        sha,
        state: 'success',
        context: name,
        description: 'The lifecycle wiring is in sync.',
      }),
    async () => (await hasSuccessStatus(client, sha, name)) || undefined,
  );
}

function whyNoStatus({ checkout, verdict, unusableAnswer }: BotContext): string | undefined {
  if (checkout === undefined) return NO_MERGE;
  if (verdict.hasAnswer || unusableAnswer !== undefined) return NOT_VERIFIED;
  return failsAfterFix(verdict)
    ? 'the check also fails on something that the fix does not end.'
    : undefined;
}

/** False if the request fails, because setting a status twice does less harm than not at all. */
async function hasSuccessStatus(client: Client, sha: string, name: string): Promise<boolean> {
  const commit = { ...client.repository, ref: sha, per_page: 100 };
  const answer = await client.rest.repos.listCommitStatusesForRef(commit).catch(() => undefined);
  return answer?.data.find(({ context }) => context === name)?.state === 'success';
}

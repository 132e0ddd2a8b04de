import { isRequestError } from '../client/request-error';
import type { BotContext } from '../context';
import { isBlob } from '../head/blobs';
import { changedFiles, type Head } from '../head/head';
import type { PullState } from '../pull-request';
import { poll, writeOnce } from '../client/retry';

const CREATE_COMMIT = `mutation ($input: CreateCommitOnBranchInput!) {
  createCommitOnBranch(input: $input) { commit { oid } }
}`;

interface CreatedCommit {
  readonly createCommitOnBranch: { readonly commit: { readonly oid: string } };
}

/**
 * Commits the head's plan and gives the new commit's id, or `undefined` if the branch has moved.
 * `assertCurrent` runs before a second try, and throws to prevent it.
 */
export async function commitFix(
  bot: BotContext,
  branch: string,
  head: Head,
  assertCurrent: () => Promise<void>,
): Promise<string | undefined> {
  const { pull, options } = bot;
  const { client } = pull;
  const { owner, repo } = client.repository;
  const [headline, ...rest] = options.commitMessage.split(/\r?\n/);
  const body = rest.join('\n').trim();
  const input = {
    branch: { repositoryNameWithOwner: `${owner}/${repo}`, branchName: branch },
    expectedHeadOid: head.sha,
    message: { headline, ...(body !== '' && { body }) },
    fileChanges: {
      additions: Array.from(changedFiles(head.plan), ([path, { after }]) => ({
        path,
        contents: Buffer.from(after).toString('base64'),
      })),
    },
  };
  const create = async (): Promise<string> =>
    (await client.graphql<CreatedCommit>(CREATE_COMMIT, { input })).createCommitOnBranch.commit.oid;
  const fixIn = async (now: PullState): Promise<string | undefined> =>
    (await isFixOf(bot, now.head, head)) ? now.head : undefined;
  try {
    return await writeOnce(create, async () => fixIn(await pull.state()), assertCurrent);
  } catch (error) {
    if (!isRequestError(error, 'stale')) throw error;
    // An earlier try may be what moved the branch, and a pull request is slow to name its new head.
    return fixIn(
      await poll(
        () => pull.state(),
        (now) => now.head !== head.sha,
      ),
    );
  }
}

/**
 * Whether the commit `sha` is a child of the head that holds the fix and nothing else. The trees
 * are compared, since anyone can copy a commit's message or author.
 */
export async function isFixOf(bot: BotContext, sha: string, head: Head): Promise<boolean> {
  if (sha === head.sha || head.plan.changes.length === 0) return false;
  const { client } = bot.pull;
  const { data } = await client.rest.git.getCommit({ ...client.repository, commit_sha: sha });
  if (data.parents.length !== 1 || data.parents[0]?.sha !== head.sha) return false;
  const changes = changedFiles(head.plan);
  const { tree } = await bot.readCommit(sha);
  return (
    tree.size === head.tree.size &&
    [...tree].every(([path, { kind, id }]) => {
      const old = head.tree.get(path);
      const change = changes.get(path);
      if (kind !== old?.kind) return false;
      return change ? isBlob(Buffer.from(change.after), id) : kind === 'folder' || id === old.id;
    })
  );
}

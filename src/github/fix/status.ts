import type { Client } from '../client/client';
import { writeOnce } from '../client/retry';

/** No workflow starts for a commit that `GITHUB_TOKEN` made, so the check would stay pending. */
export async function setSuccessStatus(client: Client, sha: string, name: string): Promise<void> {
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

/** False if the request fails, because setting a status twice does less harm than not at all. */
export async function hasSuccessStatus(
  client: Client,
  sha: string,
  name: string,
): Promise<boolean> {
  const commit = { ...client.repository, ref: sha, per_page: 100 };
  const answer = await client.rest.repos.listCommitStatusesForRef(commit).catch(() => undefined);
  return answer?.data.find(({ context }) => context === name)?.state === 'success';
}

import type { Client } from './client/client';
import { isRequestError } from './client/request-error';

/** The pull request as it is now. An event tells how it was, and a rerun repeats the event. */
export interface PullState {
  readonly open: boolean;
  readonly head: string;
  readonly branch: string;
  readonly fromFork: boolean;
  readonly labels: readonly string[];
}

/** GitHub ignores case in the names of labels and repositories. */
export function sameName(a: string | undefined, b: string | undefined): boolean {
  return a !== undefined && a.toLowerCase() === b?.toLowerCase();
}

export function hasLabel({ labels }: PullState, label: string | undefined): boolean {
  return labels.some((name) => sameName(name, label));
}

/** A fork that has been deleted is `null`. The `fork` flag won't do: the base may be a fork too. */
export function isFork(
  source: { readonly full_name: string } | null,
  { owner, repo }: Client['repository'],
): boolean {
  return !sameName(source?.full_name, `${owner}/${repo}`);
}

export class PullRequest {
  readonly client: Client;
  /** The parameters that name this pull request, and the issue that it also is. */
  readonly asPull: Client['repository'] & { readonly pull_number: number };
  readonly asIssue: Client['repository'] & { readonly issue_number: number };

  constructor(client: Client, number: number) {
    this.client = client;
    this.asPull = { ...client.repository, pull_number: number };
    this.asIssue = { ...client.repository, issue_number: number };
  }

  async state(): Promise<PullState> {
    const { data } = await this.client.rest.pulls.get(this.asPull);
    return {
      open: data.state === 'open',
      head: data.head.sha,
      branch: data.head.ref,
      fromFork: isFork(data.head.repo, this.client.repository),
      labels: data.labels.map(({ name }) => name),
    };
  }

  /** Each touched file's patch. GitHub gives none for a large file, nor past 3,000 files. */
  async patches(): Promise<Map<string, string>> {
    const { paginate, rest } = this.client;
    const files = await paginate(rest.pulls.listFiles, { ...this.asPull, per_page: 100 });
    return new Map(files.map(({ filename, patch }) => [filename, patch ?? '']));
  }

  /** People with the triage role can add labels, but can't push. */
  async mayPush(username: string): Promise<boolean> {
    const { repository, rest } = this.client;
    const answer = await unlessMissing(
      rest.repos.getCollaboratorPermissionLevel({ ...repository, username }),
    );
    return ['admin', 'maintain', 'write'].includes(answer?.data.permission ?? 'none');
  }

  async removeLabel(name: string): Promise<void> {
    await unlessMissing(this.client.rest.issues.removeLabel({ ...this.asIssue, name }));
  }
}

export async function unlessMissing<T>(request: Promise<T>): Promise<T | undefined> {
  try {
    return await request;
  } catch (error) {
    if (isRequestError(error, 'missing')) return undefined;
    throw error;
  }
}

export const CLOSED = 'the pull request is closed';
export const MOVED = 'the branch has moved to a newer commit';

/** Why a run that planned on one of `heads` may not write, if it may not. */
export function whyOutdated(state: PullState, ...heads: readonly string[]): string | undefined {
  if (!state.open) return CLOSED;
  return heads.includes(state.head) ? undefined : MOVED;
}

import { context } from '@actions/github';
import { defaults } from '@actions/github/lib/utils';
import { type Client, connect } from '../github/client/client';
import { isFork } from '../github/pull-request';
import type { PullEvent } from '../github/context';

interface PullPayload {
  readonly action?: string;
  readonly label?: { readonly name: string };
  readonly sender?: { readonly login: string; readonly type?: string };
  readonly pull_request?: {
    readonly number: number;
    readonly user?: { readonly login: string } | null;
    readonly labels?: readonly { readonly name: string }[];
    readonly comments?: number;
    readonly head?: { readonly sha: string; readonly repo: { readonly full_name: string } | null };
  };
}

export function eventName(): string {
  return context.eventName;
}

/** From the repository's root. The runner gives `owner/repo/path@ref`. */
export function workflowFile(): string | undefined {
  return /\.github\/workflows\/[^/@]+(?=@)/.exec(process.env.GITHUB_WORKFLOW_REF ?? '')?.[0];
}

/** The pull request's head, or on other events the commit that the run is for. */
export function headOfEvent(): string {
  return (context.payload as PullPayload).pull_request?.head?.sha ?? context.sha;
}

/** The pull request that started the run, if one did. */
export function readPullEvent(): PullEvent | undefined {
  const { action, label, sender, pull_request: pull } = context.payload as PullPayload;
  if (!['pull_request', 'pull_request_target'].includes(eventName()) || !pull?.head)
    return undefined;
  return {
    number: pull.number,
    head: pull.head.sha,
    merge: context.sha,
    action,
    sender: sender?.login ?? context.actor,
    senderIsApp: sender?.type === 'Bot' || (sender?.login ?? context.actor).endsWith('[bot]'),
    author: pull.user?.login,
    labels: pull.labels?.map(({ name }) => name) ?? [],
    // Some events leave the number out.
    mayHaveComments: pull.comments !== 0,
    addedLabel: action === 'labeled' ? label?.name : undefined,
    fromFork: isFork(pull.head.repo, context.repo),
    rerun: context.runAttempt > 1,
  };
}

export function connectToGitHub(token: string): Client {
  const apiUrl = context.apiUrl.replace(/\/$/, '');
  return connect({
    ...context.repo,
    token,
    apiUrl,
    // `context.graphqlUrl` falls back to github.com, which must not get an Enterprise host's token.
    graphqlUrl: process.env.GITHUB_GRAPHQL_URL ?? `${apiUrl.replace(/\/v3$/, '')}/graphql`,
    // Unlike Node's own, this `fetch` honours a runner's proxy settings.
    fetch: defaults.request?.fetch as typeof fetch,
  });
}

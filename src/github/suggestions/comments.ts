import { code, paragraphs } from '../../report/markdown-text';
import { marker, sameBody } from './marker';
import { type PullRequest, unlessMissing } from '../pull-request';
import { writeOnce } from '../client/retry';
import { retiredBody, type Suggestion } from './suggestions';

export interface Posted {
  readonly id: number;
  readonly body: string;
}

/** Its lines are 0 once a push has outdated it. */
export interface PostedSuggestion extends Posted, Suggestion {
  readonly replied: boolean;
}

interface Authored {
  readonly body?: string;
  readonly user: { readonly login: string } | null;
}

export function isSameSuggestion(posted: PostedSuggestion, wanted: Suggestion): boolean {
  return (
    posted.path === wanted.path &&
    posted.firstLine === wanted.firstLine &&
    posted.lastLine === wanted.lastLine &&
    sameBody(posted.body, wanted.body)
  );
}

/** Our own comments on one pull request, about the workspace at `root`. */
export class Comments {
  private readonly pull: PullRequest;
  private readonly root: string;
  private readonly assertCurrent: () => Promise<void>;
  private login: string | undefined;

  /** `assertCurrent` runs before a second try at posting, and throws to prevent it. */
  constructor(pull: PullRequest, root: string, assertCurrent: () => Promise<void>) {
    this.pull = pull;
    this.root = root;
    this.assertCurrent = assertCurrent;
  }

  async suggestions(): Promise<PostedSuggestion[]> {
    const { paginate, rest } = this.pull.client;
    const all = await paginate(rest.pulls.listReviewComments, {
      ...this.pull.asPull,
      per_page: 100,
    });
    const replied = new Set(all.map((comment) => comment.in_reply_to_id));
    const own = await this.own(all, marker('suggestion', this.root));
    return own.map(({ id, body, path, line, start_line }) => ({
      id,
      body,
      path,
      firstLine: start_line ?? line ?? 0,
      lastLine: line ?? 0,
      replied: replied.has(id),
    }));
  }

  async driftComments(): Promise<Posted[]> {
    const { paginate, rest } = this.pull.client;
    const all = await paginate(rest.issues.listComments, { ...this.pull.asIssue, per_page: 100 });
    const own = await this.own(all, marker('note', this.root));
    return own.map(({ id, body = '' }) => ({ id, body }));
  }

  async postReview(head: string, suggestions: readonly Suggestion[]): Promise<void> {
    const review = {
      ...this.pull.asPull,
      commit_id: head,
      event: 'COMMENT' as const,
      // A review can't be deleted, so its body says nothing that could stop being true.
      body: paragraphs(
        marker('review', this.root),
        `From the lifecycle check of ${code(head.slice(0, 7))}.`,
      ),
      comments: suggestions.map(({ path, firstLine, lastLine, body }) => ({
        path,
        body,
        line: lastLine,
        side: 'RIGHT',
        ...(firstLine < lastLine && { start_line: firstLine, start_side: 'RIGHT' }),
      })),
    };
    await writeOnce<unknown>(
      () => this.pull.client.rest.pulls.createReview(review),
      async () =>
        (await this.suggestions()).find((posted) =>
          suggestions.some((wanted) => isSameSuggestion(posted, wanted)),
        ),
      this.assertCurrent,
    );
  }

  /** A suggestion that someone has replied to stays, but can no longer be applied. */
  async withdraw({ id, body, replied }: PostedSuggestion): Promise<void> {
    const { repository, rest } = this.pull.client;
    const comment = { ...repository, comment_id: id };
    await unlessMissing<unknown>(
      replied
        ? rest.pulls.updateReviewComment({ ...comment, body: retiredBody(body, this.root) })
        : rest.pulls.deleteReviewComment(comment),
    );
  }

  /** Leaves one drift comment with this body, or none if `body` is undefined. */
  async setDriftComment(posted: readonly Posted[], body: string | undefined): Promise<void> {
    const { repository, rest } = this.pull.client;
    for (const { id } of posted.slice(body === undefined ? 0 : 1)) {
      await unlessMissing(rest.issues.deleteComment({ ...repository, comment_id: id }));
    }
    const [kept] = posted;
    if (body === undefined || sameBody(kept?.body, body)) return;
    const update = kept && rest.issues.updateComment({ ...repository, comment_id: kept.id, body });
    if (update && (await unlessMissing(update))) return;
    await writeOnce<unknown>(
      () => rest.issues.createComment({ ...this.pull.asIssue, body }),
      async () => (await this.driftComments())[0],
      this.assertCurrent,
    );
  }

  /** Anyone can paste a marker, so the author counts too. */
  private async own<T extends Authored>(comments: readonly T[], start: string): Promise<T[]> {
    const marked = comments.filter(({ body }) => body?.startsWith(start));
    if (marked.length === 0) return [];
    // `GET /user` refuses the tokens of Actions and Apps.
    this.login ??= (
      await this.pull.client.graphql<{ viewer: { login: string } }>('query { viewer { login } }')
    ).viewer.login;
    // GraphQL leaves the suffix off a bot's login in some places, and REST never does.
    const logins = [this.login, `${this.login}[bot]`];
    return marked.filter(({ user }) => user !== null && logins.includes(user.login));
  }
}

import { marker, sameBody } from './marker';
import { type PullRequest, unlessMissing } from '../pull-request';
import { writeOnce } from '../client/retry';
import { retiredReviewBody } from './review-body';
import { retiredBody, type Suggestion } from './suggestions';

/** The author of what `GITHUB_TOKEN` posts. */
const ACTIONS_LOGIN = 'github-actions[bot]';

export interface Posted {
  readonly id: number;
  readonly body: string;
}

/** Its lines are 0 once a push has outdated it. */
export interface PostedSuggestion extends Posted, Suggestion {
  readonly replied: boolean;
  /** The id of the review that it came with. */
  readonly review: number | null;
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
  readonly assertCurrent: () => Promise<void>;
  private login: string | undefined;

  /** `assertCurrent` throws if the pull request has moved on, and so may not be written to. */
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
    return own.map(({ id, body, path, line, start_line, pull_request_review_id: review }) => ({
      id,
      review,
      body,
      path,
      firstLine: start_line ?? line ?? 0,
      lastLine: line ?? 0,
      replied: replied.has(id),
    }));
  }

  /** Our reviews that still ask for their suggestions to be applied. */
  async reviews(): Promise<Posted[]> {
    const { paginate, rest } = this.pull.client;
    const all = await unlessMissing(
      paginate(rest.pulls.listReviews, { ...this.pull.asPull, per_page: 100 }),
    );
    return this.own(all ?? [], marker('review', this.root));
  }

  private async driftComments(): Promise<Posted[]> {
    const { paginate, rest } = this.pull.client;
    const all = await paginate(rest.issues.listComments, { ...this.pull.asIssue, per_page: 100 });
    const own = await this.own(all, marker('note', this.root));
    return own.map(({ id, body = '' }) => ({ id, body }));
  }

  async postReview(head: string, body: string, suggestions: readonly Suggestion[]): Promise<void> {
    const review = {
      ...this.pull.asPull,
      commit_id: head,
      event: 'COMMENT' as const,
      body,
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

  async retireReview({ id }: Posted): Promise<void> {
    const review = { ...this.pull.asPull, review_id: id, body: retiredReviewBody(this.root) };
    await this.pull.client.rest.pulls.updateReview(review);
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

  /** Leaves one drift comment, with the body that `bodyFor` makes of the present one, or none. */
  async setDriftComment(
    bodyFor: (posted: string | undefined) => string | undefined,
  ): Promise<void> {
    const { repository, rest } = this.pull.client;
    const posted = await this.driftComments();
    const [kept] = posted;
    const body = bodyFor(kept?.body);
    if (posted.length <= 1 && sameBody(kept?.body, body ?? '')) return;

    await this.assertCurrent();
    for (const { id } of posted.slice(body === undefined ? 0 : 1)) {
      await unlessMissing(rest.issues.deleteComment({ ...repository, comment_id: id }));
    }
    if (body === undefined || sameBody(kept?.body, body)) return;
    const update = kept && rest.issues.updateComment({ ...repository, comment_id: kept.id, body });
    if (update && (await unlessMissing(update))) return;
    await writeOnce<unknown>(
      () => rest.issues.createComment({ ...this.pull.asIssue, body }),
      async () => (await this.driftComments())[0],
      this.assertCurrent,
    );
  }

  /** Anyone can paste a marker, so the author counts too: this token, or the workflow's own. */
  private async own<T extends Authored>(comments: readonly T[], start: string): Promise<T[]> {
    const marked = comments.filter(({ body }) => body?.startsWith(start));
    if (marked.every(({ user }) => user?.login === ACTIONS_LOGIN)) return marked;
    // `GET /user` refuses the tokens of Actions and Apps.
    this.login ??= (
      await this.pull.client.graphql<{ viewer: { login: string } }>('query { viewer { login } }')
    ).viewer.login;
    // GraphQL leaves the suffix off a bot's login in some places, and REST never does.
    const logins = [ACTIONS_LOGIN, this.login, `${this.login}[bot]`];
    return marked.filter(({ user }) => user !== null && logins.includes(user.login));
  }
}

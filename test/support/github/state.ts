import { diffLines } from 'diff';
import type { Origin } from './origin';
import { applySuggestions, type Draft, suggestedLines } from './suggestions';

export const REPOSITORY_NAME = 'acme/shop';
const BOT = 'github-actions[bot]';
export const TOKEN = 'stand-in-token-0123456789';

export type Scope = 'contents' | 'pull-requests' | 'statuses';

export interface Comment {
  id: number;
  body: string;
  user: { login: string };
}

export interface ReviewComment extends Comment, Draft {
  original_commit_id: string;
  pull_request_review_id: number;
  in_reply_to_id?: number;
}

/** An answer other than success. */
export class Refusal extends Error {
  constructor(
    readonly status: number,
    message: string,
    readonly errors?: string[],
  ) {
    super(message);
  }
}

/** All that the stand-in knows of pull request 1. Tests set it up and read it directly. */
export class State {
  open = true;
  locked = false;
  author = 'maintainer';
  /** Whose token it is. */
  login = BOT;
  /** A rule of a ruleset that refuses every commit to the branch. */
  rule: string | undefined;
  /** The head's repository, or `null` for a deleted fork. */
  source: string | null = REPOSITORY_NAME;
  labels: string[] = [];
  roles: Record<string, string> = { maintainer: 'write', triager: 'read' };
  token: Partial<Record<Scope, 'read' | 'write'>> = {
    contents: 'write',
    'pull-requests': 'write',
    statuses: 'write',
  };
  /** Files too large for GitHub to give a patch. */
  withoutPatch: string[] = [];
  maxTreeEntries = 100_000;
  reviews: (Comment & { state: string })[] = [];
  reviewComments: ReviewComment[] = [];
  comments: Comment[] = [];
  statuses: { sha: string; context: string; state: string }[] = [];
  private lastId = 0;

  constructor(readonly origin: Origin) {}

  allows(scope: Scope, level: 'read' | 'write') {
    return this.token[scope] === 'write' || this.token[scope] === level;
  }

  newComment(login: string, body: string): Comment {
    return { id: ++this.lastId, body, user: { login } };
  }

  pullRequest() {
    return {
      number: 1,
      state: this.open ? 'open' : 'closed',
      user: { login: this.author },
      comments: this.comments.length,
      labels: this.labels.map((name) => ({ name })),
      head: {
        sha: this.origin.head,
        ref: 'feature',
        repo: this.source === null ? null : { full_name: this.source },
      },
      base: { sha: this.origin.base, ref: 'main', repo: { full_name: REPOSITORY_NAME } },
    };
  }

  /** Review comments follow their lines through pushes, and lose them when those change. */
  currentReviewComments() {
    return this.reviewComments.map((comment) => {
      const first = comment.start_line ?? comment.line;
      const shift = this.shiftOf(comment, first);
      const moved = (line?: number | null) => (shift === undefined || !line ? null : line + shift);
      return { ...comment, line: moved(comment.line), start_line: moved(comment.start_line) };
    });
  }

  suggestions() {
    return this.currentReviewComments().filter(({ body }) => suggestedLines(body));
  }

  /** A person commits every suggestion. */
  applySuggestions() {
    const drafts = this.suggestions() as Draft[];
    const patches = this.origin.patches();
    const files = [...new Set(drafts.map(({ path }) => path))].map((path) => {
      const own = drafts.filter((draft) => draft.path === path);
      if (own.some((draft, i) => i > 0 && draft.line > own[i - 1]!.line)) {
        throw new Error('A batch lands on shifted lines unless it was posted from the bottom up.');
      }
      return [path, applySuggestions(this.origin.text(path), patches.get(path)!, own)];
    });
    this.origin.push('feature', Object.fromEntries(files));
  }

  private shiftOf({ path, line, original_commit_id: commit }: ReviewComment, first: number) {
    if (commit === this.origin.head) return 0;
    let [old, now] = [1, 1];
    for (const part of diffLines(this.origin.text(path, commit), this.origin.text(path))) {
      const kept = !part.added && !part.removed;
      if (kept && old <= first && line < old + part.count) return now - old;
      if (!part.added) old += part.count;
      if (!part.removed) now += part.count;
    }
    return undefined;
  }
}

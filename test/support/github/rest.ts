import { type Comment, Refusal, type Scope, type State } from './state';
import { type Draft, MAX_BODY_LENGTH, whyMisplaced } from './suggestions';

export interface Call {
  params: string[];
  query: URLSearchParams;
  body: {
    body: string;
    commit_id?: string;
    event?: string;
    comments?: Draft[];
    context: string;
    state: string;
  };
}

/** A list is paged by the server, and `undefined` is 204. */
type Route = [route: string, scope: Scope | undefined, answer: (call: Call) => unknown];

export function restRoutes(state: State): Route[] {
  const { origin } = state;
  const pulls = 'pull-requests';
  return [
    ['GET /pulls/1', pulls, () => state.pullRequest()],
    ['GET /pulls/1/files', pulls, () => listFiles(state)],
    ['GET /pulls/1/comments', pulls, () => state.currentReviewComments()],
    ['POST /pulls/1/reviews', pulls, ({ body }) => createReview(state, body)],
    ['GET /pulls/1/reviews', pulls, () => state.reviews],
    ['PUT /pulls/1/reviews/*', pulls, (call) => edit(state.reviews, call)],
    ['PATCH /pulls/comments/*', pulls, (call) => edit(state.reviewComments, call)],
    ['DELETE /pulls/comments/*', pulls, (call) => remove(state.reviewComments, call)],
    ['GET /issues/1/comments', pulls, () => state.comments],
    ['POST /issues/1/comments', pulls, (call) => createComment(state, call)],
    ['PATCH /issues/comments/*', pulls, (call) => edit(state.comments, call)],
    ['DELETE /issues/comments/*', pulls, (call) => remove(state.comments, call)],
    ['DELETE /issues/1/labels/*', pulls, ({ params }) => removeLabel(state, params[0]!)],
    [
      'GET /collaborators/*/permission',
      undefined,
      ({ params: [login] }) => ({
        permission: login!.endsWith('[bot]') ? 'none' : found(state.roles[login!]),
      }),
    ],
    ['GET /git/trees/*', 'contents', (call) => getTree(state, call)],
    [
      'GET /git/blobs/*',
      'contents',
      ({ params }) => ({
        encoding: 'base64',
        content: origin.blobs(params)[0]!.toString('base64'),
      }),
    ],
    [
      'GET /git/commits/*',
      'contents',
      ({ params }) => ({
        parents: origin
          .git('rev-parse', `${params[0]}^@`)
          .split('\n')
          .map((sha) => ({ sha })),
      }),
    ],
    [
      'GET /commits/*/statuses',
      'statuses',
      ({ params }) => state.statuses.filter(({ sha }) => sha === params[0]).reverse(),
    ],
    [
      'POST /statuses/*',
      'statuses',
      ({ params, body }) => {
        state.statuses.push({ sha: params[0]!, context: body.context, state: body.state });
        return state.statuses.at(-1);
      },
    ],
  ];
}

function found<T>(value: T | undefined): T {
  if (value === undefined) throw new Refusal(404, 'Not Found');
  return value;
}

function invalid(reason: string) {
  return new Refusal(422, 'Unprocessable Entity', [reason]);
}

function checked(body: string | undefined) {
  if (!body || body.length > MAX_BODY_LENGTH) throw invalid('Body is missing or too long');
  return body;
}

function listFiles({ origin, withoutPatch }: State) {
  return [...origin.patches()].slice(0, 3000).map(([filename, patch]) => ({
    filename,
    ...(patch && !withoutPatch.includes(filename) && { patch }),
  }));
}

function createReview(state: State, { commit_id, event, body, comments = [] }: Call['body']) {
  refuseIfLocked(state);
  // GitHub takes a review of any of the pull request's commits, not only of its head.
  const commits = state.origin.git('rev-list', `${state.origin.base}..${state.origin.head}`);
  if (!commit_id || !commits.includes(commit_id)) throw invalid('commit_id is not in the branch');
  if (comments.length > 30) throw new Refusal(403, 'You have exceeded a secondary rate limit.');
  const patches = state.origin.patches();
  for (const path of state.withoutPatch) patches.delete(path);
  const reason = comments
    .map((draft) => whyMisplaced(draft, patches.get(draft.path)))
    .find(Boolean);
  if (reason) throw invalid(reason);

  const review = {
    ...state.newComment(state.login, checked(body)),
    commit_id,
    state: event ?? 'PENDING',
  };
  state.reviews.push(review);
  for (const draft of comments) {
    const comment = state.newComment(state.login, draft.body);
    state.reviewComments.push({
      ...draft,
      ...comment,
      original_commit_id: commit_id,
      pull_request_review_id: review.id,
    });
  }
  return review;
}

function refuseIfLocked({ locked }: State) {
  if (locked) throw new Refusal(403, 'Unable to create comment because issue is locked.');
}

function createComment(state: State, { body }: Call) {
  refuseIfLocked(state);
  state.comments.push(state.newComment(state.login, checked(body.body)));
  return state.comments.at(-1);
}

// A writing token may edit and delete anyone's comment, so these ask for no author.
function edit(comments: Comment[], { params, body }: Call) {
  const comment = found(comments.find(({ id }) => id === Number(params[0])));
  return Object.assign(comment, { body: checked(body.body) });
}

function remove(comments: Comment[], { params }: Call) {
  const comment = found(comments.find(({ id }) => id === Number(params[0])));
  comments.splice(comments.indexOf(comment), 1);
}

function removeLabel(state: State, name: string) {
  found(state.labels.find((label) => label === name));
  state.labels = state.labels.filter((label) => label !== name);
  return state.pullRequest().labels;
}

function getTree({ origin, maxTreeEntries }: State, { params, query }: Call) {
  const depth = query.has('recursive') ? ['-r', '-t'] : [];
  const tree = origin.entries(params[0]!, ...depth);
  return { tree: tree.slice(0, maxTreeEntries), truncated: tree.length > maxTreeEntries };
}

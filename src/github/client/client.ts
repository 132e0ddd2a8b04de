import { Octokit } from '@octokit/rest';
import {
  type Answer,
  requestErrorOf,
  messageOf,
  RequestError,
  type Permission,
} from './request-error';
import { withRetries } from './retry';

/** GitHub gives up on a request after ten seconds. The rest is for a large body's transfer. */
const TIMEOUT_MS = 15_000;

export interface Connection {
  readonly token: string;
  readonly apiUrl: string;
  readonly graphqlUrl: string;
  readonly owner: string;
  readonly repo: string;
  readonly fetch: typeof fetch;
}

/** One repository's API. Every request that fails throws a `RequestError`. */
export interface Client {
  readonly repository: { readonly owner: string; readonly repo: string };
  readonly rest: Octokit['rest'];
  readonly paginate: Octokit['paginate'];
  graphql<T>(query: string, variables?: Readonly<Record<string, unknown>>): Promise<T>;
}

interface Request {
  readonly method: string;
  readonly url: string;
  readonly query?: unknown;
}

interface Response {
  readonly status: number;
  readonly headers: Answer['headers'];
  readonly data: unknown;
}

interface ErrorBody {
  readonly message?: string;
  readonly errors?: readonly (string | { readonly type?: string; readonly message?: string })[];
}

export function connect({ token, apiUrl, graphqlUrl, owner, repo, fetch }: Connection): Client {
  const silent = (): void => undefined;
  const octokit = new Octokit({
    auth: token,
    baseUrl: apiUrl,
    userAgent: 'nx-lifecycle-action',
    // Octokit would log the server's text unescaped, and the runner obeys commands in the log.
    log: { debug: silent, info: silent, warn: silent, error: silent },
    request: {
      fetch: (url: string, init: RequestInit) =>
        fetch(url, { ...init, signal: AbortSignal.timeout(TIMEOUT_MS) }),
    },
  });

  octokit.hook.wrap('request', (send, request) => {
    const fail = (answer: Answer): never => {
      // Without a token, GitHub answers 404 for a private repository and 401 for a write.
      if (token === '' && [401, 403, 404].includes(answer.status ?? 0)) {
        throw new RequestError('forbidden', 'the `token` input is empty');
      }
      const message = token === '' ? answer.message : answer.message.replaceAll(token, '***');
      throw requestErrorOf({ ...answer, message }, permissionFor(request));
    };
    const sendChecked = async (): Promise<Awaited<ReturnType<typeof send>>> => {
      const response = await Promise.resolve(send(request)).catch((error: unknown) =>
        fail(answerOfError(error)),
      );
      const fault = errorIn(response);
      return fault ? fail(fault) : response;
    };
    // Repeating a request that creates something could post it twice, so `writeOnce` retries those.
    const creates = request.method === 'POST' && !isQuery(request);
    return creates ? sendChecked() : withRetries(sendChecked);
  });

  return {
    repository: { owner, repo },
    rest: octokit.rest,
    paginate: octokit.paginate,
    // `octokit.graphql` would derive its address from the REST one.
    async graphql<T>(query: string, variables = {}): Promise<T> {
      const response = await octokit.request(`POST ${graphqlUrl}`, { query, variables });
      return (response.data as { data: T }).data;
    },
  };
}

function isQuery({ query }: Request): boolean {
  return typeof query === 'string' && query.startsWith('query');
}

function permissionFor(request: Request): Permission {
  if (request.url.includes('/statuses')) return { scope: 'statuses', level: 'write' };
  // GitHub tells a person's role only to a token that may push.
  if (request.url.includes('{repo}/collaborators/')) return { scope: 'contents', level: 'write' };
  if (request.url.includes('{repo}/git/') || isQuery(request))
    return { scope: 'contents', level: 'read' };
  return { scope: request.query === undefined ? 'pull-requests' : 'contents', level: 'write' };
}

function answerOfError(error: unknown): Answer {
  const { response } = error as { response?: Response };
  return response ? answerOf(response) : { message: messageOf(error), headers: {} };
}

function answerOf({ status, headers, data }: Response): Answer {
  const { message, errors } = (data ?? {}) as ErrorBody;
  const [first] = errors ?? [];
  const detail = typeof first === 'string' ? { message: first } : first;
  const text = [message, detail?.message].filter(Boolean).join(': ');
  // A ruleset's refusal has several lines.
  return { status, headers, type: detail?.type, message: text.replace(/\s+/g, ' ').trim() };
}

/** A failure can come with status 200: GraphQL's errors, and a body that was cut short. */
function errorIn(response: Response): Answer | undefined {
  const { status, data } = response;
  if (status !== 204 && typeof data === 'string') return { message: 'no JSON came', headers: {} };
  return (data as ErrorBody | undefined)?.errors ? answerOf(response) : undefined;
}

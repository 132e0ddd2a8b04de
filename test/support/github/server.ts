import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { answerGraphql } from './graphql';
import { restRoutes } from './rest';
import { Refusal, REPOSITORY_NAME, State, TOKEN } from './state';

interface Answer {
  status: number;
  headers?: Record<string, string>;
  body?: unknown;
}

/** Something that goes wrong with the requests whose name matches `on`. */
export interface Fault {
  on: RegExp;
  /** By default, the first only. */
  times?: number;
  /** Happens in the moment before the request arrives. */
  first?: () => void;
  /** Given in place of the true answer. */
  answer?: Answer | 'silence' | 'half a body';
  /** Whether the request takes effect all the same. */
  takesEffect?: boolean;
}

const servers: Server[] = [];

afterEach(() => {
  for (const server of servers.splice(0)) server.close().closeAllConnections();
});

/** A stand-in for GitHub on the loopback address, which refuses what GitHub refuses. */
export class GitHub extends State {
  /** Each request's name: `GET /pulls/1`, `query` or `mutation`. */
  requests: string[] = [];
  faults: Fault[] = [];
  private address: Promise<string> | undefined;

  get writes() {
    return this.requests.filter((name) => !/^(GET|query)/.test(name));
  }

  /** The two addresses can't be derived from one another, as on some Enterprise hosts. */
  async urls() {
    const address = await (this.address ??= this.listen());
    return { GITHUB_API_URL: `${address}/api/v3`, GITHUB_GRAPHQL_URL: `${address}/graph` };
  }

  private async listen() {
    const server = createServer((request, response) => void this.serve(request, response));
    servers.push(server);
    await once(server.listen(0, '127.0.0.1'), 'listening');
    return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  }

  private async serve(request: IncomingMessage, response: ServerResponse) {
    const url = new URL(request.url!, `http://${request.headers.host}`);
    const body = (await text(request)) || '{}';
    const name =
      url.pathname === '/graph'
        ? /^\w+/.exec(JSON.parse(body).query)![0]
        : `${request.method} ${url.pathname.replace(`/api/v3/repos/${REPOSITORY_NAME}`, '')}`;
    this.requests.push(name);

    const fault = this.faults.find(({ on, times = 1 }) => times > 0 && on.test(name));
    if (fault) fault.times = (fault.times ?? 1) - 1;
    fault?.first?.();
    const truly = () => this.answer(name, url, body, request.headers.authorization).catch(refused);
    if (fault?.takesEffect) await truly();
    const answer = fault?.answer ?? (await truly());
    if (answer === 'silence') return;

    const type = { 'content-type': 'application/json; charset=utf-8' };
    if (answer === 'half a body')
      response.writeHead(200, type).write('[', () => response.destroy());
    else if (answer.body === undefined) response.writeHead(answer.status, answer.headers).end();
    else
      response
        .writeHead(answer.status, { ...type, ...answer.headers })
        .end(JSON.stringify(answer.body));
  }

  private async answer(name: string, url: URL, json: string, credentials = ''): Promise<Answer> {
    // Without a token, a private repository does not exist.
    if (credentials === '') throw new Refusal(404, 'Not Found');
    if (!credentials.endsWith(` ${TOKEN}`)) throw new Refusal(401, 'Bad credentials');
    const body = JSON.parse(json);
    if (url.pathname === '/graph') return { status: 200, body: await answerGraphql(this, body) };

    for (const [route, scope, answer] of restRoutes(this)) {
      const match = new RegExp(`^${route.replace('*', '([^/]+)')}$`).exec(name);
      if (!match) continue;
      if (scope && !this.allows(scope, name.startsWith('GET') ? 'read' : 'write')) {
        throw new Refusal(403, 'Resource not accessible by integration');
      }
      const params = match.slice(1).map(decodeURIComponent);
      const result = answer({ params, query: url.searchParams, body });
      if (Array.isArray(result)) return page(result, url);
      return { status: result === undefined ? 204 : 200, body: result };
    }
    throw new Refusal(404, 'Not Found');
  }
}

function refused(error: Error): Answer {
  // Any other error is git's, for an object that it lacks.
  const { status = 404, errors } = error as Partial<Refusal>;
  return { status, body: { message: error.message, errors } };
}

function page(items: unknown[], url: URL): Answer {
  const size = Math.min(Number(url.searchParams.get('per_page') ?? 30), 100);
  const number = Number(url.searchParams.get('page') ?? 1);
  url.searchParams.set('page', String(number + 1));
  const headers = number * size < items.length ? { link: `<${url}>; rel="next"` } : undefined;
  return { status: 200, headers, body: items.slice((number - 1) * size, number * size) };
}

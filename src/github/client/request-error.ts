/** `uncertain` means that no answer came, so a write may or may not have taken effect. */
export type RequestErrorKind =
  'forbidden' | 'limited' | 'missing' | 'rejected' | 'stale' | 'uncertain';

/** An entry of a workflow's `permissions`. */
export interface Permission {
  readonly scope: 'contents' | 'pull-requests' | 'statuses';
  readonly level: 'read' | 'write';
}

/** A request that failed. The message names the cause in words that finish "Could not …: ". */
export class RequestError extends Error {
  readonly kind: RequestErrorKind;
  /** How long a rate limit lasts, where GitHub says so. */
  readonly waitSeconds: number | undefined;
  /** What the token lacks, where that is the cause. */
  readonly permission: Permission | undefined;

  constructor(
    kind: RequestErrorKind,
    message: string,
    details: { waitSeconds?: number; permission?: Permission } = {},
  ) {
    super(message);
    this.kind = kind;
    this.waitSeconds = details.waitSeconds;
    this.permission = details.permission;
  }
}

export function isRequestError(
  error: unknown,
  ...kinds: readonly RequestErrorKind[]
): error is RequestError {
  return error instanceof RequestError && kinds.includes(error.kind);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** What came back, if anything did. GraphQL reports its errors with status 200 and a `type`. */
export interface Answer {
  readonly status?: number;
  readonly type?: string;
  readonly message: string;
  readonly headers: Readonly<Record<string, string | number | undefined>>;
}

/** `permission` is the one that the request needs. */
export function requestErrorOf(answer: Answer, permission: Permission): RequestError {
  const { status, type, message } = answer;
  if (status === undefined)
    return new RequestError('uncertain', `GitHub did not answer (${message})`);
  if (status >= 500) return new RequestError('uncertain', `GitHub answered ${status}`);
  if (isRateLimit(answer)) {
    const cause = "GitHub's rate limit was reached, so try again later";
    return new RequestError('limited', cause, { waitSeconds: secondsToWait(answer) });
  }
  if (status === 401)
    return new RequestError('forbidden', 'GitHub does not accept the token (401)');
  if (lacksPermission(answer)) {
    const cause = `the token needs \`${permission.scope}: ${permission.level}\` in the workflow's \`permissions\``;
    return new RequestError('forbidden', `${cause} (${type ?? status}: ${message})`, {
      permission,
    });
  }
  if (type === 'STALE_DATA')
    return new RequestError('stale', 'the branch has moved to a newer commit');
  if (
    type === 'INTERNAL' ||
    type === 'SERVICE_UNAVAILABLE' ||
    /^Something went wrong/.test(message)
  ) {
    return new RequestError('uncertain', 'GitHub had an error');
  }
  const kind = status === 404 ? 'missing' : status === 403 ? 'forbidden' : 'rejected';
  return new RequestError(kind, `GitHub refused the request (${type ?? status}: ${message})`);
}

/** A lock, a ruleset and an archived repository give 403 too. Only GitHub's text tells them apart. */
function lacksPermission({ type, message }: Answer): boolean {
  return type === 'INSUFFICIENT_SCOPES' || /not accessible by|must have push access/i.test(message);
}

function isRateLimit({ status, type, message, headers }: Answer): boolean {
  if (status === 429 || type?.startsWith('RATE_LIMIT')) return true;
  if (/rate limit|abuse detection|submitted too quickly/i.test(message)) return true;
  return status === 403 && ('retry-after' in headers || headers['x-ratelimit-remaining'] === '0');
}

function secondsToWait({ headers }: Answer): number | undefined {
  if ('retry-after' in headers) return Number(headers['retry-after']);
  if (headers['x-ratelimit-remaining'] !== '0') return undefined;
  return Number(headers['x-ratelimit-reset']) - Date.now() / 1000 + 1;
}

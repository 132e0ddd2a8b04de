/** `uncertain` means that no answer came, so a write may or may not have taken effect. */
export type FailureKind = 'forbidden' | 'limited' | 'missing' | 'rejected' | 'stale' | 'uncertain';

/** A request that failed. The message names the cause in words that finish "Could not …: ". */
export class Failure extends Error {
  readonly kind: FailureKind;
  /** How long a rate limit lasts, where GitHub says so. */
  readonly waitSeconds: number | undefined;

  constructor(kind: FailureKind, message: string, waitSeconds?: number) {
    super(message);
    this.kind = kind;
    this.waitSeconds = waitSeconds;
  }
}

export function failedAs(error: unknown, ...kinds: readonly FailureKind[]): error is Failure {
  return error instanceof Failure && kinds.includes(error.kind);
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

/** `permission` is the one that the request needs, as a workflow spells it. */
export function failureOf(answer: Answer, permission: string): Failure {
  const { status, type, message } = answer;
  if (status === undefined) return new Failure('uncertain', `GitHub did not answer (${message})`);
  if (status >= 500) return new Failure('uncertain', `GitHub answered ${status}`);
  if (isRateLimit(answer)) {
    const cause = "GitHub's rate limit was reached, so try again later";
    return new Failure('limited', cause, secondsToWait(answer));
  }
  if (status === 401) return new Failure('forbidden', 'GitHub does not accept the token (401)');
  if (status === 403 || type === 'FORBIDDEN' || type === 'INSUFFICIENT_SCOPES') {
    const cause = `the token needs \`${permission}\` in the workflow's \`permissions\``;
    return new Failure('forbidden', `${cause} (${type ?? status}: ${message})`);
  }
  if (type === 'STALE_DATA') return new Failure('stale', 'the branch has moved to a newer commit');
  if (
    type === 'INTERNAL' ||
    type === 'SERVICE_UNAVAILABLE' ||
    /^Something went wrong/.test(message)
  ) {
    return new Failure('uncertain', 'GitHub had an error');
  }
  const kind = status === 404 ? 'missing' : 'rejected';
  return new Failure(kind, `GitHub refused the request (${type ?? status}: ${message})`);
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

import { setTimeout as sleep } from 'node:timers/promises';
import { isRequestError } from './request-error';

const PAUSE_MS = 1000;
const MAX_TRIES = 3;
const MAX_POLLS = 5;

/** A runner is paid by the minute, so a longer rate limit ends in a warning. */
const MAX_WAIT_SECONDS = 30;

/** How long to wait before another try, if one may succeed. */
function pauseAfter(error: unknown): number | undefined {
  if (isRequestError(error, 'uncertain')) return PAUSE_MS;
  const wait = isRequestError(error, 'limited') ? error.waitSeconds : undefined;
  return wait !== undefined && wait <= MAX_WAIT_SECONDS ? Math.max(wait, 0) * 1000 : undefined;
}

/** For a request that does no harm when it takes effect twice. */
export async function withRetries<T>(send: () => Promise<T>): Promise<T> {
  for (let tries = 1; ; tries++) {
    try {
      return await send();
    } catch (error) {
      const pause = pauseAfter(error);
      if (pause === undefined || tries === MAX_TRIES) throw error;
      await sleep(pause);
    }
  }
}

/**
 * A write can answer 502 after it took effect, so it is sent again only once `find` has looked for
 * its result and found none. `assertCurrent` throws if the write is no longer wanted by then.
 */
export async function writeOnce<T>(
  write: () => Promise<T>,
  find: () => Promise<T | undefined>,
  assertCurrent?: () => Promise<void>,
): Promise<T> {
  for (let tries = 1; ; tries++) {
    try {
      return await write();
    } catch (error) {
      const pause = pauseAfter(error);
      const uncertain = isRequestError(error, 'uncertain');
      if (pause === undefined || (!uncertain && tries >= MAX_TRIES)) throw error;
      await sleep(pause);
      const found = uncertain ? await find() : undefined;
      if (found !== undefined) return found;
      if (uncertain && tries > 1) throw error;
      await assertCurrent?.();
    }
  }
}

/** Asks until the answer is `settled`, for a few seconds at most, and gives the last one. */
export async function poll<T>(ask: () => Promise<T>, settled: (answer: T) => boolean): Promise<T> {
  for (let tries = 1; ; tries++) {
    const answer = await ask();
    if (settled(answer) || tries === MAX_POLLS) return answer;
    await sleep(PAUSE_MS);
  }
}

import { setTimeout as sleep } from 'node:timers/promises';
import { failedAs } from './failure';

const PAUSE_MS = 1000;
const MAX_TRIES = 3;

/** A runner is paid by the minute, so a longer rate limit ends in a warning. */
const MAX_WAIT_SECONDS = 30;

/**
 * Sends again after a short rate limit, which means that nothing took effect. After an uncertain
 * failure it does so only where the request is `repeatable`.
 */
export async function withRetries<T>(send: () => Promise<T>, repeatable: boolean): Promise<T> {
  for (let tries = 1; tries < MAX_TRIES; tries++) {
    try {
      return await send();
    } catch (error) {
      const wait = failedAs(error, 'limited') ? error.waitSeconds : undefined;
      if (wait !== undefined && wait <= MAX_WAIT_SECONDS) await sleep(Math.max(wait, 0) * 1000);
      else if (repeatable && failedAs(error, 'uncertain')) await sleep(PAUSE_MS);
      else throw error;
    }
  }
  return send();
}

/**
 * A write can answer 502 after it took effect, so it is sent again only once `find` has looked for
 * its result and found none.
 */
export async function writeOnce<T>(
  write: () => Promise<T>,
  find: () => Promise<T | undefined>,
): Promise<T> {
  for (let tries = 1; ; tries++) {
    try {
      return await write();
    } catch (error) {
      if (!failedAs(error, 'uncertain', 'stale')) throw error;
      await sleep(PAUSE_MS);
      const found = await find();
      if (found !== undefined) return found;
      if (tries === 2 || error.kind === 'stale') throw error;
    }
  }
}

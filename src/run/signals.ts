const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

let deferring = false;

/**
 * Lets the synchronous code that follows finish before Ctrl-C or `kill` ends the process. Node
 * stops at once on a signal that has no listener, but calls a listener only from its event loop.
 */
export function deferSignals(): void {
  if (deferring) return;
  deferring = true;
  for (const signal of SIGNALS) process.on(signal, raiseAgain);
  // The second turn of the loop comes after a signal that is pending has been delivered.
  setImmediate(() => setImmediate(stopDeferring));
}

function stopDeferring(): void {
  deferring = false;
  for (const signal of SIGNALS) process.off(signal, raiseAgain);
}

function raiseAgain(signal: NodeJS.Signals): void {
  stopDeferring();
  // Where Nx has a listener of its own, that one has had the signal too.
  if (process.listenerCount(signal) === 0) process.kill(process.pid, signal);
}

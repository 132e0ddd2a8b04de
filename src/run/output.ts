import { fstatSync, writeSync } from 'node:fs';

// The first use of `process.stdout` loads Node's streams and sockets, which is a seventh of a small
// check. So it is used only for a terminal, and where a plain write fails.

const DESCRIPTORS = { stdout: 1, stderr: 2 } as const;

export type Output = keyof typeof DESCRIPTORS;

export function writeOutput(output: Output, text: string): void {
  let bytes = Buffer.from(text);
  try {
    if (!mayBeTerminal(output)) {
      while (bytes.length > 0) bytes = bytes.subarray(writeSync(DESCRIPTORS[output], bytes));
      return;
    }
  } catch {
    // The pipe is closed, or it is full and does not block. The stream handles both.
  }
  // A reader such as `head` may close the pipe early, which is no fault.
  process[output].on('error', () => undefined).write(bytes);
}

export function takesColour(output: Output): boolean {
  const { NO_COLOR, TERM } = process.env;
  return !NO_COLOR && TERM !== 'dumb' && mayBeTerminal(output) && process[output].isTTY;
}

function mayBeTerminal(output: Output): boolean {
  return fstatSync(DESCRIPTORS[output]).isCharacterDevice();
}

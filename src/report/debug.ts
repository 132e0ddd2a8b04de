import { escapeForLog } from './escape';

/** Prints to stderr what a bug report needs, if `NX_LIFECYCLE_DEBUG=1` asks for it. */
export function printDebug(text: string): void {
  if (process.env['NX_LIFECYCLE_DEBUG'] !== '1') return;
  process.stderr.write(`${text.trimEnd().split(/\r?\n/).map(escapeForLog).join('\n')}\n`);
}

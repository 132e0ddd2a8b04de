/** Lock files run to many megabytes, so they are searched as bytes and never parsed whole. */

/** What a lock file is asked for: the `nx` that one package depends on. */
export interface Dependent {
  /** The package's folder, from that of the lock file. */
  readonly path: string;
  readonly name: string | undefined;
  /** As its `package.json` has it, and as a catalog resolves it. */
  readonly ranges: readonly string[];
}

/** Gives `undefined` where the lock file doesn't tell. */
export type LockReader = (bytes: Buffer, dependent: Dependent) => string | undefined;

/** A real lock file has a handful of entries for `nx`. */
const MAX_MATCHES = 100;
const MAX_ENTRY_BYTES = 16 * 1024;

/** The text that follows each occurrence of `needle`, as far as one entry can reach. */
export function* textsAfter(bytes: Buffer, needle: string): Generator<string> {
  let at = 0;
  for (let count = 0; count < MAX_MATCHES; count++) {
    at = bytes.indexOf(needle, at);
    if (at < 0) return;
    at += Buffer.byteLength(needle);
    yield bytes.toString('utf8', at, at + MAX_ENTRY_BYTES);
  }
}

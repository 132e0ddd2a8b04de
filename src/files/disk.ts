import {
  closeSync,
  constants,
  existsSync,
  fstatSync,
  openSync,
  readdirSync,
  readSync,
  realpathSync,
} from 'node:fs';
import { dirname, isAbsolute, join, parse, relative, sep } from 'node:path';
import { getSystemErrorMap } from 'node:util';
import { type Entry, type Files, MAX_FILE_BYTES } from './files';
import { leadsUp } from './folder';

const USUAL_FILE_BYTES = 128 * 1024;

/** Network file systems may give a file in chunks, but a read of less than this has reached the end. */
const SMALLEST_CHUNK = 2048;

/** The top of the git checkout that holds `folder`, or else of its file system. */
export function repositoryTop(folder: string): string {
  for (let at = folder; at !== dirname(at); at = dirname(at)) {
    if (existsSync(join(at, '.git'))) return at;
  }
  return parse(folder).root;
}

/** `path` as `Files` spells it, or `undefined` where it is not under `top`. */
export function pathWithin(top: string, path: string): string | undefined {
  const within = relative(top, path);
  const slashed = within.split(sep).join('/');
  return isAbsolute(within) || leadsUp(slashed) ? undefined : slashed;
}

/** The system's reason alone, without the absolute path that Node's message holds. */
export function reasonOf(error: unknown): string {
  const { errno, message } = error as NodeJS.ErrnoException;
  return getSystemErrorMap().get(errno ?? 0)?.[1] ?? message;
}

function unlessMissing<T>(access: () => T): T | undefined {
  try {
    return access();
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'ENOENT' || code === 'ENOTDIR') return undefined;
    throw new Error(reasonOf(error), { cause: error });
  }
}

/** Reads on from `start` until the buffer is full or the file ends. Gives the length reached. */
function fill(buffer: Buffer, file: number, start: number): number {
  let length = start;
  while (length < buffer.length) {
    const count = readSync(file, buffer, length, buffer.length - length, null);
    length += count;
    if (count < SMALLEST_CHUNK) break;
  }
  return length;
}

/** The files under the folder `top`. */
export function diskFiles(top: string): Files {
  const realTop = realpathSync.native(top);
  const prefix = realTop.endsWith(sep) ? realTop : realTop + sep;
  // Nearly every file fits in here, which saves asking for its size.
  const shared = Buffer.allocUnsafe(USUAL_FILE_BYTES);

  function readBounded(path: string, limit: number): Buffer {
    // Without O_NONBLOCK, opening a named pipe would wait for ever.
    const file = openSync(prefix + path, constants.O_RDONLY | constants.O_NONBLOCK);
    try {
      const length = fill(shared, file, 0);
      if (length < shared.length) return Buffer.from(shared.subarray(0, length));
      const whole = Buffer.allocUnsafe(Math.min(Math.max(fstatSync(file).size, length), limit + 1));
      return whole.subarray(0, fill(whole, file, shared.copy(whole)));
    } finally {
      closeSync(file);
    }
  }

  return {
    list: (folder) =>
      (unlessMissing(() => readdirSync(prefix + folder, { withFileTypes: true })) ?? []).map(
        (entry): Entry => ({
          name: entry.name,
          kind: entry.isDirectory() ? 'folder' : entry.isSymbolicLink() ? 'link' : 'file',
        }),
      ),
    realPath(path) {
      const real = unlessMissing(() => realpathSync.native(prefix + path));
      return real === undefined ? path : pathWithin(realTop, real);
    },
    read: (path, limit = MAX_FILE_BYTES) => unlessMissing(() => readBounded(path, limit)),
  };
}

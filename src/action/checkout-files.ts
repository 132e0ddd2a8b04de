import { posix } from 'node:path';
import type { Entry, Files } from '../files/files';
import { parentOf } from '../files/folder';
import { isBlob } from '../github/head/blobs';
import type { IndexEntry } from './git';

export const NOT_CHECKED_OUT =
  'the sparse checkout leaves it out. Add it to `sparse-checkout`, or drop that input';

/**
 * Also lists the files that a sparse checkout has skipped, and fails to read them. So the check is
 * an error exactly when it needs one.
 */
export function withSkippedFiles(files: Files, skipped: ReadonlySet<string>): Files {
  const listings = new Map<string, Map<string, Entry>>();
  for (const file of skipped) {
    for (let path = file; path !== ''; path = parentOf(path)) {
      const name = posix.basename(path);
      const listing = listings.get(parentOf(path)) ?? new Map<string, Entry>();
      if (listing.has(name)) break;
      listings.set(
        parentOf(path),
        listing.set(name, { name, kind: path === file ? 'file' : 'folder' }),
      );
    }
  }
  return {
    ...files,
    list(folder) {
      const entries = new Map(listings.get(folder));
      for (const entry of files.list(folder)) entries.set(entry.name, entry);
      return [...entries.values()];
    },
    read(path, limit) {
      const bytes = files.read(path, limit);
      if (bytes === undefined && skipped.has(path)) throw new Error(NOT_CHECKED_OUT);
      return bytes;
    },
  };
}

/** Undoes the CRLF that `autocrlf` gave a file, so that a patch fits the repository's own text. */
export function withCommittedLineEnds(
  files: Files,
  entryOf: (path: string) => IndexEntry | undefined,
): Files {
  return {
    ...files,
    read(path, limit) {
      const bytes = files.read(path, limit);
      const id = bytes?.includes('\r\n') ? entryOf(path)?.id : undefined;
      if (bytes === undefined || id === undefined) return bytes;
      const withLf = Buffer.from(bytes.toString('latin1').replaceAll('\r\n', '\n'), 'latin1');
      return isBlob(withLf, id) ? withLf : bytes;
    },
  };
}

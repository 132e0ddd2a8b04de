import { posix } from 'node:path';
import { type Entry, type Files, MAX_FILE_BYTES } from '../../files/files';
import { joinPath } from '../../files/folder';
import type { Tree } from './tree';

/** As on Linux. */
const MAX_LINKS = 40;
const MAX_LINK_LENGTH = 4096;

/** A blob's bytes, or `undefined` where they have not been fetched yet. */
export type BlobReader = (id: string, path: string, limit: number) => Buffer | undefined;

/** A commit's files as a checkout would show them. A submodule is an empty folder. */
export function commitFiles(tree: Tree, readBlob: BlobReader): Files {
  const listings = listFolders(tree);

  function realPath(path: string): string | undefined {
    const names = path.split('/');
    let real = '';
    let links = 0;
    for (let name = names.shift(); name !== undefined; name = names.shift()) {
      if (name === '..' && real === '') return undefined;
      const next = joinPath(real, name);
      const entry = tree.get(next);
      if (entry === undefined && next !== '') return path;
      if (entry?.kind !== 'link') {
        real = next;
        continue;
      }
      if (++links > MAX_LINKS) throw new Error('too many symbolic links encountered');
      const target = read(next, 'link')?.toString();
      if (target === undefined) return path;
      if (posix.isAbsolute(target)) return undefined;
      names.unshift(...target.slice(0, MAX_LINK_LENGTH).split('/'));
    }
    return real;
  }

  function read(path: string, kind: 'file' | 'link', limit = MAX_FILE_BYTES): Buffer | undefined {
    const entry = tree.get(path);
    if (entry?.kind === 'folder') throw new Error('illegal operation on a directory');
    if (entry?.kind !== kind) return undefined;
    // The reader refuses such a file by its length, so its content is never fetched.
    if (entry.size > limit) return Buffer.alloc(limit + 1);
    return readBlob(entry.id, path, limit);
  }

  return {
    list(folder) {
      const real = listings.has(folder) ? folder : realPath(folder);
      return real === undefined ? [] : (listings.get(real) ?? []);
    },
    realPath,
    read: (path, limit) => read(path, 'file', limit),
  };
}

function listFolders(tree: Tree): Map<string, Entry[]> {
  const listings = new Map<string, Entry[]>();
  for (const [path, { kind }] of tree) {
    const slash = path.lastIndexOf('/');
    const folder = path.slice(0, Math.max(slash, 0));
    const entries = listings.get(folder) ?? [];
    entries.push({ name: path.slice(slash + 1), kind: kind === 'submodule' ? 'folder' : kind });
    listings.set(folder, entries);
  }
  return listings;
}

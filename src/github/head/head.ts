import { posix } from 'node:path';
import type { Files } from '../../files/files';
import type { FileChange, Plan } from '../../plan/plan';
import type { Client } from '../client/client';
import { fetchBlobs, isBlob } from './blobs';
import { commitFiles } from './commit-files';
import { fetchTree, type Tree } from './tree';

/** Reading a workspace takes a few rounds. Only a long chain of `extends` or symlinks takes more. */
const MAX_ROUNDS = 50;

/** A commit that is read as data, through the API. */
export interface Commit {
  readonly sha: string;
  readonly tree: Tree;
  /** Gives what `reader` makes of the commit's files. It may be called several times. */
  read<T>(reader: (files: Files) => T): Promise<T>;
}

/** The pull request's head, and the plan that was made on it. */
export interface Head extends Commit {
  readonly plan: Plan;
}

/** The runner's copy of the repository. What a commit shares with it is not fetched. */
export interface LocalCopy {
  readonly files: Files;
  readonly tree: () => Tree;
}

/** The files that a plan changes, by their path from the repository's root. */
export function changedFiles({ root, changes }: Plan): Map<string, FileChange> {
  return new Map(changes.map((change) => [posix.join(root, change.path), change]));
}

export async function readCommit(client: Client, sha: string, local: LocalCopy): Promise<Commit> {
  const tree = await fetchTree(client, sha, local.tree);
  const blobs = new Map<string, Buffer>();

  // A reader is synchronous, and what it reads depends on what it has read. So it runs again with
  // the blobs that it missed, and only a result that missed none counts.
  async function read<T>(reader: (files: Files) => T): Promise<T> {
    for (let round = 0; round < MAX_ROUNDS; round++) {
      const missing = new Set<string>();
      const files = commitFiles(tree, (id, path, limit) => {
        const bytes = blobs.get(id) ?? checkedOut(local.files, path, id, limit);
        if (bytes) blobs.set(id, bytes);
        else missing.add(id);
        return bytes;
      });
      const result = reader(files);
      if (missing.size === 0) return result;
      for (const [id, bytes] of await fetchBlobs(client, [...missing])) blobs.set(id, bytes);
    }
    throw new Error(`it has a chain of more than ${MAX_ROUNDS} symlinks or \`extends\``);
  }

  return { sha, tree, read };
}

function checkedOut(checkout: Files, path: string, id: string, limit: number): Buffer | undefined {
  try {
    const bytes = checkout.realPath(path) === path ? checkout.read(path, limit) : undefined;
    return bytes && isBlob(bytes, id) ? bytes : undefined;
  } catch {
    return undefined;
  }
}

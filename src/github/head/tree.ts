import { childPath } from '../../files/folder';
import type { Client } from '../client/client';

export interface TreeEntry {
  readonly kind: 'file' | 'folder' | 'link' | 'submodule';
  readonly id: string;
  readonly size: number;
}

/** Everything in a commit, by its path from the repository's root. */
export type Tree = ReadonlyMap<string, TreeEntry>;

/** `GITHUB_TOKEN` has 1,000 requests an hour, for all of a repository's workflows. */
const MAX_REQUESTS = 200;

const KINDS: Readonly<Record<string, TreeEntry['kind']>> = {
  '040000': 'folder',
  '120000': 'link',
  '160000': 'submodule',
};

export async function fetchTree(client: Client, commit: string): Promise<Tree> {
  const tree = new Map<string, TreeEntry>();
  let requests = 0;

  async function list(id: string, deep: boolean): Promise<Map<string, TreeEntry> | undefined> {
    if (++requests > MAX_REQUESTS) return undefined;
    const depth = deep ? { recursive: '1' } : {};
    const { data } = await client.rest.git.getTree({
      ...client.repository,
      tree_sha: id,
      ...depth,
    });
    if (data.truncated) return undefined;
    return new Map(
      data.tree.map(({ path, mode, sha, size = 0 }) => [
        path,
        { kind: KINDS[mode] ?? 'file', id: sha, size },
      ]),
    );
  }

  // A listing past 100,000 entries is truncated. Its folders are then listed one by one.
  async function add(folder: string, id: string): Promise<void> {
    const deep = await list(id, true);
    const entries = deep ?? (await list(id, false));
    if (!entries) throw new Error("its tree is too large, and GitHub's listing is truncated");
    for (const [name, entry] of entries) {
      tree.set(childPath(folder, name), entry);
      if (!deep && entry.kind === 'folder') await add(childPath(folder, name), entry.id);
    }
  }

  await add('', commit);
  return tree;
}

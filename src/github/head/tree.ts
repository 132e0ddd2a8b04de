import { childPath, parentOf } from '../../files/folder';
import type { Client } from '../client/client';
import { queryObjects } from './objects';

export interface TreeEntry {
  readonly kind: 'file' | 'folder' | 'link' | 'submodule';
  readonly id: string;
  readonly size: number;
}

/** Everything in a commit, by its path from the repository's root. */
export type Tree = ReadonlyMap<string, TreeEntry>;

/** One folder's own entries, by name. */
type Listing = Map<string, TreeEntry>;

/** `GITHUB_TOKEN` has 1,000 requests an hour, for all of a repository's workflows. */
const MAX_REQUESTS = 200;
/** Up to this many folders take a request each. More are asked for in batches. */
const MAX_SINGLE_FOLDERS = 10;
const BATCH_SIZE = 250;
const TOO_LARGE = "its tree is too large, and GitHub's listing is truncated";

export function kindOfMode(mode: number): TreeEntry['kind'] {
  if (mode === 0o040000) return 'folder';
  if (mode === 0o120000) return 'link';
  return mode === 0o160000 ? 'submodule' : 'file';
}

/**
 * GitHub truncates a tree of more than 100,000 entries. Such a tree is put together level by level,
 * and a folder that `localTree` has with the same id takes no request.
 */
export async function fetchTree(
  client: Client,
  commit: string,
  localTree: () => Tree,
): Promise<Tree> {
  const whole = await requestTree(client, commit, true);
  if (whole) return whole;

  const folders = new Folders(client);
  folders.learn(commit, await requestListing(client, commit));
  folders.learn('HEAD', localTree());
  const tree = new Map<string, TreeEntry>();
  for (let level = [{ path: '', id: commit }]; level.length > 0;) {
    await folders.fetch(level.map(({ id }) => id));
    const entries = level.flatMap((folder) =>
      Array.from(folders.get(folder.id), ([name, entry]) => ({
        path: childPath(folder.path, name),
        entry,
      })),
    );
    for (const { path, entry } of entries) tree.set(path, entry);
    level = entries.flatMap(({ path, entry }) =>
      entry.kind === 'folder' ? { path, id: entry.id } : [],
    );
  }
  return tree;
}

interface TreeObject {
  readonly entries?: readonly { name: string; mode: number; oid: string; size: number }[] | null;
}

/** The listings that are known so far, by their folder's id. */
class Folders {
  private readonly client: Client;
  private readonly listings = new Map<string, Listing>();
  private requests = 0;

  constructor(client: Client) {
    this.client = client;
  }

  get(id: string): Listing {
    return this.listings.get(id) ?? new Map<string, TreeEntry>();
  }

  /** Keeps the listing of the folder `id`, and of each folder below it that `tree` goes into. */
  learn(id: string, tree: Tree): void {
    this.listings.set(id, this.get(id));
    for (const [path, entry] of tree) {
      const parent = tree.get(parentOf(path))?.id ?? id;
      this.listings.set(parent, this.get(parent).set(path.slice(path.lastIndexOf('/') + 1), entry));
    }
  }

  async fetch(ids: readonly string[]): Promise<void> {
    const missing = [...new Set(ids)].filter((id) => !this.listings.has(id));
    for (let start = 0; missing.length - start > MAX_SINGLE_FOLDERS; start += BATCH_SIZE) {
      await this.fetchBatch(missing.slice(start, start + BATCH_SIZE));
    }
    const left = missing.filter((id) => !this.listings.has(id));
    this.spend(left.length);
    for (const id of left) {
      this.learn(
        id,
        (await requestTree(this.client, id, true)) ?? (await requestListing(this.client, id)),
      );
    }
  }

  private async fetchBatch(ids: readonly string[]): Promise<void> {
    this.spend(1);
    const fields = '... on Tree { entries { name mode oid size } }';
    for (const [id, { entries }] of await queryObjects<TreeObject>(this.client, ids, fields)) {
      if (!entries) continue;
      this.learn(
        id,
        new Map(
          entries.map(({ name, mode, oid, size }) => [
            name,
            { kind: kindOfMode(mode), id: oid, size },
          ]),
        ),
      );
    }
  }

  private spend(requests: number): void {
    this.requests += requests;
    if (this.requests > MAX_REQUESTS) throw new Error(TOO_LARGE);
  }
}

async function requestListing(client: Client, id: string): Promise<Tree> {
  const listing = await requestTree(client, id, false);
  if (listing === undefined) throw new Error(TOO_LARGE);
  return listing;
}

/** Gives `undefined` where GitHub has truncated its answer. */
async function requestTree(
  client: Client,
  id: string,
  recursive: boolean,
): Promise<Tree | undefined> {
  const { data } = await client.rest.git.getTree({
    ...client.repository,
    tree_sha: id,
    ...(recursive && { recursive: '1' }),
  });
  if (data.truncated) return undefined;
  return new Map(
    data.tree.map(({ path, mode, sha, size = 0 }) => [
      path,
      { kind: kindOfMode(parseInt(mode, 8)), id: sha, size },
    ]),
  );
}

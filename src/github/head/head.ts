import { posix } from 'node:path';
import type { FileChange, Plan } from '../../plan/plan';
import type { Files } from '../../files/files';
import { blobId, fetchBlobs } from './blobs';
import type { Client } from '../client/client';
import { commitFiles } from './commit-files';
import { fetchTree, type Tree } from './tree';

/** Reading a workspace takes a few rounds. Only a long chain of `extends` or symlinks takes more. */
const MAX_ROUNDS = 50;

export type Planner = (files: Files) => Plan;

/** A commit, and the plan that was made on it. */
export interface Head {
  readonly sha: string;
  readonly tree: Tree;
  readonly plan: Plan;
  /** Plans again as if the plan's changes had been committed. */
  planFixed(): Promise<Plan>;
}

/** The files that a plan changes, by their path from the repository's root. */
export function changedFiles({ root, changes }: Plan): Map<string, FileChange> {
  return new Map(changes.map((change) => [posix.join(root, change.path), change]));
}

/** The tree that committing the plan's changes gives. Its folders keep their old ids. */
export function fixedTree(tree: Tree, plan: Plan): Tree {
  const fixed = new Map(tree);
  for (const [path, { after }] of changedFiles(plan)) {
    const bytes = Buffer.from(after);
    fixed.set(path, { kind: 'file', id: blobId(bytes), size: bytes.length });
  }
  return fixed;
}

/** Reads a commit as data. Where `checkout` has a file with the same bytes, it is not fetched. */
export async function readHead(
  client: Client,
  sha: string,
  checkout: Files,
  planner: Planner,
): Promise<Head> {
  const blobs = new Map<string, Buffer>();

  // The planner is synchronous, and what it reads depends on what it has read. So it runs again
  // with the blobs that it missed, and only a plan that missed none counts.
  async function planOn(tree: Tree): Promise<Plan> {
    for (let round = 0; round < MAX_ROUNDS; round++) {
      const missing = new Set<string>();
      const files = commitFiles(tree, (id, path, limit) => {
        const bytes = blobs.get(id) ?? checkedOut(checkout, path, id, limit);
        if (bytes) blobs.set(id, bytes);
        else missing.add(id);
        return bytes;
      });
      const plan = planner(files);
      if (missing.size === 0) return plan;
      for (const [id, bytes] of await fetchBlobs(client, [...missing])) blobs.set(id, bytes);
    }
    throw new Error(`it has a chain of more than ${MAX_ROUNDS} symlinks or \`extends\``);
  }

  const tree = await fetchTree(client, sha);
  const plan = await planOn(tree);
  return {
    sha,
    tree,
    plan,
    planFixed() {
      const texts = plan.changes.map(({ after }) => Buffer.from(after));
      for (const bytes of texts) blobs.set(blobId(bytes), bytes);
      return planOn(fixedTree(tree, plan));
    },
  };
}

function checkedOut(checkout: Files, path: string, id: string, limit: number): Buffer | undefined {
  try {
    const bytes = checkout.realPath(path) === path ? checkout.read(path, limit) : undefined;
    // Git on Windows checks files out with CRLF.
    const withLf = bytes && Buffer.from(bytes.toString().replaceAll('\r\n', '\n'));
    return [bytes, withLf].find((candidate) => candidate && blobId(candidate) === id);
  } catch {
    return undefined;
  }
}

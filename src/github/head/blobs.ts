import { createHash } from 'node:crypto';
import type { Client } from '../client/client';
import { queryObjects } from './objects';

/** Up to this many blobs take a request each. More are asked for in batches. */
const MAX_SINGLE_BLOBS = 10;
const BATCH_SIZE = 100;
/** A repository's workflows share 1,000 requests an hour. */
const MAX_BLOB_REQUESTS = 200;

/** Whether git gives these bytes this id. Its length tells which hash the repository uses. */
export function isBlob(bytes: Buffer, id: string): boolean {
  const hash = createHash(id.length === 64 ? 'sha256' : 'sha1');
  return hash.update(`blob ${bytes.length}\0`).update(bytes).digest('hex') === id;
}

/** Each blob's exact bytes, by id. */
export async function fetchBlobs(
  client: Client,
  ids: readonly string[],
): Promise<Map<string, Buffer>> {
  const blobs = new Map<string, Buffer>();
  for (let start = 0; ids.length - start > MAX_SINGLE_BLOBS; start += BATCH_SIZE) {
    const batch = ids.slice(start, start + BATCH_SIZE);
    const texts = await queryObjects<{ text?: string | null }>(
      client,
      batch,
      '... on Blob { text }',
    );
    for (const [id, { text }] of texts) {
      const bytes = Buffer.from(text ?? '');
      if (isBlob(bytes, id)) blobs.set(id, bytes);
    }
  }
  // GraphQL gives text, which it may have cut or re-encoded. Such a blob is still missing here.
  const missing = ids.filter((id) => !blobs.has(id));
  if (missing.length > MAX_BLOB_REQUESTS) {
    throw new Error(
      `GitHub did not send ${missing.length} files in batches, which are too many to ask for one by one`,
    );
  }
  for (const id of missing) {
    const { data } = await client.rest.git.getBlob({ ...client.repository, file_sha: id });
    const bytes = Buffer.from(data.content, 'base64');
    if (!isBlob(bytes, id)) throw new Error(`GitHub sent other bytes than those of blob ${id}`);
    blobs.set(id, bytes);
  }
  return blobs;
}

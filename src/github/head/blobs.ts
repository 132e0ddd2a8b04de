import { createHash } from 'node:crypto';
import type { Client } from '../client/client';
import { isRequestError } from '../client/request-error';

/** Up to this many blobs take a request each. More are asked for in batches. */
const MAX_SINGLE_BLOBS = 10;
const BATCH_SIZE = 100;
/** A repository's workflows share 1,000 requests an hour. */
const MAX_BLOB_REQUESTS = 200;

export function blobId(bytes: Buffer): string {
  return createHash('sha1').update(`blob ${bytes.length}\0`).update(bytes).digest('hex');
}

/** Each blob's exact bytes, by id. */
export async function fetchBlobs(
  client: Client,
  ids: readonly string[],
): Promise<Map<string, Buffer>> {
  const blobs = new Map<string, Buffer>();
  for (let start = 0; ids.length - start > MAX_SINGLE_BLOBS; start += BATCH_SIZE) {
    const batch = await fetchTexts(client, ids.slice(start, start + BATCH_SIZE));
    for (const bytes of batch) blobs.set(blobId(bytes), bytes);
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
    if (blobId(bytes) !== id) throw new Error(`GitHub sent other bytes than those of blob ${id}`);
    blobs.set(id, bytes);
  }
  return blobs;
}

interface BlobTexts {
  readonly repository: Readonly<Record<string, { readonly text?: string | null } | null>>;
}

async function fetchTexts(client: Client, ids: readonly string[]): Promise<Buffer[]> {
  const fields = ids.map((id, i) => `b${i}: object(oid: "${id}") { ... on Blob { text } }`);
  const query = `query ($owner: String!, $repo: String!) {
    repository(owner: $owner, name: $repo) { ${fields.join('\n')} }
  }`;
  try {
    const { repository } = await client.graphql<BlobTexts>(query, client.repository);
    return Object.values(repository).map((blob) => Buffer.from(blob?.text ?? ''));
  } catch (error) {
    if (isRequestError(error, 'limited', 'forbidden')) throw error;
    return [];
  }
}

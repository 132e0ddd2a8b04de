import type { Client } from '../client/client';
import { isRequestError } from '../client/request-error';

/**
 * Asks for `fields` of many git objects in one request, and gives them by id. A query that GitHub
 * finds too heavy gives none, so that the caller can ask for them one by one.
 */
export async function queryObjects<T>(
  client: Client,
  ids: readonly string[],
  fields: string,
): Promise<Map<string, T>> {
  const objects = ids.map((id, i) => `o${i}: object(oid: "${id}") { ${fields} }`);
  const query = `query ($owner: String!, $repo: String!) {
    repository(owner: $owner, name: $repo) { ${objects.join('\n')} }
  }`;
  try {
    const { repository } = await client.graphql<{ repository: Record<string, T | null> }>(
      query,
      client.repository,
    );
    return new Map(
      ids.flatMap((id, i) => {
        const object = repository[`o${i}`];
        return object ? [[id, object] as const] : [];
      }),
    );
  } catch (error) {
    if (isRequestError(error, 'limited', 'forbidden')) throw error;
    return new Map();
  }
}

import { buildClientSchema, graphql, GraphQLError, type GraphQLSchema } from 'graphql';
import { readJson, REPOSITORY } from '../scratch';
import { REPOSITORY_NAME, type State } from './state';

interface CommitInput {
  branch: { repositoryNameWithOwner: string; branchName: string };
  expectedHeadOid: string;
  message: { headline: string; body?: string };
  fileChanges: { additions: { path: string; contents: string }[] };
}

let schema: GraphQLSchema | undefined;

/** Runs a request against GitHub's published schema, so a misspelt field fails as it would there. */
export async function answerGraphql(state: State, request: { query: string; variables?: object }) {
  schema ??= buildClientSchema(
    readJson(REPOSITORY, 'node_modules/@octokit/graphql-schema/schema.json'),
    { assumeValid: true },
  );
  const { data, errors } = await graphql({
    schema,
    source: request.query,
    variableValues: { ...request.variables },
    rootValue: {
      viewer: { login: state.login },
      repository: () => objectReader(state, request.query),
      createCommitOnBranch: ({ input }: { input: CommitInput }) => createCommit(state, input),
    },
  });
  const typed = errors?.map(({ message, extensions }) => ({ type: extensions.type, message }));
  return { data, errors: typed };
}

function refusal(type: string, message: string) {
  return new GraphQLError(message, { extensions: { type } });
}

function objectReader({ origin }: State, query: string) {
  // One start of git for the whole query keeps the tests quick.
  const ids = query.match(/\b[0-9a-f]{40,64}\b/g) ?? [];
  const blobs = origin.blobs(ids);
  return {
    object: ({ oid }: { oid: string }) => ({
      __typename: query.includes('on Tree') ? 'Tree' : 'Blob',
      text: blobs[ids.indexOf(oid)]!.toString().replace(/^\uFEFF/, ''),
      entries: () =>
        origin.entries(oid).map(({ path, mode, sha, size = 0 }) => ({
          name: path,
          mode: parseInt(mode, 8),
          oid: sha,
          size,
        })),
    }),
  };
}

function createCommit(
  state: State,
  { branch, expectedHeadOid, message, fileChanges }: CommitInput,
) {
  if (!state.allows('contents', 'write') || branch.repositoryNameWithOwner !== REPOSITORY_NAME) {
    throw refusal('FORBIDDEN', 'Resource not accessible by integration');
  }
  if (state.source !== REPOSITORY_NAME || branch.branchName !== 'feature') {
    throw refusal('NOT_FOUND', 'Reference does not exist');
  }
  if (expectedHeadOid !== state.origin.head) {
    throw refusal('STALE_DATA', `Expected branch to point to "${expectedHeadOid}" but it did not.`);
  }
  if (state.rule)
    throw refusal('FORBIDDEN', `Repository rule violations found\n\n${state.rule}\n\n`);
  const files = fileChanges.additions.map(({ path, contents }) => [
    path,
    Buffer.from(contents, 'base64'),
  ]);
  const text = [message.headline, message.body].filter(Boolean).join('\n\n');
  return { commit: { oid: state.origin.push('feature', Object.fromEntries(files), text) } };
}

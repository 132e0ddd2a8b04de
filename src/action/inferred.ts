// Nx's answer as one line of text, so that a job which installs nothing can plan with it. The job
// that made the text ran the pull request's code, so nothing in it is trusted.
import { createHash } from 'node:crypto';
import { posix } from 'node:path';
import { brotliCompressSync, brotliDecompressSync, constants } from 'node:zlib';
import * as v from 'valibot';
import { FINDING_KINDS, type FindingId } from '../plan/finding';
import type { Graph, GraphProject, GraphTarget } from '../workspace/graph';

/** An input is an environment variable, which holds 128 KiB on Linux, its name included. */
export const MAX_LENGTH = 128 * 1024 - 32;
const MAX_UNPACKED_BYTES = 32 * 1024 * 1024;
const MAX_TARGETS = 1_000_000;
const FORMAT = 'nx1';

/** What the second job needs to know from the first. */
export interface Inferred {
  /** The workspace, from the repository's root. */
  readonly root: string;
  /** Once unpacked, it has only what the rules read: no tasks, and no lists but the inferred ones. */
  readonly graph: Graph;
  /** The ids for which the first job fails, and that no fix ends. */
  readonly failed: readonly FindingId[];
  /** Whether it has found that the fix would do harm. */
  readonly refused: boolean;
}

const FAILURES = (Object.keys(FINDING_KINDS) as FindingId[]).filter((id) =>
  ['order', 'warning'].includes(FINDING_KINDS[id]),
);

const Text = v.pipe(v.string(), v.regex(/^\P{Cc}{0,2000}$/u));
const Name = v.pipe(Text, v.notValue('__proto__'));
const Root = v.pipe(
  Text,
  v.check((root) => root === '' || root.split('/').every((part) => !/^\.{0,2}$|\\/.test(part))),
);
const Setting = v.optional(v.union([v.boolean(), Text, v.array(Text)]));
const Entry = v.union([
  Text,
  v.strictObject({
    target: Text,
    projects: Setting,
    dependencies: Setting,
    params: Setting,
    options: Setting,
    inputs: Setting,
    waitFor: Setting,
  }),
]);
const Target = v.strictObject({
  name: Name,
  configurations: v.optional(v.array(Text)),
  inferred: v.optional(v.strictObject({ executor: v.optional(Text), dependsOn: v.array(Entry) })),
});
const Index = v.pipe(v.number(), v.integer(), v.minValue(0));

/** Columns compress better than rows. Most projects have the same targets, so each list is there once. */
const Packed = v.strictObject({
  root: Root,
  failed: v.array(v.picklist(FAILURES)),
  refused: v.boolean(),
  roots: v.array(Root),
  /** Empty for a project that is named after its folder. */
  names: v.array(Name),
  tags: v.array(v.array(Text)),
  targets: v.array(Index),
  targetLists: v.array(v.array(Target)),
});

/** The text may be longer than `MAX_LENGTH`. */
export function packInferred({ graph, ...rest }: Inferred, head: string): string {
  const projects = graph.projects.toSorted((a, b) => (a.root < b.root ? -1 : 1));
  const lists = new Map<string, number>();
  const targets = projects.map((project) => {
    const list = JSON.stringify(project.targets.map(packTarget));
    if (!lists.has(list)) lists.set(list, lists.size);
    return lists.get(list);
  });
  const packed = {
    ...rest,
    roots: projects.map(({ root }) => root),
    names: projects.map(({ name, root }) => (name === posix.basename(root) ? '' : name)),
    tags: projects.map(({ tags }) => tags),
    targets,
    targetLists: [...lists.keys()].map((list) => JSON.parse(list) as unknown),
  };
  const params = { [constants.BROTLI_PARAM_QUALITY]: 10 };
  const body = brotliCompressSync(JSON.stringify(packed), { params }).toString('base64url');
  return [FORMAT, head, checksumOf(head, body), body].join('.');
}

function packTarget({ name, configurations, inferred }: GraphTarget): object {
  return { name, configurations: configurations?.length ? configurations : undefined, inferred };
}

/** Tells damage on the way, such as a cut. It is no signature. */
function checksumOf(head: string, body: string): string {
  return createHash('sha256').update(`${head}.${body}`).digest('hex').slice(0, 16);
}

/** A string says why the text can't be used, and completes "The input `inferred` …". */
export function unpackInferred(text: string, head: string, root: string): Inferred | string {
  if (text.length > MAX_LENGTH) return 'is too large';
  const [format, madeFor = '', checksum, body = '', ...more] = text.split('.');
  if (format !== FORMAT) return 'is not the output of this release of the action';
  if (more.length > 0 || checksum !== checksumOf(madeFor, body)) return 'is cut short or garbled';
  if (madeFor !== head) return 'is for another commit than the one that is checked';

  let value: unknown;
  try {
    const options = { maxOutputLength: MAX_UNPACKED_BYTES };
    value = JSON.parse(brotliDecompressSync(Buffer.from(body, 'base64url'), options).toString());
  } catch (error) {
    return error instanceof RangeError ? 'is too large' : 'is cut short or garbled';
  }
  // Parsing would reorder the keys of an edge, and the fix copies edges as they are.
  const output = v.is(Packed, value) ? value : undefined;
  const projects = output && unpackProjects(output);
  if (output === undefined || projects === undefined)
    return 'holds something other than projects and their edges';
  if (projects.reduce((sum, { targets }) => sum + targets.length, 0) > MAX_TARGETS) {
    return 'is too large';
  }
  if (output.root !== root) return 'is for another workspace';
  return {
    root,
    failed: [...new Set(output.failed)],
    refused: output.refused,
    graph: { projects, tasks: [] },
  };
}

function unpackProjects(packed: v.InferOutput<typeof Packed>): GraphProject[] | undefined {
  const unknown = { dependsOn: [], continuous: false, hashesDirectOutputs: false };
  const lists = packed.targetLists.map((list) => list.map((target) => ({ ...unknown, ...target })));
  const projects = packed.roots.flatMap((root, index) => {
    const [name, tags] = [packed.names[index], packed.tags[index]];
    const targets = lists[packed.targets[index] ?? -1];
    if (name === undefined || tags === undefined || targets === undefined) return [];
    return { name: name || posix.basename(root), root, tags, dependencies: [], targets };
  });
  const isWhole = projects.length === packed.roots.length;
  return isWhole && new Set(packed.roots).size === projects.length ? projects : undefined;
}

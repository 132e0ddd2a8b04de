// Two branches that both wrote the wiring conflict in it. As with a lock file, neither side matters:
// where they are the same once unwired, the wiring is written anew.
import { posix } from 'node:path';
import { catchBadInput } from '../../errors/bad-input';
import type { Files } from '../../files/files';
import { childPath, type Folder } from '../../files/folder';
import { formatReader } from '../../formatting/formatter';
import { rewrite } from '../../jsonc/edit/splice';
import { parseDocument, parseValue } from '../../jsonc/parse/document';
import { decodeText } from '../../jsonc/parse/encoding';
import { type Json, sameValue } from '../../jsonc/value';
import { NX_JSON } from '../../workspace/nx-json';
import { documentsOf, type Workspace } from '../../workspace/workspace';
import type { Finding } from '../finding';
import type { FileChange, Plan } from '../plan';
import { findingOf, withFindings } from '../verdict';
import { commentsIn, type Sides, sidesOf, withBothRecords } from './sides';

const WIRED_FILES = [NX_JSON, 'project.json', 'package.json'];

const MESSAGE =
  'The file has a merge conflict, but its two sides differ only in the wiring. A write by the CLI resolves it.';

interface Conflict extends Sides {
  /** The text with its markers, and the one that stands in for it. */
  readonly text: string;
  readonly side: string;
}

interface Planner {
  readonly unwire: (files: Files) => Workspace;
  readonly plan: (files: Files) => Plan;
}

/** `failed` is the plan that could not read the files. It stands if no conflict can be resolved. */
export function resolveConflicts(
  failed: Plan,
  files: Files,
  folder: Folder,
  planner: Planner,
): Plan {
  const [ours, theirs] = [readSide(files, folder, 'ours'), readSide(files, folder, 'theirs')];
  const { value: own, problems } = catchBadInput(() =>
    [ours, theirs].map((side) => planner.unwire(side.files)),
  );
  if (ours.conflicts.size === 0) return failed;
  // A conflict in the lifecycle is the one to resolve first, and the others may then resolve themselves.
  if (own === undefined) {
    const isInLifecycle = problems.every(
      ({ id, file }) => id === 'invalid-json' && !WIRED_FILES.includes(posix.basename(file)),
    );
    return isInLifecycle
      ? withFindings({ ...failed, findings: [] }, problems.map(findingOf))
      : failed;
  }

  const [ourValues, theirValues] = own.map(valuesByPath);
  const unresolved = [...ours.conflicts].filter(([path, conflict]) => {
    const value = ourValues?.get(path);
    const kept = commentsIn(conflict.ours);
    const losesComment = commentsIn(conflict.theirs).some((comment) => !kept.includes(comment));
    return value === undefined || losesComment || !sameValue(value, theirValues?.get(path));
  });
  if (unresolved.length > 0) {
    const message =
      'The file has a merge conflict in more than the wiring. Resolve it, taking either side of the wiring and its record.';
    const findings = unresolved.map(([file, { line }]) =>
      findingOf({ id: 'invalid-json', file, line, message }),
    );
    return withFindings({ ...failed, findings: [] }, findings);
  }
  const plan = planner.plan(ours.files);
  return plan.status === 'error' ? plan : withResolved(plan, ours.conflicts);
}

/** The files with one side in the place of each conflict. Those are collected as they are read. */
function readSide(
  files: Files,
  folder: Folder,
  which: 'ours' | 'theirs',
): { files: Files; conflicts: Map<string, Conflict> } {
  const conflicts = new Map<string, Conflict>();
  const prefix = childPath(folder.root, '.').slice(0, -1);
  const formatOf = formatReader(folder);
  const read = (path: string, limit?: number): Buffer | undefined => {
    const bytes = files.read(path, limit);
    const isWired = path.startsWith(prefix) && WIRED_FILES.includes(posix.basename(path));
    if (!bytes || !isWired || !bytes.includes('<<<<<<<')) return bytes;
    const { text, encoding } = decodeText(bytes);
    const sides = encoding === 'utf-8' ? sidesOf(text) : undefined;
    const file = path.slice(prefix.length);
    const { value: side } = catchBadInput(() => {
      if (sides === undefined) return undefined;
      const document = parseDocument(file, Buffer.from(sides[which]));
      const other = parseValue(file, which === 'ours' ? sides.theirs : sides.ours);
      return rewrite(document, withBothRecords(document.value, other), formatOf(file)).text;
    });
    if (sides === undefined || side === undefined) return bytes;
    conflicts.set(file, { ...sides, text, side });
    return Buffer.from(side);
  };
  const list = files.list.bind(files);
  return { files: { list, realPath: files.realPath.bind(files), read }, conflicts };
}

function valuesByPath(workspace: Workspace): Map<string, Json> {
  return new Map(documentsOf(workspace).map(({ path, value }) => [path, value]));
}

/** `plan` was made on our side. Its changes have to start from the texts with the markers. */
function withResolved(plan: Plan, conflicts: ReadonlyMap<string, Conflict>): Plan {
  const changes = new Map(plan.changes.map((change) => [change.path, change]));
  const findings: Finding[] = [];
  const resolutions: FileChange[] = [];
  for (const [path, { text: before, side, line }] of conflicts) {
    const changeTo = (after: string): FileChange => {
      const splices = [{ offset: 0, length: before.length, text: after, path: [] }];
      return { path, before, after, splices };
    };
    changes.set(path, changeTo(changes.get(path)?.after ?? side));
    resolutions.push(changeTo(side));
    findings.push(findingOf({ id: 'merge-conflict', file: path, line, message: MESSAGE }));
  }
  const isNxJson = ({ path }: FileChange): number => Number(path === NX_JSON);
  // The lines of other errors in such a file are those of one side, which is in no file.
  const rest = plan.findings.filter(
    ({ file, severity }) => severity !== 'error' || !conflicts.has(file),
  );
  const sorted = [...changes.values()].sort((a, b) => isNxJson(b) - isNxJson(a));
  return withFindings({ ...plan, findings: rest, changes: sorted, resolutions }, findings);
}

export function hasConflicts({ findings }: Plan): boolean {
  return findings.some(({ id }) => id === 'merge-conflict');
}

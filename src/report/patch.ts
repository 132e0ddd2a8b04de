import { formatPatch as formatHunks, structuredPatch, type StructuredPatchHunk } from 'diff';
import { posix } from 'node:path';
import type { FileChange } from '../plan/plan';

/** The search for a shortest diff is quadratic in its length. Past this, the file is replaced. */
const MAX_EDITED_LINES = 4000;

/** A diff that `git apply` takes in the folder that `prefix` starts from. */
export function formatPatch(changes: readonly FileChange[], prefix: string): string {
  return changes.map((change) => formatFile(change, posix.join(prefix, change.path))).join('');
}

function formatFile({ before, after }: FileChange, path: string): string {
  const options = { context: 3, maxEditLength: MAX_EDITED_LINES };
  const shortest = structuredPatch('', '', before, after, undefined, undefined, options);
  return formatHunks({
    isGit: true,
    oldFileName: `a/${path}`,
    newFileName: `b/${path}`,
    oldHeader: undefined,
    newHeader: undefined,
    hunks: shortest?.hunks ?? [replaceWhole(before, after)],
  });
}

function replaceWhole(before: string, after: string): StructuredPatchHunk {
  const removed = signLines('-', before);
  const added = signLines('+', after);
  const ending = (text: string): string[] =>
    text.endsWith('\n') ? [] : ['\\ No newline at end of file'];
  return {
    oldStart: 1,
    oldLines: removed.length,
    newStart: 1,
    newLines: added.length,
    lines: [...removed, ...ending(before), ...added, ...ending(after)],
  };
}

function signLines(sign: string, text: string): string[] {
  const lines = text.replace(/\n$/, '').split('\n');
  return lines.map((line) => sign + line);
}

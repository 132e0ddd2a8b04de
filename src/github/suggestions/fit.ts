import type { FileChange } from '../../plan/plan';
import { groupOverlaps, liesWithin, type LineRange, suggestibleRanges } from './hunks';
import { type LineEdit, lineEdits } from './line-edits';

/**
 * The change as edits that GitHub takes as suggestions, given the file's patch in the pull request.
 * It is all of the change or `undefined`, because part of one would leave the file drifted.
 */
export function fitToPatch(change: FileChange, patch: string): LineEdit[] | undefined {
  // GitHub does not say how a suggestion applies to CRLF.
  if (change.before.includes('\r') || change.after.includes('\r')) return undefined;
  const old = change.before.split('\n');
  const ranges = suggestibleRanges(patch).map(({ start, end }) => ({
    // Also undocumented: a line with a byte-order mark, and a last line with no newline.
    start: Math.max(start, change.before.startsWith('\uFEFF') ? 1 : 0),
    end: Math.min(end, old.length - 1),
  }));

  const anchored: (LineRange & { edit: LineEdit })[] = [];
  for (const edit of lineEdits(change)) {
    const choices = anchorsOf(edit).filter((range) => liesWithin(range, ranges));
    const taken = anchored.at(-1)?.end ?? 0;
    const range = choices.find(({ start }) => start >= taken) ?? choices[0];
    if (range === undefined) return undefined;
    anchored.push({ ...range, edit });
  }

  // Suggestions that overlap can't be applied together.
  return groupOverlaps(anchored).map(({ start, end, members }) => {
    const edits = members.map(({ edit }) => edit);
    const lines = edits.flatMap((edit, i) => [
      ...old.slice(edits[i - 1]?.end ?? start, edit.start),
      ...edit.lines,
    ]);
    return {
      start,
      end,
      lines: [...lines, ...old.slice(edits.at(-1)?.end, end)],
      splices: edits.flatMap(({ splices }) => splices),
    };
  });
}

/** The ranges that a suggestion for this edit could replace, the best first. */
function anchorsOf({ start, end, lines }: LineEdit): LineRange[] {
  // An insertion has to repeat a neighbour. So does one blank line, which would read as a deletion.
  if (start < end && (lines.length !== 1 || lines[0] !== '')) return [{ start, end }];
  return [
    { start: start - 1, end },
    { start, end: end + 1 },
  ];
}

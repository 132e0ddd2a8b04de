/** Lines of a file's new side, counted from 0. `end` is the first that is not among them. */
export interface LineRange {
  readonly start: number;
  readonly end: number;
}

/**
 * The ranges that a suggestion may lie in, given a file's patch from the pull request. A hunk is
 * split at each deleted line, since GitHub can't apply a suggestion that spans one.
 */
export function suggestibleRanges(patch: string): LineRange[] {
  const ranges: LineRange[] = [];
  let start = 0;
  let end = 0;
  const close = (next: number): void => {
    if (end > start) ranges.push({ start, end });
    start = end = next;
  };
  for (const line of patch.split('\n')) {
    const firstLine = /^@@ -[\d,]+ \+(\d+)/.exec(line)?.[1];
    if (firstLine !== undefined) close(Number(firstLine) - 1);
    else if (line.startsWith('-')) close(end);
    else if (line.startsWith('+') || line.startsWith(' ')) end++;
  }
  close(end);
  return ranges;
}

export function liesWithin(range: LineRange, ranges: readonly LineRange[]): boolean {
  return ranges.some(({ start, end }) => start <= range.start && range.end <= end);
}

/** Gathers sorted ranges that share a line, each group with the range that covers it. */
export function groupOverlaps<T extends LineRange>(
  ranges: readonly T[],
): (LineRange & { readonly members: readonly T[] })[] {
  const groups: { start: number; end: number; members: T[] }[] = [];
  for (const range of ranges) {
    const last = groups.at(-1);
    if (last && range.start < last.end) {
      last.end = Math.max(last.end, range.end);
      last.members.push(range);
    } else {
      groups.push({ start: range.start, end: range.end, members: [range] });
    }
  }
  return groups;
}

import type { FileChange } from '../../plan/plan';
import { groupOverlaps, type LineRange } from './hunks';

export type Splice = FileChange['splices'][number];

/** Whole lines that others replace. An insertion has an empty range. */
export interface LineEdit extends LineRange {
  readonly lines: readonly string[];
  readonly splices: readonly Splice[];
}

/** The splices as edits of whole lines, in order and apart, none wider than it has to be. */
export function lineEdits({ before, splices }: FileChange): LineEdit[] {
  const starts = [0, ...Array.from(before.matchAll(/\n/g), ({ index }) => index + 1)];
  let line = 0;
  // The splices are in order, so the search goes on from where it stopped.
  const lineAt = (offset: number): number => {
    while ((starts[line + 1] ?? Infinity) <= offset) line++;
    return line;
  };
  const touched = splices.map((splice) => ({
    start: lineAt(splice.offset),
    end: lineAt(splice.offset + splice.length) + 1,
    splice,
  }));

  return groupOverlaps(touched).map(({ start, end, members }) => {
    const from = starts[start] ?? 0;
    const to = (starts[end] ?? before.length + 1) - 1;
    let text = '';
    let at = from;
    for (const { splice } of members) {
      text += before.slice(at, splice.offset) + splice.text;
      at = splice.offset + splice.length;
    }
    text += before.slice(at, to);
    const edit = { start, end, lines: text.split('\n'), splices: members.map((m) => m.splice) };
    return withoutUnchanged(edit, before.slice(from, to).split('\n'));
  });
}

function withoutUnchanged(edit: LineEdit, old: readonly string[]): LineEdit {
  const { lines } = edit;
  const most = Math.min(old.length, lines.length);
  let leading = 0;
  while (leading < most && old[leading] === lines[leading]) leading++;
  let trailing = 0;
  while (leading + trailing < most && old.at(-1 - trailing) === lines.at(-1 - trailing)) trailing++;
  return {
    ...edit,
    start: edit.start + leading,
    end: edit.end - trailing,
    lines: lines.slice(leading, lines.length - trailing),
  };
}

/** GitHub's rules for review comments and suggestions, written apart from the product's. */

export interface Draft {
  path: string;
  body: string;
  line: number;
  side?: string;
  start_line?: number | null;
  start_side?: string | null;
}

export const MAX_BODY_LENGTH = 65_536;

/** Each hunk's rows: the line's number on the new side, or `deleted`. */
function rowsOf(patch: string) {
  return patch
    .split(/^(?=@@ )/m)
    .filter(Boolean)
    .map((hunk) => {
      const [header = '', ...rows] = hunk.split('\n');
      let line = Number(/\+(\d+)/.exec(header)![1]);
      return rows
        .filter((row) => /^[-+ ]/.test(row))
        .map((row) => (row.startsWith('-') ? 'deleted' : line++));
    });
}

function rowsUnder({ line, start_line }: Draft, patch: string) {
  const first = start_line ?? line;
  const hunk = rowsOf(patch).find((rows) => rows.includes(first) && rows.includes(line));
  return hunk?.slice(hunk.indexOf(first), hunk.indexOf(line) + 1);
}

/** Why GitHub would answer 422 to a review with this comment. */
export function whyMisplaced(draft: Draft, patch: string | undefined) {
  if (patch === undefined) return 'Path could not be resolved';
  if (draft.body.length > MAX_BODY_LENGTH) return 'Body is too long';
  if (draft.side !== 'RIGHT') return 'A suggestion is on the right side';
  if (draft.start_line != null && (draft.start_line >= draft.line || !draft.start_side)) {
    return 'start_line must precede the end line, and needs start_side';
  }
  return rowsUnder(draft, patch) ? undefined : 'Line could not be resolved';
}

/** The lines that a body suggests, read as Markdown reads a fence. */
export function suggestedLines(body: string) {
  const rows = body.split('\n');
  const open = rows.findIndex((row) => /^`{3,}suggestion$/.test(row));
  if (open < 0) return undefined;
  const closing = new RegExp(`^ {0,3}${rows[open]!.replace('suggestion', '')}\`*\\s*$`);
  const close = rows.findIndex((row, i) => i > open && closing.test(row));
  return rows.slice(open + 1, close < 0 ? undefined : close);
}

/** Commits one file's suggestions as a batch. Throws where GitHub can't, or doesn't say how. */
export function applySuggestions(text: string, patch: string, drafts: readonly Draft[]) {
  if (text.includes('\r')) throw new Error('A suggestion is in a CRLF file.');
  const lines = text.split('\n');
  let free = lines.length;
  for (const draft of drafts.toSorted((a, b) => b.line - a.line)) {
    const first = draft.start_line ?? draft.line;
    if (draft.line >= free) throw new Error('Suggestions overlap, or end an unfinished line.');
    if (rowsUnder(draft, patch)!.includes('deleted')) throw new Error('It spans a deleted line.');
    lines.splice(first - 1, draft.line - first + 1, ...suggestedLines(draft.body)!);
    free = first;
  }
  return lines.join('\n');
}

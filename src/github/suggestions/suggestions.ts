import type { Finding } from '../../plan/finding';
import type { FileChange, Plan } from '../../plan/plan';
import { fenced, paragraphs, prose } from '../../report/markdown-text';
import { fitToPatch } from './fit';
import { changedFiles } from '../head/head';
import type { LineEdit, Splice } from './line-edits';
import { marker } from './marker';

/** Reviews with more than about 30 comments run into secondary rate limits. */
const MAX_SUGGESTIONS = 25;
const MAX_BODY_BYTES = 65_536;
const MAX_REASONS = 3;

export interface Suggestion {
  /** From the repository's root. */
  readonly path: string;
  /** Counted from 1, and both included. */
  readonly firstLine: number;
  readonly lastLine: number;
  readonly body: string;
}

/** Suggestions for each file that they can fix whole. `patches` is the pull request's diff. */
export function suggestionsFor(plan: Plan, patches: ReadonlyMap<string, string>): Suggestion[] {
  const suggestions: Suggestion[] = [];
  for (const [path, change] of changedFiles(plan)) {
    const patch = patches.get(path);
    const edits = patch && fitToPatch(change, patch);
    if (!edits || suggestions.length + edits.length > MAX_SUGGESTIONS) continue;
    // In a batch, a suggestion can land on shifted lines if one above it was posted first.
    const forFile = edits.toReversed().map((edit) => ({
      path,
      firstLine: edit.start + 1,
      lastLine: edit.end,
      body: bodyOf(edit, change, plan),
    }));
    if (forFile.every(({ body }) => Buffer.byteLength(body) <= MAX_BODY_BYTES)) {
      suggestions.push(...forFile);
    }
  }
  return suggestions;
}

function bodyOf(edit: LineEdit, change: FileChange, plan: Plan): string {
  const reasons = reasonsFor(edit, change, plan.findings);
  const more = reasons.length - MAX_REASONS;
  return paragraphs(
    marker('suggestion', plan.root),
    `**Lifecycle:** ${reasons.slice(0, MAX_REASONS).map(prose).join(' ')}`,
    more > 0 && `This also fixes ${more} more.`,
    fenced('suggestion', edit.lines.map((line) => `${line}\n`).join('')),
  );
}

/** The messages of the findings whose place in the JSON is nearest to this edit. */
function reasonsFor(edit: LineEdit, change: FileChange, findings: readonly Finding[]): string[] {
  const causes = findings.filter((finding) => {
    if (finding.severity !== 'error' || finding.file !== change.path) return false;
    const nearest = distance(finding, edit.splices);
    return nearest < Infinity && nearest === distance(finding, change.splices);
  });
  if (causes.length === 0) return ['Without this wiring, Nx may run targets out of order.'];
  return [...new Set(causes.map(({ message }) => message))];
}

/** The fewest levels between the finding's value and that of a splice above or below it. */
function distance({ at = [] }: Finding, splices: readonly Splice[]): number {
  return splices
    .filter(({ path }) => at.slice(0, path.length).every((key, i) => key === path[i]))
    .reduce((least, { path }) => Math.min(least, Math.abs(path.length - at.length)), Infinity);
}

/** A suggestion's body once it must not be applied, with its lines kept for the thread's sake. */
export function retiredBody(body: string, root: string): string {
  const content = body.slice(marker('suggestion', root).length).trim();
  return paragraphs(
    marker('retired', root),
    'This no longer holds.',
    content.replace(/^(`{3,})suggestion/m, '$1text'),
  );
}

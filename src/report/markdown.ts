import { posix } from 'node:path';
import type { Finding } from '../plan/finding';
import type { FileChange } from '../plan/plan';
import type { FixCommand } from './fix-command';
import { type FindingGroup, groupFindings } from './groups';
import { code, cutList, fenced, paragraphs, prose } from './markdown-text';
import { formatPatch } from './patch';
import { plural } from './terminal';

/*
 * The sections that the job summary and the pull request's comment share. `root` is the workspace,
 * from the repository's root. Each section keeps to `maxBytes`, but for a line on what it left out.
 */

const MAX_PLACES = 10;

function placeOf({ file, line }: Finding, root: string): string {
  return `${posix.join(root, file)}:${line}`;
}

export function findingsSection(
  findings: readonly Finding[],
  root: string,
  maxBytes: number,
): string {
  const entries = groupFindings(findings).map((group) => groupEntry(group, root));
  return cutList(entries, maxBytes);
}

function groupEntry({ id, severity, message, places }: FindingGroup, root: string): string {
  const count = places.length > 1 ? `, in ${plural(places.length, 'place')}` : '';
  const shown = places.slice(0, MAX_PLACES).map((place) => `  - ${code(placeOf(place, root))}`);
  if (places.length > MAX_PLACES) shown.push(`  - and ${places.length - MAX_PLACES} more`);
  return [`- **${severity}** ${code(id)}${count}: ${prose(message)}`, ...shown].join('\n');
}

export function filesSection(
  changes: readonly FileChange[],
  root: string,
  maxBytes: number,
): string {
  const entries = changes.map(({ path }) => `- ${code(posix.join(root, path))}`);
  return cutList(entries, maxBytes);
}

/** Shows whole files only, so that what is shown still applies. */
export function diffSection(
  changes: readonly FileChange[],
  root: string,
  maxBytes: number,
): string {
  const listBytes = maxBytes / 10;
  const leftOut: FileChange[] = [];
  let room = maxBytes - listBytes;
  let diff = '';
  for (const change of changes) {
    const patch = formatPatch([change], root);
    const size = Buffer.byteLength(fenced('', patch));
    if (size <= room) {
      diff += patch;
      room -= size;
    } else {
      leftOut.push(change);
    }
  }
  return paragraphs(
    diff !== '' && fenced('diff', diff),
    leftOut.length > 0 &&
      `The diff is cut to fit GitHub's limit. Left out: ${plural(leftOut.length, 'file')}.`,
    filesSection(leftOut, root, listBytes),
  );
}

export function commandSection({ line, shell, missingPackage, install }: FixCommand): string {
  return paragraphs(
    fenced(shell, `${line}\n`),
    missingPackage &&
      `It needs ${code(missingPackage)}, which is not a dependency yet: install that first.`,
    install && fenced(shell, `${install.line}\n`),
    install?.note,
  );
}

/** Names the workspace at the end of a sentence, unless it is the repository's root. */
export function inWorkspace(root: string): string {
  return root === '' ? '' : ` in ${code(root)}`;
}

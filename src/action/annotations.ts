import * as core from '@actions/core';
import { posix } from 'node:path';
import type { RunMessage } from '../github/context';
import { type Finding, FINDING_KINDS, type Severity } from '../plan/finding';
import type { Plan } from '../plan/plan';
import { groupFindings } from '../report/groups';
import { escapeForLog } from '../report/escape';

/** A step shows this many of each severity. */
const MAX_ANNOTATIONS = 10;

export function annotate(
  plan: Plan,
  fixCommand: string | undefined,
  messages: readonly RunMessage[],
): void {
  for (const severity of ['error', 'warning', 'notice'] satisfies Severity[]) {
    const own = messages.filter((message) => message.severity === severity);
    for (const message of own) annotateMessage(message);

    const findings = plan.findings.filter((finding) => finding.severity === severity);
    for (const [finding, places] of choose(findings, MAX_ANNOTATIONS - own.length)) {
      const count = places > 1 ? ` One of ${places} places with this cause.` : '';
      const fixable = FINDING_KINDS[finding.id] === 'drift' && plan.changes.length > 0;
      const advice = fixable && fixCommand ? ` Run \`${fixCommand}\` to fix it.` : '';
      core[severity](
        escapeForLog(finding.message + count + advice),
        propertiesOf(finding, plan.root),
      );
    }
  }
}

export function annotateMessage({ severity, message }: RunMessage): void {
  core[severity](escapeForLog(message), { title: 'nx-lifecycle' });
}

/**
 * Picks up to `room` findings, so that every cause has one before any has two. They keep the plan's
 * order, and each comes with the number of places that share its cause.
 */
function choose(findings: readonly Finding[], room: number): [Finding, number][] {
  const groups = groupFindings(findings);
  const chosen = new Map<Finding, number>();
  for (let rank = 0; rank < room; rank++) {
    for (const { places } of groups) {
      const finding = places[rank];
      if (finding && chosen.size < room) chosen.set(finding, places.length);
    }
  }
  return findings.filter((f) => chosen.has(f)).map((f) => [f, chosen.get(f) ?? 1]);
}

function propertiesOf({ id, file, line }: Finding, root: string): core.AnnotationProperties {
  const title = `nx-lifecycle: ${id}`;
  const path = posix.join(root, file);
  // The runner obeys `##[command]` anywhere in a line, and a path has no escape for it.
  return path.includes('##[') ? { title } : { title, file: path, startLine: line };
}

import type { ProblemId } from '../errors/bad-input';
import type { JsonPath } from '../jsonc/value';

export type Severity = 'error' | 'warning' | 'notice' | 'hint';

/** What a finding does to the verdict. Only `verify` finds `order`, and only `audit` a `hint`. */
export type FindingKind = 'drift' | 'input' | 'order' | 'warning' | 'notice' | 'hint';

export const FINDING_KINDS = {
  'missing-default': 'drift',
  'changed-default': 'drift',
  'stale-default': 'drift',
  'missing-stub': 'drift',
  'changed-stub': 'drift',
  'stale-stub': 'drift',
  'missing-edge': 'drift',
  'stale-edge': 'drift',
  'stale-record': 'drift',
  'shadowed-glob': 'drift',
  'inherited-defaults': 'drift',
  'stale-copy': 'drift',
  'merge-conflict': 'drift',

  'invalid-json': 'input',
  'unreadable-file': 'input',
  'unwritable-file': 'input',
  'over-limit': 'input',
  'unsafe-path': 'input',
  'no-workspace': 'input',
  'invalid-workspace': 'input',
  'no-lifecycle': 'input',
  'ambiguous-lifecycle': 'input',
  'invalid-lifecycle': 'input',
  'invalid-record': 'input',
  cycle: 'input',
  'hook-collision': 'input',
  'stage-collision': 'input',
  'unwirable-target': 'input',
  'inferred-wiring': 'input',
  'verify-failed': 'input',
  'invalid-usage': 'input',
  'internal-error': 'input',

  'unwired-project': 'order',
  'unwired-target': 'order',
  'lost-edge': 'order',
  'task-cycle': 'order',

  'unused-binding': 'warning',
  'unused-exclude': 'warning',
  'wired-exclude': 'warning',
  'unknown-dependency': 'warning',
  'unbound-namesake': 'warning',
  'gathering-target': 'warning',
  'slow-edges': 'warning',
  'shortened-path': 'warning',
  'project-cycle': 'warning',
  'buildable-stub': 'warning',
  'early-hook': 'warning',
  'repeated-script': 'warning',
  'skipped-by-affected': 'warning',
  'unchecked-stub': 'warning',
  'replaced-list': 'warning',
  'continuous-target': 'warning',
  'shallow-outputs': 'warning',
  'unforwarded-edge': 'warning',
  'hidden-inferred-edges': 'warning',
  'overridden-edges': 'warning',
  'hidden-glob': 'warning',
  'copied-cache': 'warning',
  'byte-order-mark': 'warning',
  'ignored-config': 'warning',
  'unseen-projects': 'warning',
  'unsupported-nx': 'warning',
  'lerna-order': 'warning',
  'unhashed-step': 'warning',
  'unchecked-default': 'warning',

  'unseen-plugins': 'notice',
  'not-verified': 'notice',

  'unbuilt-dependency': 'hint',
  'ships-without-build': 'hint',
  'odd-one-out': 'hint',
  'dangling-edge': 'hint',
  'stale-cache': 'hint',
} as const satisfies Record<ProblemId, 'input'> & Record<string, FindingKind>;

export type FindingId = keyof typeof FINDING_KINDS;

export interface Finding {
  readonly id: FindingId;
  readonly severity: Severity;
  /** From the workspace root, with forward slashes. */
  readonly file: string;
  readonly line: number;
  /** The value in the file that the finding is about, which need not exist yet. */
  readonly at?: JsonPath;
  readonly project?: string;
  readonly target?: string;
  /** What is wrong and what Nx would do about it. Names stand in backticks. */
  readonly message: string;
  /** The message without the project. Findings with one id and cause are reported as one. */
  readonly cause: string;
}

export function severityOf(id: FindingId): Severity {
  const kind = FINDING_KINDS[id];
  return kind === 'warning' || kind === 'notice' || kind === 'hint' ? kind : 'error';
}

/** The findings that still stand once the plan's changes are written. */
export function leftAfterFix(findings: readonly Finding[]): Finding[] {
  return findings.filter(({ id }) => FINDING_KINDS[id] !== 'drift');
}

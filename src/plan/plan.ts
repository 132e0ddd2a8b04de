import type { Splice } from '../jsonc/edit/splice';
import type { Stage, Wiring } from '../lifecycle/stage';
import type { Settings } from '../lifecycle/lifecycle';
import type { Finding, FindingId } from './finding';
import type { NxReason } from './needs-nx';
import type { TargetRequirement } from './requirements/requirement';

export type Status = 'in-sync' | 'drift' | 'error';

export interface FileChange {
  /** From the workspace root. It is never a symlink, but the file that one leads to. */
  readonly path: string;
  /** Both texts keep a byte-order mark, and encode as UTF-8 to the file's exact bytes. */
  readonly before: string;
  readonly after: string;
  /** In order and apart. Each alone leaves valid JSON, and together they give `after`. */
  readonly splices: readonly Splice[];
}

/** All that a run has to say or do, as plain data. */
export interface Plan {
  readonly status: Status;
  /** The workspace root within the `Files` that were planned on. Other paths start here. */
  readonly root: string;
  /** The file that holds the lifecycle, once it is found. */
  readonly configFile?: string;
  readonly settings: Settings;
  readonly wiring: Wiring;
  /** Empty where the lifecycle could not be read. */
  readonly stages: readonly Stage[];
  readonly requirements: readonly TargetRequirement[];
  /** Whether the changes alter the order itself, so that a report should draw the lifecycle. */
  readonly reshaped: boolean;
  readonly hasPlugins: boolean;
  /** Why a write should ask Nx first. Empty where the files are enough, or Nx has answered. */
  readonly needsNx: readonly NxReason[];
  /** Where files have merge conflicts: the changes that end those, and write no new wiring. */
  readonly resolutions?: readonly FileChange[];
  /** Whether it was made with Nx's answer. */
  readonly hasAnswer: boolean;
  /** Whether the order was checked against Nx's own task graph. */
  readonly verified: boolean;
  /** Whether the files have drifted, and the fix is withheld because it would do harm. */
  readonly refused: boolean;
  /** The warnings that fail the check, by the lifecycle's `failOnWarnings`. */
  readonly failOn: readonly FindingId[];
  /** Errors first; within a severity, `nx.json` first. */
  readonly findings: readonly Finding[];
  /** `nx.json` first. Empty unless the status is `drift`. */
  readonly changes: readonly FileChange[];
}

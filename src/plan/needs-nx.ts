import type { DesiredState } from './desired-state';
import type { RuleResult } from './rule';
import type { RuleContext } from './rule-context';
import { unseenStubs } from './rules/inert-stubs';

/** Something that a write depends on, and that only the workspace's own Nx can tell. */
export interface NxReason {
  readonly id: 'new-list' | 'stub-overrides' | 'executor-default' | 'false-cycle' | 'unasked-write';
  /** Completes "Nx has to be asked, since …". */
  readonly text: string;
  /** Whether a fix is unsafe without the answer. Otherwise Nx is only asked where it is installed. */
  readonly required: boolean;
}

export function reasonsToAskNx(
  context: RuleContext,
  { value, findings }: RuleResult<DesiredState>,
): NxReason[] {
  if (context.graph) return [];
  const lists = context.hasPlugins
    ? findings.flatMap(({ replacesList }) => replacesList ?? [])
    : [];
  const reasons: NxReason[] = [];
  if (lists.length > 0) {
    const text = 'a new `dependsOn` may hide edges that a plugin infers';
    reasons.push({ id: 'new-list', text, required: lists.some(({ mayHide }) => mayHide) });
  }
  if (unseenStubs(context, value).length > 0) {
    const text = 'what a stub has to override depends on what plugins infer';
    reasons.push({ id: 'stub-overrides', text, required: true });
  }
  return reasons;
}

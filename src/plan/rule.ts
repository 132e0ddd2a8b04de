import type { DraftFinding } from './draft-finding';

/** What a rule makes of the defaults or a project, and why. Unchanged, it is the same object. */
export interface RuleResult<T> {
  readonly value: T;
  readonly findings: readonly DraftFinding[];
}

export type Rule<T> = (value: T) => RuleResult<T>;

const NO_FINDINGS: readonly DraftFinding[] = [];

export function unchanged<T>(value: T): RuleResult<T> {
  return { value, findings: NO_FINDINGS };
}

/** Gives each rule the value that the one before it made, and gathers their findings. */
export function applyRules<T>(start: T, rules: readonly Rule<T>[]): RuleResult<T> {
  let value = start;
  const findings: DraftFinding[] = [];
  for (const rule of rules) {
    const result = rule(value);
    value = result.value;
    for (const finding of result.findings) findings.push(finding);
  }
  return { value, findings };
}

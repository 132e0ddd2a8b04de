import type { Json, JsonPath } from '../../jsonc/value';
import type { GeneratedTarget } from '../../lifecycle/generated';

/** What the lifecycle asks of every target of one name. */
export interface TargetRequirement {
  readonly name: string;
  readonly role: GeneratedTarget['role'] | 'bound';
  readonly stage: string;
  /** Where the lifecycle names it. */
  readonly at: JsonPath;
  /** The entries that its `dependsOn` needs, in the order that they are written. */
  readonly needs: readonly Json[];
}

/** By name: the generated targets in order, then the bound ones. */
export type Requirements = ReadonlyMap<string, TargetRequirement>;

export function isGenerated(requirement: TargetRequirement | undefined): boolean {
  return requirement !== undefined && requirement.role !== 'bound';
}

/** The start of a stage counts as one. */
export function isHook(requirement: TargetRequirement | undefined): boolean {
  return requirement?.role === 'start' || requirement?.role === 'hook';
}
